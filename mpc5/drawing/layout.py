"""Where to put the vertices. One unit is about the room that a vertex has."""

import random
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, positions
from mpc5.core.optional import require
from mpc5.search.connected import Connected

Points: TypeAlias = NDArray[np.float64]

_PIVOTS = 50
_BY_STRESS = 400  # the most vertices for Kamada and Kawai's method, which is quadratic


def layout(graph: Adjacency, tight: Ints) -> Points:
    """Lay out each connected component, with the ``tight`` edges short, and pack them in rows."""
    igraph = require("igraph", "drawing")
    parts, points = Connected.of(graph), np.zeros((graph.order, 2))
    edges = graph.edges()
    # Edges between hubs pull least, or a well-connected graph would collapse into a knot.
    slack = 0.4 / graph.degrees[edges].min(axis=1) ** 2
    weights = np.where(Adjacency.from_edges(graph.order, tight).has_edges(edges), 3.0, slack)
    place = positions(parts.vertices, graph.order)
    order = np.argsort(place[edges[:, 0]], kind="stable")
    edges, weights = place[edges[order]], weights[order]
    cuts = np.searchsorted(edges[:, 0], parts.offsets)
    shapes = []
    # igraph has one generator for the whole process. A fixed one makes the picture repeatable.
    igraph.set_random_number_generator(random.Random(0))
    try:
        for part, size in enumerate(parts.orders.tolist()):
            own = slice(cuts[part], cuts[part + 1])
            component = igraph.Graph(size, (edges[own] - parts.offsets[part]).tolist())
            shapes.append(_component(component, weights[own].tolist()))
    finally:
        igraph.set_random_number_generator(random)
    if shapes:
        points[parts.vertices] = np.concatenate(_packed(shapes))
    return points


def _component(graph: Any, weights: list[float]) -> Points:
    order = graph.vcount()
    if order <= 2:
        return np.column_stack([np.arange(order, dtype=float), np.zeros(order)])
    seed = _scaled(
        _pivot_mds(graph) + np.random.default_rng(0).normal(0, 1e-2, (order, 2))
    ).tolist()
    if order <= _BY_STRESS:
        found = graph.layout_kamada_kawai(seed=seed, weights=[w**-0.1 for w in weights])
    else:
        found = graph.layout_fruchterman_reingold(
            weights=weights, seed=seed, niter=300, start_temp=order**0.5 / 30, grid=True
        )
    return _scaled(np.array(found.coords))


def _pivot_mds(graph: Any) -> Points:
    """A rough picture from the distances to a few far-apart vertices. Forces alone get tangled."""
    columns = [np.array(graph.distances(0)[0], float)]
    nearest = columns[0]
    for _ in range(min(_PIVOTS, graph.vcount() - 1)):
        columns.append(np.array(graph.distances(int(nearest.argmax()))[0], float))
        nearest = np.minimum(nearest, columns[-1])
    squares = np.column_stack(columns) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    vectors, values, _ = np.linalg.svd(squares, full_matrices=False)
    return _scaled(vectors[:, :2] * np.sqrt(values[:2]))


def _scaled(points: Points) -> Points:
    """``points`` from the origin on, in a box with room for all of them."""
    shifted: Points = points - points.min(axis=0)
    shifted *= 1.3 * len(points) ** 0.5 / max(float(shifted.max()), 1e-9)
    return shifted


def _packed(shapes: list[Points]) -> list[Points]:
    """The shapes, moved into rows, the tallest first."""
    sizes = np.array([shape.max(axis=0) + 1 for shape in shapes])
    width = max(sizes[:, 0].max(), 1.1 * sizes.prod(axis=1).sum() ** 0.5)
    x = top = height = 0.0
    for index in np.argsort(-sizes[:, 1], kind="stable").tolist():
        if x + sizes[index, 0] > width:
            x, top, height = 0.0, top - height, 0.0
        height = max(height, sizes[index, 1])
        shapes[index] = shapes[index] + (x, top - sizes[index, 1])
        x += sizes[index, 0]
    return shapes
