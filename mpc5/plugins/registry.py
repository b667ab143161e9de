"""From names to strategies. This is the only module that knows the defaults."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from mpc5.approx.augment import IncrementalAugmenter
from mpc5.approx.driver import Driver
from mpc5.approx.exhaustive import ExhaustiveOptimizer
from mpc5.approx.literal import LiteralAugmenter
from mpc5.approx.matching import BlossomMatcher
from mpc5.approx.schedulers import RescanScheduler, WorklistScheduler
from mpc5.approx.spine import SpineOptimizer
from mpc5.backends import graph_tool, igraph, networkx, rustworkx
from mpc5.core.errors import InputError, InputTypeError
from mpc5.core.optional import installed, require
from mpc5.core.stopwatch import Stopwatch
from mpc5.plugins.entry_points import load, plugins, working_plugins
from mpc5.protocols import (
    Augmenter,
    Bounder,
    FactorSolver,
    Improver,
    Matcher,
    Scheduler,
    TrunkOptimizer,
)
from mpc5.search.bound.lagrangian import LagrangianBound, MatchingBound
from mpc5.search.improve.anneal import AnnealImprover, NoImprover

Strategy = TypeVar("Strategy")


@dataclass(frozen=True)
class Phase(Generic[Strategy]):
    """A swappable phase: the method of its protocol, and its strategies, the default first."""

    method: str
    strategies: dict[str, Callable[[], Strategy]]


def default_driver() -> Driver:
    """The paper's algorithm with every default."""
    return Driver(*(resolve(phase, None) for phase in APPROX_PHASES), watch=Stopwatch())


PHASES: dict[str, Phase[Any]] = {
    "matching": Phase[Matcher](
        "match",
        {
            "blossom": BlossomMatcher,
            "networkx": networkx.NetworkxMatcher,
            "rustworkx": rustworkx.RustworkxMatcher,
            "graph-tool": graph_tool.GraphToolMatcher,
        },
    ),
    "augmenter": Phase[Augmenter](
        "augment", {"incremental": IncrementalAugmenter, "literal": LiteralAugmenter}
    ),
    "factor_solver": Phase[FactorSolver](
        "rescue",
        {
            "igraph": igraph.IgraphFactorSolver,
            "networkx": networkx.NetworkxFactorSolver,
            "graph-tool": graph_tool.GraphToolFactorSolver,
            "fg-factor": networkx.FgFactorSolver,
        },
    ),
    "scheduler": Phase[Scheduler](
        "schedule", {"worklist": WorklistScheduler, "rescan": RescanScheduler}
    ),
    "trunk_optimizer": Phase[TrunkOptimizer](
        "optimize", {"spine": SpineOptimizer, "exhaustive": ExhaustiveOptimizer}
    ),
    "improver": Phase[Improver]("improve", {"anneal": AnnealImprover, "none": NoImprover}),
    "bound": Phase[Bounder](
        "bounds",
        {"lagrangian": LagrangianBound, "matching": lambda: MatchingBound(default_driver)},
    ),
}
APPROX_PHASES = tuple(PHASES)[:5]
"""The phases of the paper, in the order in which `Driver` takes them."""

BACKENDS = ("igraph", "networkx", "rustworkx", "graph-tool")
"""A backend's strategies have its name."""


def strategies() -> dict[str, list[str]]:
    """The names of the strategies that can be used here, by phase, each default first.

    Examples
    --------
    >>> strategies()["scheduler"]
    ['worklist', 'rescan']
    """
    return {
        phase: [
            *(name for name, factory in spec.strategies.items() if not _missing(factory)),
            *(name for name, _ in working_plugins(phase) if name not in spec.strategies),
        ]
        for phase, spec in PHASES.items()
    }


def resolve(phase: str, choice: object, backend: str | None = None) -> Any:
    """The strategy for ``phase``: the ``choice`` if there is one, the backend's, or the default."""
    spec = PHASES[phase]
    if choice is None:
        from_backend = backend is not None and backend in _names(phase)
        choice = backend if from_backend else next(iter(spec.strategies))
    strategy = _create(phase, choice) if isinstance(choice, str) else choice
    if isinstance(strategy, type):
        raise InputTypeError(f"{phase} takes an object, not its class: pass {strategy.__name__}()")
    if not callable(getattr(strategy, spec.method, None)):
        raise InputTypeError(
            f"{phase} takes a name or an object with the method {spec.method}(), not {strategy!r}"
        )
    return strategy


def check_backend(backend: object) -> None:
    """Raise an error unless ``backend`` is None, a library's name or a plug-in's."""
    if backend is None or backend in BACKENDS:
        return
    known = [*BACKENDS, *sorted({name for phase in PHASES for name in plugins(phase)})]
    if backend not in known:
        raise InputError(f"unknown backend {backend!r}: choose from {', '.join(known)}")


def _create(phase: str, name: str) -> Any:
    if factory := PHASES[phase].strategies.get(name):
        if library := _missing(factory):
            require(library, f"{phase} {name!r}")
        return factory()
    if entry := plugins(phase).get(name):
        return load(entry)
    raise InputError(f"unknown {phase} {name!r}: choose from {', '.join(_names(phase))}")


def _missing(factory: object) -> str | None:
    """The library that a built-in strategy needs, if it is not installed."""
    library = getattr(factory, "library", None)
    return None if library is None or installed(library) else library


def _names(phase: str) -> list[str]:
    return list(dict.fromkeys([*PHASES[phase].strategies, *plugins(phase)]))
