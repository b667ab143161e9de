"""scipy.sparse: its adapter."""

import sys
from typing import Any

import numpy as np

from mpc5.backends import refuse_directed
from mpc5.core.errors import InputError
from mpc5.core.graph import EdgeList, Graph


class ScipyAdapter:
    """Vertices are named by their rows, and every entry that is not zero is an edge.

    The entries must lie symmetrically, or all in one triangle. Any other matrix is directed.
    """

    def adapt(self, graph: Any) -> Graph | None:
        sparse = sys.modules.get("scipy.sparse")
        if sparse is None or not sparse.issparse(graph):
            return None
        if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
            raise InputError(f"an adjacency matrix must be square, not of shape {graph.shape}")
        matrix = graph.tocsr(copy=True)
        matrix.sum_duplicates()
        pattern = matrix != 0
        rows, columns = pattern.nonzero()
        if (rows < columns).any() and (rows > columns).any() and (pattern != pattern.T).nnz:
            refuse_directed("abs(matrix) + abs(matrix.T)")
        return EdgeList(range(graph.shape[0]), np.column_stack([rows, columns]))
