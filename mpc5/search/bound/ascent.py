"""The schedule of the default bound: when to scout, to prove, to add cuts and to give up."""

from __future__ import annotations

import math
from dataclasses import replace
from random import Random

import numpy as np

from mpc5.core.arrays import Floats
from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound.fractional import Fractional
from mpc5.search.bound.ledger import Ledger
from mpc5.search.bound.pricing import Pass
from mpc5.search.bound.relaxation import Relaxation
from mpc5.search.bound.rows import CUT
from mpc5.search.bound.separation import LEAST_SHARE, separate
from mpc5.search.instance import Instance

_PATIENCE = 200, 1 << 20  # the least and the most steps of one search in a proof
_PROOF_STEPS = 60  # for each vertex and edge: a proof that takes more gets no more patience
_RUNGS = 5, 8  # least orders that give the first bounds on longer paths,
_RUNG_STEP = 4  # if those are longer by at least this
_TABLES = 1 << 26  # vertices times the longest piece: beyond it, pricing would need gigabytes
_WARM_UP = 4  # iterations from a cover, after which the packing is a guide but not yet a bound
_PERIOD = 5  # iterations for each proof
_RIPE = 0.2  # of the gap: what a proof adds to the prices once the packing is near its optimum
_SLACK = 1e-4  # of the stiffness: a cut with a lower price is dropped
_SINGLE = 20_000  # the size from which one cycle is worth reporting
_REACH = 1e-3, 1e-2  # of all weight: what cuts may gain, without and with a maximum that matters
_LEAST_REACH = 8  # the same in mean weights, for small graphs
_GAIN = 0.02  # of the gap: what the bound must fall by to count as moving
_FINE = 1e-3  # of the stiffness: a smaller gap is too little for the shares to feel
_STALL = 16  # proofs without such a gain, after which it has stalled


