"""Collect the vertices and edges that a parser finds, and check them as they come."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from unicodedata import normalize

import numpy as np
from typing_extensions import override

from mpc5.core.adjacency import MAX_SIZE, Adjacency
from mpc5.core.arrays import Ints
from mpc5.core.graph import Numbers
from mpc5.io.source import Source


@dataclass(frozen=True, eq=False, repr=False)
class GraphFile:
    """A `Graph` that was read from a file.

    Attributes
    ----------
    labels
        The names of the vertices, as text.
    edges
        Each edge of the simple undirected graph once, as positions in ``labels``.
    format
        The name of the file's format.
    notes, warnings
        What was dropped or assumed, and what suggests that the graph is not the one meant.
    """

    labels: Sequence[str]
    edges: Ints
    format: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<{self.format} graph: {len(self.labels)} vertices, {len(self.edges)} edges>"


class Builder(ABC):
    """What all formats have in common. ``ends`` has two vertex numbers for each edge record."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.ends = array("i")
        self.directed = False
        self.listed_twice = False  # whether the format gives each edge from both of its ends
        self.notes: list[str] = []
        self.warnings: list[str] = []

    @abstractmethod
    def labels(self) -> Sequence[str]:
        """The names of the vertices."""

    def expect_edges(self, declared: int, found: int | None = None) -> None:
        """Warn of too few edge records. Headers often count each edge twice, which is no sign."""
        found = len(self.ends) // 2 if found is None else found
        if found < declared != 2 * found:
            self.warnings.append(
                f"{declared:,} edges are declared and {found:,} found: is it cut off?"
            )

    def finish(self, format: str) -> GraphFile:
        """The simple undirected graph, with a note on each thing that was dropped."""
        labels, pairs = self.labels(), np.frombuffer(self.ends, np.int32).reshape(-1, 2)
        edges = Adjacency.from_edges(len(labels), pairs).edges()
        loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        repeats = len(pairs) - loops - len(edges) * (2 if self.listed_twice else 1)
        notes = [*self.source.notes, *self.notes]
        if (
            isinstance(labels, list)
            and not self.source.text.isascii()
            and len({normalize("NFC", v) for v in labels}) < len(labels)
        ):
            notes.append("some labels differ only in how their accents are encoded, and stay apart")
        notes += ["the direction of edges is ignored"] * self.directed
        for number, kind in ((loops, "loop"), (repeats, "repeated edge")):
            notes += [f"{number:,} {kind}{'s' * (number > 1)} dropped"] * (number > 0)
        return GraphFile(labels, edges, format, tuple(notes), tuple(self.warnings))


class Numbered(Builder):
    """A graph whose size is declared, and whose vertices are numbered from ``first``."""

    def __init__(self, source: Source, order: int, line: int, first: int = 1) -> None:
        super().__init__(source)
        if order > MAX_SIZE or order > source.options.max_vertices:
            limit = min(MAX_SIZE, source.options.max_vertices)
            advice = ", which --max-vertices raises" if limit < MAX_SIZE else ""
            raise source.error(
                f"{order:,} vertices are more than the limit of {limit:,}{advice}", line
            )
        self.order, self.first = order, first
        self.names: dict[int, str] = {}

    @override
    def labels(self) -> Sequence[str]:
        numerals = Numbers(np.arange(self.first, self.first + self.order, dtype=np.int32), str)
        if not self.names:
            return numerals
        return named_if_distinct(
            self, [self.names.get(v, n) for v, n in enumerate(numerals)], numerals
        )

    def vertex(self, token: str, line: int, order: int | None = None) -> int:
        """The vertex that ``token`` names, counted from 0, among the first ``order``."""
        vertex = natural(self.source, token, line) - self.first
        order = self.order if order is None else order
        if not 0 <= vertex < order:
            declared = f"{self.first} to {self.first + order - 1}"
            raise self.source.error(
                f"vertex {token} is outside the declared range, {declared}", line
            )
        return vertex

    def add(self, tokens: Sequence[str], line: int) -> None:
        """Add the edge between the first two ``tokens``."""
        if len(tokens) < 2:
            raise self.source.error("an edge needs two vertices", line)
        self.ends.extend(self._ends(tokens[0], tokens[1], line))

    def _ends(self, one: str, other: str, line: int) -> tuple[int, int]:
        return self.vertex(one, line), self.vertex(other, line)


