"""Graphs to measure on, as arrays of edges: generated ones, or the files of a folder."""

import csv
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

import mpc5

Graphs = dict[str, np.ndarray]


def random(size: int) -> np.ndarray:
    """Uniform random edges, with average degree 3."""
    return np.random.default_rng(0).integers(0, 2 * size // 3, (size, 2))


def grid(size: int) -> np.ndarray:
    """A square grid, numbered row by row."""
    side = round((size / 2) ** 0.5)
    cell = np.arange(side * side).reshape(side, side)
    across = np.column_stack([cell[:, :-1].ravel(), cell[:, 1:].ravel()])
    return np.concatenate([across, np.column_stack([cell[:-1].ravel(), cell[1:].ravel()])])


def shuffled_grid(size: int) -> np.ndarray:
    """A square grid, numbered at random, so that no greedy matching is nearly perfect."""
    edges = grid(size)
    return np.random.default_rng(0).permutation(edges.max() + 1)[edges]


def power_law(size: int) -> np.ndarray:
    """Chung and Lu's model, with exponent 2.5 and average degree about 6."""
    return (size // 3 * np.random.default_rng(0).random((size, 2)) ** 3).astype(np.int64)


def tree(size: int) -> np.ndarray:
    """A random recursive tree."""
    child = np.arange(1, size + 1)
    return np.column_stack([child, np.random.default_rng(0).integers(0, child)])


def clustered(size: int) -> np.ndarray:
    """Overlapping cliques of 2 to 12 vertices, as of co-authors, some far busier than others."""
    generator, cliques = np.random.default_rng(0), []
    shares = np.arange(2, 13) ** -2.5
    pairs = np.arange(2, 13) * np.arange(1, 12) / 2
    for order, share in enumerate(shares / (shares @ pairs), start=2):
        members = size * 0.4 * generator.random((round(size * share), order)) ** 2
        first, second = np.triu_indices(order, 1)
        cliques.append(np.column_stack([members[:, first].ravel(), members[:, second].ravel()]))
    return np.concatenate(cliques).astype(np.int64)


def planted(order: int, least: int, most: int, noise: float) -> np.ndarray:
    """Paths of ``least`` to ``most`` vertices that cover all, under ``noise`` edges a vertex."""
    generator = np.random.default_rng(0)
    ends = np.cumsum(generator.integers(least, most + 1, order // least))
    ends = ends[ends <= order]
    steps = np.delete(np.arange(ends[-1]), ends - 1)
    extra = generator.integers(0, ends[-1], (round(noise * ends[-1]), 2))
    edges = np.concatenate([np.column_stack([steps, steps + 1]), extra])
    return generator.permutation(ends[-1])[edges]


FAMILIES: dict[str, Callable[[int], np.ndarray]] = {
    "random": random,
    "grid": grid,
    "shuffled grid": shuffled_grid,
    "power-law": power_law,
    "tree": tree,
}


def extremes(scale: float) -> Graphs:
    """Shapes that make careless code quadratic or overflow its stack."""
    leaves, steps = np.arange(3, int(10**5 * scale) + 3), np.arange(int(10**6 * scale) - 1)
    stars = [np.column_stack([np.full_like(leaves, hub), leaves]) for hub in range(3)]
    return {
        "star": stars[0],
        "K(3, n)": np.concatenate(stars),
        "path": np.column_stack([steps, steps + 1]),
        "clique": np.column_stack(np.triu_indices(round(1500 * scale**0.5), 1)),
    }


def order(edges: np.ndarray) -> int:
    """The number of vertices that have an edge."""
    return np.count_nonzero(np.bincount(edges.ravel()))


def load(folder: Path | None, most: float = np.inf) -> Graphs:
    """The graph files in ``folder`` of up to ``most`` edges by size, or some generated graphs."""
    return {name: edges for name, edges in _load(folder).items() if len(edges) <= most}


@cache
def _load(folder: Path | None) -> Graphs:
    if folder is None:
        return {
            f"{name} {size}": make(size)
            for size in (10**4, 10**5)
            for name, make in FAMILIES.items()
        }
    files = [
        file for file in folder.iterdir() if file.is_file() and file.suffix not in (".md", ".tsv")
    ]
    graphs = {file.name.partition(".")[0]: mpc5.read_graph(file).edges for file in sorted(files)}
    return dict(sorted(graphs.items(), key=lambda item: len(item[1])))


def largest(folder: Path | None) -> np.ndarray:
    """The largest graph in ``folder``, or with None a random one of a million edges."""
    return random(10**6) if folder is None else [*load(folder).values()][-1]


def references(folder: Path | None) -> dict[str, dict[str, str]]:
    """The rows of ``folder``'s reference.tsv by name, if it has one."""
    if folder is None or not (folder / "reference.tsv").exists():
        return {}
    with (folder / "reference.tsv").open() as file:
        return {row["name"]: row for row in csv.DictReader(file, delimiter="\t")}
