"""Steps 1.1 to 1.3 exactly as the paper words them: slow, and a reference for the fast version."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from mpc5.approx.protocols import Matcher
from mpc5.approx.values.components import Components
from mpc5.approx.values.matching import matched_edges
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints

Path = tuple[int, ...]


class LiteralAugmenter:
    """Tests each candidate pair as in Definition 3, with a maximum matching of its own."""

    def augment(self, graph: Adjacency, mate: Ints, matcher: Matcher) -> Components:
        mates = {v: w for v, w in enumerate(mate.tolist()) if w >= 0}
        state = _Subgraph(
            neighbours=[frozenset(graph.neighbours(v).tolist()) for v in range(graph.order)],
            free=frozenset(range(graph.order)) - mates.keys(),
            mates=mates,
            paths=(),
        )
        pairs = 0
        while True:
            if triple := next(state.triples(), None):
                state = state.with_path(triple)
            elif modified := next(state.after_pairs(matcher), None):
                state = modified
                pairs += 1
            else:
                break

        four_paths = state.four_paths(matcher)
        joined = {v for path in four_paths for v in path}
        edges = [edge for edge in state.edges() if edge[0] not in joined]
        spines = [[*path, *[NONE] * 3][:5] for path in (*state.paths, *four_paths, *edges)]
        return Components.from_spines(graph, spines, len(state.paths), pairs)


@dataclass(frozen=True)
class _Subgraph:
    """H during Step 1.1: its edge components, as ``mates``, and its 5-paths."""

    neighbours: list[frozenset[int]]
    free: frozenset[int]
    mates: dict[int, int]
    paths: tuple[Path, ...]

    def edges(self) -> list[Path]:
        return [(v, w) for v, w in self.mates.items() if v < w]

    def edges_beside(self, vertex: int) -> Iterator[Path]:
        """Each edge component with a neighbour of ``vertex``, from that neighbour on."""
        return ((v, self.mates[v]) for v in self.neighbours[vertex] if v in self.mates)

    def merges(self, vertex: int) -> Iterator[Path]:
        """Every 5-path that is made of ``vertex`` and two edge components (Definition 1)."""
        for near, far in self.edges_beside(vertex):
            for edge in self.edges_beside(vertex):
                if near not in edge:
                    yield (far, near, vertex, *edge)
            for edge in self.edges_beside(far):
                if near not in edge:
                    yield (vertex, near, far, *edge)

    def triples(self) -> Iterator[Path]:
        return (path for vertex in self.free for path in self.merges(vertex))

    def with_path(self, path: Path) -> _Subgraph:
        """H, modified with the triple that merges into ``path``."""
        mates = {v: w for v, w in self.mates.items() if v not in path}
        return _Subgraph(self.neighbours, self.free - set(path), mates, (*self.paths, path))

    def without_middle(self, path: Path) -> _Subgraph:
        """H' in Definition 3: the middle of ``path`` is free, and its end edges are components."""
        v1, v2, v3, v4, v5 = path
        mates = self.mates | {v1: v2, v2: v1, v4: v5, v5: v4}
        others = tuple(other for other in self.paths if other is not path)
        return _Subgraph(self.neighbours, self.free | {v3}, mates, others)

    def after_pairs(self, matcher: Matcher) -> Iterator[_Subgraph]:
        """H, modified with each augmenting pair in turn. A triple that appears is left to apply."""
        q4 = len(self.four_paths(matcher))
        for path in self.paths:
            touched = {v for y in path[::2] for edge in self.edges_beside(y) for v in edge}
            if not touched:
                continue
            opened = self.without_middle(path)
            for merged in opened.merges(path[2]):
                taken = set(merged) - set(path)
                if len(taken) == 2 and taken <= touched:  # S1
                    modified = opened.with_path(merged)
                    if any(modified.triples()) or len(modified.four_paths(matcher)) > q4:  # S2
                        yield modified

    def four_paths(self, matcher: Matcher) -> list[Path]:
        """The 4-paths of a maximum matching in the auxiliary graph (Definition 2)."""
        edges = self.edges()
        node = {v: index for index, edge in enumerate(edges) for v in edge}
        joins = {
            (node[v], node[edge[0]]): (self.mates[v], v, *edge)
            for v in self.mates
            for edge in self.edges_beside(v)
        }
        partner = matcher.match(Adjacency.from_edges(len(edges), list(joins)))
        return [joins[one, other] for one, other in matched_edges(partner).tolist()]
