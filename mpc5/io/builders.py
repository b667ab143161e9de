"""Collect the vertices and edges that a parser finds, and check them as they come."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from unicodedata import normalize

import numpy as np
from typing_extensions import override

from mpc5.core.adjacency import MAX_SIZE, Adjacency
from mpc5.core.arrays import Ints
from mpc5.core.graph import Attributes, Numbers
from mpc5.io.attributes import Entry, FileAttributes
from mpc5.io.options import SPARE_VERTICES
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
    attributes
        By name, the numbers that the file gives the vertices, with NaN for a missing one.
        Coordinates are ``x`` and ``y``.
    """

    labels: Sequence[str]
    edges: Ints
    format: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    attributes: Attributes = field(default_factory=dict)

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
        self.format: str | None = None  # if it turns out to be another than the reader's own
        # The attributes of vertices. Later entries win, and any entry wins over a default.
        self.entries: list[Entry] = []
        self.later: list[Iterable[Entry]] = []
        self.defaults: dict[str, object] = {}

    @property
    def pairs(self) -> Ints:
        """The edge records, as a view that must be dropped before any is added."""
        return np.frombuffer(self.ends, np.int32).reshape(-1, 2)

    @abstractmethod
    def labels(self) -> Sequence[str]:
        """The names of the vertices."""

    def expect_edges(
        self, declared: int, found: int | None = None, *, maybe_twice: bool = False
    ) -> None:
        """Warn of too few edge records. Some formats' headers often count each edge twice."""
        found = len(self.ends) // 2 if found is None else found
        if found < declared and not (maybe_twice and declared == 2 * found and self._is_whole()):
            self.warnings.append(
                f"{declared:,} edges are declared and {found:,} found: is it cut off?"
            )

    def _is_whole(self) -> bool:
        """Whether the records could be each edge once, and not the first half of a list."""
        u, v = self.pairs.astype(np.int64).T
        apart = u != v
        return not np.isin((u << 32 | v)[apart], v << 32 | u).any()

    def finish(self, format: str) -> GraphFile:
        """The simple undirected graph, with a note on each thing that was dropped."""
        labels, pairs = self.labels(), self.pairs
        edges = Adjacency.from_edges(len(labels), pairs).edges()
        loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        repeats = len(pairs) - loops - len(edges) * (2 if self.listed_twice else 1)
        notes = [*self.source.notes, *self.notes]
        if isinstance(labels, list) and (twins := _near_twins(labels)):
            notes.append(
                f"{twins[0]!r:.40} and {twins[1]!r:.40} stay apart, though they differ only in "
                "case, in how accents are encoded, or in a blank or a full stop at the end"
            )
        notes += ["the direction of edges is ignored"] * self.directed
        for number, kind in ((loops, "loop"), (repeats, "repeated edge")):
            notes += [f"{number:,} {kind}{'s' * (number > 1)} dropped"] * (number > 0)
        attributes = FileAttributes(len(labels), [self.entries, *self.later], self.defaults)
        return GraphFile(
            labels, edges, self.format or format, tuple(notes), tuple(self.warnings), attributes
        )


class Numbered(Builder):
    """A graph whose size is declared, and whose vertices are numbered from ``first``."""

    def __init__(self, source: Source, order: int, line: int, first: int = 1) -> None:
        super().__init__(source)
        if order > MAX_SIZE or order > source.options.vertex_limit:
            limit = min(MAX_SIZE, source.options.vertex_limit)
            advice = ", which --max-vertices raises" if limit < MAX_SIZE else ""
            raise source.error(
                f"{order:,} vertices are more than the limit of {limit:,}{advice}", line
            )
        self.order, self.first, self._line = order, first, line
        self.names: dict[int, str] = {}

    @override
    def finish(self, format: str) -> GraphFile:
        source = self.source
        source.spare_vertices += max(self.order - len(self.ends) - len(self.names), 0)
        if source.options.max_vertices is None and source.spare_vertices > SPARE_VERTICES:
            raise source.error(
                f"{source.spare_vertices:,} or more vertices have no edge, which is more than the "
                f"limit of {SPARE_VERTICES:,}: to read them, set --max-vertices",
                self._line,
            )
        return super().finish(format)

    @override
    def _is_whole(self) -> bool:
        # Half of a sorted list stops where so many vertices are left that edges should join them.
        low, high = np.sort(self.pairs, axis=1).T
        density = len(low) / max(self.order, 1) ** 2
        if np.all(np.diff(low) >= 0) and density * (self.order - 1.0 - low[-1]) ** 2 > 2:
            return False
        if np.all(np.diff(high) >= 0) and len(low) > 3 and high[-1] + 1 < 0.8 * self.order:
            return False
        return super()._is_whole()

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


def _near_twins(labels: list[str]) -> tuple[str, str] | None:
    """Two labels that may be one name, typed in two ways."""
    text = "\0".join(["", *labels, ""])
    folded = normalize("NFKC", text).casefold()
    for edge in (".\0", " \0", "\0 "):
        folded = folded.replace(edge, "\0")
    if folded == text or len(set(keys := folded.split("\0")[1:-1])) == len(keys):
        return None
    first: dict[str, str] = {}
    pairs = (
        (first.setdefault(key, label), label) for key, label in zip(keys, labels, strict=False)
    )
    return next((pair for pair in pairs if pair[0] != pair[1]), None)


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
