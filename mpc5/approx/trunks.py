"""Steps 5.1 and 6.2: turn paths in the shape of each trunk into paths in the graph."""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from mpc5.approx.stars import Stars
from mpc5.approx.values.components import Components
from mpc5.approx.values.trunk import MAX_ANCHORS, SATELLITE_SLOTS, Leg, Trunk
from mpc5.core.arrays import Ints, offsets_of, ranges
from mpc5.core.paths import Paths

# A satellite's vertices in the order in which `Trunk` numbers them. 0 is the entry; 1 to 4 are the
# spine, from the end nearer to the entry; 5 is a triangle's remaining vertex. The rest is padding.
_NUMBERING = np.zeros((len(Leg) + 1, SATELLITE_SLOTS), np.intp)
_NUMBERING[Leg.EDGE, :2] = 1, 2
_NUMBERING[Leg.STAR_LEAF, :3] = 0, 1, 2
_NUMBERING[Leg.TRIANGLE, :3] = 0, 2, 5
_NUMBERING[Leg.BISTAR_CENTRE, :4] = 2, 3, 4, 1
_NUMBERING[Leg.BISTAR_END, :4] = 1, 2, 3, 4
_NUMBERING[Leg.BISTAR_LEAF] = 0, 2, 3, 4, 1


def place(stars: Stars, paths_in: Callable[[Trunk], Sequence[Sequence[int]]]) -> Paths:
    """The paths that ``paths_in`` picks in each trunk. It is asked once for each shape."""
    centres, trunks, shape = stars.shapes()
    solutions = [paths_in(trunk) for trunk in trunks]
    patterns = Paths.from_lists(chain.from_iterable(solutions))
    counts = np.fromiter(map(len, solutions), np.int32)
    chosen = ranges(offsets_of(counts)[shape], counts[shape])
    lengths = patterns.lengths[chosen]
    numbers = patterns.vertices[ranges(patterns.offsets[chosen], lengths)]
    owners = np.repeat(np.repeat(centres, counts[shape]), lengths)
    return Paths(_vertices(stars, owners, numbers), offsets_of(lengths))


def two_anchor_paths(trunk: Trunk) -> list[list[int]]:
    """The path P_v of each 2-anchor (Notation 4)."""
    arms = map(trunk.longest_paths, range(len(trunk.legs)))
    return [[*arm[0][::-1], anchor, *arm[1]] for anchor, arm in enumerate(arms) if len(arm) == 2]


def _vertices(stars: Stars, centres: Ints, numbers: Ints) -> Ints:
    """The vertex that has each of the ``numbers`` in the trunk round the matching centre."""
    components = stars.components
    vertices = components.spines[centres, np.minimum(numbers, MAX_ANCHORS - 1)]
    outer = numbers >= MAX_ANCHORS
    slots, places = np.divmod(numbers[outer] - MAX_ANCHORS, SATELLITE_SLOTS)
    entries = stars.held[centres[outer], slots]
    vertices[outer] = _landmark(components, entries, _NUMBERING[components.leg[entries], places])
    return vertices


def _landmark(components: Components, entries: Ints, which: NDArray[np.intp]) -> Ints:
    """One vertex of each entry's satellite, chosen by the codes of `_NUMBERING`."""
    home, hubs = components.component[entries], components.hub[entries]
    sizes = components.sizes[home]
    near = np.where(hubs >= 0, hubs, entries)
    steps = np.clip(which - 1, 0, sizes - 1)
    backward = 2 * components.position[near] >= sizes
    on_spine = components.spines[home, np.where(backward, sizes - 1 - steps, steps)]
    remaining = np.where(hubs >= 0, hubs, components.apex[home])
    return np.where(which == 0, entries, np.where(which == 5, remaining, on_spine))
