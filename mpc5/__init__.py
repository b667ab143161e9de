"""Cover the vertices of a graph with disjoint paths of five or more vertices."""

from mpc5 import _built  # noqa: F401  (first, so that an unbuilt checkout says so)
