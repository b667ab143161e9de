"""Trunks (Section 3.3), up to the names of their vertices."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

MAX_ANCHORS = 5
SATELLITE_SLOTS = 5
"""The most vertices that a trunk keeps of one satellite (Lemma 10)."""


class Leg(IntEnum):
    """What a trunk keeps of a satellite, which depends on where its rescue-edge enters it."""

    EDGE = 1
    """An edge, or a star entered at a matched vertex."""
    STAR_LEAF = 2
    """A star entered at an unmatched leaf."""
    TRIANGLE = 3
    """A triangle, entered anywhere."""
    BISTAR_CENTRE = 4
    """A bi-star entered at a centre."""
    BISTAR_END = 5
    """A bi-star entered at a matched leaf."""
    BISTAR_LEAF = 6
    """A bi-star entered at an unmatched leaf."""

    @property
    def length(self) -> int:
        """The number of vertices on a longest path that starts at the entry."""
        return _SHAPES[self][0]

    @property
    def weight(self) -> int:
        """The number of matched edges in the satellite (Definition 5)."""
        return 2 if self >= Leg.BISTAR_CENTRE else 1


# A satellite's vertices are numbered along its longest path, and one that is off the path comes
# next. Each entry has the length of that path, and the edges that are not on it.
_SHAPES: dict[Leg, tuple[int, list[tuple[int, int]]]] = {
    Leg.EDGE: (2, []),
    Leg.STAR_LEAF: (3, []),
    Leg.TRIANGLE: (3, [(0, 2)]),
    Leg.BISTAR_CENTRE: (3, [(0, 3)]),
    Leg.BISTAR_END: (4, []),
    Leg.BISTAR_LEAF: (4, [(1, 4)]),
}


@dataclass(frozen=True)
class Trunk:
    """The trunk of a component of H + C: a spine of anchors, each with at most two legs.

    Its vertices are numbers below 55: anchor ``i`` is vertex ``i``, and the satellites follow.
    Components of the same shape have equal trunks, so one solution serves them all.

    Attributes
    ----------
    legs
        For each of the 2, 4 or 5 anchors along the spine, the satellites that it anchors.

    Examples
    --------
    >>> trunk = Trunk(((Leg.BISTAR_CENTRE,), ()))
    >>> trunk.edges()
    [(0, 1), (0, 5), (5, 6), (6, 7), (5, 8)]
    >>> trunk.longest_paths(0), trunk.matched
    ([[5, 6, 7]], 6)
    """

    legs: tuple[tuple[Leg, ...], ...]

    @property
    def matched(self) -> int:
        """The number of matched vertices, s(K) in Definition 7."""
        return len(self.legs) // 2 * 2 + sum(2 * leg.weight for legs in self.legs for leg in legs)

    def is_critical(self, optimum: int) -> bool:
        """Whether s(K) / η(K) >= 15 / 8 (Definition 7), where ``optimum`` is η(K)."""
        return any(self.legs) and 8 * self.matched >= 15 * optimum

    def longest_paths(self, anchor: int) -> list[list[int]]:
        """For each satellite of ``anchor``, a longest path from the vertex next to the anchor."""
        return [list(range(entry, entry + leg.length)) for entry, leg in self._entries(anchor)]

    def edges(self) -> list[tuple[int, int]]:
        """The trunk as a plain graph."""
        anchors = range(len(self.legs))
        edges = list(pairwise(anchors))
        for anchor in anchors:
            for entry, leg in self._entries(anchor):
                length, others = _SHAPES[leg]
                edges += pairwise([anchor, *range(entry, entry + length)])
                edges += [(entry + u, entry + v) for u, v in others]
        return edges

    def _entries(self, anchor: int) -> Iterator[tuple[int, Leg]]:
        for slot, leg in enumerate(self.legs[anchor], start=2 * anchor):
            yield MAX_ANCHORS + SATELLITE_SLOTS * slot, leg
