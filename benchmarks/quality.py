"""How good the covers and bounds are, beside a folder's reference figures and beside two peers."""

from pathlib import Path
from statistics import median
from time import perf_counter

import numpy as np
from matplotlib.figure import Figure

import mpc5
from benchmarks import graphs
from benchmarks.report import row, table
from mpc5.protocols import Adjacency
from mpc5.search.exact.cp_sat import CompactModel

PLOT = Path("build/coverage.svg")
_LIMIT = 30
_SHORT_LIMIT = 3
_PEER_EDGES = 25_000


def quality(folder: Path | None) -> None:
    """``approx``, the default search, and the search with a time limit."""
    known = graphs.references(folder)
    timed = f"{_LIMIT} s"
    table(
        "Covers and bounds",
        "graph",
        "edges",
        "approx",
        "default",
        "its bound",
        "its seconds",
        timed,
        "its bound",
        "reference",
    )
    results: dict[str, list[tuple[mpc5.Cover, int]]] = {"default": [], timed: []}
    for name, edges in graphs.load(folder).items():
        first, default = mpc5.solve(edges, "approx"), mpc5.solve(edges)
        longer, best = (
            mpc5.solve(edges, time_limit=_LIMIT),
            int(known.get(name, {}).get("best_known", 0)),
        )
        sizes = [mpc5.verify(edges, cover) for cover in (first, default, longer)]
        time = default.stats.seconds["total"]
        row(
            name,
            len(edges),
            *sizes[:2],
            default.upper_bound,
            time,
            sizes[2],
            longer.upper_bound,
            best or None,
        )
        results["default"].append((default, best))
        results[timed].append((longer, best))

    table(
        "In sum",
        "setting",
        "median gap",
        "largest gap",
        "proved optimal",
        "at the reference or above",
    )
    for setting, pairs in results.items():
        gaps = [cover.gap for cover, _ in pairs]
        reached = sum(cover.covered >= best for cover, best in pairs) if known else None
        row(setting, f"{median(gaps):.3%}", f"{max(gaps):.3%}", gaps.count(0), reached)


def peers(folder: Path | None) -> None:
    """Coverage against time beside a greedy walk, and CP-SAT with the better of 2 and 8 workers."""
    table(
        "Beside peers",
        "graph",
        "greedy walk",
        f"CP-SAT, {_LIMIT} s",
        f"search, {_SHORT_LIMIT} s",
        "bound",
    )
    plots = {}
    for name, edges in graphs.load(folder).items():
        if len(edges) > _PEER_EDGES:
            continue
        graph, steps = Adjacency.from_edges(edges.max() + 1, edges), []
        cover = mpc5.solve(edges, time_limit=_SHORT_LIMIT, progress=steps.append)
        start = perf_counter()
        walk = mpc5.verify(edges, greedy_walk(graph)), perf_counter() - start
        sat = max(
            (_cp_sat(graph, edges, workers) for workers in (2, 8)), key=lambda r: (r[0], -r[1])
        )
        row(name, walk[0], sat[0], cover.covered, cover.upper_bound)
        plots[name] = steps, walk, sat
    _plot(plots)


def greedy_walk(graph: Adjacency) -> list[list[int]]:
    """Grow paths from low-degree vertices toward the neighbour with the fewest free neighbours."""
    free = {v: set(graph.neighbours(v).tolist()) for v in range(graph.order)}
    paths, taken = [], set()
    for start in np.argsort(graph.degrees, kind="stable").tolist():
        if start in taken:
            continue
        path, on_path = [start], {start}
        for _ in range(2):
            while choices := free[path[-1]] - on_path:
                onward = {v: len(free[v] - on_path) for v in choices}
                path.append(min(choices, key=lambda v: onward[v] or graph.order))  # dead ends last
                on_path.add(path[-1])
            path.reverse()
        if len(path) >= 5:
            paths.append(path)
            taken |= on_path
            for v in path:
                for w in graph.neighbours(v).tolist():
                    free[w].discard(v)
    return paths


def _cp_sat(graph: Adjacency, edges: np.ndarray, workers: int) -> tuple[int, float]:
    start = perf_counter()
    paths, _ = CompactModel(graph).solve(_LIMIT, 0, workers)
    return mpc5.verify(edges, paths or []), perf_counter() - start


def _plot(plots: dict[str, tuple]) -> None:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    ax = figure.subplots()
    for index, (steps, *others) in enumerate(plots.values()):
        share = 100 / max(steps[-1].upper_bound, 1)
        times, values = [step.seconds for step in steps], [share * step.covered for step in steps]
        styles = [
            {"label": None if index else name}
            for name in ("approx", "search", "greedy walk", "CP-SAT")
        ]
        ax.plot(times[0], values[0], "o", color="#1f6fb2", markersize=4, **styles[0])
        ax.plot(times, values, color="#1f6fb2", alpha=0.5, linewidth=1, **styles[1])
        for (covered, time), mark, colour, style in zip(
            others, "s^", ("#8a8f98", "#d1622b"), styles[2:], strict=True
        ):
            ax.plot(
                time,
                max(share * covered, 60),
                mark,
                color=colour,
                markersize=5,
                clip_on=False,
                **style,
            )
    ax.set(
        xscale="log",
        xlabel="seconds",
        ylim=(60, 101),
        ylabel="covered, % of the proved bound (60: or less)",
    )
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="lower left", frameon=False)
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, metadata={"Date": None})
    print(f"\nThe plot is {PLOT}.")
