"""The result does not depend on the threads."""

import numpy as np
import pytest

import mpc5
from mpc5.search import instance
from mpc5.search.bound import pricing, relaxation, separation
from tests.graphs import sparse
from tests.search.tools import split_regions

WEIGHTS = dict(enumerate(np.random.default_rng(0).integers(1, 99, 10**4).tolist()))


@pytest.mark.parametrize(
    "terms",
    [{}, {"weight": WEIGHTS}, {"min_order": 4, "max_order": 4}],
    ids=["paper", "weights", "four"],
)
def test_covers_and_bounds_are_the_same_for_any_number(terms, monkeypatch):
    # Small tasks, so that a small graph is split in every way that a large one is.
    monkeypatch.setattr(relaxation, "_SHARDED", 1000)
    monkeypatch.setattr(relaxation, "_GRAIN", 4)
    monkeypatch.setattr(instance, "_LARGE", 1000)
    monkeypatch.setattr(pricing, "_GRAIN", 1)
    monkeypatch.setattr(separation, "_REGION", (500, 500))
    split_regions(monkeypatch, 400)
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
