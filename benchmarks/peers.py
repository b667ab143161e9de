"""Beside general solvers. Each runs in a process of its own, so that it can be stopped."""

import multiprocessing
from importlib import import_module
from pathlib import Path

import numpy as np

import mpc5
from benchmarks import general, graphs
from benchmarks.report import row, table
from mpc5.protocols import Adjacency, Problem

_PROOF_LIMIT = 20
_PACKING_EDGES, _CP_SAT_EDGES = 40_000, 10_000
_CP_SAT_PROBLEMS = "5 or more, weighted", "exactly 6"


def packing(folder: Path | None) -> None:
    """Time to a proof on the paper's problem, beside HiGHS on all paths of 5 to 9 vertices."""
    table("Time to a proof", "graph", "paths", "HiGHS s", "exact s")
    too_many = []
    for name, edges in graphs.load(folder, _PACKING_EDGES).items():
        result = _apart("set_packing", "set_packing", _adjacency(edges), _PROOF_LIMIT)
        if result == ():
            too_many.append(name)
            continue
        (columns, optimum, seconds), cover = (
            result or [None] * 3,
            mpc5.solve(edges, "exact", _PROOF_LIMIT),
        )
        assert optimum is None or cover.value <= optimum <= cover.upper_bound
        late = f"over {_PROOF_LIMIT}"
        ours = cover.stats.seconds["total"] if cover.optimal else late
        row(name, columns, late if optimum is None else seconds, ours)
    print(f"\nToo many paths to enumerate: {', '.join(too_many) or 'none'}.")


def cp_sat(folder: Path | None) -> None:
    """CP-SAT's covers beside ours, with the same time limit."""
    headings = (f"{title}: {who}" for title in _CP_SAT_PROBLEMS for who in ("CP-SAT", "mpc5"))
    table(f"Covers after {general.LIMIT} s, with * if proved optimal by mpc5", "graph", *headings)
    for name, edges in graphs.load(folder, _CP_SAT_EDGES).items():
        cells = []
        for title in _CP_SAT_PROBLEMS:
            terms = general.terms(title, edges)
            problem = Problem(terms["min_order"], terms["max_order"], terms["weight"])
            paths = _apart("cp_sat", "compact", _adjacency(edges), problem, general.LIMIT) or []
            cover = mpc5.solve(edges, time_limit=general.LIMIT, **terms)
            theirs = mpc5.verify(edges, [np.unique(edges)[p].tolist() for p in paths], **terms)
            assert theirs <= cover.upper_bound
            cells += [f"{theirs:,}", f"{cover.value:,}{'*' * cover.optimal}"]
        row(name, *cells)


def _adjacency(edges: np.ndarray) -> Adjacency:
    labels, numbers = np.unique(edges, return_inverse=True)
    return Adjacency.from_edges(len(labels), numbers.reshape(-1, 2))


def _apart(module: str, function: str, *arguments: object) -> object:
    """The result, or None if it takes well over its time limit, which is the last argument."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(_call, (module, function, arguments)).get(1.5 * arguments[-1])
        except multiprocessing.TimeoutError:
            return None


def _call(module: str, function: str, arguments: tuple[object, ...]) -> object:
    return getattr(import_module(f"benchmarks.{module}"), function)(*arguments)
