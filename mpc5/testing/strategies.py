"""Run a strategy alone on seeded inputs, and hold it to the contract of its phase."""

from collections.abc import Iterator
from copy import deepcopy
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

import cloudpickle
import numpy as np

from mpc5.approx.values.rescue import RescueProblem
from mpc5.certificate.checker import Checker
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import filled, frozen
from mpc5.core.budget import Budget
from mpc5.core.errors import InputError, StrategyError
from mpc5.core.paths import Paths
from mpc5.core.problem import PAPER, Problem
from mpc5.core.stopwatch import Stopwatch
from mpc5.plugins import registry
from mpc5.plugins.contracts.guard import Guard, takes_problem
from mpc5.search.allowance import Allowance
from mpc5.search.improve.start import first_cover
from mpc5.search.instance import Instance
from mpc5.testing import samples

_SMALL = 14  # the most vertices at which a bound is held against brute force
_ROUNDS = 20  # the most bounds taken from one call


def check_strategy(phase: str, strategy: object, *, cases: int = 100, seed: int = 0) -> None:
    """Check that ``strategy`` does all that the solver relies on in ``phase``.

    It must give a right answer on each input, give the same one when asked again, and survive
    pickling. Its arguments are read-only. An improver or a bound that sets ``takes_problem`` also
    gets other limits on the order, and weights.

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
        cloudpickle.dumps(original)
        # Loading that here would bind the methods of a script's class to a copy of its globals.
        copy = deepcopy(original)
    except Exception as error:
        raise AssertionError(f"the strategy cannot be pickled: {error}") from error
    for arguments in _inputs(phase, cases, seed, takes_problem(original)):
        try:
            first, second = (_answer(phase, each, arguments) for each in (original, copy))
            if cloudpickle.dumps(first) != cloudpickle.dumps(second):
                raise StrategyError("two calls with the same input gave different results")
        except StrategyError as error:
            subject = arguments[0]
            shown = subject.edges().tolist() if isinstance(subject, Adjacency) else subject
            stated = f", {arguments[-1]}" if takes_problem(original) else ""
            raise AssertionError(f"{error}\ninput: {shown}{stated}") from error


def _answer(phase: str, strategy: object, arguments: tuple[Any, ...]) -> object:
    guard = Guard(strategy, phase, Stopwatch())
    result = getattr(guard, registry.PHASES[phase].method)(*arguments)
    if phase != "bound":
        return result
    values = [bound.value for bound in islice(result, _ROUNDS)]
    most = _optimum(arguments[0], arguments[-1])
    if min(values, default=most) < most:
        raise StrategyError(f"the bound is {min(values)}, and the optimum is {float(most):.15g}")
    return values


def _optimum(graph: Adjacency, problem: Problem) -> Fraction:
    weights = [1] * graph.order if problem.weights is None else problem.weights.tolist()
    scale = max((Fraction(weight).denominator for weight in weights), default=1)
    near = {v: set(graph.neighbours(v).tolist()) for v in range(graph.order)}
    units = [int(Fraction(weight) * scale) for weight in weights]
    checker = Checker(near, units, problem.min_order, problem.longest_piece)
    return Fraction(checker.exhaust(list(near)), scale)


def _inputs(phase: str, cases: int, seed: int, general: bool) -> Iterator[tuple[Any, ...]]:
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
    random = Random(seed)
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
        elif phase == "improver" or graph.order <= _SMALL:
            starts = [(driver.run(graph).paths, PAPER)]
            starts += [_general_start(graph, random, budget)] if general else []
            for paths, problem in starts:
                if phase == "bound":
                    yield graph, paths, budget, problem
                    continue
                for guide in (None, frozen(graph.edges()[::2])):
                    yield graph, paths, guide, budget, problem


def _general_start(graph: Adjacency, random: Random, budget: Budget) -> tuple[Paths, Problem]:
    """Random limits and weights, in the form that the search gives them, and a cover for them."""
    least = random.randint(2, 8)
    most = random.choice([None, least, random.randint(least, 2 * least - 2)])
    draw = random.choice([None, lambda: random.randint(0, 9), random.random])
    weights = draw and np.array([draw() for _ in range(graph.order)], float)
    problem = Problem(least, most, weights)
    return first_cover(Instance.of(graph, problem), Allowance.of(budget)), problem
