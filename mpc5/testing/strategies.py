"""Run a strategy alone on seeded inputs, and hold it to the contract of its phase."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import cloudpickle

from mpc5.approx.exhaustive import best_paths
from mpc5.approx.values.rescue import RescueProblem
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import filled, frozen
from mpc5.core.budget import Budget
from mpc5.core.errors import InputError, StrategyError
from mpc5.core.stopwatch import Stopwatch
from mpc5.plugins import registry
from mpc5.plugins.contracts.guard import Guard
from mpc5.testing import samples

_SMALL = 14  # the most vertices at which a bound is held against brute force
_ROUNDS = 20  # the most bounds taken from one call


def check_strategy(phase: str, strategy: object, *, cases: int = 100, seed: int = 0) -> None:
    """Check that ``strategy`` does all that the solver relies on in ``phase``.

    It must give a right answer on each input, give the same one when asked again, and survive
    pickling. Its arguments are read-only.

    Parameters
    ----------
    phase
        A key of `mpc5.strategies`, such as ``"matching"``.
    strategy
        The object, or its registered name.
    cases, seed
        How many random inputs to try, and which.

    Examples
    --------
    >>> class Lazy:
    ...     def match(self, graph, start=None):
    ...         return [-1] * graph.order
    >>> check_strategy("matching", Lazy())  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: ...the matching has 0 edges, and a maximum one has 1...
    """
    if phase not in registry.PHASES:
        raise InputError(f"unknown phase {phase!r}: choose from {', '.join(registry.PHASES)}")
    original = registry.resolve(phase, strategy)
    try:
        copy = cloudpickle.loads(cloudpickle.dumps(original))
    except Exception as error:
        raise AssertionError(f"the strategy cannot be pickled: {error}") from error
    for arguments in _inputs(phase, cases, seed):
        try:
            first, second = (_answer(phase, each, arguments) for each in (original, copy))
            if cloudpickle.dumps(first) != cloudpickle.dumps(second):
                raise StrategyError("two calls with the same input gave different results")
        except StrategyError as error:
            subject = arguments[0]
            shown = subject.edges().tolist() if isinstance(subject, Adjacency) else subject
            raise AssertionError(f"{error}\ninput: {shown}") from error


def _answer(phase: str, strategy: object, arguments: tuple[Any, ...]) -> object:
    guard = Guard(strategy, phase, Stopwatch())
    result = getattr(guard, registry.PHASES[phase].method)(*arguments)
    if phase != "bound":
        return result
    values = [bound.value for bound in islice(result, _ROUNDS)]
    most = sum(map(len, best_paths(arguments[0].edges().tolist())))
    if min(values, default=most) < most:
        raise StrategyError(f"the bound is {min(values)}, and the optimum is {most}")
    return values


def _inputs(phase: str, cases: int, seed: int) -> Iterator[tuple[Any, ...]]:
    """Arguments for the phase's method. Those of later phases come from the default strategies."""
    if phase == "trunk_optimizer":
        yield from ((trunk,) for trunk in samples.trunks(cases, seed))
        return
    if phase == "scheduler":
        yield from (
            (*drawing.state(), samples.optimum) for drawing in samples.drawings(cases, seed)
        )
        return
    driver, budget = registry.default_driver(), Budget(20_000, seed % 2**64, lambda: False)
    for graph in samples.graphs(cases, seed):
        if phase == "matching":
            start = filled(graph.order)
            for u, v in graph.edges()[:1].tolist():
                start[u], start[v] = v, u
            yield from ((graph,), (graph, frozen(start)))
        elif phase == "augmenter":
            yield graph, driver.match(graph), driver
        elif phase == "factor_solver":
            yield (RescueProblem.from_components(graph, driver.prepare(graph).components),)
        elif phase == "improver":
            for guide in (None, frozen(graph.edges()[::2])):
                yield graph, driver.run(graph).paths, guide, budget
        elif graph.order <= _SMALL:
            yield graph, driver.run(graph).paths, budget
