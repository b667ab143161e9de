"""Seeded graphs for the tests, as lists of edges."""

from functools import cache
from itertools import combinations, pairwise
from random import Random

import networkx as nx

from mpc5.core.adjacency import Adjacency
from mpc5.testing import samples
from tests import oracle


def path(order, first=0):
    return list(pairwise(range(first, first + order)))


def sparse(order, seed=0, degree=2.6):
    """A random graph that is hard enough to keep the search busy."""
    return list(nx.gnm_random_graph(order, int(order * degree / 2), seed=seed).edges)


def adjacency(edges):
    return Adjacency.from_edges(1 + max(map(max, edges), default=-1), edges)


def relabelled(edges, seed):
    return samples.shuffled(edges, Random(seed)).edges().tolist()


def knotted(random):
    """Triangles, cliques, twins and pendant trees, glued onto a cycle."""
    order = random.randint(3, 6)
    edges, goal = [*path(order), (0, order - 1)], random.randint(8, 20)
    while order < goal:
        kind, at = random.choice(["clique", "twins", "tree", "tree"]), random.randrange(order)
        new = range(order, order + random.randint(1, 4))
        if kind == "clique":
            edges += combinations([at, *new[:3]], 2)
            new = new[:3]
        elif kind == "twins":
            hubs = random.sample(range(order), random.randint(1, 3))
            edges += [(hub, twin) for hub in hubs for twin in new]
        else:
            edges += [(v, random.choice([at, *range(order, v)])) for v in new]
        order = new.stop
    return edges


@cache
def solved_samples(count):
    """Graphs of up to 25 vertices, rich in the paper's rare branches, each with its optimum."""
    graphs = (graph.edges().tolist() for graph in samples.graphs(count, seed=1))
    return [(edges, oracle.optimum(edges)) for edges in graphs]


@cache
def solved_knots(count):
    graphs = (knotted(Random(seed)) for seed in range(count))
    return [(edges, oracle.optimum(edges)) for edges in graphs]
