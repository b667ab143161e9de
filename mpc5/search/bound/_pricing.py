# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: make any prices a valid bound, and find the paths that they underprice.

Prices are integers, in units of 1 / `SCALE` of a vertex, so nothing here is rounded. A vertex's
profit is one vertex less its price. A path is a centre and two arms of two to four vertices.
"""

from collections.abc import Callable

import cython
import numpy as np

from mpc5.core.arrays import Ints, filled, records

SCALE = 1 << 20
IMPOSSIBLE = cython.declare(cython.int, -(1 << 28))

# The profit of the best walk that starts at a vertex and never steps straight back, that walk's
# second vertex, and the profit of the best walk that does not go there.
Walks = cython.struct(best=cython.int, via=cython.int, second=cython.int)
# A neighbour, and the most that an arm can gain by going on to it.
Option = cython.struct(gain=cython.int, vertex=cython.int)


@cython.final
@cython.cclass
class Pricing:
    """Searches the paths round each centre depth-first, pruned by the profits of walks."""

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    profit: cython.int[::1]
    # These three are indexed first by the place on an arm, where the centre has place 0.
    walks: Walks[:, ::1]
    options: Option[:, ::1]  # by arc; a vertex's options are sorted when they are first needed
    is_sorted: cython.uchar[:, ::1]
    on_path: cython.uchar[::1]
    arms: cython.int[:, ::1]
    lengths: cython.int[2]
    columns: cython.int[:, ::1]
    found: cython.int
    best: cython.int  # the most that a path round this centre has been seen to gain
    banked: cython.int  # the profit of the centre, and of the first arm once that is fixed
    rival: cython.int  # a limit on the second arm, given where the first one starts
    limit: cython.longlong
    steps = cython.declare(cython.longlong, visibility="readonly")

    def __init__(self, offsets: Ints, targets: Ints) -> None:
        order = len(offsets) - 1
        self.offsets, self.targets = offsets, targets
        self.walks = records(5 * order, cython.sizeof(Walks)).reshape(5, order)
        self.options = records(4 * len(targets), cython.sizeof(Option)).reshape(4, len(targets))
        self.is_sorted, self.on_path = np.zeros((4, order), np.uint8), np.zeros(order, np.uint8)
        self.arms, self.columns = filled((2, 5)), filled((order, 11))

    def repair(
        self, profit: Ints, patience: cython.int, expired: Callable[[], bool]
    ) -> Ints | None:
        """Lower ``profit`` in place until no path gains, and return some paths that did.

        A row has a path's order, its vertices, and in the last place its gain. A search round one
        centre that takes over ``patience`` steps is replaced by an estimate on the safe side.
        Returns None, with the profits of no use, once ``expired`` says so.
        """
        self.profit = profit
        self.found = self.steps = 0
        order: cython.int = self.profit.shape[0]
        for place in range(4, -2, -1):  # the five tables of walks, then the centres
            v: cython.int = 0
            while v < order:
                if expired():
                    return None
                pause = self.steps + (1 << 19)
                with cython.nogil:
                    while v < order and self.steps < pause:
                        if place >= 0:
                            self.tabulate(place, v)
                        else:
                            self.settle(v, patience)
                        v += 1
        return self.columns.base[: self.found]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tabulate(self, place: cython.int, v: cython.int) -> cython.void:
        best: cython.int = IMPOSSIBLE
        second: cython.int = IMPOSSIBLE
        via: cython.int = -1
        if place < 4:
            self.is_sorted[place, v] = False
            for arc in range(self.offsets[v], self.offsets[v + 1]):
                w = self.targets[arc]
                onward = cython.address(self.walks[place + 1, w])
                gain = onward.second if onward.via == v else onward.best
                self.options[place, arc].gain, self.options[place, arc].vertex = gain, w
                second = max(second, min(gain, best))
                via = w if gain > best else via
                best = max(best, gain)
            self.steps += 1 + (self.offsets[v + 1] - self.offsets[v]) // 2
        stop: cython.int = 0 if place >= 2 else IMPOSSIBLE
        self.walks[place, v].best = self.profit[v] + max(best, stop)
        self.walks[place, v].second = self.profit[v] + max(second, stop)
        self.walks[place, v].via = via

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle(self, centre: cython.int, patience: cython.int) -> cython.void:
        """Charge the centre for the best path round it. Walks stay upper limits as profits fall."""
        self.steps += 1
        walk = self.walks[0, centre].best + self.walks[0, centre].second - self.profit[centre]
        if walk <= 0:
            return
        self.best, self.banked = 0, self.profit[centre]
        self.arms[0, 0] = self.arms[1, 0] = centre
        self.columns[self.found, 0] = 0
        self.on_path[centre] = True
        # Near ties can be too many to try. Conceding a part of the walk's gain prunes them.
        for shift in range(4, -1, -2):
            self.limit, self.rival = self.steps + patience, -IMPOSSIBLE
            self.extend(0, 0, 0)
            if self.steps <= self.limit:
                break
            self.best += (walk - self.best) >> shift
        self.on_path[centre] = False
        self.found += self.columns[self.found, 0] > 0
        self.profit[centre] -= self.best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def extend(self, arm: cython.int, place: cython.int, gain: cython.int) -> cython.void:
        """Try every way to go on with an arm that has reached ``place`` and earned ``gain``."""
        if place >= 2 and self.promises(arm, gain):
            self.lengths[arm] = place
            if arm:
                self.record(self.banked + gain)
            else:
                self.banked += gain
                self.extend(1, 0, 0)
                self.banked -= gain
        if place == 4:
            return
        v = self.arms[arm, place]
        self.sort(place, v)
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            self.steps += 1
            option = self.options[place, arc]
            if self.steps > self.limit or not self.promises(arm, gain + option.gain):
                return
            if self.on_path[option.vertex]:
                continue
            if arm == 0 and place == 0:
                walks = self.walks[0, v]
                self.rival = (
                    walks.second if walks.via == option.vertex else walks.best
                ) - self.profit[v]
            self.arms[arm, place + 1] = option.vertex
            self.on_path[option.vertex] = True
            self.extend(arm, place + 1, gain + self.profit[option.vertex])
            self.on_path[option.vertex] = False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def promises(self, arm: cython.int, gain: cython.int) -> cython.bint:
        """Whether an arm that earns ``gain`` could beat the best path. The better arm is first."""
        return self.banked + gain + (0 if arm else min(gain, self.rival)) > self.best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sort(self, place: cython.int, v: cython.int) -> cython.void:
        """Put the best options first, by Shell's method."""
        if self.is_sorted[place, v]:
            return
        self.is_sorted[place, v] = True
        start, stop = self.offsets[v], self.offsets[v + 1]
        gap = stop - start
        while gap > 1:
            gap = gap // 3 + 1 if gap > 12 else 1
            for arc in range(start + gap, stop):
                option, hole = self.options[place, arc], arc
                while hole - gap >= start and self.options[place, hole - gap].gain < option.gain:
                    self.options[place, hole] = self.options[place, hole - gap]
                    hole -= gap
                self.options[place, hole] = option

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, gain: cython.int) -> cython.void:
        self.best = self.columns[self.found, 10] = gain
        left, right = self.lengths[0], self.lengths[1]
        self.columns[self.found, 0] = left + 1 + right
        for place in range(left + 1):
            self.columns[self.found, 1 + left - place] = self.arms[0, place]
        for place in range(1, right + 1):
            self.columns[self.found, 1 + left + place] = self.arms[1, place]
