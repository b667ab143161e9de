from random import Random

import networkx as nx
import numpy as np
import pytest

import mpc5
from mpc5.protocols import Budget, Paths
from mpc5.search.bound._pricing import SCALE, Pricing
from mpc5.search.bound.lagrangian import LagrangianBound
from tests.graphs import adjacency, knotted, solved_knots


def most_profit(edges, profit):
    """The most that a path of five to nine vertices earns."""
    graph = nx.Graph(edges)
    paths, best = [(v,) for v in graph], -np.inf
    for order in range(2, 10):
        paths = [(*path, v) for path in paths for v in graph[path[-1]] if v not in path]
        if order >= 5:
            best = max([best, *(sum(profit[v] for v in path) for path in paths)])
    return best


@pytest.mark.parametrize("patience", [1, 12, 10**6])
def test_no_path_gains_after_repair_however_short_the_search(patience):
    for seed in range(120):
        random = Random(seed)
        edges = knotted(random)[:22]
        graph = adjacency(edges)
        before = [int(SCALE * random.uniform(-2, 1)) for _ in range(graph.order)]
        profit = np.array(before, np.int32)
        found = Pricing(graph.offsets, graph.targets).repair(profit, patience, lambda: False)
        assert most_profit(edges, profit.tolist()) <= 0
        assert all(
            nx.is_simple_path(nx.Graph(edges), row[1 : 1 + row[0]]) for row in found.tolist()
        )
        if patience == 10**6 and most_profit(edges, before) <= 0:
            assert profit.tolist() == before


def test_every_bound_holds_and_the_last_is_nearly_always_tight():
    tight = 0
    for edges, best in solved_knots(1500)[:400]:
        budget = Budget(1, 0, lambda: False)
        values = [
            b.value for b in LagrangianBound().bounds(adjacency(edges), Paths.from_lists(), budget)
        ]
        assert values == sorted(values, reverse=True)
        assert values[-1] >= best
        tight += values[-1] == best
    assert tight >= 380


def test_walks_round_triangles_do_not_loosen_the_bound():
    cover = mpc5.solve(nx.windmill_graph(30, 3))
    assert (cover.covered, cover.upper_bound) == (5, 5)
