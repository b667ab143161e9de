# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: sets of edges, held as a flag for each arc of the graph."""

import cython
import numpy as np
from cython.cimports.mpc5.core._atomic import flag
from cython.cimports.mpc5.core._prefetch import prefetch

from mpc5.core.arrays import Ints


def mark(
    offsets: cython.const[cython.int][::1],
    targets: cython.const[cython.int][::1],
    arcs: cython.uchar[::1],
    vertices: cython.const[cython.int][::1],
    orders: cython.const[cython.int][::1],
) -> None:
    """Flag the edges of these paths. Several threads may do so at once."""
    at: cython.int = 0
    with cython.nogil:
        for path in range(orders.shape[0]):
            for place in range(at, at + orders[path]):
                if place + 32 < vertices.shape[0]:
                    prefetch(cython.address(offsets[vertices[place + 32]]))
                    prefetch(cython.address(targets[offsets[vertices[place + 16]]]))
                    prefetch(cython.address(arcs[offsets[vertices[place + 16]]]))
                low: cython.int = offsets[vertices[place]]
                degree: cython.int = offsets[vertices[place] + 1] - low
                for other in range(max(place - 1, at), min(place + 2, at + orders[path])):
                    if other != place:
                        found = _find(cython.address(targets[low]), degree, vertices[other])
                        flag(cython.address(arcs[low + found]))
            at += orders[path]


def edges(
    offsets: cython.const[cython.int][::1],
    targets: cython.const[cython.int][::1],
    arcs: cython.const[cython.uchar][::1],
) -> Ints:
    """Each flagged edge, once."""
    edge: cython.int[:, ::1] = np.empty((np.count_nonzero(arcs) // 2, 2), np.int32)
    size: cython.int = 0
    with cython.nogil:
        for v in range(offsets.shape[0] - 1):
            for arc in range(offsets[v], offsets[v + 1]):
                if arcs[arc] and targets[arc] > v:
                    edge[size, 0], edge[size, 1] = v, targets[arc]
                    size += 1
    return edge.base


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _find(ascending: cython.p_const_int, size: cython.int, wanted: cython.int) -> cython.int:
    low: cython.int = 0
    while size > 1:
        low += (size >> 1) * (ascending[low + (size >> 1)] <= wanted)
        size -= size >> 1
    return low
