# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the best fractional packing of a pool of paths, by an augmented Lagrangian."""

import cython
import numpy as np
from cython.cimports.mpc5.core._random import mix
from numpy.typing import NDArray

from mpc5.core.arrays import Ints

STIFFNESS = cython.declare(cython.double, 0.3)  # the rise in price for each unit of overuse
OVERSHOOT = cython.declare(cython.double, 1.3)  # successive over-relaxation; below 2, it converges
SLACK = cython.declare(cython.double, 0.1)  # an unused path that loses more leaves the pool


@cython.final
@cython.cclass
class Packing:
    """Each path has a share, and each vertex a price that rises while its shares exceed one."""

    column: cython.int[:, ::1]  # a path's order, then its vertices
    share: cython.double[::1]
    key: cython.ulonglong[::1]  # a hash of the path's set of vertices
    size: cython.int
    price: cython.double[::1]
    pressure: cython.double[::1]  # the price, plus the stiffness times the overuse

    def __init__(self, order: int, capacity: int) -> None:
        self.column = np.empty((capacity, 10), np.int32)
        self.share, self.key = np.zeros(capacity), np.zeros(capacity, np.uint64)
        self.price, self.pressure = np.ones(order), np.full(order, 1 - STIFFNESS)

    @property
    def columns(self) -> Ints:
        """The pool: a row has a path's order, then its vertices."""
        return self.column.base[: self.size]

    @property
    def shares(self) -> NDArray[np.float64]:
        """The share of each path in the pool."""
        return self.share.base[: self.size]

    @property
    def prices(self) -> NDArray[np.float64]:
        """The price of each vertex, which is never negative."""
        return self.price.base

    def evict(self, least: cython.double) -> None:
        """Drop the paths whose share is below ``least``, and the unused ones that lose much."""
        kept: cython.int = 0
        with cython.nogil:
            for row in range(self.size):
                if self.share[row] < least or (self.share[row] == 0 and self.gain(row) < -SLACK):
                    self.shift(row, -self.share[row])
                    continue
                for place in range(10):
                    self.column[kept, place] = self.column[row, place]
                self.share[kept], self.key[kept] = self.share[row], self.key[row]
                kept += 1
        self.size = kept

    def admit(self, columns: cython.const[cython.int][:, ::1], share: cython.double) -> None:
        """Add, with the given share, those paths that are new, as far as there is room."""
        mask: cython.ulonglong = (2 << int(self.size + columns.shape[0]).bit_length()) - 1
        seen: cython.ulonglong[::1] = np.zeros(mask + 1, np.uint64)
        key: cython.ulonglong
        with cython.nogil:
            for row in range(self.size):
                _insert(cython.address(seen[0]), mask, self.key[row])
            for row in range(columns.shape[0]):
                key = 0
                for place in range(1, columns[row, 0] + 1):
                    key += mix(columns[row, place] + 1)
                if self.size < self.share.shape[0] and _insert(cython.address(seen[0]), mask, key):
                    for place in range(10):
                        self.column[self.size, place] = columns[row, place]
                    self.share[self.size], self.key[self.size] = 0, key
                    self.shift(self.size, share)
                    self.size += 1

    def sweep(self) -> None:
        """Move each share in turn toward its best value under the present pressures."""
        with cython.nogil:
            for row in range(self.size):
                step = OVERSHOOT * self.gain(row) / (STIFFNESS * self.column[row, 0])
                if step > 0 or self.share[row] > 0:
                    self.shift(row, max(step, -self.share[row]))

    def reprice(self) -> None:
        """Take the pressures as the new prices."""
        with cython.nogil:
            for v in range(self.price.shape[0]):
                price = max(self.pressure[v], 0.0)
                self.pressure[v] += price - self.price[v]
                self.price[v] = price

    def packed(self) -> float:
        """The vertices that the shares cover, once each is scaled down to overuse none."""
        total: cython.double = 0
        excess: cython.double
        with cython.nogil:
            for row in range(self.size):
                excess = 0
                for place in range(1, self.column[row, 0] + 1):
                    v = self.column[row, place]
                    excess = max(excess, self.pressure[v] - self.price[v])
                total += self.column[row, 0] * self.share[row] / (1 + excess / STIFFNESS)
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def gain(self, row: cython.int) -> cython.double:
        twice: cython.double = 0  # p + |p| is twice the positive part of p, with no branch
        for place in range(1, self.column[row, 0] + 1):
            pressure = self.pressure[self.column[row, place]]
            twice += pressure + abs(pressure)
        return self.column[row, 0] - twice / 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def shift(self, row: cython.int, step: cython.double) -> cython.void:
        self.share[row] += step
        for place in range(1, self.column[row, 0] + 1):
            self.pressure[self.column[row, place]] += STIFFNESS * step


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _insert(
    table: cython.p_ulonglong, mask: cython.ulonglong, key: cython.ulonglong
) -> cython.bint:
    """Put ``key`` in an open hash table, and say whether it was new."""
    slot = key & mask
    while table[slot]:
        if table[slot] == key:
            return False
        slot = (slot + 1) & mask
    table[slot] = key
    return True
