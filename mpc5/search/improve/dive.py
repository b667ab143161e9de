"""Diving: turn a fractional packing into a cover, a few paths at a time."""

from dataclasses import replace

import numpy as np

from mpc5.core.arrays import Floats, where
from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.bound.fractional import Fractional
from mpc5.search.bound.relaxation import Relaxation
from mpc5.search.connected import Connected
from mpc5.search.improve import _rounding
from mpc5.search.instance import Instance

_STEP = 4, 2  # the sweeps between two steps, and how many of them there are to a scout
_DRIFT = 8, 4  # the same before the first step, in a dive near a cover
_SURE = 0.97  # a path with this share is taken at once
CANDIDATE = 0.01  # and one with less than this never


class Dive:
    """Fixes the paths with the largest shares, lets the rest of the graph adjust, and repeats."""

    def __init__(
        self, instance: Instance, state: Fractional, pace: float, seed: int, near: Paths | None
    ) -> None:
        """Each step fixes the share ``pace`` of the paths that are still fractional.

        To dive ``near`` a cover, the shares restart from it under the final prices. They move only
        as far as they must to be optimal again, so most of the cover is fixed at once, and what is
        left are the places where it can gain.
        """
        if near is not None:
            pieces = near.pieces(instance.least)
            shares = np.append(np.ones(len(pieces)), np.zeros(len(state.shares)))
            state = replace(state, paths=Paths.union([pieces, state.paths]), shares=shares)
        self._instance, self._state, self._pace = instance, state, pace
        self._names = np.arange(instance.order, dtype=np.int32)
        self._fixed: list[Paths] = []
        self._random = np.random.default_rng(seed)
        self._drifting = near is not None
        self.steps = 0

    def advance(self, allowance: Allowance) -> Paths | None:
        """The cover, if ``allowance.work`` more steps finish it. May raise `OutOfTimeError`."""
        goal = self.steps + allowance.work
        while self._drifting or self._state.shares.max(initial=0) >= CANDIDATE:
            if self.steps >= goal:
                return None
            if self._drifting:
                self._drifting = False
                self._settle(*_DRIFT, allowance)
            else:
                self._fix(allowance)
                self._settle(*_STEP, allowance)
        return Paths.union(self._fixed)

    def _fix(self, allowance: Allowance) -> None:
        instance, state = self._instance, self._state
        noise = 1 + 0.05 * self._random.random(len(state.shares))
        sure = state.shares >= _SURE
        wanted = 1 + int(self._pace * state.shares[~sure].sum())
        ranked = _by_share(np.where(sure, 2, state.shares * noise))
        paths = state.paths
        arguments = paths.vertices, paths.offsets, ranked, np.count_nonzero(sure), wanted
        chosen = paths.select(_rounding.choose(instance.order, *arguments))
        self._fixed.append(chosen.renamed(self._names))
        allowance.check()

        free = np.ones(instance.order, bool)
        free[chosen.vertices] = False
        rest = where(free)
        graph = instance.graph.induced(rest)
        parts = Connected.of(graph)
        useful = where((parts.orders >= instance.least)[parts.label])
        if len(useful) < 0.9 * len(rest):
            graph, rest = graph.induced(useful), rest[useful]
        allowance.check()
        self._instance, self._state = instance.on(graph, rest), state.on(rest)
        self._names = self._names[rest]
        self.steps += 6 * instance.size + 2 * paths.covered + 20_000

    def _settle(self, sweeps: int, period: int, allowance: Allowance) -> None:
        if self._instance.order:
            relaxation = Relaxation(self._instance, self._state, allowance)
            for sweep in range(sweeps):
                if sweep % period == period - 1:
                    relaxation.scout()
                relaxation.sweep()
            self._state = relaxation.state()
            self.steps += relaxation.steps


def rounded(order: int, paths: Paths, shares: Floats) -> Paths:
    """The paths that still fit, taken from the largest share down."""
    ranked = _by_share(shares)
    return paths.select(
        _rounding.choose(order, paths.vertices, paths.offsets, ranked, len(ranked), 0)
    )


def _by_share(shares: Floats) -> np.ndarray[tuple[int], np.dtype[np.intp]]:
    """The candidates, the largest share first. Sixteen bits are sorted in linear time."""
    ranked = np.argsort((-8000 * np.minimum(shares, 2)).astype(np.int16), kind="stable")
    return ranked[: np.count_nonzero(shares >= CANDIDATE / 2)]
