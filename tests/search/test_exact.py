import sys

import networkx as nx
import pytest

import mpc5
from tests import oracle
from tests.graphs import solved_knots, solved_samples, sparse

pytest.importorskip("ortools")

# With no improver and a weak bound, CP-SAT has to find the cover as well as prove it.
UNAIDED = {"improver": "none", "bound": "matching"}


@pytest.mark.parametrize(("strategies", "count"), [({}, 1500), (UNAIDED, 250)])
def test_equals_the_oracle(strategies, count):
    solver = mpc5.Solver("exact", **strategies)
    for edges, best in solved_knots(1500)[:count] + solved_samples(3000)[: count // 2]:
        cover = solver.solve(edges)
        assert oracle.covered(edges, cover.paths) == best == cover.upper_bound


def test_components_are_proved_one_by_one():
    cases = solved_knots(1500)[:40]
    graph = nx.disjoint_union_all(nx.Graph(edges) for edges, _ in cases)
    cover = mpc5.Solver("exact", **UNAIDED).solve(graph)
    assert cover.covered == cover.upper_bound == sum(best for _, best in cases)


def test_out_of_time_it_claims_no_optimum():
    edges = sparse(600)
    cover = mpc5.Solver("exact", **UNAIDED).solve(edges, time_limit=1)
    assert oracle.covered(edges, cover.paths) <= mpc5.solve(edges).covered <= cover.upper_bound
    assert not cover.optimal


def test_without_ortools_it_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    with pytest.raises(mpc5.Mpc5Error, match="pip install ortools"):
        mpc5.solve([], "exact")
