"""A set of paths over vertex numbers, stored flat."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NoReturn

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, Mask, filled, frozen, indices, offsets_of, ranges, where
from mpc5.core.errors import InvalidCover
from mpc5.core.problem import PAPER_ORDER, Problem

_SHOWN = 5  # the vertices of a path that a message quotes


@dataclass(frozen=True, eq=False)
class Paths:
    """Paths over vertex numbers. Build them with `from_lists`, and iterate to get lists back.

    Attributes
    ----------
    vertices, offsets
        Read-only int32 arrays. Path ``i`` is ``vertices[offsets[i]:offsets[i + 1]]``.

    Examples
    --------
    >>> paths = Paths.from_lists([[4, 3, 2, 1, 0], [5, 6, 7, 8, 9]])
    >>> len(paths), paths.covered, next(iter(paths))
    (2, 10, [4, 3, 2, 1, 0])
    """

    vertices: Ints
    offsets: Ints

    def __post_init__(self) -> None:
        frozen(self.vertices)
        frozen(self.offsets)

    @classmethod
    def from_lists(cls, paths: Iterable[Sequence[int]] = ()) -> Paths:
        """The given paths, unchecked against any graph."""
        listed = list(paths)
        vertices = indices(list(chain.from_iterable(listed)), "the vertices of a path", 2**31)
        return cls(vertices, offsets_of(np.fromiter(map(len, listed), np.int32)))

    @classmethod
    def union(cls, parts: Sequence[Paths]) -> Paths:
        """All the paths of all the ``parts``."""
        return cls(
            np.concatenate([filled(0), *(part.vertices for part in parts)]),
            offsets_of(np.concatenate([filled(0), *(part.lengths for part in parts)])),
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[list[int]]:
        flat = self.vertices.tolist()
        return (flat[start:stop] for start, stop in pairwise(self.offsets.tolist()))

    @property
    def covered(self) -> int:
        """The number of vertices on the paths."""
        return len(self.vertices)

    @property
    def lengths(self) -> Ints:
        """The number of vertices on each path."""
        return np.diff(self.offsets)

    @property
    def firsts(self) -> Ints:
        """The first vertex of each path."""
        return self.vertices[self.offsets[:-1]]

    def edges(self) -> Ints:
        """The steps of all paths, in order, as an ``(m, 2)`` array."""
        steps = ranges(self.offsets[:-1], self.lengths - 1)
        return np.column_stack([self.vertices[steps], self.vertices[steps + 1]])

    def pieces(self, min_order: int = PAPER_ORDER) -> Paths:
        """The same cover, cut into paths of ``min_order`` to ``2 * min_order - 1`` vertices."""
        counts = np.maximum(self.lengths // min_order, 1)
        starts = np.repeat(self.offsets[:-1], counts) + min_order * ranges(0 * counts, counts)
        return Paths(self.vertices, np.append(starts, self.offsets[-1]))

    def renamed(self, names: Ints) -> Paths:
        """The same paths, with ``names[v]`` in the place of each ``v``."""
        return Paths(names[self.vertices], self.offsets)

    def select(self, keep: Mask) -> Paths:
        """The paths for which ``keep`` is true."""
        lengths = self.lengths
        return Paths(self.vertices[np.repeat(keep, lengths)], offsets_of(lengths[keep]))


def check_cover(
    graph: Adjacency, paths: Paths, problem: Problem, label: Callable[[int], object] = int
) -> None:
    """Raise `InvalidCover` unless ``paths``, whose vertices are in range, are a cover."""

    def number(place: int) -> int:
        return int(np.searchsorted(paths.offsets, place, side="right"))

    def fail(path: int, fault: str) -> NoReturn:
        start = paths.vertices[paths.offsets[path - 1] : paths.offsets[path]][: _SHOWN + 1]
        shown = [repr(label(v)) for v in start[:_SHOWN].tolist()] + ["..."] * (len(start) > _SHOWN)
        raise InvalidCover(f"path {path} ({', '.join(shown)}) {fault}")

    lengths, least, most = paths.lengths, problem.min_order, problem.max_order
    for path in where(lengths < least)[:1].tolist():
        fail(path + 1, f"is too short: it has {lengths[path]} vertices, and needs at least {least}")
    if most is not None and (longest := int(lengths.max(initial=0))) > most:
        fault = f"is too long: it has {longest} vertices, and may have at most {most}"
        fail(int(lengths.argmax()) + 1, fault)
    for vertex in where(np.bincount(paths.vertices) > 1)[:1].tolist():
        first, second = map(number, where(paths.vertices == vertex)[:2].tolist())
        fault = "repeats vertex {}" if first == second else f"shares vertex {{}} with path {first}"
        fail(second, fault.format(repr(label(vertex))))
    edges = paths.edges()
    for u, v in edges[~graph.has_edges(edges)][:1].tolist():
        fault = f"steps from {label(u)!r} to {label(v)!r}, which is not an edge"
        fail(number(where(paths.vertices == u)[0]), fault)
