"""Critical satellites, responsible anchors, and Operations 1 to 3 (Sections 3.3 and 3.4)."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mpc5.approx.stars import Stars
from mpc5.approx.values.components import Components
from mpc5.approx.values.rescue import Schedule
from mpc5.approx.values.trunk import Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, where


@dataclass(frozen=True)
class Move:
    """An operation, by its number, that moves a critical satellite to the edge {entry, target}."""

    operation: int
    entry: int
    target: int


class Operations:
    """The rules for changing H + C. Which move to make when is a scheduler's choice."""

    def __init__(
        self,
        graph: Adjacency,
        components: Components,
        rescues: Ints,
        optimum: Callable[[Trunk], int],
    ) -> None:
        self.stars = Stars(components, rescues)
        self._graph, self._components, self._optimum = graph, components, optimum
        self._counts = [0, 0, 0]

    def result(self) -> Schedule:
        """The cover as it stands, and the operations that led to it."""
        first, second, third = self._counts
        return Schedule(self.stars.rescues(), (first, second, third))

    def critical_satellites(self) -> list[int]:
        """The critical satellites of all stars (Definition 10)."""
        centres, trunks, shape = self.stars.shapes()
        critical = np.array([self.is_critical(trunk) for trunk in trunks], bool)
        return [s for centre in centres[critical[shape]].tolist() for s in self.critical_at(centre)]

    def critical_at(self, centre: int) -> list[int]:
        """The critical satellites of one star."""
        rescues = self.stars.rescues_at(centre)
        if not self.is_critical(self._components.trunk(centre, rescues)):
            return []
        return [self.stars.home(entry) for entry, anchor in rescues if self.stars.load(anchor) == 2]

    def is_critical(self, trunk: Trunk) -> bool:
        """Whether a component with this trunk is critical."""
        return trunk.is_critical(self._optimum(trunk))

    def exits(self, satellite: int) -> Iterator[tuple[int, int]]:
        """The edges of the graph that leave ``satellite``, each from its end inside."""
        for entry in self._components.spine(satellite) + self._leaves[satellite]:
            for target in self._graph.neighbours(entry).tolist():
                if self.stars.home(target) != satellite:
                    yield entry, target

    def move(self, entry: int, target: int) -> Move | None:
        """The operation that applies to an exit of a critical satellite, if one does."""
        stars = self.stars
        home = stars.home(target)
        if stars.is_satellite(home):
            centre = stars.home(stars.anchor[home])
            swap = self._components.weights[centre] > 0 and len(stars.rescues_at(centre)) == 1
            return Move(2 if swap else 3, entry, target)
        load = stars.load(target)
        if load == 0 or (load == 1 and not self._is_responsible(entry, target)):
            return Move(1, entry, target)
        return None

    def apply(self, move: Move) -> set[int]:
        """Make the move, and return the centres of the stars that it changed or made."""
        stars = self.stars
        home = stars.home(move.target)
        _, anchor = stars.detach(stars.home(move.entry))
        changed = {stars.home(anchor), home}
        if move.operation != 1:
            entry, anchor = stars.detach(home)
            if move.operation == 2:
                stars.attach(anchor, entry)  # the old centre now hangs on its satellite
            else:
                changed.add(stars.home(anchor))
        stars.attach(move.entry, move.target)
        self._counts[move.operation - 1] += 1
        return changed

    def _is_responsible(self, entry: int, anchor: int) -> bool:
        """Whether a satellite arriving by this edge makes the star critical (Definition 12)."""
        centre, satellite = self.stars.home(anchor), self.stars.home(entry)
        staying = [e for e in self.stars.rescues_at(centre) if self.stars.home(e[0]) != satellite]
        return self.is_critical(self._components.trunk(centre, [*staying, (entry, anchor)]))

    @cached_property
    def _leaves(self) -> dict[int, list[int]]:
        """For each component, those of its unmatched vertices that may have an exit."""
        vertices = where((self._components.hub >= 0) & (self._graph.degrees > 1))
        leaves = defaultdict(list)
        for home, v in zip(
            self._components.component[vertices].tolist(), vertices.tolist(), strict=True
        ):
            leaves[home].append(v)
        return leaves
