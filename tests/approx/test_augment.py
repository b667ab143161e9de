"""Steps 1.1 to 1.3, against the paper's statements, checked on networkx graphs."""

from itertools import combinations, product

import networkx as nx
import pytest

from mpc5.approx.matching import BlossomMatcher
from mpc5.approx.values.matching import mates_of
from mpc5.plugins import registry
from mpc5.testing import samples
from tests.graphs import adjacency, path, sparse


@pytest.fixture(params=["incremental", "literal"])
def augment(request):
    def run(graph, matched=None):
        matcher = BlossomMatcher()
        mate = matcher.match(graph) if matched is None else mates_of(graph.order, matched)
        return registry.resolve("augmenter", request.param).augment(graph, mate, matcher)

    return run


def kind_of(part):
    degrees = sorted(degree for _, degree in part.degree)
    if degrees == [2, 2, 2]:
        return "triangle"
    assert nx.is_tree(part)
    if degrees == [1, 1, 2, 2, 2]:
        return "5-path"
    return ["edge", "star", "bi-star"][sum(degree > 1 for degree in degrees)]


def test_invariant_1_and_lemmas_5_and_11(augment):
    seen = set()
    for graph in [*samples.graphs(500), *(adjacency(sparse(60, seed)) for seed in range(60))]:
        found = augment(graph)
        whole, h = nx.Graph(graph.edges().tolist()), nx.Graph(found.edges().tolist())
        m = nx.Graph(found.matched_edges().tolist())
        assert all(whole.has_edge(*edge) for edge in h.edges)
        assert nx.is_matching(h, set(m.edges))
        assert len(m.edges) == len(nx.max_weight_matching(whole))

        home, kind = {}, {}
        for vertices in map(frozenset, nx.connected_components(h)):
            part, inside = h.subgraph(vertices), m.subgraph(vertices).edges
            home |= dict.fromkeys(vertices, vertices)
            kind |= dict.fromkeys(vertices, kind_of(part))
            seen.add(kind_of(part))
            assert len(inside) == (2 if kind_of(part) in ("5-path", "bi-star") else 1)
            assert len(inside) == 1 or all(1 in (h.degree[u], h.degree[v]) for u, v in inside)

        for v in (v for v in h if kind[v] != "5-path"):
            for w in set(whole[v]) - home[v]:
                assert kind[w] == "5-path" or w in m
                if v not in m or kind[v] == "triangle":
                    assert (kind[w], w in m, h.degree[w]) == ("5-path", True, 2)
                assert kind[v] == "bi-star" or kind[w] in ("bi-star", "5-path")

        light = {v for v in h if kind[v] in ("edge", "triangle", "star")}
        for spine in (found.spine(index) for index in range(len(found))):
            allowed = {2: {(1, 2)}, 4: {(1, 2), (3, 4)}, 5: {(1, 2), (2, 4), (4, 5)}}[len(spine)]
            for (i, u), (j, v) in combinations(enumerate(spine, start=1), 2):
                both = product(light & set(whole[u]), light & set(whole[v]))
                assert (i, j) in allowed or all(home[a] == home[b] for a, b in both)
    assert seen == {"edge", "triangle", "star", "bi-star", "5-path"}


@pytest.mark.parametrize("matched", [[(0, 1), (3, 4)], [(1, 2), (3, 4)]], ids=["middle", "end"])
def test_both_shapes_of_triple(augment, matched):
    found = augment(adjacency(path(5)), matched)
    assert (found.triples, found.pairs) == (1, 0)
    assert sorted(map(sorted, found.matched_edges().tolist())) == [[0, 1], [3, 4]]


MATCHED = [(0, 1), (3, 4), (5, 6), (7, 8)]


def test_a_pair_that_adds_a_4_path(augment):
    found = augment(adjacency([*path(5), (5, 6), (7, 8), (2, 5), (4, 7)]), MATCHED)
    assert (found.pairs, sorted(found.sizes)) == (1, [4, 5])


def test_a_pair_that_opens_a_triple(augment):
    found = augment(adjacency([*path(5), (5, 6), (7, 8), (2, 5), (3, 9), (9, 7)]), MATCHED)
    assert (found.pairs, sorted(found.sizes)) == (1, [5, 5])
