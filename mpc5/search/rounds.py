"""The search proper: it splits the core into parts, and runs their rounds until each is proved."""

from collections.abc import Callable
from itertools import pairwise
from random import Random

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import offsets_of, ranges
from mpc5.core.paths import Paths
from mpc5.search.bound.lagrangian import LagrangianBound
from mpc5.search.bound.ledger import Ledger
from mpc5.search.part import Part, Setting
from mpc5.search.reduce.reduction import Reduction

_BUNDLE = 2000  # vertices: smaller components share a part, or its overhead would outweigh them
_SHED = 0.25  # the share of a part that is proved before it is worth rebuilding without that


class Search:
    """Improves and bounds the core of a reduction. A part that is proved costs nothing further."""

    def __init__(self, reduction: Reduction, setting: Setting, whole: bool, seed: int) -> None:
        self.reduction, self._setting = reduction, setting
        self.parts = _parts(reduction, setting, whole, Random(seed))
        self.rounds = 0

    @property
    def paths(self) -> Paths:
        """The best cover of the whole graph."""
        covers = (part.paths.renamed(part.names) for part in self.parts)
        return Paths.union([self.reduction.solved, *covers])

    @property
    def limit(self) -> int:
        """The best bound on the whole graph, in units."""
        return self.reduction.solved_units + sum(part.limit for part in self.parts)

    def run(self, report: Callable[[], bool], endless: bool) -> None:
        """Give each part its default rounds, or ``endless`` ones, while ``report`` says to."""
        while active := [
            part for part in self.parts if part.is_active and (endless or not part.has_had_its_due)
        ]:
            active.sort(key=lambda part: -part.instance.size)
            self._setting.tasks.map(Part.round, active)
            self.rounds += 1
            if not report():
                return
            if isinstance(self._setting.bounder, LagrangianBound):
                self.parts = [piece for part in self.parts for piece in _shed(part)]

    def prove(self, report: Callable[[], bool]) -> None:
        """Branch in every component that is still open, until all their trees are finished."""
        self.parts = [piece for part in self.parts for piece in _singles(part)]
        for part in self.parts:
            part.to_prove = True
        self.run(lambda: report() and any(part.is_proving for part in self.parts), endless=True)


def _parts(reduction: Reduction, setting: Setting, whole: bool, random: Random) -> list[Part]:
    """The components, with runs of small ones bundled."""
    core, offsets, start = reduction.core, reduction.offsets, reduction.start
    firsts, sizes = [0], np.diff(offsets).tolist()
    filled = 0
    for part, size in enumerate(sizes):
        if filled and filled + size > _BUNDLE:
            firsts.append(part)
            filled = 0
        filled += size
    # Sorted by their first vertices, the paths of each bundle are consecutive too.
    ranked = np.argsort(start.firsts, kind="stable")
    lengths, heads = start.lengths[ranked], start.firsts[ranked]
    vertices, places = start.vertices[ranges(start.offsets[ranked], lengths)], offsets_of(lengths)
    parts = []
    for first, last in pairwise([*firsts, len(sizes)] if sizes else []):
        low, high = int(offsets[first]), int(offsets[last])
        rows = core.graph.offsets[low : high + 1]
        targets = core.graph.targets[rows[0] : rows[-1]]
        graph = Adjacency(rows - rows[0], targets - low) if low else Adjacency(rows, targets)
        instance = core.on(graph, slice(low, high))
        span = places[
            np.searchsorted(heads, offsets[first]) : np.searchsorted(heads, offsets[last]) + 1
        ]
        paths = Paths(vertices[span[0] : span[-1]] - low, span - span[0])
        ledger = Ledger(instance, offsets[first : last + 1] - low, whole)
        parts.append(
            Part(ledger, reduction.names[low:high], paths, setting, random.getrandbits(64))
        )
    return parts


def _shed(part: Part) -> list[Part]:
    """``part``, or once enough of it is proved, that and the rest apart."""
    unproved = part.ledger.open
    proved = np.diff(part.ledger.offsets)[~unproved].sum()
    if not unproved.any() or proved < _SHED * part.instance.order:
        return [part]
    return [part.split(~unproved), part.split(unproved)]


def _singles(part: Part) -> list[Part]:
    """``part``, with each component that is not proved as a part of its own."""
    unproved = part.ledger.open
    if len(unproved) == 1 or not part.is_open:
        return [part]
    singles = [np.arange(len(unproved)) == index for index in np.flatnonzero(unproved)]
    return [part.split(chosen) for chosen in [*singles, ~unproved] if chosen.any()]
