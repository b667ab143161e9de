"""A pass of pricing, shared out as tasks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from mpc5.core.arrays import Floats, Ints, Longs, frozen, positions, where
from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound._pricing import BLOCK, WAVES, Searcher, Tables
from mpc5.search.bound.rows import CUT, Rows
from mpc5.search.instance import WEIGHT_BITS, Instance

MAX_PRICE = 1 << WEIGHT_BITS + 7
"""More than any path weighs, and little enough that no sum in the kernel overflows."""
_MAX_TOLL = 1 << WEIGHT_BITS + 3  # the same for cuts, which a path may pay many times
_GRAIN = 1 << 15  # vertices and edges in a task
_WORTHWHILE = 0.3  # of the last scout's mean gain: a scout ignores paths that gain less
_SCOUTING = 4  # a scout's steps round a centre, for each vertex of the longest piece


@dataclass(frozen=True, eq=False)
class Prices:
    """Whole prices under which no piece of ``least`` or more vertices gains. They prove a bound."""

    least: int
    vertices: Longs
    rows: Rows
    tolls: Longs  # the prices of the rows

    @classmethod
    def plain(cls, least: int, units: Longs) -> Prices:
        """Each vertex at its weight."""
        return cls(least, units, Rows.none(), np.zeros(0, np.int64))

    def by_vertex(self) -> Longs:
        """The terms of the bound, with each row's at its first vertex."""
        terms = self.vertices.copy()
        np.add.at(terms, self.rows.members.firsts, self.tolls * self.rows.limits)
        return terms

    def on(self, vertices: Ints) -> Prices:
        """The prices of some whole components."""
        names = positions(vertices, len(self.vertices))
        keep = names[self.rows.members.firsts] >= 0
        rows = self.rows.select(keep).renamed(names)
        return Prices(self.least, self.vertices[vertices], rows, self.tolls[keep])


@dataclass(frozen=True, eq=False)
class Pass:
    """What a repair found, and what it cost."""

    prices: Prices
    paths: Paths  # that gained
    charged: float  # added to the prices, in all
    conceded: float  # the part of that for which no path was found
    steps: int


class Pricing:
    """Raises prices until no path gains."""

    def __init__(self, instance: Instance) -> None:
        self._instance, graph = instance, instance.graph
        self._levels, self._roots = _levels(instance.least, instance.most)
        self._tables = Tables(
            graph.offsets, graph.targets, self._levels, self._roots, instance.most
        )
        self._idle: list[Searcher] = []
        stride = BLOCK * WAVES
        self._grain = stride * max(1, round(_GRAIN * graph.order / instance.size / stride))
        self._floor = 0
        self.use(Rows.none())

    def use(self, rows: Rows) -> None:
        """Take ``rows`` into account from now on."""
        self._rows, self.members = rows, rows.by_vertex(self._instance.order)
        self._idle.clear()

    def repair(self, prices: Floats, patience: int, allowance: Allowance) -> Pass:
        """Round ``prices``, which are by row, and raise them. May raise `OutOfTimeError`.

        A search that takes over ``patience`` steps is replaced by an estimate on the safe side.
        """
        tolls, base, profit = self._load(prices)
        steps, conceded = self._run(_Job(patience, patience, floor=-1), allowance)
        charges = base - profit
        proof = Prices(self._instance.least, self._instance.units - profit, self._rows, tolls)
        paths = Paths(*self._tables.paths(where(charges > 0)))
        return Pass(proof, paths, float(charges.sum(dtype=float)), conceded, steps)

    def scout(self, prices: Floats, allowance: Allowance) -> tuple[Paths, int]:
        """Quickly find many of the paths that gain, and count the steps. It proves nothing."""
        _, base, profit = self._load(prices)
        patience = _SCOUTING * self._instance.most
        steps, _ = self._run(_Job(patience, 0, self._floor), allowance)
        centres = where(profit < base)
        gains = base[centres] - profit[centres]
        self._floor = int(_WORTHWHILE * gains.mean()) if len(centres) else 0
        return Paths(*self._tables.paths(centres)), steps

    def _load(self, prices: Floats) -> tuple[Longs, Longs, Longs]:
        order = self._instance.order
        whole = np.ceil(np.fmin(prices, MAX_PRICE)).astype(np.int64)
        tolls = np.where(self._rows.kinds == CUT, np.minimum(whole[order:], _MAX_TOLL), MAX_PRICE)
        base = self._instance.units - whole[:order]
        profit = base.copy()
        self._tables.load(self.members, tolls, base, profit)
        return tolls, base, profit

    def _run(self, job: _Job, allowance: Allowance) -> tuple[int, float]:
        """Fill the tables a level at a time, then settle the centres a wave at a time."""
        order, tables = self._instance.order, len(self._levels)

        def run(stage: int, start: int, stop: int) -> tuple[int, float]:
            try:
                searcher = self._idle.pop()
            except IndexError:
                searcher = Searcher(self._tables, len(self._rows))
            searcher.steps, searcher.conceded, searcher.floor = 0, 0, job.floor
            tighten = 0 if stage in self._roots else job.tighten
            start += max(stage - tables, 0) * BLOCK
            while start < stop and not allowance.expired():
                if stage < tables:
                    start = searcher.tabulate(stage, start, stop, tighten)
                else:
                    start = searcher.settle(start, stop, job.patience)
            costs = searcher.steps, searcher.conceded
            self._idle.append(searcher)
            return costs

        costs = []
        for stage in range(tables + (1 if job.floor >= 0 else min(WAVES, -(-order // BLOCK)))):
            costs += allowance.tasks.ranges(partial(run, stage), order, self._grain)
            allowance.check()  # a task may have stopped short
        return sum(steps for steps, _ in costs), sum(conceded for _, conceded in costs)


class _Job(NamedTuple):
    patience: int  # round each centre
    tighten: int  # for each entry of a table
    floor: int  # see `Searcher`


@cache
def _levels(least: int, most: int) -> tuple[Ints, list[int]]:
    """Rows of (least to go, most to go, next level), the shortest first, and the arms' levels.

    The second arm is as long as the first or one longer, at both extremes.
    """
    arms = [((least - 1) // 2, (most - 1) // 2), (least // 2, most // 2)]
    spans = {(max(low - place, 0), high - place) for low, high in arms for place in range(high + 1)}
    number = {span: n for n, span in enumerate(sorted(spans, key=lambda span: span[::-1]))}
    rows = [(low, high, number.get((max(low - 1, 0), high - 1), -1)) for low, high in number]
    return frozen(np.array(rows, np.int32)), [number[arm] for arm in arms]
