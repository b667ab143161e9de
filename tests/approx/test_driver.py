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


def assert_guarantee(edges, best, solver=None):
    cover = (solver or mpc5.Solver("approx")).solve(edges)
    assert oracle.covered(edges, cover.paths) == cover.covered
    assert cover.covered <= best <= min(cover.upper_bound, 2.511 * cover.covered)
    return cover


def test_all_graphs_of_up_to_seven_vertices():
    for graph in nx.graph_atlas_g():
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
    covers = [assert_guarantee(relabelled(RARE[branch], seed), best) for seed in range(200)]
    assert any(cover.stats.counts[branch] for cover in covers)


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


def test_recursion_two_levels_deep():
    # The first level takes v2 and v4 away. That frees v3, whose satellite joins the other star.
    edges = with_edges(["b bb b bb b"])
    edges += [(v + 100, w + 100) for v, w in with_edges(["e b . ."])] + [(18, 101)]
    edges = list(nx.convert_node_labels_to_integers(nx.Graph(edges)).edges)
    best = oracle.optimum(edges)
    covers = [assert_guarantee(relabelled(edges, seed), best) for seed in range(200)]
    assert any(cover.stats.counts["recursions"] >= 2 for cover in covers)


@pytest.mark.parametrize(
    ("edges", "least"),
    [
        (lambda: [(0, leaf) for leaf in range(1, 100_001)], 0),
        (lambda: [(hub, leaf) for hub in range(3) for leaf in range(3, 100_003)], 5),
        (lambda: path(300_000), 200_000),
        (lambda: list(combinations(range(400), 2)), 300),
    ],
    ids=["star", "three hubs", "path", "clique"],
)
def test_extreme_shapes(edges, least):
    array = np.array(edges())
    assert mpc5.verify(array, mpc5.solve(array, "approx")) >= least
