"""Where to put the vertices of a graph with no coordinates. One unit is a vertex's room."""

from itertools import pairwise

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Floats, Ints, positions
from mpc5.drawing import _stress
from mpc5.drawing.forces import settle

_PIVOTS = 24
# The most vertices of a component for the stress model, which is quadratic. A large graph may have
# hundreds of such components, and there it is used only as far as it is faster than the forces.
_BY_STRESS, _BY_STRESS_IF_LARGE = 400, 140
# A graph that is several times smaller than this gets that many times the rounds of forces.
_AFFORDABLE, _MOST_EFFORT = 50_000, 6
_NEAREST = 0.7  # how near two vertices of a small component may come
_PAGE = 1.25  # the width that the packing aims for, as a multiple of the height


def layout(graph: Adjacency, tight: Ints) -> Floats:
    """Lay out each connected component, with the ``tight`` edges short, and pack them in rows."""
    vertices, cuts = graph.breadth_first()
    whole = graph.induced(vertices)  # in which every component is a range of vertices
    steps = Adjacency.from_edges(graph.order, positions(vertices, graph.order)[tight])
    known: dict[object, Floats] = {}  # thousands of small components share a few shapes
    shapes, effort = [], int(np.clip(_AFFORDABLE // max(graph.order, 1), 1, _MOST_EFFORT))
    for first, stop in pairwise(cuts.tolist()):
        part, own = _between(whole, first, stop), _between(steps, first, stop)
        if part.order > (_BY_STRESS if effort > 1 else _BY_STRESS_IF_LARGE):
            points = settle(part, own, _pivot_mds(part), effort)
            shapes.append(points - points.min(axis=0))
            continue
        key = tuple(a.tobytes() for a in (part.offsets, part.targets, own.offsets, own.targets))
        if key not in known:
            known[key] = _by_stress(part, own)
        shapes.append(known[key])
    points = np.zeros((graph.order, 2))
    if shapes:
        points[vertices] = _packed(shapes)
    return points


def _between(graph: Adjacency, first: int, stop: int) -> Adjacency:
    """The subgraph on a range of vertices that no edge leaves."""
    offsets = graph.offsets[first : stop + 1]
    return Adjacency(offsets - offsets[0], graph.targets[offsets[0] : offsets[-1]] - first)


def _by_stress(graph: Adjacency, tight: Adjacency) -> Floats:
    """The points of a small connected graph, lying on its long side, from the origin on."""
    if graph.order == 1:
        return np.zeros((1, 2))
    edges, distance = graph.edges(), np.where(np.eye(graph.order), 0, np.inf)
    # An edge between hubs is long, which makes room for the paths round them.
    lengths = np.where(tight.has_edges(edges), 1, 1.05 * graph.degrees[edges].min(axis=1) ** 0.35)
    distance[tuple(edges.T)] = distance[tuple(edges.T[::-1])] = lengths
    for row in distance:  # Floyd and Warshall
        np.minimum(distance, row[:, None] + row, out=distance)
    points = _stress.fit(distance)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    # An edge is about one unit long, which leaves too little room in a graph with hubs.
    points *= max(1.0, graph.order**0.5 / float(np.ptp(points) + 1))
    _stress.separate(points, _NEAREST)
    shape: Floats = points - points.min(axis=0)
    return shape


def _pivot_mds(graph: Adjacency) -> Floats:
    """A rough picture from the distances to a few vertices. Forces alone get tangled."""
    pivots = np.random.default_rng(0).choice(graph.order, _PIVOTS, replace=False).astype(np.int32)
    squares = _stress.distances(graph.offsets, graph.targets, pivots).astype(float) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points: Floats = squares.T @ np.linalg.eigh(squares @ squares.T)[1][:, :-3:-1]
    return points


def _packed(shapes: list[Floats]) -> Floats:
    """The points of all shapes, moved into columns from left to right, the widest first."""
    points, counts = np.concatenate(shapes), [len(shape) for shape in shapes]
    sizes = np.maximum.reduceat(points, np.cumsum([0, *counts[:-1]])) + 1.2
    height = max(sizes[:, 1].max(), (sizes.prod(axis=1).sum() / _PAGE) ** 0.5)
    corners = np.empty_like(sizes)
    left = used = width = 0.0
    for index in np.argsort(-sizes[:, 0], kind="stable").tolist():
        across, down = sizes[index].tolist()
        if used + down > height:
            left, used, width = left + width, 0.0, 0.0
        used, width = used + down, max(width, across)
        corners[index] = left, -used
    return points + np.repeat(corners, counts, axis=0)
