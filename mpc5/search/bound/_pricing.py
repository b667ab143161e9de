# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: make any prices a valid bound, and find the paths that they underprice.

Everything is in whole units, so nothing is rounded. A vertex's profit is its weight less its
price, and a path gains its vertices' profits less what it pays the other rows. A path is a centre
and two arms. A *level* says how many more vertices an arm must and may take, and has a table of
limits on the arms from each vertex, which prunes the search.
"""

import cython
import numpy as np
from cython.cimports.mpc5.core._prefetch import prefetch
from cython.cimports.mpc5.search.bound._walks import LISTED, Arms, Option, mark, onward

from mpc5.core.arrays import Ints, Longs, filled

IMPOSSIBLE = cython.declare(cython.longlong, -(1 << 61))
HUB = cython.declare(cython.int, 32)  # the degree above which a vertex has a list of options
PAUSE = cython.declare(cython.int, 1 << 19)  # steps between looks at the clock
# Centres are settled in blocks, and blocks in waves. A search sees the charges of its own block and
# of earlier waves, whichever threads made them.
BLOCK_BITS = cython.declare(cython.int, 9)
WAVE_MASK = cython.declare(cython.int, 3)
BLOCK, WAVES = 1 << BLOCK_BITS, WAVE_MASK + 1

_ARMS = np.dtype([("", "i8")] * 2 + [("", "i4"), ("", "u4"), ("", "u4"), ("", "i4")])
_OPTION = np.dtype([("", "i8")] * 2)


@cython.final
@cython.cclass
class Tables:
    """What all threads of a pass share. Each writes only at its own vertices."""

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    level: cython.const[cython.int][:, ::1]  # the least and the most to go, and the next level
    root: cython.int[2]  # the levels of a centre's two arms
    start: cython.const[cython.int][::1]  # these two are `Rows.by_vertex`
    member: cython.const[cython.int][:, ::1]
    toll: cython.const[cython.longlong][::1]  # the price of each of those rows
    base: cython.const[cython.longlong][::1]  # the profits that the tables are made from
    profit: cython.longlong[::1]  # the same, less the charges so far
    arms: Arms[:, ::1]  # by level and vertex
    hub: cython.int[::1]  # each hub's number
    options: Option[:, :, ::1]  # by level and hub: its best neighbours
    found: cython.int[:, ::1]  # by centre: the order and the vertices of a path that gained

    def __init__(
        self, offsets: Ints, targets: Ints, levels: Ints, roots: list[int], most: int
    ) -> None:
        order, hubs = len(offsets) - 1, np.diff(offsets) > HUB
        self.offsets, self.targets, self.level, self.root = offsets, targets, levels, roots
        self.arms = np.empty((len(levels), order), _ARMS)
        self.hub = np.cumsum(hubs, dtype=np.int32) - 1
        self.options = np.empty((len(levels), np.count_nonzero(hubs), LISTED), _OPTION)
        self.found = np.zeros((order, 1 + most), np.int32)

    def load(self, members: tuple[Ints, Ints], tolls: Longs, base: Longs, profit: Longs) -> None:
        """Begin a pass, which lowers ``profit``, a copy of ``base``, until no path gains."""
        self.start, self.member = members
        self.toll, self.base, self.profit = tolls, base, profit

    def paths(self, centres: cython.const[cython.int][::1]) -> tuple[Ints, Ints]:
        """The vertices and the offsets of the paths that were found round these centres."""
        vertices = np.empty(centres.shape[0] * self.found.shape[1], np.int32)
        offsets = filled(centres.shape[0] + 1, 0)
        vertex: cython.int[::1] = vertices
        offset: cython.int[::1] = offsets
        count: cython.int = 0
        with cython.nogil:
            for index in range(centres.shape[0]):
                order = self.found[centres[index], 0]
                for place in range(order):
                    vertex[offset[count] + place] = self.found[centres[index], 1 + place]
                offset[count + 1] = offset[count] + order
                count += order > 0
        return vertices[: offset[count]], offsets[: count + 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tabulate(self, level: cython.int, v: cython.int) -> cython.bint:
        """Fill in the best walks that never step straight back. Says if one may be no path."""
        here = cython.address(self.arms[level, v])
        stop: cython.longlong = IMPOSSIBLE if self.level[level, 0] else 0
        via: cython.int = -1
        other: cython.int = -1
        best, second = stop, stop
        marks = self.own_marks(v)
        here.best_marks = here.second_marks = 0
        if self.level[level, 1]:
            below = cython.address(self.arms[self.level[level, 2], 0])
            for arc in range(self.offsets[v], self.offsets[v + 1]):
                prefetch(
                    cython.address(below[self.targets[min(arc + 16, self.targets.shape[0] - 1)]])
                )
                w = self.targets[arc]
                gain = onward(cython.address(below[w]), v)
                other = via if gain > best else w if gain > second else other
                second = max(second, min(gain, best))
                via = w if gain > best else via
                best = max(best, gain)
            here.best_marks, here.second_marks = _marks(below, via, v), _marks(below, other, v)
            if self.offsets[v + 1] - self.offsets[v] > HUB:
                self.list_options(level, v, below)
        here.best, here.second, here.via = self.plus(v, best), self.plus(v, second), via
        suspect = (here.best_marks | here.second_marks) & marks
        here.best_marks |= marks
        here.second_marks |= marks
        return suspect != 0 and (self.level[level, 1] > 2 or marks != mark(v))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def own_marks(self, v: cython.int) -> cython.uint:
        marks = mark(v)
        if self.toll.shape[0]:
            for at in range(self.start[v], self.start[v + 1]):
                marks |= mark(~self.member[at, 0])
        return marks

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def plus(self, v: cython.int, gain: cython.longlong) -> cython.longlong:
        return self.base[v] + gain if gain > IMPOSSIBLE // 2 else IMPOSSIBLE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_options(
        self, level: cython.int, v: cython.int, below: cython.pointer[Arms]
    ) -> cython.void:
        """Keep a hub's best neighbours in order, and of equal ones the lowest numbers first."""
        option = cython.address(self.options[level, self.hub[v], 0])
        size: cython.int = 0
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            gain = onward(cython.address(below[self.targets[arc]]), v)
            if size < LISTED or gain > option[LISTED - 1].gain:
                size += size < LISTED
                hole = size - 1
                while hole and option[hole - 1].gain < gain:
                    option[hole] = option[hole - 1]
                    hole -= 1
                option[hole].gain, option[hole].vertex = gain, self.targets[arc]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _marks(below: cython.pointer[Arms], w: cython.int, source: cython.int) -> cython.uint:
    if w < 0:
        return 0
    return below[w].second_marks if below[w].via == source else below[w].best_marks


