"""A first cover of any problem."""

import numpy as np

from mpc5.core.paths import Paths
from mpc5.search.allowance import Allowance
from mpc5.search.improve._forest import Forest
from mpc5.search.improve._walk import Walker
from mpc5.search.instance import Instance
from mpc5.search.links import to_links, to_paths


def first_cover(instance: Instance, allowance: Allowance) -> Paths:
    """Long greedy walks, extended to a spanning forest that is then covered optimally."""
    graph, seed = instance.graph, allowance.seed
    allowance.check()
    starts = np.argsort(graph.degrees, kind="stable").astype(np.int32)
    walks = Paths(*Walker(graph.offsets, graph.targets, seed).run(starts))
    allowance.check()
    links = to_links(graph.order, walks)
    Forest(graph.edges(), instance.units, instance.problem, seed).solve(links)
    return to_paths(links)
