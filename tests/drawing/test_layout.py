from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

from mpc5.core.adjacency import Adjacency
from mpc5.core.paths import Paths
from mpc5.drawing.layout import layout
from mpc5.plugins import registry
from tests.graphs import adjacency, path, relabelled, sparse

NO_EDGES = Paths.from_lists().edges()


def lengths(points, edges):
    return np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)


def grid(side):
    return relabelled(list(nx.convert_node_labels_to_integers(nx.grid_graph([side] * 2)).edges), 0)


def test_a_small_grid_comes_out_square():
    graph = adjacency(grid(8))
    points = layout(graph, NO_EDGES)
    sides = lengths(points, graph.edges())
    assert sides.max() < 1.7 * sides.min()
    assert KDTree(points).query(points, 2)[0][:, 1].min() > 0.9 * sides.min()


@pytest.mark.parametrize(
    "edges",
    [grid(30), sparse(1500, degree=6), [(v % 3, v) for v in range(3, 900)], path(700)],
    ids=["grid", "random", "stars", "path"],
)
def test_paths_are_short_and_vertices_stand_apart(edges):
    graph = adjacency(edges)
    tight = registry.default_driver().run(graph).paths.edges()
    points = layout(graph, tight)
    assert np.quantile(KDTree(points).query(points, 2)[0][:, 1], 0.05) > 0.5
    assert np.ptp(points, axis=0).max() < 3 * graph.order**0.5
    assert not len(tight) or np.quantile(lengths(points, tight), 0.9) < 2.5


def test_a_large_grid_is_not_tangled_and_is_the_same_each_time():
    graph = adjacency(grid(25))
    points = layout(graph, NO_EDGES)
    assert np.quantile(lengths(points, graph.edges()), 0.98) < 2.5
    assert np.array_equal(points, layout(graph, NO_EDGES))


def test_components_do_not_overlap():
    graph = Adjacency.from_edges(700, relabelled(sparse(600, degree=1.8), 1))
    points = layout(graph, NO_EDGES)
    vertices, cuts = graph.breadth_first()
    parts = [points[part] for part in np.split(vertices, cuts[1:-1])]
    boxes = [(part.min(axis=0), part.max(axis=0)) for part in parts]
    for (low, high), (other_low, other_high) in combinations(boxes, 2):
        assert (high + 1 < other_low).any() or (other_high + 1 < low).any()
