# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: distances in a graph, and the picture that keeps them best."""

import cython
import numpy as np
from cython.cimports.libc.math import sqrt
from cython.cimports.mpc5.core._random import below, draw

from mpc5.core.arrays import Floats, Ints, filled

# Passes over all pairs. The step falls from a whole correction of the farthest pair to this share
# of a correction of an edge.
PASSES = cython.declare(cython.int, 40)
LAST_STEP = cython.declare(cython.double, 0.05)


def distances(
    offsets: cython.const[cython.int][::1],
    targets: cython.const[cython.int][::1],
    sources: cython.const[cython.int][::1],
) -> Ints:
    """For each of the ``sources``, a row of its distances to all vertices of a connected graph."""
    result = filled((sources.shape[0], offsets.shape[0] - 1))
    distance: cython.int[:, ::1] = result
    queue: cython.int[::1] = filled(offsets.shape[0] - 1)
    with cython.nogil:
        for row in range(sources.shape[0]):
            queue[0], distance[row, sources[row]] = sources[row], 0
            head, tail = 0, 1
            while head < tail:
                v = queue[head]
                head += 1
                for arc in range(offsets[v], offsets[v + 1]):
                    w = targets[arc]
                    if distance[row, w] < 0:
                        queue[tail], distance[row, w] = w, distance[row, v] + 1
                        tail += 1
    return result


def fit(distance: cython.const[cython.double][:, ::1]) -> Floats:
    """Points that are about ``distance`` apart, by stochastic gradient descent on the stress."""
    order: cython.int = distance.shape[0]
    result = np.empty((order, 2))
    point: cython.double[:, ::1] = result
    state: cython.ulonglong = 0
    step: cython.double = float(np.max(distance)) ** 2
    decay: cython.double = (LAST_STEP / step) ** (1.0 / PASSES)
    with cython.nogil:
        for v in range(order):
            for axis in range(2):
                point[v, axis] = below(draw(cython.address(state)), 1 << 30) / 1e9
        for _ in range(PASSES):
            # The floor gives a tiny graph enough corrections to come out regular.
            for _ in range(max(order * order // 2, 8 * order)):
                bits = draw(cython.address(state))
                u, w = below(bits, order), below(bits >> 32, order)
                x, y = point[u, 0] - point[w, 0], point[u, 1] - point[w, 1]
                length, wanted = sqrt(x * x + y * y), distance[u, w]
                if length > 0:
                    share = min(step / wanted / wanted, 1.0) * (length - wanted) / (2 * length)
                    _shift(point, u, w, share)
            step *= decay
    return result


def separate(point: cython.double[:, ::1], least: cython.double) -> None:
    """Push apart the points that are nearer than ``least``, as the leaves of a hub are."""
    with cython.nogil:
        for _ in range(PASSES):
            for u in range(point.shape[0]):
                for w in range(u):
                    x, y = point[u, 0] - point[w, 0], point[u, 1] - point[w, 1]
                    if 0 < x * x + y * y < least * least:
                        _shift(point, u, w, (1 - least / sqrt(x * x + y * y)) / 2)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _shift(
    point: cython.double[:, ::1], u: cython.int, w: cython.int, share: cython.double
) -> cython.void:
    """Move each of two points this ``share`` of the way to the other."""
    for axis in range(2):
        move = share * (point[u, axis] - point[w, axis])
        point[u, axis] -= move
        point[w, axis] += move
