"""The search of a large component, or of a bundle of small ones, one round at a time.

In a round the improver, the bound and the dive run side by side. They exchange results only
between rounds, and a round is measured in steps, so the outcome does not depend on the threads.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from mpc5.core.arrays import Floats, Ints, Mask, positions
from mpc5.core.budget import Bound
from mpc5.core.memory import trim_heap
from mpc5.core.paths import Paths
from mpc5.core.stopwatch import Stopwatch
from mpc5.core.tasks import Tasks
from mpc5.search import effort
from mpc5.search.allowance import Allowance, OutOfTimeError
from mpc5.search.bound.ascent import Ascent
from mpc5.search.bound.fractional import Fractional
from mpc5.search.bound.lagrangian import LagrangianBound
from mpc5.search.bound.ledger import Ledger
from mpc5.search.exact.branching import Tree
from mpc5.search.guide import Guide
from mpc5.search.improve.anneal import AnnealImprover, polishes
from mpc5.search.improve.challenger import Challenger
from mpc5.search.links import merge

_LEAST_EFFORT = 0.15  # the share of a round's work that an improver keeps when it finds nothing
_BOUND_WORK = 100  # more steps for each vertex and edge, so that most rounds end in a proof
_HUGE = 1 << 19  # the order from which the bound and the challenger take turns, to save memory
_AHEAD = 0.05  # of the gap: a bound that has less left to gain waits for the cover
_IDLE = 6  # proofs without a gain, after which branching begins
# Steps of branching in a round, whatever the size. So it has nearly all the time in a small
# component, and little in a large one, where a better cover is likelier to close the gap.
_TREE_WORK = 3_000_000
_REST = 4  # a bound that waits, or has stalled, takes part in one round of this many


@dataclass(frozen=True)
class Setting:
    """What all parts of one search share."""

    improver: Any
    bounder: Any
    tasks: Tasks
    expired: Callable[[], bool]
    watch: Stopwatch
    certify: bool


@dataclass(frozen=True)
class _Plan:
    """What is settled before a round, so that none of its jobs depends on the pace of another."""

    guide: Guide | None
    limit: int
    bounding: bool = True
    polishing: bool = True


class Part:
    """Some whole components, with their cover and their bounds."""

    def __init__(
        self,
        ledger: Ledger,
        names: Ints,
        paths: Paths,
        setting: Setting,
        seed: int,
        state: Fractional | None = None,
    ) -> None:
        self.ledger, self.instance, self.names, self.paths = ledger, ledger.instance, names, paths
        self.rounds = 0
        self.tree: Tree | None = None
        self.to_prove = False
        """Whether it is to branch once its bound stops moving. It must be one component."""
        ledger.cover(paths)
        self._setting, self._random, self._state = setting, Random(seed), state
        self._priced = isinstance(setting.bounder, LagrangianBound)
        self._annealed = isinstance(setting.improver, AnnealImprover)
        self._improving, self._bounding, self._effort = True, True, 1.0
        self._ascent: Ascent | None = None
        self._bounds: Iterator[Bound] | None = None
        self._limit = int(ledger.limits.sum())  # from outside the ledger
        self._guide: Guide | None = None
        self._prices: Floats | None = None
        self._challenger = Challenger(self.instance, self._random.getrandbits(64))

    @property
    def limit(self) -> int:
        """The best bound on all components together, in units."""
        branched = self.tree.limit if self.tree else self._limit
        return min(self._limit, branched, int(self.ledger.limits.sum()))

    @property
    def is_open(self) -> bool:
        """Whether there may be a better cover."""
        value = int(self.ledger.values.sum())
        return bool(self.ledger.open.any() and self.limit - value > self.ledger.tolerance(value))

    @property
    def is_active(self) -> bool:
        """Whether another round could change anything."""
        return self.is_proving or (self.is_open and (self._improving or self._bounding))

    @property
    def is_proving(self) -> bool:
        """Whether it has branching still to do."""
        return self.to_prove and self.is_open and not (self.tree and self.tree.finished)

    @property
    def has_had_its_due(self) -> bool:
        """Whether a call with no time limit is done with it."""
        size, gap = self.instance.size, self._gap
        unfinished = gap > 2 * effort.NEAR and self._annealed and self._challenger.is_promising
        rounds = effort.default_rounds(size) * (2 if unfinished else 1)
        return self.rounds >= rounds or effort.is_good_enough(size, gap)

    def round(self) -> None:
        """Run one round. If it is cut short, keep what was finished."""
        allowances = [self._allowance() for _ in range(3)]
        plan = self._plan()
        covers: list[Paths | None] = [None] * 3
        jobs = self._bound, self._challenge, self._improve

        def run(index: int) -> None:
            with suppress(OutOfTimeError):
                covers[index] = jobs[index](plan, allowances[index])

        try:
            self._setting.tasks.map(run, range(3))
        finally:
            self._adopt(covers)
        self.rounds += 1
        if self.instance.order > _HUGE:
            trim_heap()

    def split(self, chosen: Mask) -> Part:
        """A part of their own for the ``chosen`` components, which takes over their state."""
        vertices = self.ledger.vertices(chosen)
        ledger = self.ledger.on(chosen, self.instance.induced(vertices))
        names = positions(vertices, self.instance.order)
        paths = self.paths.select(names[self.paths.firsts] >= 0).renamed(names)
        if self._ascent and self._ascent.is_exact:
            self._state, self._ascent = self._ascent.state(), None
        state = self._state.on(vertices) if self._state and ledger.open.any() else None
        seed = self._random.getrandbits(64)
        part = Part(ledger, self.names[vertices], paths, self._setting, seed, state)
        part.rounds = self.rounds
        return part

    def release(self) -> None:
        """Free all but the cover, the bounds and their proofs."""
        self._challenger = Challenger(self.instance, 0)
        self._ascent = self._state = self._bounds = self._guide = self._prices = None

    @property
    def _gap(self) -> float:
        return 1 - int(self.ledger.values.sum()) / max(self.limit, 1)

    def _plan(self) -> _Plan:
        """Set the challenger its task, and give the round to the side that has more to gain."""
        plan, ascent, challenger = _Plan(self._guide, self.limit), self._ascent, self._challenger
        if ascent is None:
            return plan
        resting = ascent.stalled or self.tree is not None
        if self._annealed and ascent.is_exact:
            huge = self.instance.order > _HUGE
            ahead = self.instance.is_large and ascent.error < _AHEAD * self.ledger.gap
            can_pause = not ascent.is_suspended and (ahead or ascent.idle > 0)
            ripe = ascent.ripe and (can_pause or not huge)
            ripe |= self.instance.is_large and effort.hardens_early(self.instance.size, self.rounds)
            challenger.prepare(ascent, self.paths, ripe)
            if huge and challenger.is_diving:
                ascent.suspend()
                return replace(plan, bounding=False, polishing=False)
            plan = replace(plan, polishing=not challenger.is_ahead)
            resting |= ahead and self._gap > effort.NEAR
        return replace(plan, bounding=not resting or self.rounds % _REST == 0)

    def _allowance(self) -> Allowance:
        work, seed = effort.round_work(self.instance), self._random.getrandbits(64)
        return Allowance(work, seed, self._setting.expired, self._setting.tasks, self._prices)

    def _adopt(self, covers: list[Paths | None]) -> None:
        before = self.instance.value(self.paths)
        found = [cover for cover in covers if cover is not None]
        paths = max([*found, self.paths], key=self.instance.value)
        if found[1:] and not self._setting.expired():
            for other in found:
                paths = paths if other is paths else merge(self.instance, other, paths)
        self.paths = paths
        self.ledger.cover(paths)
        gained = self.instance.value(paths) > before
        self._effort = 1 if gained else max(self._effort * 0.7, _LEAST_EFFORT)

    def _improve(self, plan: _Plan, allowance: Allowance) -> Paths | None:
        if not (self._improving and plan.polishing):
            return None
        instance, guide = self.instance, plan.guide
        with self._setting.watch.phase("improver"):
            if self._annealed:
                allowance = replace(allowance, work=int(self._effort * allowance.work))
                return polishes(instance, self.paths, guide, allowance, plan.limit)
            edges = guide and guide.edges
            arguments = instance.graph, self.paths, edges, allowance, instance.problem
            paths: Paths | None = self._setting.improver.improve(*arguments)
        self._improving = paths is not None
        return paths

    def _challenge(self, plan: _Plan, allowance: Allowance) -> Paths | None:
        with self._setting.watch.phase("improver"):
            return self._challenger.advance(plan.guide, allowance, plan.limit)

    def _bound(self, plan: _Plan, allowance: Allowance) -> Paths | None:
        if self._bounding and plan.bounding:
            with self._setting.watch.phase("bound"):
                (self._ascend if self._priced else self._ask)(allowance)
        if self.to_prove and self.tree is None:
            self._plant()
        if self.tree is None:
            return None
        with self._setting.watch.phase("exact"):
            return self.tree.advance(self.paths, replace(allowance, work=_TREE_WORK))

    def _plant(self) -> None:
        """Begin to branch, unless the cuts are still lowering the bound."""
        ascent = self._ascent
        if ascent and ascent.idle < _IDLE:
            return
        state = ascent.state() if ascent and ascent.is_exact else self._state
        state = state or Fractional.of_cover(self.instance, self.paths)
        self.tree = Tree(self.ledger, state, self._random.getrandbits(64), self._setting.certify)

    def _ascend(self, allowance: Allowance) -> None:
        if self._ascent is None:
            allowance.check()
            self._ascent = Ascent.starting(self.ledger, self.paths, self._state, allowance)
            self._state = None
        ascent = self._ascent
        before = ascent.relaxation.steps
        ascent.advance(_BOUND_WORK * self.instance.size + allowance.work)
        allowance.check()
        self._bounding = self._improving or not ascent.stalled
        if not ascent.is_exact:
            self._ascent = ascent.next_rung(self.paths)
        elif ascent.relaxation.steps > before and self._improving:
            self._guide, self._prices = ascent.relaxation.guide(), ascent.vertex_prices()

    def _ask(self, allowance: Allowance) -> None:
        instance = self.instance
        if self._bounds is None:
            arguments = instance.graph, self.paths, allowance, instance.problem
            self._bounds = self._setting.bounder.bounds(*arguments)
        bound = next(self._bounds, None)
        self._bounding = bound is not None
        if bound is not None:
            self._guide = Guide.of(instance.graph, bound.guide)
            if not self._setting.certify:  # which cannot vouch for it
                self._limit = min(self._limit, instance.to_units(bound.value))
