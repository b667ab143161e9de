"""The linear relaxation, solved by column generation: a packing and its pricing, in turns."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Floats, Ints, Mask, offsets_of, positions
from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound._packing import Packing
from mpc5.search.bound.pricing import MAX_PRICE, Pass, Pricing
from mpc5.search.bound.rows import CUT, Rows
from mpc5.search.instance import Instance

_STIFFNESS = 0.6  # the rise in a vertex's pressure for each unit of overuse, in local weights
_SWEEPS, _REPRICINGS = 3, 2  # more steps of the prices between pricings make them overshoot
_ACTIVE = 3  # the age up to which a column takes part in every sweep, and not just the first
_POOL = 2  # the most columns for each vertex,
_EXTRA_POOL = 300_000  # and up to this many more, or six each, while memory is no concern
_LEAST_AGE, _OLDEST = 2, 254  # of the unused columns that stay in a full pool, and in any
_LANES = 64  # one for each bit of the kernel's masks
_LANED = 1 << 18  # the order from which a lane is long enough to share out
_GRAIN = 1 << 13  # columns in a task


@dataclass(frozen=True, eq=False)
class Fractional:
    """A fractional packing with its prices: all that a `Relaxation` needs to resume."""

    paths: Paths
    shares: Floats
    prices: Floats  # of the vertices
    rows: Rows
    tolls: Floats  # the prices of the rows
    stiffness: Floats  # by vertex: the rise in price for each unit of overuse

    @classmethod
    def of_cover(cls, instance: Instance, paths: Paths) -> Fractional:
        """The cover itself. Each piece's weight is spread over its vertices as their prices.

        More goes to a vertex on which neighbours of low degree depend, as it will in the end.
        """
        graph, pieces = instance.graph, paths.pieces(instance.least)
        prices, taken = np.zeros(graph.order), pieces.vertices
        if len(pieces):
            demand = np.sqrt(_neighbour_sums(graph, 1 / np.maximum(graph.degrees, 1)))[taken]
            claims, starts = demand * (instance.units[taken] + 1), pieces.offsets[:-1]
            rates = np.add.reduceat(instance.units[taken], starts) / np.add.reduceat(claims, starts)
            prices[taken] = claims * np.repeat(rates, pieces.lengths)
        stiffness = _STIFFNESS * _local_weights(instance)
        return cls(pieces, np.ones(len(pieces)), prices, Rows.none(), np.zeros(0), stiffness)

    def on(self, vertices: Ints) -> Fractional:
        """What lies in the subgraph on ``vertices``. Its cuts are cuts of that subgraph."""
        names = positions(vertices, len(self.prices))
        paths, rows = self.paths.renamed(names), self.rows.renamed(names)
        inside = np.diff(offsets_of(paths.vertices < 0)[paths.offsets]) == 0
        prices, stiffness = self.prices[vertices], self.stiffness[vertices]
        state = Fractional(paths, self.shares, prices, rows, self.tolls, stiffness)
        useful = (rows.members.lengths > 1) & (rows.sums >= rows.divisors)
        return state.with_columns(inside).with_rows(useful)

    def with_columns(self, keep: Mask) -> Fractional:
        """With only some of the columns."""
        return replace(self, paths=self.paths.select(keep), shares=self.shares[keep])

    def with_rows(self, keep: Mask, new: Rows | None = None) -> Fractional:
        """With only some of the rows, and ``new`` ones after them."""
        rows, tolls = self.rows.select(keep), self.tolls[keep]
        if new is not None:
            rows = Rows.union([rows, new])
            tolls = np.append(tolls, np.where(new.kinds == CUT, 0.0, MAX_PRICE))
        return replace(self, rows=rows, tolls=tolls)


class Relaxation:
    """Solves the packing over a pool of paths in floating point, and refills it by pricing."""

    def __init__(self, instance: Instance, state: Fractional) -> None:
        self.instance, self._pricing = instance, Pricing(instance)
        self.steps = 0
        self.resume(state)

    def resume(self, state: Fractional) -> None:
        """Go on from ``state``."""
        order, rows = self.instance.order, state.rows
        self.rows, self._stiffness = rows, state.stiffness
        self._pricing.use(rows)
        limits, members = rows.limits, rows.members
        summed = np.bincount(rows.owners, state.stiffness[members.vertices], len(rows))
        typical = summed / members.lengths / np.sqrt(np.maximum(limits, 1))
        self._packing = Packing(
            self.instance.units,
            self._pricing.members,
            np.concatenate([np.ones(order), limits]),
            np.concatenate([state.prices, state.tolls]),
            np.concatenate([state.stiffness, typical]),
            _LANES if order >= _LANED else 1,
        )
        self._packing.admit(state.paths.vertices, state.paths.offsets, state.shares)
        self.steps += 3 * state.paths.covered + 4 * order + 20_000

    @property
    def prices(self) -> Floats:
        """By row, the vertices first. They prove nothing."""
        prices: Floats = self._packing.prices
        return prices

    def columns(self, least: float) -> tuple[Paths, Floats]:
        """The paths with at least this share, and their shares."""
        lanes = (lane.paths(least) for lane in self._packing.lanes)
        vertices, orders, shares = map(np.concatenate, zip(*lanes, strict=True))
        return Paths(vertices, offsets_of(orders)), shares

    def state(self, least: float = 0) -> Fractional:
        """A copy of the state, with the columns that have at least this share."""
        prices, tolls = np.split(self.prices.copy(), [self.instance.order])
        return Fractional(*self.columns(least), prices, self.rows, tolls, self._stiffness)

    def sweep(self, allowance: Allowance) -> None:
        """Move the shares and the prices."""
        packing, tasks = self._packing, allowance.tasks
        *disjoint, rest = packing.lanes
        for _ in range(_REPRICINGS):
            for oldest in (_OLDEST, *[_ACTIVE] * (_SWEEPS - 1)):
                for lane in disjoint:
                    tasks.ranges(partial(lane.sweep, oldest), lane.count, _GRAIN)
                allowance.check()
                rest.sweep(oldest, 0, rest.count)
            tasks.ranges(packing.reprice, len(self.prices), 16 * _GRAIN)
        self.steps += (
            _REPRICINGS * sum(lane.entries for lane in packing.lanes) * _SWEEPS // 4 + 3000
        )

    def scout(self, allowance: Allowance) -> None:
        """Add to the pool some paths that the prices leave a gain."""
        paths, steps = self._pricing.scout(self.prices, allowance)
        self._renew(paths, steps, allowance)

    def repair(self, prices: Floats, patience: int, allowance: Allowance) -> Pass:
        """Make ``prices`` valid, by `Pricing.repair`. The paths that gained join the pool."""
        done = self._pricing.repair(prices, patience, allowance)
        self._renew(done.paths, done.steps, allowance)
        return done

    def _renew(self, paths: Paths, steps: int, allowance: Allowance) -> None:
        packing, order = self._packing, self.instance.order
        room = _POOL * order + min(6 * order, _EXTRA_POOL) + 256
        oldest = _OLDEST
        if sum(lane.count for lane in packing.lanes) > room:
            ages = sum(np.bincount(lane.ages, minlength=_OLDEST + 2) for lane in packing.lanes)
            oldest = max(int(np.searchsorted(np.cumsum(ages), room)), _LEAST_AGE)
        packing.evict(oldest)
        allowance.check()
        packing.admit(paths.vertices, paths.offsets, np.zeros(len(paths)))
        self.steps += steps + 2 * paths.covered + 6000


def _local_weights(instance: Instance) -> Floats:
    """For each vertex, about the mean weight near it: the scale on which its price moves."""
    graph, near = instance.graph, instance.units.astype(float)
    if instance.problem.weights is not None:
        for _ in range(3):
            near = (near + _neighbour_sums(graph, near)) / (1 + graph.degrees)
    floored: Floats = np.maximum(near, instance.mean / 100)
    return floored


def _neighbour_sums(graph: Adjacency, values: Floats) -> Floats:
    sums = np.add.reduceat(np.append(values[graph.targets], 0), graph.offsets[:-1])
    return np.where(graph.degrees > 0, sums, 0)
