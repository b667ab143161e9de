import csv
import io
import json
import os
import stat
from pathlib import Path

import pytest

import mpc5


def test_solve_writes_paths_to_standard_output_and_the_rest_to_standard_error(run, graph):
    status, out, err = run("solve", graph)
    assert status == 0
    assert out in ('007 7 "a b" C# NA\n', 'NA C# "a b" 7 007\n')
    assert "1 repeated edge dropped" in err
    assert "7 vertices, 5 edges: covered 5, bound 5, optimal" in err


def test_solve_json(run, graph):
    result = json.loads(run("solve", graph, "--json", "--method=approx", "--backend=networkx").out)
    expected = {"format_version": 1, "vertices": 7, "edges": 5, "covered": 5, "optimal": True}
    assert expected.items() <= result.items()
    assert result["stats"]["counts"]["matching_size"] == 3


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_verify_and_start_read_both_forms(run, graph, tmp_path, flags):
    saved = tmp_path / "cover"
    assert run("solve", graph, "-o", saved, *flags)[:2] == (0, "")
    assert run("verify", graph, saved)[:2] == (0, "valid: 5 of 7 vertices covered\n")
    assert run("solve", graph, "--start", saved, "-o", saved).status == 0


def test_a_cover_of_format_version_1_opens(run, save):
    saved = '{"format_version": 1, "covered": 5, "upper_bound": 5, "paths": [["1", 2, 3, 4, 5]]}'
    assert run("verify", save("1 2\n2 3\n3 4\n4 5"), save(saved, "cover")).status == 0


@pytest.mark.parametrize(
    ("cover", "status", "message"),
    [
        ('7 007 "a b" C# NA', 1, "from '007' to 'a b', which is not an edge"),
        ("x y", 1, "too short"),
        ('{"paths": [], "covered": 5}', 1, "claims 5"),
        ('{"paths": [], "format_version": 3}', 2, "format version 3"),
        ('{"paths": 3}', 2, "list of lists"),
        ('x "y', 2, "line 1: a quoted label"),
    ],
)
def test_verify_faults(run, graph, save, cover, status, message):
    result = run("verify", graph, save(cover, "cover"))
    assert (result.status, result.out) == (status, "")
    assert message in result.err


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_result_for_each_graph_of_a_file(run, save, flags):
    graphs = save("DhC\n@\nEhCG\n", "many.g6")
    saved = save(run("solve", graphs, *flags).out, "covers")
    assert run("verify", graphs, saved).out == "valid: 11 of 12 vertices covered\n"
    assert run("verify", graphs, saved, "--index=3").out == "valid: 6 of 6 vertices covered\n"
    described = json.loads(run("info", graphs, "--json").out)
    assert (described["vertices"], [g["edges"] for g in described["graphs"]]) == (5, [4, 0, 5])


def test_info(run, graph):
    assert run("info", graph).out == "format: edge-list\nvertices: 7\nedges: 5\n"
    assert json.loads(run("info", "--json").out)["strategies"] == mpc5.strategies()
    assert f"mpc5: {mpc5.__version__}" in run("info").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent"], "absent: No such file"),
        (["solve", "."], "Is a directory"),
        (["solve", "{}", "--matching", "x"], "choose from blossom"),
        (["solve", "{}", "--time-limit", "nan"], "--time-limit must be"),
        (["solve", "{}", "--format", "metis"], "line 1: expected the METIS header"),
        (["solve", "{}", "--columns", "p,q"], "no column 'p'"),
        (["solve", "{}", "--max-bytes", "9"], "--max-bytes"),
        (["solve", "{}", "--wrong"], "No such option"),
        (["solve", "absent", "-o", "no/folder"], "cannot write the output"),
        (["solve", "absent", "-o", "."], "not a folder"),
        (["verify", "{}"], "Missing argument"),
        (["draw", "{}", "-o", "x.bmp"], ".png or .svg"),
        (["compare", "{}", "--json", "--csv"], "one of"),
        (["compare", "{}", "--vary", "bound", "--method", "approx"], "nothing to vary"),
        (["compare", "{}", "--timeout", "-1"], "timeout must be"),
    ],
)
def test_a_mistake_is_one_message_and_status_2(run, graph, arguments, message):
    result = run(*(argument.format(graph) for argument in arguments))
    assert (result.status, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_output_never_overwrites_the_input(run, graph, tmp_path, link):
    before = Path(graph).read_bytes()
    link(graph, tmp_path / "alias")
    assert "overwrite the input" in run("solve", graph, "-o", tmp_path / "alias").err
    assert Path(graph).read_bytes() == before


def test_output_is_replaced_whole_or_not_at_all(run, graph, tmp_path, monkeypatch):
    old, link = tmp_path / "old", tmp_path / "link"
    old.write_text("precious")
    old.chmod(0o600)
    link.symlink_to(old)

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        assert run("solve", graph, "-o", link).status == 2
    assert old.read_text() == "precious"
    assert run("solve", graph, "-o", link).status == 0
    assert (link.is_symlink(), stat.S_IMODE(old.stat().st_mode)) == (True, 0o600)
    assert "007" in old.read_text()
    assert {path.name for path in tmp_path.iterdir()} == {"old", "link", "graph.csv"}


def test_a_label_cannot_act_on_the_terminal(run, save):
    graph = save("a b\nb c\nc d\nd \x1b[2J\n", "\x1b[1m")
    results = run("solve", graph), run("verify", graph, save("a b", "\x1b[0m"))
    assert "\\u001b[2J" in results[0].out
    assert all("\x1b" not in result.out + result.err for result in results)


def test_compare_varies_a_phase(run, graph):
    rows = list(csv.DictReader(io.StringIO(run("compare", graph, "--vary=scheduler", "--csv").out)))
    assert [(row["solver"], row["covered"]) for row in rows] == [("worklist", "5"), ("rescan", "5")]
    rows = json.loads(run("compare", graph, "--vary=trunk_optimizer", "--timeout=0", "--json").out)
    assert [row["solver"] for row in rows] == ["spine", "exhaustive"]
    assert [line.split()[1] for line in run("compare", graph).out.splitlines()] == [
        "solver",
        "approx",
        "search",
    ]
