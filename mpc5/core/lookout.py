"""Lets a kernel's long loop be abandoned on any thread. Signals reach the main one alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_check: ContextVar[Callable[[], None] | None] = ContextVar("check", default=None)


@contextmanager
def watching(check: Callable[[], None]) -> Iterator[None]:
    """Have the kernels on this thread call ``check`` now and then. It stops them by raising."""
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def look() -> None:
    """What a kernel's ``poll`` calls."""
    if check := _check.get():
        check()
