from random import Random

import numpy as np
import pytest

from mpc5 import Mpc5Error
from mpc5.protocols import Adjacency, Paths


@pytest.mark.parametrize("order", [1, 5, 200])
def test_rows_are_sorted_simple_and_symmetric(order):
    random = Random(order)
    edges = [(random.randrange(order) // 20, random.randrange(order)) for _ in range(8 * order)]
    graph = Adjacency.from_edges(order, edges)
    for v in range(order):
        expected = {a + b - v for a, b in edges if v in (a, b) and a != b}
        assert graph.neighbours(v).tolist() == sorted(expected)
        found = graph.has_edges([(v, w) for w in range(order)])
        assert set(np.flatnonzero(found)) == expected


@pytest.mark.parametrize("kept", [0, 1, 30, 200])
def test_an_induced_subgraph_has_the_edges_among_its_vertices(kept):
    random = Random(kept)
    edges = [(random.randrange(200) // 20, random.randrange(200)) for _ in range(900)]
    vertices = random.sample(range(200), kept)
    number = {v: place for place, v in enumerate(vertices)}
    inside = {(number[u], number[v]) for u, v in edges if u != v and {u, v} <= number.keys()}
    inside |= {(v, u) for u, v in inside}
    graph = Adjacency.from_edges(200, edges).induced(np.array(vertices, int))
    assert [(u, v) for u in range(kept) for v in graph.neighbours(u)] == sorted(inside)
    assert graph.edges().tolist() == sorted([u, v] for u, v in inside if u < v)


def test_a_repeated_vertex_does_not_make_an_induced_subgraph_lopsided():
    graph = Adjacency.from_edges(2, [(0, 1)]).induced([0, 1] * 40)
    assert graph.edges().tolist() == [[78, 79]]
    assert graph.degrees.sum() == 2


def test_quotient_merges_and_removes():
    graph = Adjacency.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4), (0, 2)])
    assert graph.quotient([0, 0, 1, 2, -1], 3).edges().tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize(
    "call",
    [
        lambda graph: Adjacency.from_edges(2, [(0, 2)]),
        lambda graph: Adjacency.from_edges(2**31, []),
        lambda graph: graph.has_edges([(0, -1)]),
        lambda graph: graph.quotient([0], 1),
        lambda graph: graph.quotient([0, 1], 1),
    ],
)
def test_nothing_out_of_range_reaches_a_kernel(call):
    with pytest.raises(Mpc5Error):
        call(Adjacency.from_edges(2, [(0, 1)]))


def test_arrays_are_read_only():
    with pytest.raises(ValueError, match="read-only"):
        Adjacency.from_edges(2, [(0, 1)]).targets[0] = 7


def test_pieces_have_five_to_nine_vertices():
    pieces = Paths.from_lists([range(9), range(10, 20), range(20, 39)]).pieces()
    assert pieces.lengths.tolist() == [9, 5, 5, 5, 5, 9]
