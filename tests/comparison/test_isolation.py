"""What a comparison must not do to its caller, and what its surroundings must not do to it."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from dask.distributed import Client

import mpc5
from tests.drawing.test_command import JUPYTER
from tests.graphs import path

GRAPHS = {"path": path(9)}
SCRIPT = """
from mpc5.approx.matching import BlossomMatcher

runs = 0

class Counting:
    used = False

    def match(self, graph, start=None):
        global runs
        runs += not self.used
        self.used = True
        return BlossomMatcher().match(graph, start)
"""


@pytest.fixture(scope="module")
def client():
    with Client(processes=False, n_workers=1, threads_per_worker=1, dashboard_address=None) as it:
        yield it


@pytest.mark.parametrize("kind", ["threads", "dask"])
def test_a_scripts_class_keeps_its_globals_and_every_row_is_run(kind, client):
    script = {"__name__": "__main__"}
    exec(SCRIPT, script)
    method, solver = script["Counting"].match, mpc5.Solver("approx", matching=script["Counting"]())
    with ThreadPoolExecutor(1) if kind == "threads" else client.get_executor() as executor:
        for _ in range(2):
            rows = mpc5.compare(GRAPHS, {"a": solver, "b": solver}, executor=executor)
    assert [row["status"] for row in rows] == ["ok", "ok"]
    assert script["Counting"].match is method
    assert script["runs"] == 4  # equal calls are not merged, and no two share a strategy's state


def test_the_child_imports_nothing_from_the_current_folder(save, tmp_path, monkeypatch):
    save("raise SystemExit(3)", "struct.py")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    [row] = mpc5.compare(GRAPHS, {"default": mpc5.Solver("approx")}, timeout=60)
    assert row["error"] is None


def test_the_child_ignores_the_backend_that_jupyter_names(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", JUPYTER)
    [row] = mpc5.compare(GRAPHS, {"igraph": mpc5.Solver("approx", backend="igraph")}, timeout=60)
    assert row["error"] is None
