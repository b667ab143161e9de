"""Builders for graphs whose vertices are known by text."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, takewhile

import numpy as np
from numpy.typing import NDArray
from typing_extensions import override

from mpc5.core.arrays import Ints
from mpc5.io.builders import Builder, named_if_distinct
from mpc5.io.source import Source


class Named(Builder):
    """A graph whose vertices are numbered as they turn up."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.position: dict[str, int] = defaultdict(count().__next__)

    @override
    def labels(self) -> Sequence[str]:
        return list(self.position)

    def number(self, labels: Iterable[str]) -> Ints:
        """The number of each of the ``labels``. A new one becomes a vertex."""
        return np.fromiter(map(self.position.__getitem__, labels), np.int32)

    def add(self, ends: Iterable[str]) -> None:
        """Add an edge for each two of the ``ends``."""
        self.ends.frombytes(self.number(ends).tobytes())

    def join(self, one: str, other: str) -> None:
        """Add one edge."""
        self.ends.extend((self.position[one], self.position[other]))

    def mention(self, label: str) -> int:
        """Make sure that there is a vertex with this label, and return its number."""
        return self.position[label]


class Listed(Builder):
    """A graph whose labels are all known, and whose edges are numbered already."""

    def __init__(self, source: Source, names: list[str], ends: NDArray[np.integer]) -> None:
        super().__init__(source)
        self.names = names
        self.ends.frombytes(ends.astype(np.int32, copy=False).tobytes())

    @override
    def labels(self) -> Sequence[str]:
        return self.names


class Declared(Named):
    """A graph that lists its nodes, before or after its edges. Edges must keep to that list."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._names: dict[str, str] = {}
        self._renamed = False
        self._strays: dict[str, int | None] = {}
        self._runs: list[tuple[re.Pattern[str], int]] = []

    def declare(self, key: str, offset: int | None, name: str | None = None) -> int:
        """Add the node that edges call ``key``. It is shown as ``name``, if all names differ."""
        if key in self._names:
            raise self.source.error(f"node {key!r:.60} is declared twice", self._line(offset))
        self._names[key] = name or key
        self._renamed = self._renamed or bool(name)
        return self.position[key]

    def declare_run(
        self, keys: list[str], names: Sequence[str | None], node: re.Pattern[str], offset: int
    ) -> list[int]:
        """Add the nodes that matched, one after another, from ``offset``."""
        if len(set(keys)) < len(keys) or not self._names.keys().isdisjoint(keys):
            for key, match in zip(keys, node.finditer(self.source.text, offset), strict=False):
                self.declare(key, match.start(1))  # one of which fails, and names its line
        renamed = any(names)
        shown = [name or key for name, key in zip(names, keys, strict=True)] if renamed else keys
        self._names.update(zip(keys, shown, strict=True))
        self._renamed |= renamed
        return list(map(self.position.__getitem__, keys))

    def connect(self, one: str | None, other: str | None, offset: int | None) -> None:
        """Add the edge that is written at ``offset`` in the text."""
        if one is None or other is None:
            raise self.source.error("an edge lacks its source or its target", self._line(offset))
        for key in (one, other):
            if key not in self._names:
                self._strays.setdefault(key, offset)
        self.join(one, other)

    def connect_run(self, edge: re.Pattern[str], offset: int) -> int:
        """Add the edges that match, one after another, from ``offset``. Return where they stop."""
        start = offset
        for ends, offset in self.source.run(edge, start):  # noqa: B007
            self.add(ends)
        if offset > start:
            self._runs.append((edge, start))
        return offset

    @override
    def labels(self) -> Sequence[str]:
        keys = list(self.position)
        if 0 < len(self._names) < len(keys):
            key = next(key for key in keys if key not in self._names)
            raise self.source.error(
                f"an edge ends at {key!r:.60}, an undeclared node", self._line(self._use_of(key))
            )
        if not self._renamed:
            return keys
        return named_if_distinct(self, list(map(self._names.__getitem__, keys)), keys)

    def _use_of(self, key: str) -> int | None:
        """Where an edge ends at the undeclared ``key``."""
        for edge, start in self._runs:
            for match in takewhile(lambda m: m.lastindex, edge.finditer(self.source.text, start)):
                if key in match.groups():
                    return match.start(1)
        return self._strays.get(key)

    def _line(self, offset: int | None) -> int | None:
        return None if offset is None else self.source.line_at(offset)
