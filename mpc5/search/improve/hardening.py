"""Hardening: push a fractional packing, a little more in each sweep, until it is a cover."""

import numpy as np

from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound.fractional import Fractional
from mpc5.search.bound.relaxation import Relaxation
from mpc5.search.improve.dive import CANDIDATE, rounded
from mpc5.search.instance import Instance

_PULLS = 0.04, 0.4  # in the first sweep and in the last
_LEAST_SWEEPS = 10  # in one call, however dear they are


class Hardening:
    """Rewards each path for the share that it has, so that the leader among rivals takes all.

    Unlike a dive it fixes nothing. Prices and pricing go on, and repair what the reward breaks.
    """

    def __init__(self, instance: Instance, state: Fractional, sweeps: int) -> None:
        self._instance, self._pulls = instance, np.geomspace(*_PULLS, sweeps).tolist()
        self._work: Fractional | Relaxation = state

    def advance(self, allowance: Allowance) -> Paths | None:
        """The cover, if some ``allowance.work`` steps finish it. May raise `OutOfTimeError`."""
        if isinstance(self._work, Fractional):
            self._work = Relaxation(self._instance, self._work, allowance)
        relaxation = self._work
        goal = relaxation.steps + allowance.work
        for sweep in range(len(self._pulls)):
            if relaxation.steps >= goal and sweep >= _LEAST_SWEEPS:
                return None
            relaxation.scout()
            relaxation.sweep(self._pulls.pop(0))
        return rounded(self._instance.order, *relaxation.columns(CANDIDATE))
