"""One call of a solver: the start, the search and the proof, and the cover that results."""

import math
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from operator import call
from time import perf_counter
from typing import Any

import numpy as np

from mpc5.api.labelled import Labelled
from mpc5.approx.driver import Driver
from mpc5.approx.values.matching import matched_edges
from mpc5.certificate.writer import write_certificate
from mpc5.core.arrays import filled, offsets_of, where
from mpc5.core.cover import Cover, Stats
from mpc5.core.errors import InputError
from mpc5.core.lookout import watching
from mpc5.core.paths import Paths, check_cover
from mpc5.core.problem import Problem
from mpc5.core.progress import Progress
from mpc5.core.stopwatch import Stopwatch
from mpc5.core.tasks import Tasks, available_cores
from mpc5.plugins.contracts.guard import check_fit, guarded
from mpc5.plugins.registry import APPROX_PHASES
from mpc5.search.allowance import Allowance, OutOfTimeError
from mpc5.search.improve.start import first_cover
from mpc5.search.incumbent import Incumbent
from mpc5.search.instance import Instance
from mpc5.search.links import merge
from mpc5.search.part import Setting
from mpc5.search.reduce.reduction import Reduction, reduce
from mpc5.search.rounds import Search

# Seconds for each vertex that checking and labelling the result may take. The search leaves that
# much of a time limit unused.
_CLOSING = 5e-7
_THREADED = 2000  # the vertices and edges from which a second thread gains more than it costs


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
        self._problem, self._watch, self._chosen = problem, Stopwatch(), strategies
        self._strategies = {p: guarded(chosen, p, self._watch) for p, chosen in strategies.items()}
        self._instance = Instance.of(self._graph, problem)
        self._plain_bound = self._instance.plain_bound()
        self._incumbent = Incumbent(problem, self._plain_bound, began, progress)
        self._counts = {"vertices": self._graph.order, "edges": self._graph.size}
        self._search: Search | None = None
        self._reduction: Reduction | None = None
        self._certify = False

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
        self._check_fit(method)
        incumbent, self._certify = self._incumbent, certify
        if time_limit is not None:
            closing = _CLOSING * (self._graph.order * (8 if certify else 1))
            incumbent.deadline = self._began + time_limit - closing
        threads = 1 if self._instance.size < _THREADED else threads or available_cores()
        try:
            with suppress(OutOfTimeError), Tasks(threads) as tasks:
                self._begin(start, seed, tasks, walk=method != "approx")
                if incumbent.report() and method != "approx":
                    self._improve(
                        seed, tasks, exact=method == "exact", timed=time_limit is not None
                    )
        except KeyboardInterrupt as interrupt:
            vars(interrupt)["cover"] = self._cover("interrupted")
            raise
        except MemoryError as error:
            if not incumbent.paths.covered:
                error.add_note("while finding a first cover")
                raise
            error.with_traceback(None)  # whose frames hold what the search had allocated
        else:
            timed_out = method != "approx" and incumbent.expired()
            reason = "stopped" if incumbent.stopped else "time_limit" if timed_out else "finished"
            return self._cover(reason)
        self._release()
        message = "the search ran out of memory, so this is the best cover found until then"
        warnings.warn(message, RuntimeWarning, stacklevel=4)
        return self._cover("out_of_memory")

    def driver(self) -> Driver:
        """The paper's algorithm, with this call's strategies."""
        return Driver(*(self._strategies[phase] for phase in APPROX_PHASES), watch=self._watch)

    def _check_fit(self, method: str) -> None:
        if self._problem.is_papers:
            return
        if method == "approx":
            raise InputError(
                "method 'approx' and its guarantee are for the paper's problem alone: min_order=5, "
                "no weights, and no max_order under 9. Use 'search' or 'exact' for this one"
            )
        for phase in ("improver", "bound"):
            check_fit(self._chosen[phase], phase)

    def _begin(self, start: Paths | None, seed: int, tasks: Tasks, walk: bool) -> None:
        """Offer the first covers: the caller's, the paper's or an exact one, and a greedy one."""
        instance, incumbent, problem = self._instance, self._incumbent, self._problem
        if problem.min_order == 1:
            every = np.arange(instance.order, dtype=np.int32)
            incumbent.offer(Paths(every, offsets_of(filled(len(every), 1))), problem.total(every))
            return
        covers = [] if start is None else [start]
        incumbent.offer(Paths.union(covers))

        def solve() -> None:
            if problem.is_papers:
                result = self.driver().run(self._graph)
                self._counts |= result.counts
                covers.append(result.paths)
                incumbent.offer(result.paths, math.inf if self._certify else result.upper_bound)
            elif problem.longest_piece == 2 and problem.weights is None:
                edges = matched_edges(self.driver().match(self._graph)).astype(np.int32)
                covers.append(Paths(edges.ravel(), offsets_of(filled(len(edges), 2))))
                incumbent.offer(covers[-1], math.inf if self._certify else edges.size)

        greedy: list[Paths] = []
        # The paper's algorithm is one long task, so a large graph is reduced in the meantime.
        early = problem.is_papers and instance.is_large

        def needless() -> bool:
            return self._expired(tasks)() or (early and incumbent.optimal)

        def wander() -> None:
            # Only where there is no other first cover must this one be finished whatever the time.
            expired = needless if problem.is_papers else lambda: tasks.failure is not None
            allowance = Allowance(0, seed % 2**64, expired, tasks)
            with suppress(OutOfTimeError):
                with self._watch.phase("start"), watching(allowance.check):
                    greedy.append(first_cover(instance, allowance))
                if early and greedy[0].covered < self._plain_bound:
                    paths = greedy[0] if start is None else merge(instance, start, greedy[0])
                    self._reduction = self._reduce(paths, allowance)

        try:
            tasks.map(call, [solve, wander] if walk else [solve])
        finally:
            if not (early and incumbent.optimal):  # when it may or may not have been finished
                incumbent.offer(max([*covers, *greedy, incumbent.paths], key=instance.value))
        if not (early or incumbent.expired()):
            for other in covers + greedy:
                if other is not incumbent.paths:
                    incumbent.offer(merge(instance, other, incumbent.paths))

    def _reduce(self, paths: Paths, allowance: Allowance) -> Reduction:
        with self._watch.phase("reduce"), watching(allowance.check):
            return reduce(self._graph, self._problem, paths, allowance)

    def _improve(self, seed: int, tasks: Tasks, *, exact: bool, timed: bool) -> None:
        incumbent, expired, whole = self._incumbent, self._expired(tasks), self._problem.is_whole
        reduction = self._reduction or self._reduce(
            incumbent.paths, Allowance(0, 0, expired, tasks)
        )
        strategies = self._strategies["improver"], self._strategies["bound"]
        setting = Setting(*strategies, tasks, expired, self._watch, self._certify)
        search = self._search = Search(reduction, setting, whole, seed)
        self._counts["core_vertices"] = reduction.core.order

        def report() -> bool:
            self._collect()
            return incumbent.report()

        if report():
            search.run(report, endless=timed and not exact)
        if exact and not (incumbent.stopped or incumbent.optimal or incumbent.expired()):
            search.prove(report)

    def _expired(self, tasks: Tasks) -> Callable[[], bool]:
        return lambda: tasks.failure is not None or self._incumbent.expired()

    def _collect(self) -> None:
        """Hand the incumbent what the search has."""
        if search := self._search:
            limit = search.reduction.core.to_weight(search.limit, self._problem.is_whole)
            self._incumbent.offer(search.paths, limit)
            self._counts["rounds"] = search.rounds
            if nodes := sum(part.tree.nodes for part in search.parts if part.tree):
                self._counts["nodes"] = nodes

    def _release(self) -> None:
        for part in self._search.parts if self._search else ():
            part.release()

    def _cover(self, reason: str) -> Cover:
        self._release()
        self._collect()
        incumbent, labelled, problem = self._incumbent, self._labelled, self._problem
        paths, certificate = incumbent.paths, None
        if problem.max_order is not None and not problem.is_tight:
            short = paths.lengths <= problem.max_order
            paths = Paths.union(
                [paths.select(short), paths.select(~short).pieces(problem.min_order)]
            )
        check_cover(self._graph, paths, problem)
        if self._certify:
            with self._watch.phase("certificate"):
                certificate, incumbent.upper_bound = write_certificate(
                    self._instance, self._search, labelled.labels
                )
        left = np.ones(self._graph.order, bool)
        left[paths.vertices] = False
        named, uncovered = labelled.name_paths(paths), labelled.name(where(left))
        seconds = self._watch.seconds | {"total": perf_counter() - self._began}
        return Cover(
            named,
            uncovered,
            incumbent.upper_bound,
            Stats(seconds, "optimal" if incumbent.optimal else reason, self._counts),
            min_order=problem.min_order,
            max_order=problem.max_order,
            certificate=certificate,
            _value=None if problem.weights is None else incumbent.value,
            _weights=problem.weights,
        )
