"""The result of a solve."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from mpc5.core.arrays import Floats
from mpc5.core.problem import PAPER_ORDER
from mpc5.core.progress import is_optimal, relative_gap

FORMAT_VERSION = 1
"""Of `Cover.to_dict`, which is what ``mpc5 solve --json`` saves."""


@dataclass(frozen=True)
class Stats:
    """How a cover was found.

    Attributes
    ----------
    seconds
        The time of each phase that ran, and the ``total``. The improver and the bound overlap.
    stop_reason
        ``optimal``, ``time_limit``, ``interrupted``, or ``finished`` when the method had done all
        that it does.
    counts
        Sizes and events, such as ``matching_size`` and ``operation_1``.
    """

    seconds: Mapping[str, float]
    stop_reason: str
    counts: Mapping[str, int]


@dataclass(frozen=True, repr=False)
class Cover:
    """Disjoint paths of five or more vertices, with a proved limit on any such paths.

    Attributes
    ----------
    paths
        The paths, each a tuple of the caller's labels.
    uncovered
        The vertices on none of them.
    upper_bound
        No cover of the graph has more vertices.
    stats
        Seconds per phase, why the solver stopped, and counts.
    """

    paths: tuple[tuple[Hashable, ...], ...]
    uncovered: tuple[Hashable, ...]
    upper_bound: float
    stats: Stats = field(compare=False)
    min_order: int = field(default=PAPER_ORDER, kw_only=True)
    max_order: int | None = field(default=None, kw_only=True)
    certificate: dict[str, Any] | None = field(default=None, kw_only=True, compare=False)
    # Both are None without weights. The array is by position in the graph that was solved.
    _value: float | None = field(default=None, kw_only=True)
    _weights: Floats | None = field(default=None, kw_only=True, compare=False)

    @property
    def value(self) -> float:
        """The weight of the vertices on the paths, or `covered` without weights."""
        return self.covered if self._value is None else self._value

    @property
    def covered(self) -> int:
        """The number of vertices on the paths."""
        return sum(map(len, self.paths))

    @property
    def gap(self) -> float:
        """``(upper_bound - covered) / upper_bound``, and 0 when the bound is 0."""
        return relative_gap(self.value, self.upper_bound)

    @property
    def optimal(self) -> bool:
        """Whether the cover is proved to be a largest one."""
        return is_optimal(self.value, self.upper_bound)

    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The edges along the paths, for highlighting them in a graph library."""
        return [edge for path in self.paths for edge in pairwise(path)]

    def to_dict(self) -> dict[str, Any]:
        """Data for `json.dumps`. Tuples become lists, and labels that JSON lacks become text."""
        return {
            "format_version": FORMAT_VERSION,
            "vertices": self.stats.counts["vertices"],
            "edges": self.stats.counts["edges"],
            "covered": self.covered,
            "upper_bound": self.upper_bound,
            "gap": self.gap,
            "optimal": self.optimal,
            "stats": asdict(self.stats),
            "paths": _plain(self.paths),
            "uncovered": _plain(self.uncovered),
        }

    def __repr__(self) -> str:
        return (
            f"Cover(covered={self.covered}, upper_bound={self.upper_bound}, "
            f"paths=<{len(self.paths)}>, uncovered=<{len(self.uncovered)}>)"
        )


def paths_of(cover: Cover | Iterable[Iterable[Hashable]]) -> Iterable[Iterable[Hashable]]:
    """The paths of a `Cover`, or the argument itself."""
    return cover.paths if isinstance(cover, Cover) else cover


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    return [_plain(item) for item in value] if isinstance(value, tuple) else str(value)
