"""The default matcher."""

from mpc5.approx import _blossom
from mpc5.approx.values.matching import as_matching
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, filled


class BlossomMatcher:
    """Edmonds' algorithm, compiled. It resumes from ``start``, keeping its vertices matched."""

    def match(self, graph: Adjacency, start: Ints | None = None) -> Ints:
        mate = filled(graph.order) if start is None else as_matching(graph, start).copy()
        _blossom.maximize(graph.offsets, graph.targets, mate)
        return mate
