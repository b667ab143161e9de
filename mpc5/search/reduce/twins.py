"""Twins: vertices with the same neighbours, of which a cover has room for only so many."""

import numpy as np

from mpc5.core.arrays import Ints, where
from mpc5.core.paths import Paths
from mpc5.search.instance import Instance
from mpc5.search.reduce import _twins


def spare_twins(instance: Instance, paths: Paths) -> tuple[Ints, Paths]:
    """The lightest twins, for which no cover has room, and ``paths`` moved off them.

    A path that takes j of the d common neighbours takes at most j + 1 twins. It takes that many
    only by alternating, when its 2j + 1 vertices must reach the least order.
    """
    graph = instance.graph
    family = _twins.twins(graph.offsets, graph.targets)
    room = graph.degrees + graph.degrees // (instance.least // 2)
    crowded = where(np.bincount(family)[family] > room)
    crowded = crowded[np.lexsort((-instance.units[crowded], family[crowded]))]
    rank = np.arange(len(crowded)) - np.searchsorted(family[crowded], family[crowded])

    unused = np.ones(graph.order, bool)
    unused[paths.vertices] = False
    names = np.arange(graph.order, dtype=np.int32)
    names[crowded[np.argsort(2 * family[crowded] + unused[crowded], kind="stable")]] = crowded
    return crowded[rank >= room[crowded]], paths.renamed(names)
