# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the best fractional packing of a pool of paths, by an augmented Lagrangian.

Each path is a column with a share. Each row, a vertex or a cut, has a price that rises while the
shares overuse it. The columns lie in lanes, and in all but the last no two of them have a row in
common. So any number of threads can sweep such a lane, with the same result.
"""

import cython
import numpy as np
from cython.cimports.mpc5.core._prefetch import prefetch
from cython.cimports.mpc5.core._random import mix

from mpc5.core.arrays import Floats, Ints, Longs, filled

OVERSHOOT = cython.declare(cython.double, 1.3)  # successive over-relaxation; below 2, it converges
DAMPING = cython.declare(cython.double, 0.5)  # of the way from a price to its pressure, in one step
AGING = cython.declare(cython.double, 100)  # sweeps of age for each unit that a share wants to fall
AHEAD = cython.declare(cython.int, 6)  # columns between asking for their rows and needing them
_CACHED = 1 << 16  # rows that need no such asking

Row = cython.struct(
    pressure=cython.double,  # the price, plus the stiffness times the overuse
    stiffness=cython.double,
)
Column = cython.struct(
    share=cython.double,
    worth=cython.double,
    rate=cython.float,  # the step in its share for each unit of gain
    key=cython.uint,  # a hash of its set of vertices
    start=cython.int,  # of its entries: the path, then each other row as often as it counts
    size=cython.ushort,
    order=cython.uchar,
    age=cython.uchar,  # grows while it has no share, the faster the more it would lose
)
_ROW = np.dtype([("pressure", "f8"), ("stiffness", "f8")])
_COLUMN = np.dtype(
    {
        "names": [f"f{i}" for i in range(8)],
        "formats": ["f8", "f8", "f4", "u4", "i4", "u2", "u1", "u1"],
    }
)


@cython.final
@cython.cclass
class Lane:
    """Some of the columns."""

    row: Row[::1]
    column: Column[::1]
    entry: cython.int[::1]
    large: cython.bint
    count = cython.declare(cython.int, visibility="readonly")
    entries = cython.declare(cython.int, visibility="readonly")

    def __init__(self, rows: object) -> None:
        self.row, self.column, self.entry = rows, np.empty(0, _COLUMN), filled(0)
        self.large = self.row.shape[0] > _CACHED

    @property
    def ages(self) -> Ints:
        """The age of each column."""
        return self.column.base["f7"][: self.count]

    def sweep(self, oldest: cython.int, start: cython.int, stop: cython.int) -> None:
        """Move each share, of the columns up to this age, toward its best under the pressures."""
        if start == stop:
            return
        row = cython.address(self.row[0])
        with cython.nogil:
            for index in range(start, stop):
                ahead = cython.address(self.column[min(index + AHEAD, stop - 1)])
                if self.large and ahead.age <= oldest:
                    for place in range(ahead.start, ahead.start + ahead.size):
                        prefetch(cython.address(row[self.entry[place]]))
                here = cython.address(self.column[index])
                if here.age > oldest:
                    continue
                twice: cython.double = 0  # p + |p| is twice the positive part, with no branch
                for place in range(here.start, here.start + here.size):
                    pressure = row[self.entry[place]].pressure
                    twice += pressure + abs(pressure)
                step = here.rate * (here.worth - twice / 2)
                if step > 0 or here.share > 0:
                    self.shift(here, max(step, -here.share))
                age = min(here.age + 1 + max(-step, 0) * AGING, 255)
                here.age = 0 if here.share > 0 else cython.cast(cython.uchar, age)

    def paths(self, least: cython.double) -> tuple[Ints, Ints, Floats]:
        """The vertices, the orders and the shares of the columns with at least this share."""
        vertices, orders = np.empty(self.entries, np.int32), np.empty(self.count, np.int32)
        shares = np.empty(self.count)
        vertex: cython.int[::1] = vertices
        order: cython.int[::1] = orders
        share: cython.double[::1] = shares
        count: cython.int = 0
        size: cython.int = 0
        with cython.nogil:
            for index in range(self.count):
                here = cython.address(self.column[index])
                if here.share >= least:
                    for place in range(here.order):
                        vertex[size + place] = self.entry[here.start + place]
                    order[count], share[count] = here.order, here.share
                    count, size = count + 1, size + here.order
        return vertices[:size], orders[:count], shares[:count]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def shift(self, here: cython.pointer[Column], step: cython.double) -> cython.void:
        here.share += step
        for place in range(here.start, here.start + here.size):
            row = cython.address(self.row[self.entry[place]])
            row.pressure += row.stiffness * step

    @cython.cfunc
    def reserve(self, count: cython.int, entries: cython.int) -> None:
        """Make room for so many more."""
        if self.count + count > self.column.shape[0]:
            columns = np.empty((self.count + count) * 5 // 4, _COLUMN)
            columns.view(np.uint8)[: 32 * self.count] = self.column.base[: self.count].view(
                np.uint8
            )
            self.column = columns
        if self.entries + entries > self.entry.shape[0]:
            rows = np.empty((self.entries + entries) * 5 // 4, np.int32)
            rows[: self.entries] = self.entry.base[: self.entries]
            self.entry = rows


@cython.final
@cython.cclass
class Packing:
    """The rows, and the way in and out of the lanes."""

    lanes = cython.declare(list, visibility="readonly")
    units: cython.const[cython.longlong][::1]
    row: Row[::1]
    price: cython.double[::1]
    start: cython.const[cython.int][::1]  # these two are `Rows.by_vertex`
    member: cython.const[cython.int][:, ::1]
    tally: cython.int[::1]  # by cut, zero between uses
    rows: cython.int[::1]  # the entries of the column in hand
    taken: cython.ulonglong[::1]  # by row, a bit for each lane in which a column has it
    known: cython.uint[::1]  # the keys in the pool; a collision only lets a repeat in
    last: cython.int  # the lane for columns that fit no other

    def __init__(
        self,
        units: Longs,
        members: tuple[Ints, Ints],
        limits: Floats,
        prices: Floats,
        stiffness: Floats,
        lanes: int,
    ) -> None:
        """``limits``, ``prices`` and ``stiffness`` are by row: the vertices, then the others."""
        rows = np.empty(len(prices), _ROW)
        rows["pressure"], rows["stiffness"] = prices - stiffness * limits, stiffness
        self.units, self.row, self.price = units, rows, prices
        self.start, self.member = members
        self.tally, self.rows = filled(len(prices) - len(units), 0), filled(1 << 16)
        self.lanes, self.last = [Lane(rows) for _ in range(lanes)], lanes - 1
        self.taken = np.zeros(len(prices) if lanes > 1 else 0, np.uint64)
        self.known = np.zeros(4 << (len(units) + 1000).bit_length(), np.uint32)

    @property
    def prices(self) -> Floats:
        """The price of each row, which is never negative."""
        return self.price.base

    def reprice(self, start: cython.int, stop: cython.int) -> None:
        """Move the prices toward the pressures."""
        with cython.nogil:
            for row in range(start, stop):
                step = DAMPING * (max(self.row[row].pressure, 0.0) - self.price[row])
                step = step if self.price[row] + step > 0.5 else -self.price[row]  # under a unit
                self.row[row].pressure += step
                self.price[row] += step

    def evict(self, oldest: cython.int) -> None:
        """Drop the unused columns that are older than this."""
        lane: Lane
        number: cython.int
        for number, lane in enumerate(self.lanes):
            with cython.nogil:
                self.compact(lane, number, oldest)

    def admit(
        self,
        vertices: cython.const[cython.int][::1],
        offsets: cython.const[cython.int][::1],
        shares: cython.const[cython.double][::1],
    ) -> None:
        """Add those paths that are new, with these shares."""
        keys: cython.uint[::1] = np.empty(shares.shape[0], np.uint32)
        chosen = filled(shares.shape[0])
        choice: cython.int[::1] = chosen
        path: cython.Py_ssize_t
        count: cython.int
        number: cython.int
        needs: cython.int[:, ::1] = filled((self.last + 1, 2), 0)
        with cython.nogil:
            for path in range(shares.shape[0]):
                keys[path] = _key(cython.address(vertices[0]), offsets[path], offsets[path + 1])
            for path in range(shares.shape[0]):
                later = min(path + AHEAD, shares.shape[0] - 1)
                prefetch(self.slot(keys[later]))
                for place in range(offsets[later], offsets[later + 1] if self.last else 0):
                    prefetch(cython.address(self.taken[vertices[place]]))
                if self.slot(keys[path])[0] != keys[path] or shares[path] > 0:
                    self.slot(keys[path])[0] = keys[path]
                    size = self.encode(
                        cython.address(vertices[0]), offsets[path], offsets[path + 1]
                    )
                    choice[path] = self.choose_lane(size)
                    needs[choice[path], 0] += 1
                    needs[choice[path], 1] += size
        ranked: cython.Py_ssize_t[::1] = np.argsort(chosen.astype(np.int8), kind="stable")
        at: cython.Py_ssize_t = np.count_nonzero(chosen < 0)
        lane: Lane
        for number, lane in enumerate(self.lanes):
            count = needs[number, 0]
            lane.reserve(count, needs[number, 1])
            with cython.nogil:
                for index in range(at, at + count):
                    path = ranked[min(index + AHEAD, at + count - 1)]
                    for place in range(offsets[path], offsets[path + 1] if lane.large else 0):
                        prefetch(cython.address(self.row[vertices[place]]))
                        prefetch(cython.address(self.units[vertices[place]]))
                    prefetch(
                        cython.address(offsets[ranked[min(index + 3 * AHEAD, at + count - 1)]])
                    )
                    path = ranked[min(index + 2 * AHEAD, at + count - 1)]
                    prefetch(cython.address(vertices[offsets[path]]))
                    path = ranked[index]
                    size = self.encode(
                        cython.address(vertices[0]), offsets[path], offsets[path + 1]
                    )
                    self.append(lane, offsets[path + 1] - offsets[path], size, keys[path])
                    if shares[path] > 0:
                        lane.shift(cython.address(lane.column[lane.count - 1]), shares[path])
            at += count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def slot(self, key: cython.uint) -> cython.p_uint:
        return cython.address(self.known[key & (self.known.shape[0] - 1)])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def encode(self, vertex: cython.p_const_int, start: cython.int, stop: cython.int) -> cython.int:
        """Put a path's entries in hand, and return their number."""
        size = stop - start
        for place in range(size):
            self.rows[place] = vertex[start + place]
        for counting in range(2 if self.tally.shape[0] else 0):
            for place in range(start, stop):
                for at in range(self.start[vertex[place]], self.start[vertex[place] + 1]):
                    cut, divisor = self.member[at, 0], self.member[at, 2]
                    if counting == 0:
                        self.tally[cut] += self.member[at, 1]
                        continue
                    total, self.tally[cut] = self.tally[cut], 0
                    for _ in range(total % divisor if self.member[at, 3] else total // divisor):
                        self.rows[size] = self.units.shape[0] + cut
                        size = min(size + 1, self.rows.shape[0] - 1)
        return size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_lane(self, size: cython.int) -> cython.int:
        if self.last == 0:
            return 0
        taken: cython.ulonglong = 0
        bit: cython.ulonglong = 1
        number: cython.int = 0
        for place in range(size):
            taken |= self.taken[self.rows[place]]
        while number < self.last and taken & bit:
            number, bit = number + 1, bit << 1
        for place in range(size):
            self.taken[self.rows[place]] |= bit
        return number

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def append(
        self, lane: Lane, order: cython.int, size: cython.int, key: cython.uint
    ) -> cython.void:
        here = cython.address(lane.column[lane.count])
        here.share, here.worth, here.key, here.age = 0, 0, key, 0
        here.start, here.size, here.order = lane.entries, size, order
        curvature: cython.double = 0
        repeats: cython.int = 0  # c entries of one row have the curvature c^2 = 1 + 3 + 5 + ...
        for place in range(size):
            row = lane.entry[lane.entries + place] = self.rows[place]
            repeats = repeats + 1 if place and row == self.rows[place - 1] else 0
            curvature += (2 * repeats + 1) * self.row[row].stiffness
            here.worth += self.units[row] if place < order else 0
        here.rate = OVERSHOOT / curvature
        lane.count += 1
        lane.entries += size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def compact(self, lane: Lane, number: cython.int, oldest: cython.int) -> cython.void:
        others = ~(cython.cast(cython.ulonglong, 1) << number)
        count, lane.count, lane.entries = lane.count, 0, 0
        for index in range(count):
            here = lane.column[index]
            if here.age > oldest:
                self.slot(here.key)[0] = 0
                for place in range(here.size if number < self.last else 0):
                    self.taken[lane.entry[here.start + place]] &= others
                continue
            for place in range(here.size):
                lane.entry[lane.entries + place] = lane.entry[here.start + place]
            here.start = lane.entries
            lane.column[lane.count] = here
            lane.count += 1
            lane.entries += here.size


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _key(vertex: cython.p_const_int, start: cython.int, stop: cython.int) -> cython.uint:
    key: cython.ulonglong = 0
    for place in range(start, stop):
        key += mix(vertex[place] + 1)
    return key >> 32 or 1
