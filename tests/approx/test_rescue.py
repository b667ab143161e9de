"""Steps 2.1 to 2.3."""

from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

import mpc5
from mpc5.approx.claims import Claims
from mpc5.approx.prune import prune
from mpc5.plugins import registry
from mpc5.protocols import RescueProblem
from mpc5.testing import samples

SOLVERS = mpc5.strategies()["factor_solver"]


def problem_of(edges, component, weights):
    edges = [(u, v) if weights[component[u]] else (v, u) for u, v in edges]
    arrays = (edges, component, weights, [2 + v % 3 for v in range(len(component))])
    first, *rest = (np.array(each, np.int32) for each in arrays)
    return RescueProblem(first.reshape(-1, 2), *rest)


def crowded_problem(random):
    """A few hubs that more components want than they have room for."""
    weights = [0, *random.choices([1, 1, 2], k=random.randint(3, 9))]
    component = [0, 0, *range(len(weights)), *random.choices(range(len(weights)), k=2)]
    pairs = [
        (u, v) for u, v in combinations(range(len(component)), 2) if component[u] != component[v]
    ]
    likely = [40 if u < 2 else 1 for u, _ in pairs]
    return problem_of(sorted(set(random.choices(pairs, likely, k=12))), component, weights)


def weight_of(problem, edges):
    return sum(problem.weights[c] for c in {problem.component[v] for edge in edges for v in edge})


def brute_force(problem, chosen=(), rest=None):
    rest = problem.edges.tolist() if rest is None else rest
    if not rest:
        return weight_of(problem, chosen)
    load = Counter(v for edge in chosen for v in edge)
    choices = [chosen, (*chosen, rest[0])] if max(load[v] for v in rest[0]) < 2 else [chosen]
    return max(brute_force(problem, choice, rest[1:]) for choice in choices)


def assert_path_cycle_cover(problem, edges):
    assert {frozenset(e) for e in edges} <= {frozenset(e) for e in problem.edges.tolist()}
    assert len({frozenset(edge) for edge in edges}) == len(edges)
    assert all(load <= 2 for load in Counter(v for edge in edges for v in edge).values())


@pytest.mark.parametrize("name", SOLVERS)
def test_rescued_weight_equals_brute_force(name):
    short = 0
    for seed in range(25 if name == "fg-factor" else 250):
        problem = crowded_problem(Random(seed))
        edges = registry.resolve("factor_solver", name).rescue(problem).tolist()
        assert_path_cycle_cover(problem, edges)
        assert weight_of(problem, edges) == brute_force(problem)
        short += weight_of(problem, edges) < weight_of(problem, problem.edges.tolist())
    assert short >= 5  # or the problems would not test the choice of whom to leave out


@pytest.mark.parametrize("length", [2, 3, 4, 5, 7])
def test_a_cycle_of_claims_rescues_all(length):
    edges = [(2 * c, (2 * c + 3) % (2 * length)) for c in range(length)]
    problem = problem_of(edges, [v // 2 for v in range(2 * length)], [2] * length)
    problem.reach[:] = 2  # nothing to gain by trading claims, so the cycle stays
    claims = Claims.from_problem(problem)
    cover = claims.cover(claims.offers[:length, 1].copy())
    assert_path_cycle_cover(problem, cover.tolist())
    assert weight_of(problem, cover.tolist()) == 2 * length


def test_pruning_any_cover_leaves_the_stars_of_lemma_8():
    driver, random, dropped = registry.default_driver(), Random(0), 0
    for graph in samples.graphs(400):
        problem = RescueProblem.from_components(graph, driver.prepare(graph).components)
        load, cover = Counter(), []
        for u, v in random.sample(problem.edges.tolist(), len(problem.edges)):
            if load[u] < 2 and load[v] < 2:
                load.update((u, v))
                cover.append((u, v))
        rescues = prune(problem, np.array(cover, np.int32).reshape(-1, 2))
        dropped += len(cover) - len(rescues)
        assert weight_of(problem, rescues.tolist()) == weight_of(problem, cover)
        contracted = nx.MultiGraph(problem.component[rescues].tolist())
        for satellite, _ in problem.component[rescues].tolist():
            assert contracted.degree[satellite] == 1
            assert problem.weights[satellite] > 0
    assert dropped > 100
