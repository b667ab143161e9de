"""Proofs of optimality by OR-Tools' CP-SAT, one connected component at a time."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from types import ModuleType
from typing import Any

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import filled, positions
from mpc5.core.optional import require
from mpc5.core.paths import Paths
from mpc5.search.connected import Connected
from mpc5.search.incumbent import Incumbent
from mpc5.search.links import to_paths
from mpc5.search.rounds import Search

_DEPTH = 4
# CP-SAT cannot be stopped while it loads a model, so a component is only tried if the time left
# is some multiple of what building and loading take.
_SECONDS_PER_EDGE = 1e-3


def cp_model() -> ModuleType:
    """OR-Tools' module, or an error that says how to install it."""
    return require("ortools.sat.python.cp_model", "method 'exact'")


def prove(search: Search, incumbent: Incumbent, seed: int) -> None:
    """Close the gap that ``search`` has left, smallest component first, as time allows."""
    core, parts = search.core, Connected.of(search.core)
    limits = parts.orders.astype(np.int64)
    for part in np.argsort(limits, kind="stable").tolist():
        if incumbent.optimal or incumbent.expired():
            return
        chosen = np.arange(len(limits)) == part
        vertices, start = parts.vertices_in(chosen), parts.paths_in(chosen, search.paths)
        edges = int(core.degrees[vertices].sum()) // 2
        if start.covered == len(vertices) or edges * _SECONDS_PER_EDGE > incumbent.seconds_left():
            continue
        model = CompactModel(core.induced(vertices), incumbent.expired)
        # No component can gain more than the whole graph can.
        ceiling = min(len(vertices), start.covered + search.upper_bound - search.paths.covered)
        model.improve_on(start.renamed(positions(vertices, core.order)), ceiling)
        found, limit = model.solve(incumbent.seconds_left(), seed)
        best = start if found is None else found.renamed(vertices)
        limits[part] = max(best.covered, min(limit, ceiling))
        search.offer(Paths.union([parts.paths_in(~chosen, search.paths), best]), int(limits.sum()))


class CompactModel:
    """Each covered vertex has a depth from 0 to 4, its distance from the centre of its path.

    A centre has two children, a vertex of depth 1 has one, and those of depth 2 and 3 at most one.
    """

    def __init__(self, graph: Adjacency, expired: Callable[[], bool] = lambda: False) -> None:
        self._sat, self._order, self._expired = cp_model(), graph.order, expired
        self._model = model = self._sat.CpModel()
        total = self._sat.LinearExpr.sum
        # Keyed by parent, child and the child's depth. Only the deepest vertices can be leaves.
        self._arcs: dict[tuple[int, int, int], Any] = {}
        into: list[list[list[Any]]] = [[[] for _ in range(_DEPTH + 1)] for _ in range(graph.order)]
        out: list[list[list[Any]]] = [[[] for _ in range(_DEPTH + 1)] for _ in range(graph.order)]
        for u, v in graph.edges().tolist():
            uses = []
            for parent, child in ((u, v), (v, u)):
                for depth in range(1, _DEPTH + 1):
                    if graph.degrees[parent] > 1 and (depth > 1 or graph.degrees[child] > 1):
                        arc = self._arcs[parent, child, depth] = model.new_bool_var("")
                        out[parent][depth].append(arc)
                        into[child][depth].append(arc)
                        uses.append(arc)
            model.add_at_most_one(uses)
        covered = []
        for v in range(graph.order):
            centre = model.new_bool_var("")
            roles = [centre, *(arc for arcs in into[v] for arc in arcs)]
            covered.append(model.new_bool_var(""))
            model.add_exactly_one([*roles, ~covered[v]])
            model.add(total(out[v][1]) == 2 * centre)
            model.add(total(out[v][2]) == total(into[v][1]))
            for depth in (3, 4):
                model.add(total(out[v][depth]) <= total(into[v][depth - 1]))
        self._covered = total(covered)
        model.maximize(self._covered)
        self._floor = 0

    def improve_on(self, start: Paths, ceiling: int) -> None:
        """Look only for covers larger than ``start`` and at most ``ceiling``, starting near it."""
        self._floor = start.covered
        self._model.add_linear_constraint(self._covered, start.covered + 1, ceiling)
        used = set()
        for path in start.pieces():
            middle = len(path) // 2
            for arm in (path[middle::-1], path[middle:]):
                used |= {(arm[depth - 1], arm[depth], depth) for depth in range(1, len(arm))}
        for key, arc in self._arcs.items():
            self._model.add_hint(arc, key in used)

    def solve(self, seconds: float, seed: int, workers: int = 1) -> tuple[Paths | None, int]:
        """The best cover found, if any, and a proved limit on all covers.

        One worker, the default, gives the same result on every run.
        """
        solver = self._sat.CpSolver()
        solver.parameters.num_workers = workers
        solver.parameters.linearization_level = 2
        solver.parameters.random_seed = seed % 2**31
        solver.parameters.catch_sigint_signal = False
        if math.isfinite(seconds):
            solver.parameters.max_time_in_seconds = max(seconds, 0)
        status = self._run(solver)
        if status == self._sat.INFEASIBLE:
            return None, self._floor
        if status not in (self._sat.OPTIMAL, self._sat.FEASIBLE):
            return None, self._order
        links = filled((self._order, 2))
        for (parent, child, _), arc in self._arcs.items():
            if solver.boolean_value(arc):
                links[child, int(links[child, 0] >= 0)] = parent
                links[parent, int(links[parent, 0] >= 0)] = child
        return to_paths(links), math.floor(solver.best_objective_bound + 1e-6)

    def _run(self, solver: Any) -> Any:
        """Solve on another thread, so that this one can notice Ctrl-C and the deadline."""
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(solver.solve, self._model)
            try:
                while wait([future], timeout=0.02).not_done and not self._expired():
                    pass
            finally:
                while not future.done():  # a stop that comes before the start is not heard
                    solver.stop_search()
                    wait([future], timeout=0.02)
            return future.result()
