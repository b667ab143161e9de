"""The method ``exact``."""

import sys

import networkx as nx
import pytest

import mpc5
from mpc5.protocols import Bound
from tests import oracle
from tests.graphs import solved_samples, sparse
from tests.problems import case, cases


class Loose:
    takes_problem = True

    def bounds(self, graph, paths, budget, problem):
        yield Bound(problem.total(range(graph.order)) if problem.weights is None else 1e15)


@pytest.mark.usefixtures("no_subsets")
def test_equals_the_oracle_with_no_help_from_the_other_strategies(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    solver, branched = mpc5.Solver("exact", improver="none", bound=Loose()), 0
    for each in cases(200):
        cover = solver.solve(each.edges, **each.terms)
        assert each.is_best(each.value(cover.paths))
        assert cover.upper_bound >= each.optimum
        assert cover.optimal
        branched += cover.stats.counts.get("nodes", 0) > 1
    assert branched


@pytest.mark.usefixtures("no_subsets")
@pytest.mark.parametrize("seed", [385, 1445, 2663])
def test_a_difference_of_one_among_weights_of_a_trillion(seed):
    huge = case(seed)
    cover = mpc5.solve(huge.edges, "exact", **huge.terms)
    assert cover.value == cover.upper_bound == huge.optimum > 10**12


def test_equals_the_oracle_on_the_papers_rare_graphs():
    for edges, best in solved_samples(300):
        cover = mpc5.solve(edges, "exact")
        assert oracle.covered(edges, cover.paths) == cover.upper_bound == best


def test_components_keep_their_own_bounds():
    graphs = [nx.Graph(sparse(order, seed)) for seed, order in enumerate([60] * 12 + [2500] * 2)]
    alone = [mpc5.solve(graph, "exact") for graph in graphs]
    union = mpc5.solve(nx.disjoint_union_all(graphs), "exact")
    assert union.covered == union.upper_bound == sum(cover.covered for cover in alone)
    assert union.stats.counts["rounds"] <= 3 * max(c.stats.counts.get("rounds", 0) for c in alone)
