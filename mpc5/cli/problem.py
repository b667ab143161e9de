"""The flags that state the problem: the limits on a path, and the weights."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any

import click

from mpc5.api.limits import MAX_ORDER, MIN_ORDER, Unstated, limits_of
from mpc5.cli.reading import Command, Reader, with_flags
from mpc5.core.errors import InputError
from mpc5.core.problem import MAX_MIN_ORDER


def _maximum(context: click.Context, flag: click.Parameter, text: str | None) -> Any:
    if text is None:
        return MAX_ORDER
    return None if text.lower() == "none" else click.INT(text, flag, context)


_FLAGS = [
    click.option(
        "--min-order",
        type=int,
        metavar="K",
        help=f"Fewest vertices on a path, 1 to {MAX_MIN_ORDER}.  [default: {MIN_ORDER}]",
    ),
    click.option(
        "--max-order",
        callback=_maximum,
        metavar="L",
        help="Most vertices on a path.  [default: none]",
    ),
    click.option("--weight", metavar="ATTRIBUTE", help="Weigh the vertices by this attribute."),
    click.option("--weights", metavar="TABLE", help="Weigh them by a file of labels and numbers."),
]


@dataclass(frozen=True)
class Statement:
    """The problem as the flags state it. ``table`` is the name of a file of weights."""

    min_order: int
    max_order: int | None
    attribute: str | None
    table: str | None

    def keywords(self, reader: Reader, *other_files: str | None) -> dict[str, Any]:
        """The same as arguments of `mpc5.solve`, less those not stated. This reads the table."""
        if self.table == "-" and "-" in other_files:
            raise InputError("the weights cannot come from standard input as well")
        weight: str | Mapping[str, float] | None = self.attribute
        if self.table is not None:
            weight = {label: row[0] for label, row in reader.table(self.table, 1).items()}
        given = {"min_order": self.min_order, "max_order": self.max_order}
        stated = {name: limit for name, limit in given.items() if not isinstance(limit, Unstated)}
        return stated if weight is None else stated | {"weight": weight}


def problem_flags(command: Command) -> Command:
    """Add the flags to ``command``, which gets them as one argument, ``statement``."""

    @wraps(command)
    def wrapper(
        min_order: int | None, max_order: Any, weight: str | None, weights: str | None, **rest: Any
    ) -> Any:
        if weight is not None and weights is not None:
            raise click.UsageError("choose one of --weight and --weights")
        # Before any file is read. A saved cover may yet bring a minimum that is lower than 5.
        limits_of(None, 1 if min_order is None else min_order, max_order)
        least = MIN_ORDER if min_order is None else min_order
        return command(statement=Statement(least, max_order, weight, weights), **rest)

    return with_flags(wrapper, _FLAGS)
