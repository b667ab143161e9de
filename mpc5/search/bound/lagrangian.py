"""Upper bounds: Lemma 7's, and a Lagrangian one from prices on the vertices."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from mpc5.approx.driver import Driver
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, frozen, offsets_of
from mpc5.core.budget import Bound, Budget
from mpc5.core.paths import Paths

MAX_PIECE = 9
from mpc5.search.bound._packing import Packing
from mpc5.search.bound._pricing import SCALE, Pricing
from mpc5.search.connected import Connected

_POOL = 4  # the most paths in the pool, for each vertex
_GUIDE_SHARE = 0.01  # the edges of paths with at least this share guide the improver
_ITERATIONS = 2000  # a stop for prices that neither converge nor stall
_STALL = 150  # iterations without a gain, after which the bound is taken as final


@dataclass(frozen=True)
class MatchingBound:
    """Lemma 7: 5/4 of the matched vertices on 5-paths and in rescued components."""

    driver: Callable[[], Driver]

    def bounds(self, graph: Adjacency, paths: Paths, budget: Budget) -> Iterator[Bound]:
        yield Bound(self.driver().prepare(graph).upper_bound)


class LagrangianBound:
    """Prices under which no path of 5 to 9 vertices is worth more than it costs.

    Any cover splits into such paths, so it is no larger than the sum of all prices. The prices come
    from a fractional packing of a pool of paths, in floating point. The pricing kernel then raises
    them, in integers, until they hold for every path, and its finds join the pool.
    """

    def bounds(self, graph: Adjacency, paths: Paths, budget: Budget) -> Iterator[Bound]:
        parts = Connected.of(graph)
        best = parts.orders.astype(np.int64) * SCALE
        packing = Packing(graph.order, _POOL * graph.order + 256)
        packing.admit(_columns(paths), 1)
        pricing = Pricing(graph.offsets, graph.targets)
        work, gained = 0, 0
        for iteration in count():
            for _ in range(2):  # more steps of the prices between pricings make them overshoot
                for _ in range(3):
                    if budget.expired():
                        return
                    packing.sweep()
                packing.reprice()
            profit = (SCALE * (1 - np.fmin(packing.prices, MAX_PIECE))).astype(np.int32)
            # Early prices are rough, and not worth a deep search.
            patience = int(30 * 1.22 ** min(iteration, 35))
            found = pricing.repair(profit, patience, budget.expired)
            if found is None:
                return

            totals = parts.total(SCALE - profit)
            if (totals < best - SCALE // 1000).any():
                gained = iteration
            best = np.minimum(best, totals)
            value = int((best // SCALE).sum())
            # No prices can total less than a fractional packing, so nothing is left to gain.
            converged = best.sum() / SCALE - packing.packed() < _room(best)
            final = converged or iteration - gained > _STALL or iteration >= _ITERATIONS
            work += pricing.steps + 12 * len(packing.shares) + 5000
            if final or work >= budget.work:
                work = 0
                yield Bound(value, _support(packing))
            if final:
                return
            _renew(packing, found, graph.order)


def _room(best: NDArray[np.int64]) -> float:
    """How far the prices of some component would have to fall to lower its whole-number bound."""
    return max(float((best % SCALE).min(initial=SCALE)) / SCALE, 0.02)


def _renew(packing: Packing, found: Ints, order: int) -> None:
    """Let the paths that gain most into the pool, and the least used ones out if it is full."""
    shares, gains = packing.shares, found[:, -1]
    found = found[gains >= 0.7 * gains.sum(dtype=np.int64) / max(len(gains), 1)]
    surplus = len(shares) + len(found) - _POOL * order - 256
    packing.evict(np.partition(shares, surplus)[surplus] + 1e-12 if surplus > 0 else 0)
    packing.admit(found, 0)


def _columns(paths: Paths) -> Ints:
    pieces = paths.pieces()
    columns = np.zeros((len(pieces), 1 + MAX_PIECE), np.int32)
    columns[:, 0] = pieces.lengths
    columns[:, 1:][np.arange(MAX_PIECE) < columns[:, :1]] = pieces.vertices
    return columns


def _support(packing: Packing) -> Ints:
    """The edges, with repeats, of the paths that have a share."""
    columns = packing.columns[packing.shares >= _GUIDE_SHARE]
    vertices = columns[:, 1:][np.arange(MAX_PIECE) < columns[:, :1]]
    return frozen(Paths(vertices, offsets_of(columns[:, 0])).edges())
