# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: share out stages of work that are far too short to be handed round in Python."""

import cython
import numpy as np
from cython.cimports.mpc5.core._atomic import claim, count, give_way, read

from mpc5.core.arrays import Ints

BEGUN = cython.declare(cython.int, 16)  # the places of the counters of legs
ENDED = cython.declare(cython.int, 48)
PAUSE = cython.declare(cython.int, 1 << 17)  # items between looks at the clock
SPINS = cython.declare(cython.int, 2000)  # after so many, a waiting thread lets others run
LONGEST = cython.declare(cython.int, 32)  # grains in a leg


@cython.cclass
class Relay:
    """Stages that follow one another, each of items that can be done in any order.

    A *leg* is a range of one stage's items. Any thread may take the next one, once all earlier
    stages have ended. So threads can join and leave as they like, and none is waited for unless
    it is in the middle of a leg.
    """

    def __init__(self, sizes: Ints, grains: Ints) -> None:
        """A stage whose grain is zero is done in order, as one leg."""
        self.size, self.grain, self.first = sizes, grains, np.zeros(len(sizes) + 1, np.int32)

    @property
    def serial_share(self) -> float:
        """The share of the items that must be done one after the other, whatever the threads."""
        sizes, grains = np.asarray(self.size), np.asarray(self.grain)
        legs = np.where(grains > 0, sizes // np.maximum(grains, 1), 1)
        return float((sizes / np.maximum(legs, 1)).sum() / max(sizes.sum(), 1))

    def divide(self, threads: cython.int) -> int:
        """Cut the stages into legs, and return how many of these threads can be kept busy."""
        widest: cython.int = 1
        for stage in range(self.size.shape[0]):
            most: cython.int = self.size[stage] // self.grain[stage] if self.grain[stage] else 1
            legs: cython.int = max(1, min(most, threads * (1 + most // LONGEST // threads)))
            self.first[stage + 1], widest = self.first[stage] + legs, max(widest, legs)
        return min(widest, threads)

    def run(self) -> bool:
        """Take legs for a while, and say whether any are left."""
        last: cython.int = self.first[self.size.shape[0]]
        stage: cython.int = 0
        spent: cython.longlong = 0
        spins: cython.int = 0
        with cython.nogil:
            while spent < PAUSE:
                number: cython.int = read(cython.address(self.counter[BEGUN]))
                if number == last:
                    break
                while self.first[stage + 1] <= number:
                    stage += 1
                if read(cython.address(self.counter[ENDED])) < self.first[stage]:
                    spins += 1
                    if spins > SPINS:
                        give_way()
                        spent += 16
                elif claim(cython.address(self.counter[BEGUN]), number):
                    size: cython.longlong = self.size[stage]
                    legs: cython.int = self.first[stage + 1] - self.first[stage]
                    number -= self.first[stage]
                    self.leg(stage, size * number // legs, size * (number + 1) // legs)
                    count(cython.address(self.counter[ENDED]))
                    spent, spins = spent + size // legs, 0
        return spent >= PAUSE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leg(self, stage: cython.int, start: cython.int, stop: cython.int) -> cython.void:
        """Do these items of a stage."""
