"""Heavy vertices that lie on no path. Left in, they would make the unit too coarse for the rest."""

from itertools import count

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, filled, where
from mpc5.core.paths import Paths
from mpc5.core.problem import Problem

_HEAVY = 16  # times the value of a known cover; lighter vertices cost at most four bits
_STEPS = 100_000  # for all vertices together. One that is not settled by then stays.


def barren_vertices(graph: Adjacency, problem: Problem, paths: Paths) -> Ints:
    """The heaviest vertices, down to the first that may lie on a path of the least order."""
    if problem.weights is None or problem.is_whole:
        return filled(0)
    heavy = where(problem.weights > _HEAVY * problem.value(paths))
    heavy = heavy[np.argsort(-problem.weights[heavy], kind="stable")]
    steps = count()

    def grows(path: list[int], turned: bool) -> bool:
        if len(path) == problem.min_order:
            return True
        for v in graph.neighbours(path[-1])[:_STEPS].tolist():
            if next(steps) >= _STEPS or (v not in path and grows([*path, v], turned)):
                return True
        return not turned and len(path) > 1 and grows(path[::-1], True)

    for index, v in enumerate(heavy[:_STEPS].tolist()):
        if next(steps) >= _STEPS or grows([v], False):
            return heavy[:index]
    return heavy[:_STEPS]
