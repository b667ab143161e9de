"""A second cover, made afresh from the fractional packing, for when the best one is stuck."""

import math
from dataclasses import replace
from random import Random

from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound.ascent import Ascent
from mpc5.search.bound.fractional import Fractional
from mpc5.search.guide import Guide
from mpc5.search.improve.anneal import polishes
from mpc5.search.improve.dive import CANDIDATE, Dive, rounded
from mpc5.search.improve.hardening import Hardening
from mpc5.search.instance import Instance

# What follows the first roundings, in turn: a hardening, a dive near the best cover, a rounding or
# a free dive.
_TURNS = "harden", "near", "near", "round", "near", "free"
_PACES = 0.3, 0.15, 0.1, 0.05  # of one dive after another: the slow ones do better
_SWEEPS = 20  # of the first hardening; each later one has that many more
_DIVE_WORK = 3  # times a round's, which about matches the bound's
_CLEAR_LEAD = 0.002  # of all weight: a rounding that won by this much is expected to win again
_CATCHING_UP = 0.1  # of its distance from the best cover: what it must gain in a round to go on


class Challenger:
    """Rounds the packing, then hardens and dives, and polishes each result while it gains.

    A small graph is rounded for as long as that wins, and a large one until the packing is ripe.
    """

    def __init__(self, instance: Instance, seed: int) -> None:
        self._instance, self._random = instance, Random(seed)
        self._columns: Fractional | None = None
        self._dive: Dive | Hardening | None = None
        self._paths: Paths | None = None
        self._rounding, self._lead, self._best = True, math.inf, 0
        self._turns = self._dives = self._hardenings = 0
        self.is_ahead = False
        """Whether this round's cover is likely to replace the best one."""

    @property
    def is_diving(self) -> bool:
        """Whether it has a relaxation of its own, on the way to a cover."""
        return self._dive is not None

    @property
    def is_promising(self) -> bool:
        """Whether its first hardening, which gains the most, is still to end."""
        return self._instance.is_large and self._turns <= self.is_diving

    def prepare(self, ascent: Ascent, best: Paths, ripe: bool) -> None:
        """Between rounds, copy what the next one needs. ``best`` is the cover to beat.

        Only if the packing is ``ripe`` does it begin anything slower than a rounding.
        """
        instance, self._best = self._instance, self._instance.value(best)
        self._rounding &= not (ripe and instance.is_large)
        self.is_ahead = self._rounding and self._lead > _CLEAR_LEAD
        turn = "round" if self._rounding else None
        if not (turn or self._dive or self._paths) and ripe:
            turn, self._turns = _TURNS[self._turns % len(_TURNS)], self._turns + 1
        if turn == "round":
            self._columns = ascent.state(CANDIDATE)
        elif turn == "harden":
            self._hardenings += 1
            state = ascent.state(CANDIDATE / 10)
            self._dive = Hardening(instance, state, _SWEEPS * self._hardenings)
        elif turn:
            pace, seed = _PACES[self._dives % len(_PACES)], self._random.getrandbits(64)
            near, self._dives = best if turn == "near" else None, self._dives + 1
            self._dive = Dive(instance, ascent.state(), pace, seed, near)

    def advance(self, guide: Guide | None, allowance: Allowance, limit: int) -> Paths | None:
        """A round's work, and the cover if there is one yet. May raise `OutOfTimeError`."""
        instance = self._instance
        if self._columns is not None:
            paths = rounded(instance.order, self._columns.paths, self._columns.shares)
            self._columns = None
            allowance.check()
            paths = polishes(instance, paths, guide, allowance, limit, fresh=True)
            self._lead = (instance.value(paths) - self._best) / (instance.order * instance.mean)
            self._rounding = self._lead > (_CLEAR_LEAD if instance.is_large else 0)
            self._paths = paths if self._lead < 0 and not instance.is_large else None
            return paths
        if self._dive is not None:
            self._paths = self._dive.advance(replace(allowance, work=_DIVE_WORK * allowance.work))
            self._dive = self._dive if self._paths is None else None
        if self._paths is None:
            return None
        paths = polishes(instance, self._paths, guide, allowance, limit, fresh=True)
        before, after = instance.value(self._paths), instance.value(paths)
        hopeful = after < self._best and after - before > _CATCHING_UP * (self._best - after)
        self._paths = paths if hopeful else None
        return paths