class Ascent:
    """Lowers the bounds in a `Ledger`, a few iterations and a proof at a time."""

    def __init__(
        self,
        instance: Instance,
        state: Fractional,
        ledger: Ledger,
        allowance: Allowance,
        *,
        cold: bool = False,
        gain: float = _GAIN,
    ) -> None:
        self.instance, self.ledger, self._allowance = instance, ledger, allowance
        self._work: Relaxation | Fractional = Relaxation(instance, state, self._allowance)
        self.error = math.inf
        """What the last proof added to the prices: about what more iterations could gain."""
        self.ripe = False
        """Whether the packing is near enough to its optimum to be cut, or rounded to a cover."""
        self.idle = 0
        """The proofs since the bound last moved."""
        self._iterations = 0 if cold else _WARM_UP + 1
        self._goal, self._gain = 0, gain
        self._random, self._patience = Random(allowance.seed), _PATIENCE[0]
        self._uncut, self._mark, self._zoom, self._cuttable = 0, np.inf, 1.0, False

    @classmethod
    def starting(
        cls, ledger: Ledger, paths: Paths, state: Fractional | None, allowance: Allowance
    ) -> Ascent:
        """Resume from ``state``, or else begin at the cover ``paths``.

        Long paths are slow to price where walks can circle, so their first bound comes from the
        problem of shorter ones, which allows more.
        """
        instance = ledger.instance
        if state is None and instance.least >= _RUNGS[0] + _RUNG_STEP:
            instance = instance.relaxed(_RUNGS[0])
        return cls(
            instance,
            state or Fractional.of_cover(instance, paths),
            ledger,
            allowance,
            cold=state is None,
        )

    @property
    def relaxation(self) -> Relaxation:
        """What it iterates, which is built again after `suspend`."""
        if isinstance(self._work, Fractional):
            self._work, self._goal = Relaxation(self.instance, self._work, self._allowance), 0
        return self._work

    def state(self, least: float = 0) -> Fractional:
        """A copy of the packing, with the columns that have at least this share, or a few more."""
        return self._work if isinstance(self._work, Fractional) else self._work.state(least)

    @property
    def is_suspended(self) -> bool:
        """Whether it has done nothing since `suspend`."""
        return isinstance(self._work, Fractional)

    def suspend(self) -> None:
        """Free the tables and the unused columns, which take most of the memory."""
        self._work = self.state(LEAST_SHARE / 2)

    @property
    def is_exact(self) -> bool:
        """Whether it works on the ledger's own problem, and not one of shorter paths."""
        return self.instance is self.ledger.instance

    def next_rung(self, paths: Paths) -> Ascent:
        """Itself, or once the shorter paths have little more to give, one for the real problem."""
        instance, least = self.ledger.instance, self.instance.least
        if self.is_exact or not (self.ripe or self.stalled):
            return self
        for rung in _RUNGS[::-1]:
            if least < rung <= self.ledger.instance.least - _RUNG_STEP:
                instance = self.ledger.instance.relaxed(rung)
        if instance.order * instance.most > _TABLES:
            return self
        prices = self.relaxation.prices[: instance.order].copy()
        state = replace(Fractional.of_cover(instance, paths), prices=prices)
        return Ascent(instance, state, self.ledger, self._allowance)

    @property
    def stalled(self) -> bool:
        """Whether more work is unlikely to lower the bound."""
        return self.idle >= _STALL

    def advance(self, work: int) -> None:
        """Take about ``work`` steps, or close the gap. May raise `OutOfTimeError`.

        A cycle cannot be split, so the steps by which one overruns come out of later calls.
        """
        self._goal = min(self._goal, self.relaxation.steps) + work
        while self.relaxation.steps < self._goal and self.ledger.open.any():
            self.cycle()
            if self.instance.size > _SINGLE:
                break

    def cycle(self) -> None:
        """Iterate, prove a bound, and add cuts if it is time to."""
        relaxation, ledger = self.relaxation, self.ledger
        if self._uncut >= (2 if self._cuttable else 8):
            self._cut()
        if self._iterations < _WARM_UP:
            self._iterate(_WARM_UP)
            return
        mean = self._iterate(_PERIOD if self._iterations > _WARM_UP else 3)
        done = relaxation.repair(mean, self._patience)
        ledger.enter(done.prices)

        gap, instance = ledger.gap, self.instance
        lowest, error = done.prices.by_vertex().sum(dtype=float), done.charged - done.conceded
        self.error = done.charged
        # Cuts unsettle the prices, so they wait until these move less than cuts could gain.
        reach = _REACH[instance.problem.is_tight] * instance.order
        hope = min(gap, max(reach, _LEAST_REACH) * instance.mean)
        self.ripe = error < _RIPE * gap
        self._cuttable = error < _RIPE * hope and self._mark - lowest < 2 * hope
        self._uncut += 1
        moved = lowest < self._mark - self._gain * gap
        self._mark, self.idle = (lowest, 0) if moved else (self._mark, self.idle + 1)
        self._adjust_patience(done, gap)

    def vertex_prices(self) -> Floats:
        """The prices as multiples of the mean weight, each cut's spread over its vertices."""
        instance, rows = self.instance, self.relaxation.rows
        prices, tolls = np.split(self.relaxation.prices, [instance.order])
        each = (tolls * rows.limits / rows.sums)[rows.owners] * rows.multipliers
        spread: Floats = prices + np.bincount(rows.members.vertices, each, instance.order)
        return spread / instance.mean

    def _iterate(self, times: int) -> Floats:
        """The prices swing about their optimum, so return their running mean, which is nearer."""
        relaxation, mean = self.relaxation, self.relaxation.prices.copy()
        for iteration in range(times):
            if iteration or self._iterations == _WARM_UP:  # or else a proof has just priced
                relaxation.scout()
            relaxation.sweep()
            mean += relaxation.prices
            mean /= 2
        self._iterations += times
        return mean

    def _adjust_patience(self, done: Pass, gap: float) -> None:
        affordable = _PROOF_STEPS * self.instance.size * (1 + self.idle) + 100_000
        if done.steps > 3 * affordable:
            self._patience = max(self._patience // 2, _PATIENCE[0] // 4)
        elif done.steps < affordable and done.conceded > max(done.charged / 4, gap / 100):
            self._patience = min(self._patience * 4, _PATIENCE[1])

    def _cut(self) -> None:
        relaxation, allowance, self._uncut = self.relaxation, self._allowance, 0
        divisors, largest = ((2, 3), 60) if self.idle < 4 else ((2, 3, 5, 7), 200)
        used, guide = relaxation.state(LEAST_SHARE), relaxation.guide(LEAST_SHARE)
        allowance.check()
        cuts, steps = separate(
            guide, used.paths, used.shares, used.rows, divisors, largest, self._random, allowance
        )
        relaxation.steps += steps
        state = relaxation.state()
        allowance.check()
        binding = state.tolls > _SLACK * state.stiffness[state.rows.members.firsts]
        state = state.with_rows(binding | (state.rows.kinds != CUT), cuts)
        relaxation.resume(replace(state, stiffness=state.stiffness * self._refocus(state)))

    def _refocus(self, state: Fractional) -> float:
        """A factor for the stiffness, for weights that differ on a far finer scale than their own.

        Shares move by their gain over the stiffness, so there they crawl until it is lowered.
        """
        fineness = self.ledger.gap / state.stiffness.mean()
        if self.idle < 3 or (self.ripe and fineness > _FINE):
            return 1
        factor = min(1 / 16, fineness / _FINE) if 0 < fineness < 4 else 1 / self._zoom
        self._zoom *= factor
        return factor
