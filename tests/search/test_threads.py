"""The result does not depend on the threads."""

import numpy as np
import pytest

import mpc5
from tests.graphs import sparse
from tests.search.tools import count_as_large

WEIGHTS = dict(enumerate(np.random.default_rng(0).integers(1, 99, 10**4).tolist()))


@pytest.mark.parametrize(
    ("terms", "huge"),
    [
        ({}, False),
        ({}, True),
        ({"weight": WEIGHTS}, False),
        ({"min_order": 4, "max_order": 4}, True),
    ],
    ids=["paper", "paper in turns", "weights", "four in turns"],
)
def test_covers_and_bounds_are_the_same_for_any_number(terms, huge, monkeypatch):
    count_as_large(monkeypatch, 1000, huge)
    edges = sparse(4500) + [(u + 4500, v + 4500) for u, v in sparse(300, seed=1)]
    if "weight" in terms:
        terms = {"weight": {v: WEIGHTS[v] for edge in edges for v in edge}}

    def solve(threads, seed=3):
        seen = []

        def follow(progress):
            seen.append((progress.value, progress.upper_bound))
            if len(seen) == 11:
                raise StopIteration

        cover = mpc5.solve(
            edges, seed=seed, threads=threads, progress=follow, certify=True, **terms
        )
        return cover, cover.certificate, seen

    first = solve(1)
    assert len(first[2]) > 4
    assert all(solve(threads) == first for threads in (2, 3, 8))
    assert solve(1, seed=4)[0].paths != first[0].paths


def test_a_reduction_in_the_meantime_leaves_no_trace_on_an_optimal_approximation(monkeypatch):
    count_as_large(monkeypatch, 1000)
    edges = [(5 * p + step, 5 * p + step + 1) for p in range(2000) for step in range(4)]
    edges += [(5 * p + 4, 5 * p) for p in range(2000)]
    approximate = mpc5.solve(edges, "approx")
    assert approximate.optimal
    assert all(mpc5.solve(edges, threads=threads) == approximate for threads in (1, 2, 8))
