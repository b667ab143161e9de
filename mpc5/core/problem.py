"""Which paths count, and what a vertex is worth."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from mpc5.core.arrays import Floats, Ints, frozen
from mpc5.core.errors import InputError, InputTypeError

if TYPE_CHECKING:
    from mpc5.core.paths import Paths

PAPER_ORDER = 5
"""The least order of a path in the problem of Gong, Chen, Lin and Wang."""
MAX_MIN_ORDER = 64
"""The largest ``min_order``. The kernels size their tables by it."""
MAX_WEIGHT = 10**13
"""The largest weight: with it, the sums along a path still fit 64 bits."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Cover the most weight with disjoint paths of ``min_order`` to ``max_order`` vertices.

    Attributes
    ----------
    min_order, max_order
        The limits on the vertices of each path. None is no maximum.
    weights
        A read-only float64 array by vertex, or None if every vertex is worth 1.

    Examples
    --------
    >>> Problem().is_papers, Problem(max_order=8).is_papers, Problem(4).longest_piece
    (True, False, 7)
    """

    min_order: int = PAPER_ORDER
    max_order: int | None = None
    weights: Floats | None = None

    def __post_init__(self) -> None:
        least = _order(self.min_order, "min_order")
        if least > MAX_MIN_ORDER:
            raise InputError(f"min_order can be at most {MAX_MIN_ORDER}, not {least}")
        object.__setattr__(self, "min_order", least)
        if self.max_order is not None:
            most = _order(self.max_order, "max_order")
            if most < least:
                raise InputError(f"max_order is {most}, which is less than min_order, {least}")
            object.__setattr__(self, "max_order", most)
        if self.weights is not None:
            weights = np.array(self.weights, np.float64)
            for v in np.flatnonzero(~((weights >= 0) & (weights <= MAX_WEIGHT)))[:1]:
                raise InputError(
                    f"a weight must be from 0 to {MAX_WEIGHT:.0e}, and that of the vertex "
                    f"at position {v} is {weights[v]}"
                )
            object.__setattr__(self, "weights", frozen(weights))

    @property
    def longest_piece(self) -> int:
        """The most vertices of a path that is allowed and cannot be cut into two allowed ones."""
        return min(2 * self.min_order - 1, self.max_order or 2 * self.min_order)

    @property
    def is_tight(self) -> bool:
        """Whether the maximum matters. If not, any long path can be cut up with no loss."""
        return self.longest_piece < 2 * self.min_order - 1

    @property
    def is_papers(self) -> bool:
        """Whether this is the paper's problem, to which the guarantee of 2.511 belongs."""
        return self.min_order == PAPER_ORDER and self.weights is None and not self.is_tight

    @cached_property
    def is_whole(self) -> bool:
        """Whether every weight is a whole number, so that values and bounds are exact."""
        return self.weights is None or bool((self.weights == np.floor(self.weights)).all())

    def total(self, vertices: Ints) -> int | float:
        """The weight of ``vertices``: an exact int if all weights are whole."""
        if self.weights is None:
            return len(vertices)
        chosen = self.weights[vertices]
        if not self.is_whole:
            return math.fsum(chosen.tolist())
        high, low = np.divmod(chosen.astype(np.int64), 1 << 31)
        return (int(high.sum()) << 31) + int(low.sum())

    def value(self, paths: Paths) -> int | float:
        """The weight that ``paths`` cover."""
        return self.total(paths.vertices)

    def on(self, vertices: Ints | slice) -> Problem:
        """The same problem on the subgraph that ``vertices`` induce."""
        if self.weights is None:
            return self
        return Problem(self.min_order, self.max_order, self.weights[vertices])


def _order(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputTypeError(f"{name} must be a whole number of vertices, not {value!r}")
    if int(value) < 1:
        raise InputError(f"{name} must be at least 1, not {value}")
    return int(value)


PAPER = Problem()
"""Paths of five or more vertices, every vertex worth the same."""
