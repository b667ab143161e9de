from random import Random

import networkx as nx
import numpy as np
import pytest

import mpc5
from mpc5.protocols import Paths
from mpc5.search import _structure
from mpc5.search.connected import merge
from mpc5.search.reduce.reduction import reduce
from tests import oracle
from tests.graphs import adjacency, path, solved_knots


def test_reductions_keep_the_optimum_and_the_given_cover():
    shrunk = 0
    for edges, best in solved_knots(1500):
        graph = adjacency(edges)
        start = mpc5.solve(graph.edges(), "approx").paths
        reduction = reduce(graph, Paths.from_lists(start), lambda: False)
        solved = oracle.covered(edges, list(reduction.solved))
        assert solved + oracle.optimum(reduction.core.edges().tolist()) == best
        assert oracle.covered(edges, list(reduction.lift(reduction.start))) >= sum(map(len, start))
        shrunk += 0 < reduction.core.order < graph.order
    assert shrunk > 50


@pytest.mark.parametrize("degree", [2, 3, 4, 7])
def test_twins_are_cut_to_what_a_cover_can_use(degree):
    edges = [(hub, twin) for hub in range(degree) for twin in range(degree, 60)]
    cover = mpc5.solve(edges)
    assert (cover.covered, cover.optimal) == (degree + 3 * degree // 2, True)


def test_twins_are_found_exactly():
    graph = adjacency(list(nx.bipartite.random_graph(6, 300, 0.3, seed=1).edges))
    rows = [graph.neighbours(v).tolist() for v in range(graph.order)]
    assert _structure.twins(graph.offsets, graph.targets).tolist() == list(map(rows.index, rows))


def test_forests_are_solved_without_search():
    for seed in range(400):
        random = Random(seed)
        edges = [(v, random.randrange(max(0, v - 6), v)) for v in range(1, 40) if v != 25]
        cover = mpc5.Solver(improver="none", bound="matching").solve(edges)
        assert oracle.covered(edges, cover.paths) == cover.upper_bound == oracle.optimum(edges)


def test_small_components_are_solved_without_search():
    graphs = [nx.gnm_random_graph(5 + seed % 10, 6 + seed % 13, seed=seed) for seed in range(300)]
    edges = list(nx.disjoint_union_all(graphs).edges)
    cover = mpc5.Solver(improver="none", bound="matching").solve(edges)
    assert oracle.covered(edges, cover.paths) == sum(oracle.optimum(g.edges) for g in graphs)
    assert cover.optimal


def test_a_reduction_out_of_time_gives_nothing():
    assert reduce(adjacency(path(9)), Paths.from_lists(), lambda: True) is None


def test_merge_takes_the_better_cover_of_each_region():
    old = Paths.from_lists([range(7), range(10, 15)])
    new = Paths.from_lists([range(1, 6), range(10, 16), range(20, 25)])
    assert sorted(merge(25, old, new).vertices) == [*np.r_[0:7, 10:16, 20:25]]
