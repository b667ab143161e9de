"""The default trunk optimizer."""

from mpc5.approx.values.trunk import Trunk
from mpc5.core.problem import PAPER_ORDER


class SpineOptimizer:
    """Splits the spine into intervals by dynamic programming.

    A satellite holds no 5-path, so every path uses an interval of the spine: one anchor with both
    of its legs, or several anchors with the longer leg at each end.
    """

    def optimize(self, trunk: Trunk) -> list[list[int]]:
        arms = [
            [*sorted(trunk.longest_paths(anchor), key=len, reverse=True), [], []]
            for anchor in range(len(trunk.legs))
        ]
        # best[i] is the most that the first i anchors and their legs can cover, and how.
        best: list[tuple[int, list[list[int]]]] = [(0, [])]
        for last, arm in enumerate(arms):
            best.append(best[-1])
            for first in range(last + 1):
                head, tail = arms[first][0], arm[1 if first == last else 0]
                order = len(head) + last - first + 1 + len(tail)
                covered, paths = best[first]
                if order >= PAPER_ORDER and covered + order > best[-1][0]:
                    path = [*head[::-1], *range(first, last + 1), *tail]
                    best[-1] = covered + order, [*paths, path]
        return best[-1][1]
