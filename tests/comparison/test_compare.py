import csv
import io
import json
import os
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pandas as pd
import pytest

import mpc5
from tests.graphs import path, sparse

GRAPHS = {"path": path(9), "sparse": sparse(60)}
SOLVERS = {name: mpc5.Solver("approx", matching=name) for name in ("blossom", "networkx")}
DEFAULT = {"default": SOLVERS["blossom"]}


def solver_that(action):
    class Matcher:  # local, so it has to travel by value
        def match(self, graph, start=None):
            return action()

    return mpc5.Solver("approx", matching=Matcher())


def test_rows_and_their_forms():
    rows = mpc5.compare(GRAPHS, SOLVERS, repeats=3)
    assert [(row["graph"], row["solver"]) for row in rows] == [
        (g, s) for g in GRAPHS for s in SOLVERS
    ]
    for row in rows:
        cover = SOLVERS[row["solver"]].solve(GRAPHS[row["graph"]])
        assert (row["covered"], row["upper_bound"]) == (cover.covered, cover.upper_bound)
        assert row["rescued_weight"] == cover.stats.counts["rescued_weight"]
        assert 0 < row["seconds_matching"] < row["seconds"]
    assert json.loads(rows.to_json()) == rows
    assert pd.read_csv(io.StringIO(rows.to_csv()))["covered"].equals(pd.DataFrame(rows)["covered"])
    assert len(str(rows).splitlines()) == 5


@pytest.mark.parametrize("timeout", [None, 60])
def test_a_failure_is_a_row(timeout):
    solvers = {"raises": solver_that(lambda: 1 / 0), "wrong": solver_that(list), **DEFAULT}
    rows = mpc5.compare({"path": path(9)}, solvers, timeout=timeout)
    assert [row["status"] for row in rows] == ["error", "error", "ok"]
    assert "ZeroDivisionError" in rows[0]["error"]
    assert "impossible" in str(rows)


def test_a_slow_run_is_really_stopped_and_a_crash_is_survived(tmp_path):
    def hang():
        print("noise on standard output", flush=True)
        (tmp_path / "pid").write_text(str(os.getpid()))
        time.sleep(1000)

    solvers = {"hangs": solver_that(hang), "dies": solver_that(lambda: os._exit(9)), **DEFAULT}
    rows = mpc5.compare({"path": path(9)}, solvers, timeout=2)
    assert [row["status"] for row in rows] == ["timeout", "error", "ok"]
    assert "died with status 9" in rows[1]["error"]
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@pytest.mark.parametrize(
    "pool", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))]
)
@pytest.mark.parametrize("timeout", [None, 60])
def test_executors_give_the_same_rows(pool, timeout):
    with pool(2) as executor:
        rows = mpc5.compare(GRAPHS, DEFAULT, timeout=timeout, executor=executor)
    assert [row["covered"] for row in rows] == [r["covered"] for r in mpc5.compare(GRAPHS, DEFAULT)]


def test_names_stay_text():
    rows = mpc5.compare({"=1+1": path(5), "\x1b[2J[b]": path(5)}, {"@x": SOLVERS["blossom"]})
    assert next(iter(list(csv.reader(io.StringIO(rows.to_csv())))[1:]))[:2] == ["'=1+1", "'@x"]
    assert "\\x1b[2J[b]" in str(rows)


@pytest.mark.parametrize(
    "arguments",
    [
        *({"graphs": [path(5)]}, {"solvers": {"a": "approx"}}, {"repeats": 0}, {"timeout": -1}),
        *({"time_limit": -1}, {"seed": 0.5}, {"threads": 0}, {"max_order": 4}, {"weight": "w"}),
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(mpc5.Mpc5Error):
        mpc5.compare(**{"graphs": GRAPHS, "solvers": SOLVERS} | arguments)


def test_the_problem_and_the_effort_reach_every_run():
    weights = {v: v + 0.5 for v in range(60)}
    keywords = {"min_order": 3, "max_order": 4, "weight": weights, "seed": 5}
    graph = nx.Graph(GRAPHS["sparse"])
    graph.add_nodes_from(weights)
    solvers = {"search": mpc5.Solver(), "approx": mpc5.Solver("approx")}
    row, refused = mpc5.compare({"g": graph}, solvers, timeout=60, **keywords)
    cover = mpc5.solve(graph, **keywords)
    assert (row["covered"], row["value"], row["gap"]) == (cover.covered, cover.value, cover.gap)
    assert refused["status"] == "error"
    with pytest.raises(mpc5.Mpc5Error, match=r"^other: vertex 60 has no weight"):
        mpc5.compare({"g": graph, "other": path(61)}, solvers, weight=weights)


def test_rows_side_by_side_get_a_thread_each():
    calls = []

    class Spy(mpc5.Solver):
        def solve(self, graph, time_limit, seed, **keywords):
            calls.append((time_limit, seed, keywords["threads"]))
            return super().solve(graph)

    arguments = {"graphs": {"path": path(5)}, "solvers": {"spy": Spy()}}
    mpc5.compare(**arguments, time_limit=3, seed=4)
    with ThreadPoolExecutor(2) as executor:
        mpc5.compare(**arguments, executor=executor)
        mpc5.compare(**arguments, executor=executor, threads=2)
    assert calls == [(3, 4, None), (None, 0, 1), (None, 0, 2)]


def test_a_timeout_within_the_time_limit_gets_a_warning():
    with pytest.warns(UserWarning, match="timeout of 5 s"):
        mpc5.compare({}, SOLVERS, timeout=5, time_limit=5)
