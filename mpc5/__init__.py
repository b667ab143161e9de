"""Cover the vertices of a graph with disjoint paths of five or more vertices.

The public interface is the names below, `mpc5.protocols` and `mpc5.testing`. Every other module is
internal, and may change in any release.
"""

from mpc5 import _built  # noqa: F401  (first, so that an unbuilt checkout says so)
from mpc5.api.solver import Solver, solve
from mpc5.api.verify import verify
from mpc5.comparison.sweep import compare
from mpc5.core.cover import Cover
from mpc5.core.errors import InvalidCover, Mpc5Error
from mpc5.core.graph import Graph
from mpc5.drawing.picture import draw
from mpc5.io.reader import read_graph
from mpc5.plugins.registry import strategies

__version__ = "0.1.0"
__all__ = [
    "Cover",
    "Graph",
    "InvalidCover",
    "Mpc5Error",
    "Solver",
    "compare",
    "draw",
    "read_graph",
    "solve",
    "strategies",
    "verify",
]
