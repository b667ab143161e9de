"""The search as a whole."""

import math
import signal
import threading

import networkx as nx
import pytest

import mpc5
from mpc5.protocols import Bound
from tests import oracle
from tests.graphs import solved_knots, solved_samples, sparse


def test_cover_and_bound_enclose_the_optimum():
    cases, missed = solved_knots(1500) + solved_samples(3000)[:1000], 0
    for edges, best in cases:
        cover = mpc5.solve(edges)
        assert oracle.covered(edges, cover.paths) <= best <= cover.upper_bound
        missed += cover.covered < best
    assert missed <= len(cases) // 200


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(1500, 2000, seed=1),
        nx.powerlaw_cluster_graph(1500, 2, 0.8, seed=1),
        nx.bipartite.gnmk_random_graph(400, 1100, 2200, seed=1),
        nx.random_geometric_graph(1500, 0.028, seed=1),
    ],
    ids=["random", "clustered", "bipartite", "geometric"],
)
def test_the_default_is_within_half_a_percent(graph):
    cover = mpc5.solve(graph)
    assert oracle.covered(graph.edges, cover.paths) > mpc5.solve(graph, "approx").covered
    assert cover.gap <= 0.005


class Loose:
    """A bound that never closes the gap, so that only the budget stops the search."""

    def bounds(self, graph, paths, budget):
        yield Bound(graph.order)


def test_no_time_gives_the_approximation():
    edges = sparse(500)
    cover = mpc5.solve(edges, time_limit=0)
    assert cover == mpc5.solve(edges, "approx")
    assert cover.stats.stop_reason == "time_limit"


def test_only_a_time_limit_goes_past_the_default_work():
    solver, edges = mpc5.Solver(bound=Loose()), sparse(300)
    default, timed = solver.solve(edges).stats, solver.solve(edges, time_limit=0.5).stats
    assert (default.stop_reason, timed.stop_reason) == ("finished", "time_limit")


def test_it_stops_when_cover_and_bound_meet_or_nothing_is_left_to_try():
    assert mpc5.solve(nx.grid_2d_graph(9, 9), time_limit=math.inf).stats.stop_reason == "optimal"
    idle = mpc5.Solver(improver="none", bound=Loose()).solve(sparse(200), time_limit=math.inf)
    assert idle.stats.stop_reason == "finished"


@pytest.mark.parametrize("method", ["approx", "search"])
def test_never_covers_less_than_start(method):
    edges = sparse(400)
    start = mpc5.solve(edges)
    assert mpc5.solve(edges, method, time_limit=0, start=start.paths).covered >= start.covered
    assert mpc5.Solver(method, improver="none").solve(edges, start=start).covered >= start.covered


def test_progress_comes_on_the_calling_thread_and_only_gets_better():
    seen = []
    cover = mpc5.solve(sparse(1500), progress=lambda p: seen.append((p, threading.get_ident())))
    reports, threads = zip(*seen, strict=True)
    assert set(threads) == {threading.get_ident()}
    assert [p.gap for p in reports] == sorted((p.gap for p in reports), reverse=True)
    assert len(reports) > 3
    assert (reports[-1].covered, reports[-1].upper_bound) == (cover.covered, cover.upper_bound)


def test_ctrl_c_carries_the_best_cover_and_leaves_no_thread():
    edges, seen = sparse(1500), []

    def interrupt(progress):
        seen.append(progress.covered)
        if len(seen) == 4:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as caught:
        mpc5.solve(edges, time_limit=math.inf, progress=interrupt)
    assert oracle.covered(edges, caught.value.cover.paths) == seen[-1]
    assert caught.value.cover.stats.stop_reason == "interrupted"
    assert not any(thread.name.startswith("mpc5") for thread in threading.enumerate())
