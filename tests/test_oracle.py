from itertools import combinations

import pytest

from tests import oracle
from tests.graphs import path


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        (path(4), 0),
        (path(13), 13),
        (list(combinations(range(6), 2)), 6),
        ([(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6)], 5),  # a spider has one path
        ([(hub, leaf) for hub in "abc" for leaf in range(9)], 7),
    ],
)
def test_known_optima(edges, expected):
    assert oracle.optimum(edges) == expected


@pytest.mark.parametrize("paths", [[[0, 1, 2, 3]], [[0, 1, 2, 3, 5]], [[0, 1, 2, 3, 2]]])
def test_rejects_what_is_no_cover(paths):
    with pytest.raises(AssertionError):
        oracle.covered(path(6), paths)
