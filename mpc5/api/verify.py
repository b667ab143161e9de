"""The check of any cover."""

from typing import overload

from mpc5.api.labelled import Labelled
from mpc5.api.limits import MAX_ORDER, MIN_ORDER, AnyCover
from mpc5.api.weights import Weight, problem_of
from mpc5.core.cover import paths_of


@overload
def verify(
    graph: object, paths: AnyCover, min_order: int = ..., max_order: int | None = ...
) -> int: ...
@overload
def verify(
    graph: object,
    paths: AnyCover,
    min_order: int = ...,
    max_order: int | None = ...,
    *,
    weight: Weight,
) -> float: ...
def verify(
    graph: object,
    paths: AnyCover,
    min_order: int = MIN_ORDER,
    max_order: int | None = MAX_ORDER,
    *,
    weight: Weight = None,
) -> float:
    """Check that ``paths`` are disjoint paths in ``graph``, each of an order within the limits.

    Parameters
    ----------
    graph, min_order, max_order, weight
        As for `solve`. A limit that is left out is the cover's own, if it has one.
    paths
        A `Cover`, what `read_cover` returns, or any iterable of paths.

    Returns
    -------
    int or float
        The number of vertices covered, or with ``weight`` their total weight.

    Raises
    ------
    InvalidCover
        With the first fault found, and its path, counted from 1.

    Examples
    --------
    >>> verify([(1, 2), (2, 3), (3, 4), (4, 5)], [[5, 4, 3, 2, 1]])
    5
    >>> verify([(1, 2), (2, 3)], [[1, 2]], min_order=2, weight={1: 0.5, 2: 2, 3: 4})
    2.5
    >>> verify([(1, 2), (2, 3), (3, 4), (4, 5)], [[1, 2, 3, 5, 4]])
    Traceback (most recent call last):
    mpc5.core.errors.InvalidCover: path 1 (1, 2, 3, 5, 4) steps from 3 to 5, which is not an edge
    """
    labelled = Labelled.of(graph)
    problem = problem_of(labelled, min_order, max_order, weight, cover=paths)
    return problem.value(labelled.number_paths(paths_of(paths), problem))
