"""A first cover of any problem."""

import numpy as np

from mpc5.core.arrays import positions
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
    return forest_cover(instance, walks, seed)


def forest_cover(instance: Instance, paths: Paths, seed: int) -> Paths:
    """The best cover of a random spanning forest that contains these paths, of any lengths."""
    order, edges, units = instance.order, instance.graph.edges(), instance.units
    names = np.arange(order, dtype=np.int32)
    if instance.is_large:  # numbered along the paths, the forest is folded with few cache misses
        names = np.append(paths.vertices, np.delete(names, paths.vertices))
        numbers = positions(names, order)
        edges, units, paths = numbers[edges], units[names], paths.renamed(numbers)
    links = to_links(order, paths)
    Forest(edges, units, instance.problem, seed).solve(links)
    return to_paths(links).renamed(names)
