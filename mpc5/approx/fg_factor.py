"""The auxiliary graph G_1 of Lemma 6."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from mpc5.approx.values.rescue import RescueProblem


@dataclass(frozen=True)
class FactorGraph:
    """A graph whose heaviest [f, g]-factor contains a maximum-weight path-cycle cover of G'."""

    edges: list[tuple[int, int, int]]  # two ends and a weight; those of G' come first, in order
    degrees: list[tuple[int, int]]  # f and g of each vertex

    @classmethod
    def from_problem(cls, problem: RescueProblem) -> FactorGraph:
        """Add the vertices x, y and z for each bad component."""
        weights = problem.weights.tolist()
        bad: dict[int, list[int]] = defaultdict(list)
        for vertex, component in enumerate(problem.component.tolist()):
            if component >= 0 and weights[component]:
                bad[component].append(vertex)

        edges = [(u, v, 0) for u, v in problem.edges.tolist()]
        degrees = [(0, 2)] * len(problem.component)
        for component, vertices in bad.items():
            x, y, z = range(len(degrees), len(degrees) + 3)
            degrees += [(0, len(vertices)), (0, len(vertices)), (0, 1)]
            edges += [(x, z, weights[component]), (y, z, weights[component])]
            for vertex in vertices:
                degrees[vertex] = (2, 2)
                edges += [(x, vertex, 0), (y, vertex, 0)]
        return cls(edges, degrees)
