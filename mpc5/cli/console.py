"""Standard error: notes, warnings, summaries and live progress."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

import click

from mpc5.api.display import Bar, Display, on_terminal
from mpc5.core.errors import InputWarning
from mpc5.core.text import printable

INTERRUPTED = 130
_QUIET = "mpc5.quiet"


def quiet_flag() -> click.Option:
    """``--quiet``, which acts on this module alone, so that no command needs to pass it on."""
    return click.Option(
        ["-q", "--quiet"],
        is_flag=True,
        expose_value=False,
        callback=lambda context, _, quiet: context.meta.update({_QUIET: quiet}),
        help="Say nothing but warnings and errors.",
    )


def say(message: str) -> None:
    """Write one line, in which a user's text cannot act on the terminal."""
    if not _is_quiet() or message.startswith("warning:"):
        try:
            print(printable(message), file=sys.stderr, flush=True)
        except OSError:  # the result matters more than the remarks on it
            abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Send the rest of a failed ``stream`` nowhere, so that Python's flush at exit succeeds."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def status(doing: str) -> Iterator[Display]:
    """On a terminal, show a bar with a line of text, which a call of the result changes."""
    display = Bar(transient=True) if on_terminal() and not _is_quiet() else Display()
    display(doing)
    try:
        with display:
            yield display
    except MemoryError as error:
        if not hasattr(error, "__notes__"):
            error.add_note(f"while {doing}")
        raise


@contextmanager
def warnings_as_lines() -> Iterator[None]:
    """Say each Python warning once, as a ``warning:`` line. No filter hides those on the input."""
    said = set()

    def show(message: Warning | str, *where: Any, **more: Any) -> None:
        if str(message) not in said:
            said.add(str(message))
            say(f"warning: {message}")

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield


def _is_quiet() -> bool:
    context = click.get_current_context(silent=True)
    return context is not None and bool(context.meta.get(_QUIET))
