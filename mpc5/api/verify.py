"""The check of any cover."""

from collections.abc import Hashable, Iterable

from mpc5.api.labelled import Labelled
from mpc5.core.cover import Cover, paths_of
from mpc5.core.problem import Problem


def verify(graph: object, paths: Cover | Iterable[Iterable[Hashable]]) -> int:
    """Check that ``paths`` are disjoint paths of five or more vertices in ``graph``.

    Returns
    -------
    int
        The number of vertices covered.

    Raises
    ------
    InvalidCover
        With the first fault found, and its path, counted from 1.

    Examples
    --------
    >>> verify([(1, 2), (2, 3), (3, 4), (4, 5)], [[5, 4, 3, 2, 1]])
    5
    >>> verify([(1, 2), (2, 3), (3, 4), (4, 5)], [[1, 2, 3, 5, 4]])
    Traceback (most recent call last):
    mpc5.core.errors.InvalidCover: path 1 (1, 2, 3, 5, 4) steps from 3 to 5, which is not an edge
    """
    return Labelled.of(graph).number_paths(paths_of(paths), Problem()).covered
