"""Covers as the kernels hold them: for each vertex, its two neighbours on a path, or -1."""

from mpc5.core.arrays import Ints, filled
from mpc5.core.paths import Paths
from mpc5.search import _structure


def to_links(order: int, paths: Paths) -> Ints:
    """The rows for ``paths``. A vertex with one neighbour has it first."""
    links, edges = filled((order, 2)), paths.edges()
    links[edges[:, 0], 1] = edges[:, 1]
    links[edges[:, 1], 0] = edges[:, 0]
    links[paths.firsts] = links[paths.firsts, ::-1]
    return links


def to_paths(links: Ints) -> Paths:
    """The paths of five or more vertices in ``links``, with cycles opened."""
    return Paths(*_structure.pieces(links))
