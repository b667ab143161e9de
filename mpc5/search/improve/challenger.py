"""A second cover, made afresh from the fractional packing, for when the best one is stuck."""

import math
from random import Random

from mpc5.core.arrays import Floats, Ints
from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound.ascent import Ascent
from mpc5.search.improve.anneal import polish
from mpc5.search.improve.dive import CANDIDATE, Dive, rounded
from mpc5.search.instance import Instance

_PACES = 0.3, 0.1, 0.2, 0.05, 0.1, 0.03  # of one dive after another: the slow ones do better
_CLEAR_LEAD = 0.002  # of all weight: a rounding that won by this much is expected to win again
_CATCHING_UP = 0.2  # of its distance from the best cover: what it must gain in a round to go on


class Challenger:
    """Rounds the packing while that wins, then dives, and polishes each result while it gains."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self._instance, self._random = instance, Random(seed)
        self._columns: tuple[Paths, Floats] | None = None
        self._dive: Dive | None = None
        self._paths: Paths | None = None
        self._rounding, self._lead, self._dives, self._best = True, math.inf, 0, 0
        self.is_ahead = False
        """Whether this round's cover is likely to replace the best one."""

    def prepare(self, ascent: Ascent, best: int) -> None:
        """Between rounds, copy what the next one needs. ``best`` is the value to beat."""
        self._best, self.is_ahead = best, self._rounding and self._lead > _CLEAR_LEAD
        if self._rounding:
            self._columns = ascent.relaxation.columns(CANDIDATE)
        elif self._dive is None and self._paths is None and ascent.ripe:
            pace, seed = _PACES[self._dives % len(_PACES)], self._random.getrandbits(64)
            self._dive = Dive(self._instance, ascent.relaxation.state(), pace, seed)
            self._dives += 1

    def advance(self, guide: Ints | None, allowance: Allowance) -> Paths | None:
        """A round's work, and the cover if there is one yet. May raise `OutOfTimeError`."""
        instance = self._instance
        if self._columns is not None:
            paths, self._columns = rounded(instance.order, *self._columns), None
            paths = polish(instance, paths, guide, allowance, fresh=True)
            self._lead = (instance.value(paths) - self._best) / (instance.order * instance.mean)
            self._rounding = self._lead > 0
            self._paths = paths if self._lead < 0 else None
            return paths
        if self._dive is not None:
            self._paths = self._dive.advance(allowance)
            self._dive = self._dive if self._paths is None else None
        if self._paths is None:
            return None
        paths = polish(instance, self._paths, guide, allowance, fresh=True)
        before, after = instance.value(self._paths), instance.value(paths)
        hopeful = after < self._best and after - before > _CATCHING_UP * (self._best - after)
        self._paths = paths if hopeful else None
        return paths
