"""Seconds per phase."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter


class Stopwatch:
    """Adds up the time of each phase on one thread, less that of the phases nested in it."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._nested = 0.0

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Charge the time of the block to ``name``."""
        self.seconds.setdefault(name, 0.0)
        outer, self._nested = self._nested, 0.0
        start = perf_counter()
        try:
            yield
        finally:
            elapsed = perf_counter() - start
            self.seconds[name] += elapsed - self._nested
            self._nested = outer + elapsed
