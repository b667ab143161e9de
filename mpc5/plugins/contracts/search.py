"""The contracts of the improver and the bound."""

import operator
from typing import Any

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import frozen, indices
from mpc5.core.budget import Bound
from mpc5.core.paths import Paths, check_cover
from mpc5.core.problem import Problem
from mpc5.plugins.contracts.expect import expect, expect_type


def improvement(result: Any, graph: Adjacency, start: Paths) -> Paths | None:
    """None, or a cover no smaller than ``start``."""
    if result is None:
        return None
    expect_type(result, Paths)
    paths = Paths.from_lists(result)
    indices(paths.vertices, "the vertices", graph.order)
    check_cover(graph, paths, Problem())
    expect(
        paths.covered >= start.covered, f"{start.covered} covered vertices became {paths.covered}"
    )
    return paths


def bound(result: Any, graph: Adjacency, paths: Paths) -> Bound:
    """A bound that the known cover does not refute. Its proof is the strategy's own affair."""
    expect_type(result, Bound)
    value = operator.index(result.value)
    expect(value >= paths.covered, f"the bound is {value}, and a cover of {paths.covered} exists")
    if result.guide is None:
        return Bound(value)
    guide = indices(result.guide, "the guide", graph.order, columns=2).copy()
    expect(graph.has_edges(guide).all(), "the guide has a pair that is not an edge")
    return Bound(value, frozen(guide))
