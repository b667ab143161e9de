"""What has one reading is read, and what has two or none is never read in silence."""

import re

import networkx as nx
import numpy as np
import pytest

import mpc5
from mpc5.io.options import Options
from mpc5.io.reader import read_graphs
from tests.io import samples
from tests.io.samples import NUMBERS, WORDS
from tests.io.shapes import edges_of

pytestmark = pytest.mark.filterwarnings("error")


def as_text(graph):
    return {frozenset(map(str, edge)) for edge in graph.edges}


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        *(pytest.param(text, WORDS, id=name) for name, text in samples.READ_AS_WORDS.items()),
        *(pytest.param(text, NUMBERS, id=name) for name, text in samples.READ_AS_NUMBERS.items()),
    ],
)
def test_what_has_one_reading_is_read(save, text, graph):
    read = mpc5.read_graph(save(text))
    assert (edges_of(read), len(read.labels)) == (as_text(graph), len(graph))


@pytest.mark.parametrize("name", samples.DOUBTFUL)
def test_what_has_two_readings_gets_a_warning_or_a_flag_that_settles_it(save, name):
    try:
        remarks = read_graphs(save(samples.DOUBTFUL[name]), Options(), None)[0].warnings
    except mpc5.Mpc5Error as error:
        remarks = re.findall(r"--\w+", str(error))
    assert remarks


@pytest.mark.parametrize("name", samples.FOREIGN)
def test_what_is_no_graph_of_ours_is_refused(save, name):
    with pytest.raises(mpc5.Mpc5Error):
        read_graphs(save(samples.FOREIGN[name]), Options(), None)


@pytest.mark.parametrize("name", samples.ORDINARY)
def test_odd_but_ordinary_edge_lists_are_read_with_no_warning(save, name):
    text = samples.ORDINARY[name]
    lines = [line for line in text.splitlines() if line[0] != "#"]
    expected = {frozenset(line.split("," if "," in line else " ")[:2]) for line in lines}
    assert edges_of(mpc5.read_graph(save(text))) == expected


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("time first", WORDS),
        ("kind first", WORDS),
        *((name, NUMBERS) for name in ("day and hour first", "id first", "index first")),
        *((name, NUMBERS) for name in ("weight first", "weight between", "kind between")),
    ],
)
def test_the_advised_columns_give_the_right_graph(save, name, graph):
    path = save(samples.DOUBTFUL[name])
    with pytest.raises(mpc5.Mpc5Error) as refusal:
        mpc5.read_graph(path)
    columns = re.search(r"--columns (\d),(\d)", str(refusal.value)).groups()
    assert edges_of(mpc5.read_graph(path, columns=columns)) == as_text(graph)


@pytest.mark.parametrize(
    ("text", "format", "edges"),
    [
        ("ann tea jam ham\nbob jam\ncy ham tea\n", "adjacency-list", 6),
        ("ann: tea, jam\nbob: jam\ncy: ham, tea\n", "adjacency-list", 5),
        (samples.FOREIGN["two modes"], "matrix", 7),
        (samples.FOREIGN["incidence"], "matrix", 7),
    ],
)
def test_the_advised_format_gives_the_right_graph(save, text, format, edges):
    with pytest.raises(mpc5.Mpc5Error, match=f"--format {format}"):
        mpc5.read_graph(save(text))
    assert len(mpc5.read_graph(save(text), format).edges) == edges


@pytest.mark.parametrize("options", [{"format": "edge-list"}, {"columns": [1, 2]}])
@pytest.mark.parametrize(
    "text", ["Not Found", samples.FOREIGN["points"], "1 2 3\n2 1 3\n3 1 2\n", "0 1 1\n1 0 0\n1 0 0"]
)
def test_flags_force_a_list_of_edges(save, text, options):
    expected = {frozenset(re.split("[ ,]", line)[:2]) for line in text.splitlines()}
    assert edges_of(mpc5.read_graph(save(text), **options)) == expected


@pytest.mark.parametrize(
    "suffix", ["graph", "net", "mtx", "col", "gml", "json", "sif", "dot", "g6"]
)
@pytest.mark.parametrize("template", ["{u} {v}", "{u},{v}", "{u}\t{v}\t{f}"])
def test_content_outranks_the_suffix(save, suffix, template):
    for graph in (WORDS, NUMBERS):
        read = mpc5.read_graph(save(samples.rows(template, graph), f"x.{suffix}"))
        assert (read.format, edges_of(read)) == ("edge-list", as_text(graph))


def test_vertices_with_no_edge_are_kept_where_the_file_has_them(save):
    for text in (
        "n=4\n1 2\n2 3\n",
        "4 2\n1 2\n2 3\n",
        "1: 2\n2: 3\n3:\n4:\n",
        "0 1 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n",
    ):
        assert sorted(read_graphs(save(text), Options(), None)[0].labels) == list("1234")


def test_a_tree_and_lists_by_position_in_json(save):
    tree = '{"id": 0, "children": [{"id": 1, "children": [{"id": 2}]}]}'
    for text in (tree, "[[1], [0, 2], [1]]", "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]"):
        assert edges_of(mpc5.read_graph(save(text))) == as_text(nx.path_graph(3))


def test_columns_choose_among_the_keys_of_json(save):
    path = save(samples.frame(source="who", target="whom").assign(x=1).to_json(orient="records"))
    assert edges_of(mpc5.read_graph(path, columns=["whom", "who"])) == as_text(WORDS)


def test_files_that_are_longer_than_the_sample(save):
    graph = nx.gnm_random_graph(4000, 6000, seed=1)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    edges = np.random.default_rng(0).permutation(list(graph.edges))
    for text in ("\n".join(nx.generate_adjlist(graph)), samples.lists("{}: {}", ", ", graph)):
        assert edges_of(mpc5.read_graph(save(text))) == as_text(graph)
    timed = "".join(f"{1_600_000_000 + i} {u * 997} {v * 997}\n" for i, (u, v) in enumerate(edges))
    with pytest.raises(mpc5.Mpc5Error, match="--columns 2,3"):
        mpc5.read_graph(save(timed))
    named = "".join(f"{v} name{v}\n" for v in graph) + samples.rows("{u} {v}", graph, top="#")
    with pytest.raises(mpc5.Mpc5Error, match="list the vertices"):
        mpc5.read_graph(save(named))


def test_a_total_is_left_out_whichever_columns_are_chosen_unless_the_format_is_stated(save):
    path = save(samples.DOUBTFUL["total beside the ends"])
    with pytest.warns(UserWarning, match="line 17 is left out as a total"):
        assert edges_of(mpc5.read_graph(path, columns=["from", "to"])) == as_text(NUMBERS)
    assert len(mpc5.read_graph(path, "edge-list").edges) == NUMBERS.size() + 1
