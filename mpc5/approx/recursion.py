"""The choice between Steps 5 and 6, and the smaller graph of Step 6."""

import numpy as np

from mpc5.approx.operations import Operations
from mpc5.core.arrays import Ints, where


def should_recurse(operations: Operations, critical: list[int]) -> bool:
    """Whether Step 6 applies, given the ``critical`` satellites, once no operation does."""
    if not critical:
        return False
    stars = operations.stars
    # By Lemma 26, a 1-anchor that a critical satellite still touches is responsible.
    touched = {target for satellite in critical for _, target in operations.exits(satellite)}
    responsible = sum(stars.load(anchor) == 1 for anchor in touched)
    two_anchors = int(np.count_nonzero(stars.held[:, 1::2] >= 0))
    return not exceeds_threshold(two_anchors + responsible, len(critical) // 2)


def exceeds_threshold(blocking: int, critical: int) -> bool:
    """Whether |R| / |R_c| > 7r / 9, in integers: r is the positive root of 35x² - 52x - 90."""
    a, b = 9 * blocking, 7 * critical
    return 35 * a * a - 52 * a * b - 90 * b * b > 0


def remaining_vertices(operations: Operations, critical: list[int]) -> Ints:
    """The vertices of G_c: all but the ``critical`` satellites and their anchors."""
    stars = operations.stars
    removed = np.isin(stars.components.component, critical)
    removed[stars.anchor[critical]] = True
    return where(~removed)
