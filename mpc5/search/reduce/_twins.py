# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: find a graph's twins, by hashing."""

import cython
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
