"""Step 2.3: from any maximum-weight cover to the stars of Lemma 8."""

import numpy as np

from mpc5.approx.values.rescue import RescueProblem
from mpc5.core.arrays import Ints, Mask, frozen


def prune(problem: RescueProblem, cover: Ints) -> Ints:
    """Drop the edges that rescue nothing of their own, and give the rest as ``(entry, anchor)``."""
    ends = problem.component[cover]
    weights = problem.weights[ends]
    degree = np.bincount(ends.ravel(), minlength=len(problem.weights))

    def depends() -> Mask:
        """For each end of each edge, whether it is a bad component with no other edge."""
        alone: Mask = degree[ends] == 1
        return alone & (weights > 0)

    # Degrees only fall, so an edge that is needed when its turn comes stays needed.
    keep = np.ones(len(cover), bool)
    for edge in np.flatnonzero(~depends().any(axis=1)).tolist():
        if (degree[ends[edge][weights[edge] > 0]] > 1).all():
            keep[edge] = False
            degree[ends[edge]] -= 1

    return frozen(np.where(depends()[:, :1], cover, cover[:, ::-1])[keep])