class TwoSided(Numbered):
    """A bipartite graph whose sides are numbered apart. Their labels start with L and R."""

    NOTE = "the two sides are numbered apart, so their labels start with L and R"

    def __init__(self, source: Source, left: int, right: int, line: int) -> None:
        super().__init__(source, left + right, line)
        self.left = left
        self.notes.append(self.NOTE)

    @override
    def labels(self) -> Sequence[str]:
        sides = ("L", self.left), ("R", self.order - self.left)
        return [f"{side}{v + 1}" for side, order in sides for v in range(order)]

    @override
    def _ends(self, one: str, other: str, line: int) -> tuple[int, int]:
        right = self.order - self.left
        return self.vertex(one, line, self.left), self.left + self.vertex(other, line, right)


class Named(Builder):
    """A graph whose vertices are known by text, and numbered as they turn up."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._numbers = count()
        self.position: dict[str, int] = defaultdict(self._numbers.__next__)

    @override
    def labels(self) -> Sequence[str]:
        return list(self.position)

    def add(self, ends: Iterable[str]) -> None:
        """Add an edge for each two of the ``ends``."""
        self.ends.frombytes(np.fromiter(map(self.position.__getitem__, ends), np.int32).tobytes())

    def take(self, ends: Ints, labels: list[str]) -> None:
        """Start from edges that are numbered already."""
        self.position.update(zip(labels, self._numbers, strict=False))
        self.ends.frombytes(ends.tobytes())

    def join(self, one: str, other: str) -> None:
        """Add one edge."""
        self.ends.extend((self.position[one], self.position[other]))

    def mention(self, label: str) -> int:
        """Make sure that there is a vertex with this label, and return its number."""
        return self.position[label]


class Declared(Named):
    """A graph that lists its nodes, before or after its edges. Edges must keep to that list."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._names: dict[str, str] = {}
        self._strays: dict[str, int | None] = {}

    def declare(self, key: str, offset: int | None, name: str | None = None) -> None:
        """Add the node that edges call ``key``. It is shown as ``name``, if all names differ."""
        if key in self._names:
            raise self.source.error(f"node {key!r:.60} is declared twice", self._line(offset))
        self._names[key] = name or key
        self._strays.pop(key, None)
        self.mention(key)

    def connect(self, one: str | None, other: str | None, offset: int | None) -> None:
        """Add the edge that is written at ``offset`` in the text."""
        if one is None or other is None:
            raise self.source.error("an edge lacks its source or its target", self._line(offset))
        for key in (one, other):
            if key not in self._names:
                self._strays.setdefault(key, offset)
        self.join(one, other)

    @override
    def labels(self) -> Sequence[str]:
        if self._names and self._strays:
            key, offset = next(iter(self._strays.items()))
            raise self.source.error(
                f"an edge ends at {key!r:.60}, an undeclared node", self._line(offset)
            )
        keys = list(self.position)
        return named_if_distinct(self, [self._names.get(key, key) for key in keys], keys)

    def _line(self, offset: int | None) -> int | None:
        return None if offset is None else self.source.line_at(offset)


def named_if_distinct(builder: Builder, names: list[str], keys: Sequence[str]) -> Sequence[str]:
    """``names``, unless two vertices share one. Then ``keys``, with a note."""
    if len(set(names)) == len(names):
        return names
    builder.notes.append("some vertices share a label, so their ids are used")
    return keys


def is_natural(token: str) -> bool:
    """Whether ``token`` is a whole number in plain digits, of a length that could be meant."""
    return token.isascii() and token.isdigit() and len(token) <= 40


def natural(source: Source, token: str, line: int) -> int:
    """``token`` as a whole number that is not negative."""
    if not is_natural(token):
        raise source.error(f"expected a whole number, not {token!r:.60}", line)
    return int(token)


def is_zero(source: Source, token: str, line: int) -> bool:
    """Whether the entry of a dense matrix is zero."""
    try:
        return float(token) == 0
    except ValueError:
        raise source.error(f"expected a number, not {token!r:.60}", line) from None
