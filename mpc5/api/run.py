"""One call of a solver: the approximation, the search and the proof, and the cover that results."""

import math
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

import numpy as np

from mpc5.api.labelled import Labelled
from mpc5.approx.driver import Driver
from mpc5.core.arrays import where
from mpc5.core.cover import Cover, Stats
from mpc5.core.paths import Paths, check_cover
from mpc5.core.problem import Problem
from mpc5.core.progress import Progress
from mpc5.core.stopwatch import Stopwatch
from mpc5.plugins.contracts.guard import guarded
from mpc5.plugins.registry import APPROX_PHASES
from mpc5.search.connected import merge
from mpc5.search.exact.cp_sat import prove
from mpc5.search.incumbent import Incumbent
from mpc5.search.reduce.reduction import reduce
from mpc5.search.rounds import Search

# Checking and labelling the result takes up to this share of the approximation's time. The search
# leaves that much of a time limit unused.
_CLOSING = 0.2


class Run:
    """The state of one call, so that a `Solver` needs none."""

    def __init__(
        self,
        graph: Labelled,
        problem: Problem,
        strategies: Mapping[str, Any],
        began: float,
        progress: Callable[[Progress], object] | None,
    ) -> None:
        self._labelled, self._graph, self._began = graph, graph.adjacency, began
        self._problem, self._watch = problem, Stopwatch()
        self._strategies = {p: guarded(chosen, p, self._watch) for p, chosen in strategies.items()}
        self._incumbent = Incumbent(self._graph.order, began, progress)
        self._counts = {"vertices": self._graph.order, "edges": self._graph.size}

    def complete(
        self,
        method: str,
        start: Paths | None,
        time_limit: float | None,
        seed: int,
        *,
        threads: int | None = None,
        certify: bool = False,
    ) -> Cover:
        """Run ``method``. Ctrl-C is raised again, with the best cover so far attached."""
        incumbent = self._incumbent
        paths, upper_bound = self._approximate(start)
        if time_limit is not None:
            closing = _CLOSING * min(perf_counter() - self._began, 2e-6 * self._graph.size)
            incumbent.deadline = self._began + time_limit - closing
        try:
            incumbent.offer(paths, upper_bound)
            if method != "approx" and not incumbent.optimal:
                self._search(seed, exact=method == "exact", timed=time_limit is not None)
            timed_out = method != "approx" and incumbent.expired()
            return self._cover("time_limit" if timed_out else "finished")
        except KeyboardInterrupt as interrupt:
            vars(interrupt)["cover"] = self._cover("interrupted")
            raise

    def driver(self) -> Driver:
        """The paper's algorithm, with this call's strategies."""
        return Driver(*(self._strategies[phase] for phase in APPROX_PHASES), watch=self._watch)

    def _approximate(self, start: Paths | None) -> tuple[Paths, int]:
        result = self.driver().run(self._graph)
        self._counts |= result.counts
        paths = result.paths if start is None else merge(self._graph.order, result.paths, start)
        return paths, result.upper_bound

    def _search(self, seed: int, *, exact: bool, timed: bool) -> None:
        incumbent, watch = self._incumbent, self._watch
        with watch.phase("reduce"):
            reduction = reduce(self._graph, incumbent.paths, incumbent.expired)
        if reduction is None:
            return
        self._counts["core_vertices"] = reduction.core.order
        improver, bounder = self._strategies["improver"], self._strategies["bound"]
        search = Search(reduction, improver, bounder, incumbent, watch, seed)
        # On all but small graphs, more rounds are likelier to close the gap than CP-SAT is.
        search.run(search.default_rounds * (8 if exact else 1))
        if exact:
            with watch.phase("exact"):
                prove(search, incumbent, seed)
        if timed:
            search.run(math.inf)
        self._counts["rounds"] = search.rounds

    def _cover(self, reason: str) -> Cover:
        incumbent, labelled = self._incumbent, self._labelled
        check_cover(self._graph, incumbent.paths, self._problem)
        left = np.ones(self._graph.order, bool)
        left[incumbent.paths.vertices] = False
        paths, uncovered = labelled.name_paths(incumbent.paths), labelled.name(where(left))
        seconds = self._watch.seconds | {"total": perf_counter() - self._began}
        stats = Stats(seconds, "optimal" if incumbent.optimal else reason, self._counts)
        return Cover(paths, uncovered, incumbent.upper_bound, stats)
