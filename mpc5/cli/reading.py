"""The flags that say how to read a graph file, which every command shares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from typing import Any

import click

from mpc5.cli.console import say
from mpc5.io.builders import GraphFile
from mpc5.io.options import Options
from mpc5.io.reader import FORMATS, read_graphs

Command = Callable[..., Any]


def _limit(flag: str, default: int, what: str) -> Callable[[Command], Command]:
    return click.option(
        flag,
        type=click.IntRange(min=0),
        default=default,
        metavar="N",
        show_default=True,
        help=f"Limit on {what}.",
    )


_FLAGS = [
    click.option("--format", metavar="NAME", help=f"One of {', '.join(FORMATS)}."),
    click.option("--index", type=int, metavar="N", help="Take only this graph of several, from 1."),
    click.option("--encoding", metavar="NAME", help="The text encoding."),
    click.option("--delimiter", metavar="CHAR", help="What separates fields; also tab or space."),
    click.option("--header/--no-header", default=None, help="Whether an edge list has a header."),
    click.option("--columns", metavar="A,B", help="The two end columns, by name or number from 1."),
    click.option("--comments", metavar="CHARS", help="What starts a comment line; '' for nothing."),
    _limit("--max-vertices", Options.max_vertices, "declared vertices"),
    _limit("--max-bytes", Options.max_bytes, "the unpacked size"),
    _limit("--max-depth", Options.max_depth, "nesting"),
]


@dataclass(frozen=True)
class Reader:
    """Reads files as the flags say, and reports what there is to note."""

    options: Options
    index: int | None

    def graphs(self, file: str) -> list[GraphFile]:
        """Every graph of ``file`` that was asked for."""
        graphs = read_graphs(file, self.options, self.index)
        for kind, remarks in (
            ("note", [g.notes for g in graphs]),
            ("warning", [g.warnings for g in graphs]),
        ):
            for remark in dict.fromkeys(remark for each in remarks for remark in each):
                say(f"{kind}: {'standard input' if file == '-' else file}: {remark}")
        return graphs


def reading_flags(command: Command) -> Command:
    """Add the flags to ``command``, which gets them as one argument, ``reader``."""

    @wraps(command)
    def wrapper(index: int | None, **arguments: Any) -> Any:
        given = {field.name: arguments.pop(field.name) for field in fields(Options)}
        if given["columns"] is not None:
            given["columns"] = [name.strip() for name in given["columns"].split(",")]
        return command(reader=Reader(Options(**given), index), **arguments)

    return with_flags(wrapper, _FLAGS)


def with_flags(command: Command, flags: Sequence[Callable[[Command], Command]]) -> Command:
    """``command`` with the ``flags``, which its help then lists in this order."""
    for flag in reversed(flags):
        command = flag(command)
    return command
