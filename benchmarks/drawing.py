"""The time of a picture, beside that of the solve that it shows."""

from functools import partial
from pathlib import Path
from time import perf_counter

import numpy as np

import mpc5
from benchmarks import graphs
from benchmarks.report import row, seconds, table
from mpc5.api.labelled import Labelled
from mpc5.core.problem import Problem
from mpc5.drawing.files import render
from mpc5.drawing.picture import MAX_VERTICES, Picture

_LARGE = 100_000  # edges


def drawing(folder: Path | None) -> None:
    """From a cover to a file's bytes, layout included, on the large graphs that can be drawn."""
    kinds = ("png", "pdf", "svg")
    table("Drawing, in seconds", "graph", "edges", "solve", *kinds, "slowest / solve")
    for name, edges in graphs.load(folder).items():
        if len(edges) < _LARGE or Labelled.of(edges).adjacency.order > MAX_VERTICES:
            continue
        start = perf_counter()
        cover = mpc5.solve(edges)
        solving = perf_counter() - start
        times = [seconds(partial(_file, edges, cover, kind), repeats=2) for kind in kinds]
        row(name, len(edges), solving, *times, max(times) / solving)


def _file(edges: np.ndarray, cover: mpc5.Cover, kind: str) -> bytes:
    return render(Picture.of(Labelled.of(edges), cover, Problem(), None).fill, kind)[0]
