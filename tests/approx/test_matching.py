from random import Random

import networkx as nx
import pytest

from mpc5 import Mpc5Error
from mpc5.approx.matching import BlossomMatcher
from mpc5.approx.values.matching import matched_edges, mates_of
from tests.graphs import adjacency, path


def assert_maximum(edges, start=None):
    graph, reference = adjacency(edges), nx.Graph(edges)
    mate = BlossomMatcher().match(graph, None if start is None else mates_of(graph.order, start))
    found = {tuple(edge) for edge in matched_edges(mate).tolist()}
    assert nx.is_matching(reference, found)
    assert len(found) == len(nx.max_weight_matching(reference))
    assert all(mate[v] >= 0 for edge in start or () for v in edge)


def test_augments_through_a_blossom():
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 2), (3, 7)]
    assert_maximum(edges, [(1, 2), (3, 4), (5, 6)])


def test_augments_through_nested_blossoms():
    inner, outer = [(0, 1), (1, 2), (2, 0)], [(1, 3), (3, 4), (4, 5), (5, 6), (6, 2)]
    tail = [(3, 7), (7, 8), (8, 9), (9, 10), (10, 11), (11, 12), (12, 13)]
    assert_maximum(inner + outer + tail, [(1, 2), (3, 4), (5, 6), (7, 8), (9, 10), (11, 12)])


def test_size_equals_networkx_from_nothing_and_from_a_poor_start():
    for seed in range(500):
        random = Random(seed)
        order = random.randint(2, 45)
        graph = nx.gnm_random_graph(order, random.randint(1, 2 * order), seed=seed)
        assert_maximum(list(graph.edges))
        assert_maximum(list(graph.edges), list(nx.maximal_matching(graph)))


def test_a_long_augmenting_path_needs_no_stack():
    order = 200_000
    start = mates_of(order, path(order)[1::2])
    assert (BlossomMatcher().match(adjacency(path(order)), start) >= 0).all()


@pytest.mark.parametrize("start", [[1, 0], [1, 2, 1], [2, -1, 0], [0, -1, -1], [9, -1, -1]])
def test_refuses_a_start_that_is_no_matching(start):
    with pytest.raises(Mpc5Error):
        BlossomMatcher().match(adjacency(path(3)), start)
