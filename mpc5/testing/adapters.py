"""Hold an adapter to its contract."""

from collections.abc import Callable

import numpy as np

from mpc5.api.labelled import Labelled
from mpc5.core.adjacency import Adjacency
from mpc5.core.errors import Mpc5Error
from mpc5.core.graph import Graph
from mpc5.protocols import Adapter
from mpc5.testing import samples


def check_adapter(
    adapter: Adapter,
    build: Callable[[int, list[tuple[int, int]]], object],
    *,
    cases: int = 30,
    seed: int = 0,
) -> None:
    """Check that ``adapter`` reports the vertices and edges of its graphs, and declines others.

    Parameters
    ----------
    adapter
        The object to check.
    build
        ``build(order, edges)`` makes a graph of the adapter's kind from pairs of numbers below
        ``order``. The adapter must list its vertices in that order, under any labels.
    cases, seed
        How many random graphs to try, and which.
    """
    if adapter.adapt(object()) is not None:
        raise AssertionError("the adapter must return None for an object that is not of its kind")
    for expected in samples.graphs(cases, seed):
        edges = [(u, v) for u, v in expected.edges().tolist()]
        graph = build(expected.order, edges)
        # Twice, since an adapter that consumed or changed the graph would fail the second time.
        if fault := _fault(adapter.adapt(graph), expected) or _fault(
            adapter.adapt(graph), expected
        ):
            raise AssertionError(f"{fault}\ninput: build({expected.order}, {edges})")


def _fault(adapted: object, expected: Adjacency) -> str | None:
    if not isinstance(adapted, Graph):
        return f"the adapter returned {adapted!r}, which has no labels and edges"
    try:
        found = Labelled.of(adapted).adjacency
    except Mpc5Error as error:
        return str(error)
    if found.order != expected.order:
        return f"the adapter reports {found.order} vertices, not {expected.order}"
    if not np.array_equal(found.edges(), expected.edges()):
        return f"the adapter reports other edges: {found.edges().tolist()}"
    return None
