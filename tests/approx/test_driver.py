"""The complete algorithm against the oracle, and its rare branches through the public interface."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import mpc5
from mpc5.approx import driver
from mpc5.testing.samples import Drawing
from tests import oracle
from tests.graphs import path, relabelled, solved_samples

SOLVER = mpc5.Solver("approx")


def assert_guarantee(edges, best, solver=SOLVER):
    cover = solver.solve(edges)
    assert oracle.covered(edges, cover.paths) == cover.covered
    assert cover.covered <= best <= min(cover.upper_bound, 2.511 * cover.covered)
    return cover


def test_all_graphs_of_up_to_seven_vertices():
    # Only the edges are passed, so a graph with an isolated vertex repeats a smaller one.
    for graph in (graph for graph in nx.graph_atlas_g() if not nx.number_of_isolates(graph)):
        best = oracle.optimum(graph.edges)
        cover = assert_guarantee(list(graph.edges), best)
        assert len(graph) > 5 or cover.covered == best


def test_thousands_of_seeded_graphs():
    for edges, best in solved_samples(3000):
        assert_guarantee(edges, best)


def with_edges(shapes, *extra):
    return Drawing.of(shapes).edges + list(extra)


RARE = {
    "operation_1": with_edges(["e bb . .", ". . . . ."], (6, 15)),
    "operation_2": with_edges(["e bb . .", ". b . ."], (11, 19)),
    "operation_3": with_edges(["e bb . .", ". e . . ."], (7, 19)),
    "recursions": with_edges(["e bb . ."]),
}


@pytest.mark.parametrize("branch", RARE)
def test_rare_branch_runs(branch):
    best = oracle.optimum(RARE[branch])
    covers = [assert_guarantee(relabelled(RARE[branch], seed), best) for seed in range(100)]
    assert any(cover.stats.counts[branch] for cover in covers)


def test_renumbered_graphs_come_back_in_their_own_numbers(monkeypatch):
    monkeypatch.setattr(driver, "RENUMBER_FROM", 0)
    covers = [assert_guarantee(edges, best) for edges, best in solved_samples(200)]
    # Each way out of the driver names its own paths: Steps 5 and 6 here, and Step 0 below.
    assert {cover.stats.counts["recursions"] for cover in covers} >= {0, 1}
    for seed in range(10):
        assert assert_guarantee(relabelled(path(5), seed), 5).covered == 5


def test_step_5_with_a_critical_component(monkeypatch):
    choices, original = [], driver.should_recurse

    def spy(operations, critical):
        choices.append((bool(critical), original(operations, critical)))
        return choices[-1][1]

    monkeypatch.setattr(driver, "should_recurse", spy)
    edges = with_edges(["e bb . .", ". . bb . ."])
    for seed in range(50):
        assert_guarantee(relabelled(edges, seed), oracle.optimum(edges))
    assert (True, False) in choices


@pytest.mark.parametrize("renumber_from", [0, driver.RENUMBER_FROM])
def test_recursion_two_levels_deep(renumber_from, monkeypatch):
    monkeypatch.setattr(driver, "RENUMBER_FROM", renumber_from)
    # The first level takes v2 and v4 away. That frees v3, whose satellite joins the other star.
    edges = with_edges(["b bb b bb b"])
    edges += [(v + 100, w + 100) for v, w in with_edges(["e b . ."])] + [(18, 101)]
    edges = list(nx.convert_node_labels_to_integers(nx.Graph(edges)).edges)
    best = oracle.optimum(edges)
    covers = [assert_guarantee(relabelled(edges, seed), best) for seed in range(60)]
    assert any(cover.stats.counts["recursions"] >= 2 for cover in covers)


@pytest.mark.parametrize(
    ("edges", "least"),
    [
        (lambda: [(0, leaf) for leaf in range(1, 100_001)], 0),
        (lambda: [(hub, leaf) for hub in range(3) for leaf in range(3, 100_003)], 5),
        (lambda: np.random.default_rng(0).permutation(300_000)[path(300_000)], 200_000),
        (lambda: list(combinations(range(400), 2)), 300),
    ],
    ids=["star", "three hubs", "shuffled path", "clique"],
)
def test_extreme_shapes(edges, least):
    array = np.array(edges())
    assert mpc5.verify(array, mpc5.solve(array, "approx")) >= least
