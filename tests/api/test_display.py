import io
import re
import sys

import pytest

import mpc5
from mpc5.api import display
from mpc5.protocols import Progress
from tests.graphs import sparse


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")
    return Terminal()


def test_progress_true_ends_on_the_result_and_changes_nothing(capsys):
    cover = mpc5.solve(sparse(300), progress=True)
    out, err = capsys.readouterr()
    assert (out, "\x1b" in err) == ("", False)
    assert err.endswith(f"covered {cover.covered}, bound {cover.upper_bound}\n")
    assert mpc5.solve(sparse(300), progress=False) == cover
    assert capsys.readouterr() == ("", "")


def test_progress_true_needs_no_standard_error(monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert mpc5.solve(sparse(30), progress=True).optimal


def test_the_bar_has_the_gap_and_the_time_left_on_one_line(monkeypatch, terminal):
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(display, "perf_counter", lambda: 50.0)
    with display.on_standard_error() as bar:
        bar.follow(3700, weighted=True)(Progress(10**8, 4 * 10**15, 25.0, 3 * 10**15))
    last = re.sub(r"\x1b\[[\d;?]*\w", "", terminal.getvalue()).split("\r")[-1].rstrip("\n")
    assert "1:01:15 left  gap 25.000%: covered 100,000,000" in last
    assert ("\n" in last, len(last) <= 80) == (False, True)


def test_the_time_left_of_a_task_follows_from_its_pace(monkeypatch, terminal):
    clock = [10.0]
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(display, "perf_counter", lambda: clock[0])
    with display.on_standard_error() as bar:
        bar("reading \x1b[2J[bold]")
        clock[0] = 40.0
        bar.advance(0.25)
    assert r"1:30 left  reading \x1b[2J[bold]" in terminal.getvalue()


def test_a_log_gets_the_first_and_the_last_of_many_rounds(monkeypatch, capsys):
    monkeypatch.setattr(display, "perf_counter", lambda: 50.0)
    with display.Log() as log:
        report = log.follow(None, weighted=False)
        for covered in range(1, 101):
            report(Progress(covered, 100, 2.0))
    assert capsys.readouterr().err.splitlines() == [
        "0:02  gap 99.000%: covered 1, bound 100",
        "0:02  optimal: covered 100, bound 100",
    ]
