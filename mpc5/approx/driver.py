"""The complete algorithm of Section 3.5, assembled from the strategies that it is given."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mpc5.approx.exhaustive import best_paths
from mpc5.approx.operations import Operations
from mpc5.approx.protocols import Augmenter, FactorSolver, Matcher, Scheduler, TrunkOptimizer
from mpc5.approx.prune import prune
from mpc5.approx.recursion import remaining_vertices, should_recurse
from mpc5.approx.trunks import place, two_anchor_paths
from mpc5.approx.values.components import Components
from mpc5.approx.values.matching import matching_size
from mpc5.approx.values.rescue import RescueProblem, Schedule
from mpc5.approx.values.trunk import Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, frozen
from mpc5.core.paths import Paths
from mpc5.core.problem import PAPER_ORDER
from mpc5.core.stopwatch import Stopwatch

# From this order on, the arrays outgrow the cache, and it pays to give neighbours close numbers.
RENUMBER_FROM = 2**17


@dataclass(frozen=True, eq=False)
class Level:
    """What Steps 1 to 4 make of one graph."""

    mate: Ints
    components: Components
    rescued_weight: int
    schedule: Schedule

    @property
    def upper_bound(self) -> int:
        """Lemma 7: no cover has more than 5/4 of the vertices that M_C matches."""
        edges = 2 * int(np.count_nonzero(self.components.weights == 0)) + self.rescued_weight
        return min(len(self.mate), 5 * 2 * edges // 4)


@dataclass(frozen=True, eq=False)
class Approximation:
    """The paper's cover, its bound, and how often each step ran."""

    paths: Paths
    upper_bound: int
    counts: dict[str, int]


@dataclass(eq=False)
class Driver:
    """Runs the algorithm, and charges each phase to the stopwatch."""

    matcher: Matcher
    augmenter: Augmenter
    factor_solver: FactorSolver
    scheduler: Scheduler
    trunk_optimizer: TrunkOptimizer
    watch: Stopwatch = field(kw_only=True)
    _solved: dict[Trunk, Sequence[Sequence[int]]] = field(default_factory=dict, init=False)

    def run(self, graph: Adjacency) -> Approximation:
        """Steps 0 to 6. The recursion is a tail call, so it is a loop here."""
        self.watch.seconds.setdefault("trunk_optimizer", 0.0)  # there may be no trunk
        graph, names = _localized(graph)
        level = self.prepare(graph)  # even in the base case, for the counts and the bound
        counts, upper_bound, parts = _counts(level), level.upper_bound, []
        while graph.order > PAPER_ORDER:
            state = Operations(graph, level.components, level.schedule.rescues, self._optimum)
            critical = state.critical_satellites()
            if not should_recurse(state, critical):
                parts.append(place(state.stars, self._solution).renamed(names))  # Step 5
                break
            parts.append(place(state.stars, self._critical_paths).renamed(names))  # Step 6
            remaining = remaining_vertices(state, critical)
            graph, names = graph.induced(remaining), names[remaining]
            level = self.prepare(graph)
            counts = _counts(level, counts)
        else:
            parts.append(Paths.from_lists(best_paths(graph.edges().tolist())).renamed(names))
        return Approximation(Paths.union(parts), upper_bound, counts)

    def prepare(self, graph: Adjacency) -> Level:
        """Steps 1 to 4."""
        mate = self.match(graph)
        with self.watch.phase("augmenter"):
            components = self.augmenter.augment(graph, mate, self)
        problem = RescueProblem.from_components(graph, components)
        with self.watch.phase("factor_solver"):
            cover = self.factor_solver.rescue(problem)
        rescues = prune(problem, cover)
        with self.watch.phase("scheduler"):
            schedule = self.scheduler.schedule(graph, components, rescues, self._optimum)
        return Level(mate, components, problem.rescued_weight(rescues), schedule)

    def match(self, graph: Adjacency, start: Ints | None = None) -> Ints:
        """The matcher, timed. The augmenter gets this one, so its matchings count as matching."""
        with self.watch.phase("matching"):
            return frozen(self.matcher.match(graph, start))

    def _solution(self, trunk: Trunk) -> Sequence[Sequence[int]]:
        if trunk not in self._solved:
            with self.watch.phase("trunk_optimizer"):
                self._solved[trunk] = self.trunk_optimizer.optimize(trunk)
        return self._solved[trunk]

    def _optimum(self, trunk: Trunk) -> int:
        return sum(map(len, self._solution(trunk)))

    def _critical_paths(self, trunk: Trunk) -> list[list[int]]:
        return two_anchor_paths(trunk) if trunk.is_critical(self._optimum(trunk)) else []


def _localized(graph: Adjacency) -> tuple[Adjacency, Ints]:
    """The graph, renumbered breadth-first if it is too large for the cache, and its old numbers."""
    if graph.order < RENUMBER_FROM:
        return graph, np.arange(graph.order, dtype=np.int32)
    names, _ = graph.breadth_first()
    return graph.induced(names), names


def _counts(level: Level, above: dict[str, int] | None = None) -> dict[str, int]:
    """The sizes at the top level, and the events of this level added to those ``above`` it."""
    events = {"triples": level.components.triples, "pairs": level.components.pairs}
    events |= {f"operation_{i}": n for i, n in enumerate(level.schedule.operations, start=1)}
    if above is None:
        sizes = {"matching_size": matching_size(level.mate), "rescued_weight": level.rescued_weight}
        return sizes | events | {"recursions": 0}
    return above | {name: above[name] + n for name, n in (events | {"recursions": 1}).items()}