@cython.final
@cython.cclass
class Searcher:
    """One thread's depth-first search."""

    tables: Tables
    on_path: cython.uchar[::1]
    tally: cython.int[::1]  # by row: the multipliers on the path
    trail: cython.int[:, ::1]  # by arm: its vertices, from the centre
    lengths: cython.int[2]
    centre: cython.int  # or -1 while a table is being tightened
    best: cython.longlong  # the most that a path has been seen, or is conceded, to gain
    marks: cython.uint  # of that path
    banked: cython.longlong  # the gain of the centre, and of the first arm once that is fixed
    rival: cython.longlong  # a limit on the second arm, given where the first one starts
    paid: cython.longlong  # to cuts
    owed: cython.longlong  # for the pairs that must stay together, and of which the path has one
    limit: cython.longlong
    enough: cython.longlong  # a path that gains this much ends the search
    # Not negative for a scout, which proves nothing: it looks briefly for paths that gain more.
    floor = cython.declare(cython.longlong, visibility="public")
    steps = cython.declare(cython.longlong, visibility="public")
    conceded = cython.declare(cython.double, visibility="public")

    def __init__(self, tables: Tables, rows: int) -> None:
        self.tables, self.tally = tables, filled(rows, 0)
        self.on_path = np.zeros(tables.found.shape[0], np.uint8)
        self.trail = filled((2, tables.found.shape[1]))

    def tabulate(
        self, level: cython.int, v: cython.int, stop: cython.int, patience: cython.int
    ) -> int:
        """Fill a level's table from ``v`` on, and return where it paused."""
        pause = self.steps + PAUSE
        with cython.nogil:
            while v < stop and self.steps < pause:
                if self.tables.tabulate(level, v) and patience:
                    self.tighten(level, v, patience)
                degree = self.tables.offsets[v + 1] - self.tables.offsets[v]
                self.steps += 1 + (degree // 2 if self.tables.level[level, 1] else 0)
                v += 1
        return v

    def settle(self, v: cython.int, stop: cython.int, patience: cython.int) -> int:
        """Charge the centres of ``v``'s wave from ``v`` on, and return where it paused.

        A scout sees no charges, so it takes all waves at once.
        """
        pause = self.steps + PAUSE
        with cython.nogil:
            while v < stop and self.steps < pause:
                self.charge(v, patience)
                v += 1
                if v >> BLOCK_BITS != (v - 1) >> BLOCK_BITS and self.floor < 0:
                    v += WAVE_MASK << BLOCK_BITS
        return v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tighten(self, level: cython.int, v: cython.int, patience: cython.int) -> cython.void:
        """Replace the walks from ``v`` by true arms, which repeat no vertex and pay their cuts."""
        here = cython.address(self.tables.arms[level, v])
        below = self.tables.level[level, 2]
        stop: cython.longlong = IMPOSSIBLE if self.tables.level[level, 0] else 0
        via: cython.int = -1
        best, second = stop, stop
        self.centre, self.banked, self.limit, self.trail[1, 0] = -1, 0, self.steps + patience, v
        self.enter(v)
        first: cython.int = self.tables.offsets[v]
        for arc in range(first - 1 if here.via >= 0 else first, self.tables.offsets[v + 1]):
            w = here.via if arc < first else self.tables.targets[arc]
            gain = onward(cython.address(self.tables.arms[below, w]), v)
            if gain <= second or (w == here.via and arc >= first):
                continue
            self.best, self.marks = max(second, IMPOSSIBLE // 2), here.best_marks
            self.step(1, 0, below, 0, w, gain)
            if self.steps <= self.limit:
                gain = self.best
            if gain > best:
                best, second, via = gain, best, w
                here.best_marks, here.second_marks = self.marks, here.best_marks
            elif gain > second:
                second, here.second_marks = gain, self.marks
        self.leave(v)
        here.best, here.second = self.tables.plus(v, best), self.tables.plus(v, second)
        here.via = via

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def charge(self, centre: cython.int, patience: cython.int) -> cython.void:
        """Charge the centre for the best path round it. The tables stay limits as profits fall."""
        self.steps += 1
        self.tables.found[centre, 0] = 0
        one = cython.address(self.tables.arms[self.tables.root[0], centre])
        other = cython.address(self.tables.arms[self.tables.root[1], centre])
        walk = one.best + other.best
        if one.via == other.via >= 0:
            walk = max(one.best + other.second, one.second + other.best)
        walk -= self.tables.base[centre]
        if walk <= max(self.floor, 0):
            return
        self.centre = self.trail[0, 0] = self.trail[1, 0] = centre
        self.banked = self.tables.base[centre] - self.enter(centre)
        self.rival = other.best - self.tables.base[centre]
        if self.floor >= 0:
            self.best, self.enough, self.limit = self.floor, walk // 2, self.steps + patience
            self.extend(0, 0, self.tables.root[0], 0)
            self.best = self.best if self.tables.found[centre, 0] else 0
        else:
            self.best, self.enough = 0, -IMPOSSIBLE
            self.exhaust(walk, patience)
        self.leave(centre)
        self.tables.profit[centre] -= self.best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def exhaust(self, walk: cython.longlong, patience: cython.int) -> cython.void:
        """Near ties can be too many to try. Conceding a part of the walk's gain prunes them."""
        for shift in range(4, -1, -2):
            self.limit = self.steps + patience
            self.extend(0, 0, self.tables.root[0], 0)
            if self.steps <= self.limit:
                return
            self.conceded += (walk - self.best) >> shift
            self.best += (walk - self.best) >> shift

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def extend(
        self, arm: cython.int, place: cython.int, level: cython.int, gain: cython.longlong
    ) -> cython.void:
        """Try every way to go on with an arm that has reached ``place`` and earned ``gain``."""
        if self.tables.level[level, 0] == 0 and gain > self.needed(arm):
            self.lengths[arm] = place
            if arm:
                self.record(self.banked + gain)
            else:
                self.banked += gain
                self.extend(1, 0, self.tables.root[1], 0)
                self.banked -= gain
        if self.tables.level[level, 1] == 0:
            return
        v, below = self.trail[arm, place], self.tables.level[level, 2]
        first, stop = self.tables.offsets[v], self.tables.offsets[v + 1]
        arms = cython.address(self.tables.arms[below, 0])
        here = cython.address(self.tables.arms[level, v])
        # The likeliest neighbours go first. The rest are seldom worth a look.
        last = Option(-IMPOSSIBLE, -1)
        tried: cython.int = -1
        if stop - first > HUB:
            for index in range(LISTED):
                last = self.tables.options[level, self.tables.hub[v], index]
                if gain + last.gain <= self.needed(arm):
                    return
                self.step(arm, place, below, gain, last.vertex, last.gain)
        elif here.via >= 0:
            tried = here.via
            self.step(arm, place, below, gain, tried, onward(cython.address(arms[tried]), v))
            # The table may count v in a cut, as the gain has, and both together would be too much.
            if gain + here.second - self.tables.base[v] <= self.needed(arm) and not self.in_row(v):
                return
        if self.steps > self.limit:
            return
        needed = self.needed(arm) - gain
        target = cython.address(self.tables.targets[0])
        for arc in range(first, stop):
            w = target[arc]
            limit = onward(cython.address(arms[w]), v)
            if limit <= needed or w == tried:
                continue
            if limit < last.gain or (limit == last.gain and w > last.vertex):
                self.step(arm, place, below, gain, w, limit)
                needed = self.needed(arm) - gain
        self.steps += (stop - first) // 4

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def step(
        self,
        arm: cython.int,
        place: cython.int,
        level: cython.int,
        gain: cython.longlong,
        w: cython.int,
        limit: cython.longlong,
    ) -> cython.void:
        """Go on to ``w``, if an arm from there that gains ``limit`` would be worth it."""
        if self.on_path[w] or self.steps > self.limit:
            return
        rival = self.rival
        if arm == 0 and place == 0:
            other = cython.address(self.tables.arms[self.tables.root[1], self.centre])
            self.rival = onward(other, w) - self.tables.base[self.centre]
        if gain + limit > self.needed(arm):
            self.steps += 3
            self.trail[arm, place + 1] = w
            profit = self.seen_profit(w)
            if gain + limit - self.tables.base[w] + profit > self.needed(arm):
                toll = self.enter(w)
                self.extend(arm, place + 1, level, gain + profit - toll)
                self.leave(w)
        self.rival = rival

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def needed(self, arm: cython.int) -> cython.longlong:
        """What an arm must earn more than, to be part of a path that beats the best."""
        lack = self.best - self.banked
        if arm:
            return lack
        if self.tables.root[0] != self.tables.root[1]:
            return lack - self.rival
        # Arms that can trade places are tried with the one first that would gain more alone.
        return max(lack - self.rival, (lack - self.paid) >> 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def in_row(self, v: cython.int) -> cython.bint:
        return self.tally.shape[0] != 0 and self.tables.start[v] < self.tables.start[v + 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def seen_profit(self, v: cython.int) -> cython.longlong:
        block, own = v >> BLOCK_BITS, self.centre >> BLOCK_BITS
        if own >= 0 and self.floor < 0 and (block == own or block & WAVE_MASK < own & WAVE_MASK):
            return self.tables.profit[v]
        return self.tables.base[v]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def enter(self, v: cython.int) -> cython.longlong:
        """Put ``v`` on the path, and return what more that makes it pay."""
        self.on_path[v], paid = True, self.paid
        if self.in_row(v):
            self.count(v, 1)
        return self.paid - paid

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leave(self, v: cython.int) -> cython.void:
        self.on_path[v] = False
        if self.in_row(v):
            self.count(v, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self, v: cython.int, sign: cython.int) -> cython.void:
        for at in range(self.tables.start[v], self.tables.start[v + 1]):
            row, divisor = self.tables.member[at, 0], self.tables.member[at, 2]
            before = self.tally[row]
            after = self.tally[row] = before + sign * self.tables.member[at, 1]
            if self.tables.member[at, 3]:
                self.owed += self.tables.toll[row] * (after % divisor - before % divisor)
            else:
                self.paid += self.tables.toll[row] * (after // divisor - before // divisor)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, gain: cython.longlong) -> cython.void:
        left, right = self.lengths[0], self.lengths[1]
        if self.centre < 0:
            self.best, self.marks = gain, 0
            for place in range(right + 1):
                self.marks |= self.tables.own_marks(self.trail[1, place])
        elif gain - self.owed > self.best:
            self.best = gain - self.owed
            self.limit = self.limit if self.best < self.enough else 0
            found = cython.address(self.tables.found[self.centre, 0])
            found[0] = left + 1 + right
            for place in range(left + 1):
                found[1 + left - place] = self.trail[0, place]
            for place in range(1, right + 1):
                found[1 + left + place] = self.trail[1, place]
