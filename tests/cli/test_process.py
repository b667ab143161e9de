"""What only a real process shows: pipes, signals, terminals and installed plug-ins."""

import gzip
import json
import os
import pty
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import mpc5
from tests.graphs import path, sparse

MPC5 = [sys.executable, "-m", "mpc5"]


def text_of(edges):
    return "".join(f"{u} {v}\n" for u, v in edges)


def test_packed_standard_input():
    data = gzip.compress(text_of(path(7)).encode())
    done = subprocess.run(
        [*MPC5, "solve", "-", "--json"], input=data, capture_output=True, check=True
    )
    assert json.loads(done.stdout)["covered"] == 7


def test_a_closed_pipe_is_quiet(save):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*MPC5, "solve", save(text_of(path(7)))], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("name", ["/dev/stderr", "/dev/fd/1"])
def test_output_to_a_descriptor_adds_to_the_log_behind_it(save, tmp_path, name):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"before\n")
        command = [*MPC5, "solve", save(text_of(path(5))), "-o", name, "--quiet"]
        subprocess.run(command, stdout=log, stderr=log, check=True)
        log.write(b"after\n")
    lines = (tmp_path / "log").read_text().splitlines()
    assert list(map(sorted, lines)) == list(map(sorted, ["before", "0 1 2 3 4", "after"]))


@pytest.mark.parametrize(
    ("redirection", "status", "lines"), [("2>&-", 0, 1), ("2>/dev/full", 0, 1), (">&-", 2, 0)]
)
def test_a_stream_that_is_closed_or_full(save, redirection, status, lines):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", *MPC5, "solve", save(text_of(path(5)))]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.count("\n")) == (status, lines)
    assert "Traceback" not in done.stderr


START_UP = """
import runpy, signal, sys

class Interrupter:
    def find_spec(self, name, *rest):
        if name in ("click", "numpy"):
            signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
runpy.run_module("mpc5", run_name="__main__")
"""


def test_ctrl_c_during_start_up():
    done = subprocess.run([sys.executable, "-c", START_UP, "info"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_cover(save):
    graph = save(text_of(sparse(5000)))
    screen, terminal = pty.openpty()
    command = [*MPC5, "solve", graph, "--time-limit=100", "--bound=matching", "--json"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # ignored in a background job
    ) as child:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(screen, 4096)
        child.send_signal(signal.SIGINT)
        try:
            result = json.loads(child.communicate(timeout=60)[0])
        finally:
            child.kill()
    os.close(screen)
    assert (child.returncode, result["stats"]["stop_reason"]) == (130, "interrupted")
    assert mpc5.verify(mpc5.read_graph(graph), result["paths"]) == result["covered"] > 0


PLUGIN = """
from types import SimpleNamespace
import networkx

class Matcher:
    def match(self, graph, start=None):
        mate = [-1] * graph.order
        for u, v in networkx.max_weight_matching(networkx.Graph(graph.edges().tolist())):
            mate[u], mate[v] = v, u
        return mate

class Adapter:
    def adapt(self, graph):
        if isinstance(graph, range):
            return SimpleNamespace(labels=graph, edges=[(v - 1, v) for v in range(1, len(graph))])
"""
PROJECT = """
[project]
name = "tiny-plugin"
version = "1"
[project.entry-points."mpc5.matching"]
tiny = "tiny_plugin:Matcher"
broken = "tiny_plugin:Absent"
[project.entry-points."mpc5.adapters"]
range = "tiny_plugin:Adapter"
"""


def test_an_installed_plug_in_is_found_by_name(save, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    source.mkdir()
    (source / "tiny_plugin.py").write_text(PLUGIN)
    (source / "pyproject.toml").write_text(PROJECT)
    install = [
        "pip",
        "install",
        "-q",
        "--no-build-isolation",
        "--no-index",
        "--target",
        site,
        source,
    ]
    subprocess.run([sys.executable, "-m", *install], check=True)

    def run(*command):
        return subprocess.run(
            command, env=os.environ | {"PYTHONPATH": str(site)}, capture_output=True, text=True
        )

    graph = save(text_of(path(6)))
    solved = json.loads(run(*MPC5, "solve", graph, "--matching=tiny", "--json").stdout)
    assert solved["covered"] == 6
    assert "checks" in solved["stats"]["seconds"]  # which only a strategy from outside gets
    assert json.loads(run(*MPC5, "info", "--json").stdout)["strategies"]["matching"][-1] == "tiny"
    broken = run(*MPC5, "solve", graph, "--matching=broken")
    assert (broken.returncode, "could not be loaded" in broken.stderr) == (2, True)
    assert (
        run(sys.executable, "-c", "import mpc5; print(mpc5.solve(range(8)).covered)").stdout
        == "8\n"
    )


@pytest.mark.parametrize("blocked", ["", "sys.modules['cython'] = None;"])
def test_an_unbuilt_checkout_says_so(tmp_path, blocked):
    ignored = shutil.ignore_patterns("*.so", "*.pyd")
    shutil.copytree(Path(mpc5.__file__).parent, tmp_path / "mpc5", ignore=ignored)
    code = f"import sys; {blocked} import mpc5"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    assert "kernels are not built" in done.stderr
    assert "pip install -e ." in done.stderr
