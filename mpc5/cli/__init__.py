"""The ``mpc5`` command. This module sets up the process, and imports the rest only after that."""

from __future__ import annotations

import os
import signal
import sys

TYPE_CHECKING = False  # as in the package itself, since `typing` takes time to import
if TYPE_CHECKING:
    from typing import Any, NoReturn


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run the command, and exit with its status."""
    _fill_closed_streams()
    sys.exit(_import_commands().run(sys.argv[1:] if arguments is None else arguments))


def __getattr__(name: str) -> Any:
    if name == "command":
        return _import_commands().command
    raise AttributeError(f"module 'mpc5.cli' has no attribute {name!r}")


def _import_commands() -> Any:
    """Import them. Ctrl-C ends the process meanwhile, as numpy would make an ImportError of it."""
    usual = signal.getsignal(signal.SIGINT)
    try:
        guarded = usual is signal.default_int_handler and bool(signal.signal(signal.SIGINT, _leave))
    except ValueError:  # only the main thread gets signals
        guarded = False
    try:
        import mpc5.cli.commands
    finally:
        if guarded:
            signal.signal(signal.SIGINT, usual)
    return mpc5.cli.commands


def _leave(number: int, frame: object) -> NoReturn:
    try:
        os.write(2, b"interrupted\n")
    finally:
        os._exit(128 + number)


def _fill_closed_streams() -> None:
    """Stand in for each closed stream, whose number the next file that is opened would get.

    Remarks are dropped. Input and output are opened the wrong way round, so that their use fails.
    """
    for name, mode, access in (
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, access)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, mode, errors="replace", closefd=False))
