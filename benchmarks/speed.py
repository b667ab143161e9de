"""How fast the matching, the approximation, and the command are beside their peers."""

import signal
import subprocess
import sys
from functools import partial
from pathlib import Path
from time import perf_counter

import networkx as nx
import numpy as np

import mpc5
from benchmarks import graphs, probe
from benchmarks.report import row, seconds, table
from mpc5.approx.matching import BlossomMatcher
from mpc5.protocols import Adjacency

_GRAPH_TOOL_PYTHON = Path(".venv-graph-tool/bin/python")
_PATIENCE = 60


def matching(folder: Path | None) -> None:
    """Each matcher on random graphs of average degree 3."""
    pythons = dict.fromkeys(mpc5.strategies()["matching"], sys.executable)
    if _GRAPH_TOOL_PYTHON.exists():
        pythons.setdefault("graph-tool", str(_GRAPH_TOOL_PYTHON))
    elif "graph-tool" not in pythons:
        print(
            "graph-tool is left out: `make test-graph-tool` builds its environment", file=sys.stderr
        )
    table("Matching: seconds, and times the blossom kernel's", "vertices", *pythons)
    for order in (10**3, 10**4, 10**5):
        edges = graphs.random(3 * order // 2)
        ours, *peers = (
            probe.measure(name, edges, _PATIENCE, python) for name, python in pythons.items()
        )
        assert all(peer["size"] == ours["size"] for peer in peers if peer)
        cells = [
            f"{peer['seconds']:.3g} ({peer['seconds'] / ours['seconds']:,.0f}x)"
            if peer
            else f"over {_PATIENCE}"
            for peer in peers
        ]
        row(order, ours["seconds"], *cells)


def approx(folder: Path | None) -> None:
    """The matching and all of ``approx``, beside networkx's time to build the graph."""
    table(
        "Beside networkx.Graph(edges)",
        "graph",
        "edges",
        "networkx s",
        "matching / networkx",
        "approx / networkx",
    )
    for name, edges in graphs.load(folder).items():
        if len(edges) > 50_000:
            build = seconds(partial(nx.Graph, [(u, v) for u, v in edges.tolist()]))
            match = seconds(
                partial(BlossomMatcher().match, Adjacency.from_edges(edges.max() + 1, edges))
            )
            row(
                name,
                len(edges),
                build,
                match / build,
                seconds(partial(mpc5.solve, edges, "approx")) / build,
            )


def scaling(folder: Path | None) -> None:
    """Time and peak memory of ``approx``. Memory is the whole process's, input array included."""
    sizes = [10**4, 10**5, 10**6, 3 * 10**6, 10**7]
    table(
        "Scaling: seconds by edges",
        "family",
        *(f"{size:,}" for size in sizes),
        "worst tenfold step",
        "bytes per edge, 3M and 10M",
    )
    for name, make in graphs.FAMILIES.items():
        runs = {size: probe.measure("approx", make(size)) for size in sizes}
        step = max(runs[10 * s]["seconds"] / runs[s]["seconds"] for s in sizes if 10 * s in runs)
        memory = ", ".join(f"{runs[size]['peak'] / size:.0f}" for size in sizes[-2:])
        row(name, *(run["seconds"] for run in runs.values()), f"{step:.1f}x", memory)


def extremes(folder: Path | None) -> None:
    """Extreme shapes, beside the same shapes with a tenth of the edges. Quadratic would be 100."""
    table("Extreme shapes", "shape", "edges", "approx s", "times a tenth's", "search s")
    smaller = graphs.extremes(0.1)
    for name, edges in graphs.extremes(1).items():
        tenth, full = (seconds(partial(mpc5.solve, e, "approx")) for e in (smaller[name], edges))
        row(name, len(edges), full, full / tenth, seconds(partial(mpc5.solve, edges), 1))


def latency(folder: Path | None) -> None:
    """Small graphs; and on the largest graph, time limits and how soon a signal is heard."""
    small = [nx.gnm_random_graph(30, 30 + seed % 30, seed=seed) for seed in range(200)]
    times = [1000 * seconds(partial(mpc5.solve, graph), 1) for graph in small]
    edges = graphs.largest(folder)
    finish = seconds(partial(mpc5.solve, edges, "approx"))
    late = max(
        seconds(partial(mpc5.solve, edges, time_limit=limit), 1) - max(limit, finish)
        for limit in (0.5, 1, 2, 4, 8)
    )
    heard = [perf_counter()]
    previous = signal.signal(signal.SIGALRM, lambda *_: heard.append(perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    mpc5.solve(edges, time_limit=8)
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)
    table("Latency", "measure", "value")
    row("30 vertices: median and longest ms", f"{np.median(times):.1f}, {max(times):.1f}")
    row("most seconds past a time limit", late)
    row("longest wait of a signal, in seconds", float(np.diff(heard).max()))


def startup(folder: Path | None) -> None:
    """The whole command on a tiny file."""
    table("Start-up", "command", "seconds", "import networkx, numpy", "ratio")
    commands = (
        [Path(sys.executable).with_name("mpc5"), "solve", "examples/town.edges"],
        [sys.executable, "-c", "import networkx, numpy"],
    )
    ours, theirs = (
        seconds(partial(subprocess.run, c, capture_output=True, check=True), 10) for c in commands
    )
    row("mpc5 solve", ours, theirs, ours / theirs)
