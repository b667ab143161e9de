"""One measurement in a process of its own, which can be stopped and has its own peak memory.

Run as a script, it works under any Python that has mpc5, such as graph-tool's.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np

import mpc5
from mpc5.plugins import registry
from mpc5.protocols import Adjacency


def measure(
    task: str, edges: np.ndarray, timeout: float | None = None, python: str = sys.executable
) -> dict[str, float] | None:
    """The figures for "approx" or for a matcher's name, or None after ``timeout`` seconds."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(file := Path(folder, "edges.npy"), edges)
        try:
            output = subprocess.check_output([python, "-P", __file__, task, file], timeout=timeout)
        except subprocess.TimeoutExpired:
            return None
    return json.loads(output)


def _approx(edges: np.ndarray) -> dict[str, float]:
    import igraph  # noqa: F401  (or its import would be timed for some graphs and not others)

    repeats = 3 if len(edges) <= 10**6 else 2
    times = [mpc5.solve(edges, "approx").stats.seconds["total"] for _ in range(repeats)]
    # Not getrusage, whose peak starts at that of the parent process.
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return {"seconds": min(times), "peak": 1024 * int(peak[1]) if peak else float("nan")}


def _match(name: str, edges: np.ndarray) -> dict[str, float]:
    matcher, graph = (
        registry.resolve("matching", name),
        Adjacency.from_edges(edges.max() + 1, edges),
    )
    matcher.match(Adjacency.from_edges(2, [(0, 1)]))  # imports the library
    start = perf_counter()
    mate = matcher.match(graph)
    return {"seconds": perf_counter() - start, "size": int((mate >= 0).sum()) // 2}


if __name__ == "__main__":
    _, task, file = sys.argv
    print(json.dumps(_approx(np.load(file)) if task == "approx" else _match(task, np.load(file))))
