"""The graph H + C, whose components are stars of components of H (Lemma 8)."""

import numpy as np

from mpc5.approx.values.components import Components
from mpc5.approx.values.trunk import MAX_ANCHORS, Leg, Trunk
from mpc5.core.arrays import NONE, Ints, filled, frozen, where

SLOTS = 2 * MAX_ANCHORS
_BASE = len(Leg) + 1
_LEGS = [tuple(Leg(leg) for leg in divmod(code, _BASE) if leg) for code in range(_BASE**2)]


class Stars:
    """Which satellite hangs on which anchor. A star is named by its centre's component number.

    Attributes
    ----------
    entry, anchor
        For each satellite, the two ends of its rescue-edge. For other components, -1.
    held
        For each component, two slots per anchor, with the entries of its satellites or -1.
    """

    def __init__(self, components: Components, rescues: Ints) -> None:
        self.components = components
        entries, anchors = rescues.T
        satellites = components.component[entries]
        self.entry, self.anchor = filled(len(components)), filled(len(components))
        self.entry[satellites], self.anchor[satellites] = entries, anchors

        # The greater leg takes an anchor's first slot, so that equal shapes get equal codes.
        order = np.argsort(
            anchors.astype(np.int64) * _BASE - components.leg[entries], kind="stable"
        )
        entries, anchors = entries[order], anchors[order]
        slots = 2 * components.position[anchors] + (np.diff(anchors, prepend=NONE) == 0)
        self.held = filled((len(components), SLOTS))
        self.held[components.component[anchors], slots] = entries

    def rescues(self) -> Ints:
        """The cover C, as rows ``(entry, anchor)``."""
        return frozen(np.column_stack([self.entry, self.anchor])[self.entry >= 0])

    def home(self, vertex: int) -> int:
        """The component of H that holds ``vertex``."""
        return int(self.components.component[vertex])

    def is_satellite(self, component: int) -> bool:
        """Whether ``component`` hangs on an anchor."""
        return bool(self.entry[component] >= 0)

    def rescues_at(self, centre: int) -> list[tuple[int, int]]:
        """The ``(entry, anchor)`` rescue-edges of one star."""
        spine = self.components.spine(centre)
        held = enumerate(self.held[centre].tolist())
        return [(entry, spine[slot // 2]) for slot, entry in held if entry >= 0]

    def load(self, anchor: int) -> int:
        """The j for which ``anchor`` is a j-anchor."""
        return int(np.count_nonzero(self._slots(anchor) >= 0))

    def attach(self, entry: int, anchor: int) -> None:
        """Add a rescue-edge."""
        satellite, slots = self.home(entry), self._slots(anchor)
        self.entry[satellite], self.anchor[satellite] = entry, anchor
        slots[:] = sorted(
            [slots[0], entry], key=lambda v: self.components.leg[v] if v >= 0 else 0, reverse=True
        )

    def detach(self, satellite: int) -> tuple[int, int]:
        """Remove the rescue-edge of ``satellite``, and return it."""
        entry, anchor = int(self.entry[satellite]), int(self.anchor[satellite])
        self.entry[satellite] = self.anchor[satellite] = NONE
        slots = self._slots(anchor)
        slots[:] = slots[1] if slots[0] == entry else slots[0], NONE
        return entry, anchor

    def shapes(self) -> tuple[Ints, list[Trunk], Ints]:
        """The centres and lone 5-paths, the distinct trunks among them, and which one each has."""
        components = self.components
        occupied = np.zeros(len(components), bool)
        occupied[components.component[self.anchor[self.anchor >= 0]]] = True
        centres = where(occupied | (components.sizes == MAX_ANCHORS))
        legs = np.append(components.leg, 0)  # so that an empty slot, -1, reads as no leg
        codes = components.sizes[centres].astype(np.int64)
        for column in self.held[centres].T:
            codes = codes * _BASE + legs[column]
        distinct, shape = np.unique(codes, return_inverse=True)
        return centres, [_decode(code) for code in distinct.tolist()], shape.astype(np.int32)

    def _slots(self, anchor: int) -> Ints:
        first = 2 * self.components.position[anchor]
        return self.held[self.home(anchor), first : first + 2]


def _decode(code: int) -> Trunk:
    legs = []
    for _ in range(MAX_ANCHORS):
        code, pair = divmod(code, _BASE**2)
        legs.append(_LEGS[pair])
    return Trunk(tuple(reversed(legs))[:code])
