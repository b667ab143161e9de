"""Threads that share out lists of tasks, and how many of them this process may use."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self, TypeVar

from mpc5.core._relay import Relay

Item = TypeVar("Item")
Result = TypeVar("Result")


def available_cores() -> int:
    """The cores that the process's affinity and its control groups' CPU quotas allow."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return max(1, math.ceil(min(cores, cpu_quota(Path("/")))))


def cpu_quota(root: Path) -> float:
    """The least quota, in cores, of the process's control group and those above it."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return math.inf
    least = math.inf
    for _, controllers, name in (line.split(":", 2) for line in lines if line.count(":") >= 2):
        if controllers and "cpu" not in controllers.split(","):
            continue
        files = ["cpu.cfs_quota_us", "cpu.cfs_period_us"] if controllers else ["cpu.max"]
        group = Path(name.lstrip("/"))
        for each in (group, *group.parents):
            folder = root / "sys/fs/cgroup" / controllers / each
            with suppress(OSError, ValueError):  # no such file, or the word "max"
                quota, period = map(int, " ".join((folder / f).read_text() for f in files).split())
                least = min(least, quota / period) if quota > 0 else least
    return least


@dataclass(eq=False)
class _Batch:
    """One call of `Tasks.map`."""

    function: Callable[[Any], Any]
    items: list[Any]
    depth: int
    results: dict[int, Any] = field(default_factory=dict)
    begun: int = 0


class Tasks:
    """Runs tasks on the calling thread and up to ``threads - 1`` others.

    A task may call `map` itself. A thread that waits for its tasks meanwhile takes up more deeply
    nested ones, so the serial part of one job overlaps the parallel part of another. The first
    failure, Ctrl-C included, stops all jobs.
    """

    def __init__(self, threads: int = 1) -> None:
        self.threads = threads
        self.failure: BaseException | None = None
        self._batches: list[_Batch] = []
        self._workers: list[threading.Thread] = []
        self._changed, self._local = threading.Condition(), threading.local()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        with self._changed:
            self._closed, self.failure = True, self.failure or error
            self._changed.notify_all()
        for worker in self._workers:
            worker.join()

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """``function`` of each item, in the order of the items."""
        batch = _Batch(function, list(items), getattr(self._local, "depth", 0))
        if self.threads == 1 or len(batch.items) <= 1:
            return [function(item) for item in batch.items]
        with self._changed:
            batch.begun = 1  # the first task is the caller's own, where Ctrl-C can reach it
            self._batches.append(batch)
            self._changed.notify_all()
            self._hire(len(batch.items) - 1)
        self._perform(batch, 0)
        self._work(lambda: len(batch.results) == len(batch.items), batch)
        if self.failure is not None:
            raise self.failure
        return [batch.results[index] for index in range(len(batch.items))]

    def ranges(self, function: Callable[[int, int], Result], stop: int, grain: int) -> list[Result]:
        """``function(start, stop)`` for consecutive ranges of ``grain`` numbers."""
        if stop <= grain:
            return [function(0, stop)]
        return self.map(lambda at: function(at, min(at + grain, stop)), range(0, stop, grain))

    def relay(self, relay: Relay, expired: Callable[[], bool]) -> None:
        """Run ``relay`` on the threads that are free, to its end or until the time is up."""

        def run(_: int) -> None:
            while relay.run() and not expired():
                pass

        self.map(run, range(relay.divide(self.threads)))

    def _hire(self, more: int) -> None:
        for _ in range(min(more, self.threads - 1 - len(self._workers))):
            arguments = (lambda: self._closed, None)
            worker = threading.Thread(target=self._work, args=arguments, name="mpc5", daemon=True)
            try:
                worker.start()
            except RuntimeError:  # the system has no more threads, so those that run do it all
                self.threads = len(self._workers) + 1
                return
            self._workers.append(worker)

    def _work(self, done: Callable[[], bool], own: _Batch | None) -> None:
        while task := self._take(done, own):
            self._perform(*task)

    def _perform(self, batch: _Batch, index: int) -> None:
        depth, self._local.depth = getattr(self._local, "depth", 0), batch.depth + 1
        try:
            result = batch.function(batch.items[index])
        except BaseException as error:
            result, self.failure = None, self._worse(error)
        self._local.depth = depth
        with self._changed:
            batch.results[index] = result
            if self.failure is not None or len(batch.results) == len(batch.items):
                self._changed.notify_all()

    def _worse(self, error: BaseException) -> BaseException:
        """The first failure stands, unless this one is Ctrl-C."""
        return error if isinstance(error, KeyboardInterrupt) else self.failure or error

    def _take(self, done: Callable[[], bool], own: _Batch | None) -> tuple[_Batch, int] | None:
        with self._changed:
            while not done() and self.failure is None:
                for batch in self._batches:
                    if own is None or batch is own or batch.depth > own.depth:
                        batch.begun += 1
                        if batch.begun == len(batch.items):
                            self._batches.remove(batch)
                        return batch, batch.begun - 1
                self._changed.wait()
        return None
