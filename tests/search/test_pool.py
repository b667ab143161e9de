"""The pool of columns, and the sweeps over it."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest

from mpc5.core.problem import Problem
from mpc5.search.bound.ascent import Ascent
from mpc5.search.bound.ledger import Ledger
from mpc5.search.instance import Instance
from tests.graphs import adjacency, sparse
from tests.search.tools import ENDLESS, count_as_large, start_of


@pytest.fixture
def ascent(monkeypatch):
    """One that has cuts, and hubs that fill every lane."""
    count_as_large(monkeypatch, 100)
    random = Random(0)
    edges = sparse(500, degree=2) + [(hub, random.randrange(9, 500)) for hub in [0, 1] * 150]
    edges += [(v + a, v + b) for v in range(500, 590, 3) for a, b in [(0, 1), (1, 2), (2, 0)]]
    instance = Instance.of(adjacency(edges + [(2, v) for v in range(500, 590, 3)]), Problem(2, 2))
    ledger = Ledger(instance, np.int32([0, instance.order]), exact=True)
    ascent = Ascent.starting(ledger, start_of(instance), None, ENDLESS)
    for _ in range(12):
        ascent.cycle()
    assert len(ascent.relaxation.rows)
    return ascent


def entries_by_lane(shard):
    columns, entries = shard.column.base.tolist(), shard.entry.base.tolist()
    for first, last in pairwise(shard.lanes):
        yield [set(entries[start : start + size]) for *_, start, size, _, _ in columns[first:last]]


def test_no_two_columns_of_a_lane_share_a_row(ascent):
    for shard in ascent.relaxation._shards:
        *lanes, _ = entries_by_lane(shard)
        assert sum(map(len, lanes)) > 20
        assert all(sum(map(len, lane)) == len(set().union(*lane)) for lane in lanes)


def test_a_set_of_vertices_is_in_the_pool_once(ascent):
    paths, _ = ascent.relaxation.columns(0)
    assert len({frozenset(path) for path in paths}) == len(paths)


def test_the_shares_are_nearly_a_packing(ascent):
    paths, shares = ascent.relaxation.columns(0)
    assert np.bincount(paths.vertices, np.repeat(shares, paths.lengths)).max() < 1.1
    assert shares @ paths.lengths > 0.98 * ascent.ledger.limits[0] / ascent.instance.mean


def test_suspending_keeps_the_prices_and_the_shares(ascent):
    prices, (paths, shares) = ascent.relaxation.prices.copy(), ascent.relaxation.columns(0.01)
    ascent.suspend()
    later_paths, later_shares = ascent.relaxation.columns(0.01)
    assert (ascent.relaxation.prices == prices).all()
    assert sorted(zip(later_paths, later_shares, strict=True)) == sorted(
        zip(paths, shares, strict=True)
    )
