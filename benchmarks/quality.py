"""Covers, bounds and proofs on the paper's problem."""

import json
from pathlib import Path
from time import perf_counter

import numpy as np

import mpc5
from benchmarks import graphs, probe
from benchmarks.report import row, table

_LIMIT = 60
_QUICK = 5  # seconds: the graphs that are proved as fast as this make up the union
_CERTIFIED_EDGES = 40_000


def quality(folder: Path | None) -> None:
    """The default, beside the baseline's if there is one."""
    headings = "cover", "bound", "seconds"
    table("The default", "graph", "edges", *headings, *(f"baseline's {h}" for h in headings))
    figures = []
    for name, edges in graphs.load(folder).items():
        runs = [probe.search(edges), *([probe.baseline(edges)] if probe.BASELINE else [])]
        figures.append([run[key] for run in runs for key in ("value", "bound", "seconds")])
        row(name, len(edges), *figures[-1])
    row("in all", None, *map(sum, zip(*figures, strict=True)))
    row("proved optimal", None, *_optimal(figures, 0), *_optimal(figures, 3) * bool(probe.BASELINE))


def _optimal(figures: list[list[float]], at: int) -> list[int | None]:
    return [sum(each[at : at + 1] == each[at + 1 : at + 2] for each in figures), None, None]


def exact(folder: Path | None) -> None:
    """``exact`` with a time limit, and on the disjoint union of the graphs that it proves fast."""
    table(f"exact, {_LIMIT} s", "graph", "cover", "bound", "seconds", "reference")
    known, quick, order, total = graphs.references(folder), [], 0, 0.0
    mpc5.solve(graphs.random(10_000))  # which imports all that a solve may need
    for name, edges in graphs.load(folder).items():
        cover = mpc5.solve(edges, "exact", _LIMIT)
        seconds, best = cover.stats.seconds["total"], int(known.get(name, {}).get("best_known", 0))
        row(name, mpc5.verify(edges, cover), cover.upper_bound, seconds, best or None)
        if cover.optimal and seconds <= _QUICK:
            quick.append(edges + order)
            order, total = order + edges.max() + 1, total + seconds
    if quick:
        cover = mpc5.solve(np.concatenate(quick), "exact", _LIMIT)
        name = f"the union of {len(quick)}, which took {total:.3g} s apart"
        row(name, cover.covered, cover.upper_bound, cover.stats.seconds["total"], None)


def certificates(folder: Path | None) -> None:
    """The size of each certificate from ``exact``, and the time to check it."""
    table("Certificates", "graph", "proves the optimum", "kB", "seconds to check")
    for name, edges in graphs.load(folder, _CERTIFIED_EDGES).items():
        cover = mpc5.solve(edges, "exact", _LIMIT, certify=True)
        text, began = json.dumps(cover.certificate), perf_counter()
        assert mpc5.check_certificate(edges, json.loads(text)) == cover.upper_bound
        row(name, "yes" if cover.optimal else "no", len(text) / 1000, perf_counter() - began)
