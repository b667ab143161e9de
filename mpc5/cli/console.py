"""Standard error: notes, summaries and live progress."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from mpc5.core.text import printable

INTERRUPTED = 130


def say(message: str) -> None:
    """Write one line, in which a user's text cannot act on the terminal."""
    click.echo(printable(message), err=True)


def describe(covered: int, upper_bound: float, gap: float, seconds: float) -> str:
    """The state of a solve, in a few words."""
    quality = "optimal" if covered == upper_bound else f"gap {gap:.3%}"
    return f"covered {covered:,}, bound {upper_bound:,}, {quality}, {seconds:.2f} s"


@contextmanager
def status(first: str) -> Iterator[Callable[[str], None]]:
    """On a terminal, show a spinner with a line of text that the caller can change."""
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    # Only a terminal pays for importing rich.
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(Text(printable(first))) as spinner:
        yield lambda text: spinner.update(Text(printable(text)))
