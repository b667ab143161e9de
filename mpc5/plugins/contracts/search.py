"""The contracts of the improver and the bound."""

import math
import operator
from numbers import Real
from typing import Any

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import frozen, indices
from mpc5.core.budget import Bound
from mpc5.core.paths import Paths, check_cover
from mpc5.core.problem import Problem
from mpc5.plugins.contracts.expect import expect, expect_type

_ROUNDING = 1e-9  # what a strategy's sums of fractional weights may be off by, as a share


def improvement(result: Any, graph: Adjacency, start: Paths, problem: Problem) -> Paths | None:
    """None, or a cover no worse than ``start``."""
    if result is None:
        return None
    expect_type(result, Paths)
    paths = Paths.from_lists(result)
    indices(paths.vertices, "the vertices", graph.order)
    check_cover(graph, paths, problem)
    before, after = problem.value(start), problem.value(paths)
    what = "covered vertices" if problem.weights is None else "of covered weight"
    expect(
        after >= before * (1 if problem.is_whole else 1 - _ROUNDING),
        f"{before} {what} became {after}",
    )
    return paths


def bound(result: Any, graph: Adjacency, paths: Paths, problem: Problem) -> Bound:
    """A bound that the known cover does not refute. Its proof is the strategy's own affair."""
    expect_type(result, Bound)
    value, known = result.value, problem.value(paths)
    expect(isinstance(value, Real), f"the bound is {value!r:.40}, which is not a number")
    value = operator.index(value) if problem.weights is None else value
    expect(math.isfinite(value), f"the bound is {value}")
    value *= 1 if problem.is_whole else 1 + _ROUNDING
    expect(value >= known, f"the bound is {result.value}, and a cover of {known} exists")
    if result.guide is None:
        return Bound(value)
    guide = indices(result.guide, "the guide", graph.order, columns=2).copy()
    expect(graph.has_edges(guide).all(), "the guide has a pair that is not an edge")
    return Bound(value, frozen(guide))
