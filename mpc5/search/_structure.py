# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: linear scans that find a graph's twins, and the paths of a subgraph."""

import cython
import numpy as np
from cython.cimports.mpc5.core._poll import poll
from cython.cimports.mpc5.core._random import mix

from mpc5.core.arrays import Ints, filled


def twins(offsets: cython.const[cython.int][::1], targets: cython.const[cython.int][::1]) -> Ints:
    """For each vertex, the first one that has exactly the same neighbours."""
    order: cython.int = offsets.shape[0] - 1
    mask: cython.ulonglong = (2 << int(order).bit_length()) - 1
    table: cython.int[::1] = filled(mask + 1)
    result = filled(order)
    first: cython.int[::1] = result
    key: cython.ulonglong
    with cython.nogil:
        for v in range(order):
            poll(v)
            key, degree = 0, offsets[v + 1] - offsets[v]
            for arc in range(offsets[v], offsets[v + 1]):
                key += mix(targets[arc] + 1)
            while table[key & mask] >= 0:
                w, equal = table[key & mask], 0
                if offsets[w + 1] - offsets[w] == degree:
                    while (
                        equal < degree
                        and targets[offsets[v] + equal] == targets[offsets[w] + equal]
                    ):
                        equal += 1
                    if equal == degree:
                        break
                key += 1
            else:
                table[key & mask] = v
            first[v] = table[key & mask]
    return result


def pieces(link: cython.const[cython.int][:, ::1]) -> tuple[Ints, Ints]:
    """The paths of five or more vertices in a subgraph of degree two, with its cycles opened."""
    order: cython.int = link.shape[0]
    vertices, offsets = filled(order), filled(order // 5 + 1, 0)
    vertex: cython.int[::1] = vertices
    offset: cython.int[::1] = offsets
    seen: cython.uchar[::1] = np.zeros(order, np.uint8)
    count = 0
    v: cython.int
    source: cython.int
    with cython.nogil:
        for cycles in range(2):
            for start in range(order):
                poll(start)
                if seen[start] or not (cycles or link[start, 1] < 0):
                    continue
                v, source, size = start, -1, offset[count]
                while v >= 0 and not seen[v]:
                    vertex[size], seen[v] = v, True
                    size += 1
                    source, v = v, link[v, cython.cast(cython.int, link[v, 0] == source)]
                if size - offset[count] >= 5:
                    count += 1
                    offset[count] = size
    return vertices[: offset[count]], offsets[: count + 1]
