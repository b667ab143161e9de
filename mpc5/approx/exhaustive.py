"""Brute force, for the base case and as a trunk optimizer that knows nothing of spines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from mpc5.approx.values.trunk import Trunk
from mpc5.core.problem import PAPER_ORDER

Path = tuple[int, ...]


class ExhaustiveOptimizer:
    """Tries every path in the trunk, taken as a plain graph."""

    def optimize(self, trunk: Trunk) -> list[Path]:
        return best_paths(trunk.edges())


def best_paths(edges: Iterable[Sequence[int]]) -> list[Path]:
    """An optimal cover of a small graph."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for u, v in edges:
        neighbours[u].add(v)
        neighbours[v].add(u)

    def pieces(vertices: frozenset[int]) -> Iterator[frozenset[int]]:
        left = set(vertices)
        while left:
            piece = [left.pop()]
            for vertex in piece:
                piece += neighbours[vertex] & left
                left -= neighbours[vertex]
            yield frozenset(piece)

    def extensions(path: Path, vertices: frozenset[int]) -> Iterator[Path]:
        yield path
        if len(path) < 2 * PAPER_ORDER - 1:
            for vertex in (neighbours[path[-1]] & vertices).difference(path):
                yield from extensions((*path, vertex), vertices)

    def cover(vertices: frozenset[int]) -> list[Path]:
        return [path for piece in pieces(vertices) for path in cover_connected(piece)]

    @cache
    def cover_connected(vertices: frozenset[int]) -> list[Path]:
        if len(vertices) < PAPER_ORDER:
            return []
        pivot = max(vertices, key=lambda vertex: len(neighbours[vertex] & vertices))
        options = [
            [path, *cover(vertices.difference(path))]
            for arm in extensions((pivot,), vertices)
            for path in extensions(arm[::-1], vertices)
            if len(path) >= PAPER_ORDER and path[0] < path[-1]
        ]
        return max([cover(vertices - {pivot}), *options], key=lambda paths: sum(map(len, paths)))

    return cover(frozenset(neighbours))
