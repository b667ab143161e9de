"""Limits, weights and certificates, through files."""

import json
from pathlib import Path

import networkx as nx
import pytest

WORTH = dict(zip("abcdef", [1, 1, 5.5, 9, 4, 2], strict=True))
FOUR = "--min-order=4", "--max-order=4"


@pytest.fixture
def line(tmp_path):
    graph = nx.path_graph(WORTH)
    nx.set_node_attributes(graph, {label: float(w) for label, w in WORTH.items()}, "yield")
    nx.write_graphml(graph, tmp_path / "line.graphml")
    return tmp_path / "line.graphml"


@pytest.fixture
def table(save):
    rows = "".join(f"{label};{weight}\r\n" for label, weight in WORTH.items())
    return save("Panel;Ertrag\r\n" + rows.replace(".", ","), "weights.csv")


def test_weights_from_an_attribute_or_a_table(run, line, table, tmp_path):
    saved, marked = tmp_path / "cover", tmp_path / "marked.graphml"
    for weights in (["--weight=yield"], ["--weights", table]):
        solved = run("solve", line, *FOUR, *weights, "--json", "-o", saved, "--export", marked)
        assert "covered 4, value 20.5, bound 20.5" in solved.err
        assert (
            run("verify", line, saved, *weights).out
            == "valid: 4 of 6 vertices covered, value 20.5\n"
        )
    graph = nx.read_graphml(marked)
    assert dict(graph.nodes(data="weight")) == dict(graph.nodes(data="yield")) == WORTH
    assert "value is not checked" in run("verify", line, saved).err
    assert "warning: " in run("solve", line, "--start", saved, "-q").err
    saved.write_text(saved.read_text().replace('"value": 20.5', '"value": 21'))
    assert run("verify", line, saved, "--weights", table).status == 1


def test_a_table_with_a_label_too_many_or_too_few(run, line, table, save):
    text = Path(table).read_text()
    more = run("solve", line, "-q", "--weights", save(text + "z;3\n", "more"))
    assert more[::2] == (0, "warning: weights are ignored for labels that the graph lacks: 'z'\n")
    fewer = run("solve", line, "-q", "--weights", save(text.replace("e;4", ""), "fewer"))
    assert fewer[::2] == (2, "error: vertex 'e' has no weight\n")


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_start_takes_the_saved_limits_unless_flags_say_otherwise(run, line, tmp_path, form):
    saved = tmp_path / "cover"
    run("solve", line, *FOUR, "-o", saved, *form)
    for flags, expected in ([], [4, 4, 4]), (["--max-order=none"], [4, None, 6]):
        result = json.loads(run("solve", line, "--start", saved, "--json", *flags).out)
        assert [result[key] for key in ("min_order", "max_order", "covered")] == expected
    refused = run("solve", line, "--start", saved, "--min-order=2", "--max-order=3")
    assert (refused.status, "is too long" in refused.err) == (1, True)


def test_a_table_needs_its_limits_from_flags(run, line, tmp_path):
    run("solve", line, *FOUR, "--export", tmp_path / "c.csv")
    assert "a table keeps no limits" in run("verify", line, tmp_path / "c.csv").err
    assert run("verify", line, tmp_path / "c.csv", *FOUR).status == 0


def test_a_certificate_is_written_and_checked(run, save, tmp_path):
    graph, saved, proof = save("a b\nb c\nc d\nd e\nx y\n"), tmp_path / "c", tmp_path / "proof"
    assert run("solve", graph, "--min-order=3", "-o", saved, "--certificate", proof).status == 0
    verdict = "proved: bound 5 for paths of 3 or more vertices, "
    assert run("verify", graph, saved, "--certificate", proof).out.endswith(verdict + "optimal\n")
    poorer = run(
        "verify", graph, save("a b c d", "poorer"), "--min-order=3", "--certificate", proof
    )
    assert (poorer.status, poorer.out.splitlines()[1]) == (0, verdict + "gap 20.000%")
    for text in ("{}", "", proof.read_text()[:-9], "[" * 9999, proof.read_text() * 2):
        result = run("verify", graph, saved, "--certificate", save(text, "bad"))
        assert (result.status, "invalid certificate: " in result.err) == (1, True)
    assert run("verify", graph, saved, "--certificate", tmp_path / "absent").status == 2


def test_a_certificate_with_weights(run, line, table, tmp_path):
    saved, flags = tmp_path / "cover", ["--certificate", tmp_path / "proof"]
    run("solve", line, *FOUR, "--weights", table, "-o", saved, *flags)
    assert run("verify", line, saved, "--weight=yield", *flags).out.endswith("optimal\n")
    assert "needs the same --weight" in run("verify", line, saved, *flags).err


def test_a_certificate_for_each_graph_of_a_file(run, save, tmp_path):
    graphs, flags = save("DhC\n@\nEhCG\n", "many.g6"), ["--certificate", tmp_path / "proof"]
    saved = save(run("solve", graphs, *flags).out, "covers")
    assert "bound 11 " in run("verify", graphs, saved, *flags).out
    assert "bound 6 " in run("verify", graphs, saved, *flags, "--index=3").out
