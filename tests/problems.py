"""Seeded small problems of every kind, each with its optimum."""

import os
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from random import Random

from mpc5.core.paths import Paths
from mpc5.core.problem import Problem
from mpc5.search.instance import Instance
from tests import graphs, oracle

WEIGHTS = {
    "none": None,
    "whole": lambda random: random.randint(1, 20),
    "fractional": lambda random: random.random(),
    "zero": lambda random: random.choice([0, 0, 1, 3]),
    "wide": lambda random: 10 ** random.uniform(-9, 12),
    "huge": lambda random: random.choice([1, 2, 10**12, 10**12 - 1]),
}


@dataclass(frozen=True)
class Case:
    seed: int
    edges: list
    terms: dict  # the keywords of `solve`
    optimum: int | Fraction

    @property
    def instance(self):
        graph, weight = graphs.adjacency(self.edges), self.terms["weight"]
        weights = weight and [weight[v] for v in range(graph.order)]
        return Instance.of(
            graph, Problem(self.terms["min_order"], self.terms["max_order"], weights)
        )

    def value(self, paths):
        return oracle.covered(
            self.edges, list(paths) if isinstance(paths, Paths) else paths, **self.terms
        )

    def is_best(self, value):
        whole = self.instance.problem.is_whole
        return self.optimum * (1 if whole else 1 - Fraction(1, 10**6)) <= value <= self.optimum


@cache
def case(seed):
    random = Random(seed)
    if seed % 2:
        edges = graphs.knotted(random)
    else:
        order = random.randint(6, 19)
        edges = [(v, random.randrange(max(0, v - 5), v)) for v in range(1, order)]
        edges += [tuple(random.sample(range(order), 2)) for _ in range(random.randint(0, 7))]
    least = random.randint(2, 8)
    draw = WEIGHTS[random.choice(["none", *WEIGHTS])]
    terms = {
        "min_order": least,
        "max_order": random.choice([None, least, random.randint(least, 2 * least)]),
        "weight": draw and {v: draw(random) for v in range(1 + max(map(max, edges)))},
    }
    if seed % 50 == 49:  # a heavy vertex that is on no path, among very light ones
        edges = [*graphs.path(7), (0, 2), (3, 7)]
        weight = {v: 1e-9 * random.random() for v in range(7)} | {7: 1e12}
        terms = {"min_order": random.randint(6, 7), "max_order": None, "weight": weight}
    return Case(seed, edges, terms, oracle.optimum(edges, **terms))


def cases(count, first=0):
    """``count`` problems, or under ``MPC5_CASES=N`` that many in every test."""
    return [case(seed) for seed in range(first, first + int(os.environ.get("MPC5_CASES", count)))]
