"""Seconds per phase."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter


class Stopwatch:
    """Adds up the time of each phase, on all threads, less that of the phases nested in it."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._nested: dict[int, float] = {}  # by thread
        self._lock = threading.Lock()

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Charge the time of the block to ``name``."""
        thread = threading.get_ident()
        outer, self._nested[thread] = self._nested.get(thread, 0.0), 0.0
        start = perf_counter()
        try:
            yield
        finally:
            elapsed = perf_counter() - start
            with self._lock:
                self.seconds[name] = self.seconds.get(name, 0.0) + elapsed - self._nested[thread]
            self._nested[thread] = outer + elapsed
