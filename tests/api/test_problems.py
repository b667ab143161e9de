"""Limits and weights, from the call to the cover and back."""

import json
import pickle

import networkx as nx
import pytest

import mpc5
from tests.graphs import path, sparse

WORTH = [1, 1, 5, 9, 4, 2, 0]


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize(
    ("problem", "value"),
    [
        ({"min_order": 1}, 7),
        ({"min_order": 2, "max_order": 2}, 6),
        ({"min_order": 3, "max_order": 4}, 7),
        ({"max_order": 6}, 6),
        ({"min_order": 8}, 0),
        ({"min_order": 4, "max_order": 4, "weight": WORTH}, 20),
        ({"max_order": 5, "weight": {v: w / 8 for v, w in enumerate(WORTH)}}, 21 / 8),
    ],
)
def test_the_keywords_reach_the_cover(method, problem, value):
    cover = mpc5.Solver(method).solve(path(7), **problem)
    assert (cover.value, type(cover.value), cover.optimal) == (value, type(value), True)
    assert (cover.min_order, cover.max_order) == (
        problem.get("min_order", 5),
        problem.get("max_order"),
    )
    assert mpc5.verify(path(7), cover, weight=problem.get("weight")) == value
    assert json.loads(json.dumps(cover.to_dict()))["value"] == value
    assert pickle.loads(pickle.dumps(cover)) == cover


def test_a_start_brings_the_limits_that_the_call_leaves_out():
    first = mpc5.solve(path(7), min_order=3, max_order=3)
    for stated, expected in [
        ({}, (3, 3, 6)),
        ({"max_order": None}, (3, None, 7)),
        ({"min_order": 1}, (1, 3, 7)),
    ]:
        cover = mpc5.solve(path(7), start=first, **stated)
        assert (cover.min_order, cover.max_order, cover.covered) == expected
    with pytest.raises(mpc5.InvalidCover, match=r"the start .* needs at least 5"):
        mpc5.solve(path(7), start=first.paths)


def test_a_weighted_start_is_never_lost():
    graph = nx.Graph(sparse(300))
    problem = {"min_order": 6, "max_order": 7, "weight": graph.degree}
    first = mpc5.solve(graph, **problem)
    assert mpc5.solve(graph, start=first, time_limit=0, **problem).value >= first.value


def test_approx_is_only_for_the_papers_problem():
    assert mpc5.solve(path(7), "approx", max_order=9).covered == 7
    with pytest.raises(mpc5.Mpc5Error, match="approx"):
        mpc5.solve(path(7), "approx", weight=WORTH)


def test_the_callback_can_stop_the_call():
    seen = []

    def stop(now):
        seen.append(now)
        raise StopIteration

    cover = mpc5.solve(sparse(2000), time_limit=600, progress=stop)
    assert (cover.stats.stop_reason, len(seen)) == ("stopped", 1)
    assert mpc5.verify(sparse(2000), cover) >= seen[0].covered
