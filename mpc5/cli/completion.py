"""What the shell is offered when Tab is pressed."""

from collections.abc import Callable, Iterable

import click
from click.shell_completion import CompletionItem
from typing_extensions import override

VARIABLE = "_MPC5_COMPLETE"
"""Where the shell says what it wants, by click's convention."""

_FILES = {"FILE", "FILE...", "COVER", "OUT", "TABLE", "PICTURE"}


class Suggested(click.types.StringParamType):
    """Any text, with ``names`` to complete it from. They are looked up only for that."""

    def __init__(self, names: Callable[[], Iterable[str]]) -> None:
        self._names = names

    @override
    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        return [CompletionItem(name) for name in self._names() if name.startswith(incomplete)]


def complete_files(parameters: Iterable[click.Parameter]) -> None:
    """Let the shell complete each parameter that the help shows as a file."""
    for parameter in parameters:
        if parameter.human_readable_name in _FILES or parameter.metavar in _FILES:
            parameter.type = click.Path(readable=False)  # which checks nothing
