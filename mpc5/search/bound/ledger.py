"""Each connected component's value, its bound, and the proof of that bound."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from mpc5.core.arrays import Floats, Ints, Longs, Mask
from mpc5.core.paths import Paths
from mpc5.core.progress import TOLERANCE
from mpc5.search.bound.pricing import Prices
from mpc5.search.instance import Instance

_LARGEST = 1 << 62  # prices that total more might overflow, and are more than all the weight


@dataclass(eq=False)
class Ledger:
    """For a graph whose components are the ranges between ``offsets``. All figures are in units."""

    instance: Instance
    offsets: Ints
    exact: bool  # whether a component is open until its bound is met exactly
    values: Longs = field(init=False)
    totals: Longs = field(init=False)  # the least sum of valid prices so far
    grains: Longs = field(init=False)  # every cover's value is a multiple of this
    proofs: list[Prices | None] = field(init=False)  # None stands for prices equal to the weights

    def __post_init__(self) -> None:
        units, starts = self.instance.units, self.offsets[:-1]
        self.values, self.totals = np.zeros(len(starts), np.int64), np.add.reduceat(units, starts)
        self.proofs = [None] * len(starts)
        self.grains = np.gcd.reduceat(units, starts)
        if self.instance.least == self.instance.most:
            differences = units - np.repeat(units[starts], np.diff(self.offsets))
            equal = self.instance.least * units[starts]
            self.grains = np.gcd(equal, np.gcd.reduceat(differences, starts))
        self.grains = np.maximum(self.grains, 1)

    @property
    def limits(self) -> Longs:
        """The bound of each component."""
        return self.totals // self.grains * self.grains

    @property
    def open(self) -> Mask:
        """Which components may have a better cover."""
        return self.limits - self.values > self.tolerance(self.values)

    @property
    def gap(self) -> float:
        """What the sums of prices exceed the covers by, in the open components."""
        return float((self.totals - self.values)[self.open].sum())

    @property
    def lowest(self) -> int:
        """The sum of all the least sums of prices."""
        return int(self.totals.sum())

    def tolerance(self, value: Longs | int) -> Floats | float:
        """How far a bound may lie above ``value`` and count as met."""
        return np.multiply(value, 0 if self.exact else TOLERANCE / 2, dtype=np.float64)

    def cover(self, paths: Paths) -> None:
        """Take the values of a cover."""
        if len(self.values) == 1:
            self.values = np.array([self.instance.value(paths)])
            return
        taken = np.zeros_like(self.instance.units)
        taken[paths.vertices] = self.instance.units[paths.vertices]
        self.values = np.add.reduceat(taken, self.offsets[:-1])

    def enter(self, prices: Prices) -> None:
        """Keep valid prices for each component in which they are the lowest so far."""
        terms, starts = prices.by_vertex(), self.offsets[:-1]
        rough = prices.vertices.sum(dtype=float) + prices.tolls.astype(float) @ prices.rows.limits
        if rough < _LARGEST:
            totals = np.add.reduceat(terms, starts)
            for part in np.flatnonzero(totals < self.totals).tolist():
                self.totals[part], self.proofs[part] = totals[part], prices

    def vertices(self, chosen: Mask) -> Ints:
        """The vertices of the ``chosen`` components."""
        return np.flatnonzero(np.repeat(chosen, np.diff(self.offsets))).astype(np.int32)

    def proof(self, part: int) -> Prices | None:
        """The proof of one component's bound, numbered from its first vertex."""
        vertices = np.arange(self.offsets[part], self.offsets[part + 1], dtype=np.int32)
        prices = self.proofs[part]
        return prices and prices.on(vertices)

    def on(self, chosen: Mask, instance: Instance) -> Ledger:
        """The entries of the ``chosen`` components, whose subgraph is ``instance``."""
        offsets = np.append(0, np.cumsum(np.diff(self.offsets)[chosen])).astype(np.int32)
        ledger, vertices = Ledger(instance, offsets, self.exact), self.vertices(chosen)
        ledger.values, ledger.totals = self.values[chosen], self.totals[chosen]
        proofs = [self.proofs[part] for part in np.flatnonzero(chosen).tolist()]
        moved = {prices: prices and prices.on(vertices) for prices in set(proofs)}
        ledger.proofs = [moved[prices] for prices in proofs]
        return ledger
