"""Seeded round trips through every format, and damaged files."""

import csv
import io
import json
from random import Random

import networkx as nx
import pytest
import scipy.io

import mpc5
from mpc5.io.formats import dot, gml, xml
from mpc5.io.formats.edge_list import body
from mpc5.io.options import Options
from mpc5.io.reader import FORMATS, read_graphs
from mpc5.io.source import repeatable
from tests.io.fuzz import attempt, damaged
from tests.io.shapes import edges_of
from tests.io.test_edge_list import FORMS

AWKWARD = ["007", "7", "NA", "C#", "a b", "é€", "x,y", "<&>", "O'Hara", "1e3", "-", "[z]", "$m$"]


def lines(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part))


def pairs(graph, template="{} {}"):
    return [template.format(u, v) for u, v in graph.edges]


def write_csv(graph):
    text = io.StringIO()
    csv.writer(text).writerows([("source", "target"), *graph.edges])
    return text.getvalue()


def write_mtx(graph):
    data = io.BytesIO()
    scipy.io.mmwrite(data, nx.to_scipy_sparse_array(graph))
    return data.getvalue()


NAMED = {
    "edge-list": write_csv,
    "adjacency-list": lambda g: lines(",".join(f'"{v}"' for v in (u, *g[u])) for u in g),
    "matrix": lambda g: nx.to_pandas_adjacency(g).to_csv(),
    "sif": lambda g: lines(pairs(g, "{}\tpp\t{}"), g),
    "gml": lambda g: lines(nx.generate_gml(g)),
    "graphml": lambda g: lines(nx.generate_graphml(g)),
    "gexf": lambda g: lines(nx.generate_gexf(g)),
    "pajek": lambda g: lines(nx.generate_pajek(g)),
    "json": lambda g: json.dumps(nx.node_link_data(g)),
    "dot": lambda g: lines("graph {", (f'"{v}"' for v in g), pairs(g, '"{}" -- "{}"'), "}"),
}
FROM_ONE = {
    "konect": lambda g: lines("% sym", f"% {g.size()} {len(g)} {len(g)}", pairs(g)),
    "dimacs": lambda g: lines(f"p edge {len(g)} {g.size()}", pairs(g, "e {} {}")),
    "pace": lambda g: lines(f"p tw {len(g)} {g.size()}", pairs(g)),
    "metis": lambda g: lines(f"{len(g)} {g.size()}", (" ".join(map(str, g[v])) for v in g)),
    "matrix-market": write_mtx,
    "tsplib": lambda g: lines(f"DIMENSION : {len(g)}", "EDGE_DATA_SECTION", pairs(g), "-1"),
}
FROM_ZERO = {
    "graph6": lambda g: nx.to_graph6_bytes(g, header=False),
    "sparse6": lambda g: nx.to_sparse6_bytes(g, header=False),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", FORMATS)
def test_round_trip(save, format):
    for seed in range(60):
        random = Random(seed)
        order = random.choice([2, 3, 4, 8, 13, 16, 70])
        graph = nx.gnm_random_graph(order, random.randint(1, 2 * order), seed=seed)
        if format in NAMED:
            names = random.sample([*AWKWARD, *(f"n{v}" for v in range(order))], order)
            graph = nx.relabel_nodes(graph, dict(enumerate(names)))
        elif format in FROM_ONE:
            graph = nx.convert_node_labels_to_integers(graph, 1)
        if format in ("adjacency-list", "matrix") and order < 4:  # which read as edges too
            continue
        read = mpc5.read_graph(save((NAMED | FROM_ONE | FROM_ZERO)[format](graph)))
        assert read.format == format
        assert edges_of(read) == {frozenset(map(str, edge)) for edge in graph.edges}
        assert format == "edge-list" or sorted(read.labels) == sorted(map(str, graph))


def test_a_damaged_file_gives_a_graph_or_a_clear_error(tmp_path):
    outcomes = {attempt(tmp_path, seed) for seed in range(2000)}
    assert outcomes >= {"error", "table", "edge-list", "adjacency-list", "matrix", "json", "dot"}


@pytest.mark.parametrize(
    ("module", "patterns", "format"),
    [
        (gml, ["_NODE", "_EDGE"], "gml"),
        (dot, ["_NODE", "_EDGE"], "dot"),
        (xml, ["_NODES", "_EDGES"], "graphml"),
    ],
)
def test_runs_of_plain_records_read_as_single_tokens_do(
    save, monkeypatch, module, patterns, format
):
    def outcome(path):
        try:
            graph = read_graphs(path, Options(format), None)[0]
            attributes = {name: repr(values) for name, values in graph.attributes.items()}
        except mpc5.Mpc5Error:
            return None
        return list(graph.labels), edges_of(graph), graph.notes, attributes

    graph = nx.relabel_nodes(nx.cycle_graph(4), dict(enumerate(["a b", "7", "c", "é"])))
    nx.set_node_attributes(graph, 2, "w")
    nx.set_edge_attributes(graph, 3, "w")
    texts = [
        NAMED[format](graph),
        "digraph { a [w=1]; b\nc [w=2 x=3]\na -> b; b->c [w=4]\nc -> d }",
    ]
    random, compared = Random(2), 0
    for _ in range(600):
        path = save(damaged(random.choice(texts[: 1 + (format == "dot")]), random))
        with monkeypatch.context() as patch:
            for name in patterns:
                patch.setattr(module, name, repeatable("(?!)()"))
            expected = outcome(path)
        if expected:  # a run may pass over a fault in what it skips
            assert outcome(path) == expected
            compared += 1
    assert compared > 20


def test_the_edge_list_kernel_reads_as_the_rows_do(save, monkeypatch):
    def outcome(path):
        try:
            graph = read_graphs(path, Options("edge-list"), None)[0]
        except mpc5.Mpc5Error as error:
            return str(error)
        return edges_of(graph), graph.notes

    random = Random(1)
    long_labels = "prefix-a-12345678 prefix-b-12345678\n12345678 prefix-a-12345678\n"
    for text in [*FORMS.values(), long_labels] * 40:
        path = save(damaged(text, random))
        with monkeypatch.context() as patch:
            patch.setattr(body, "_scan", lambda *_: None)
            expected = outcome(path)
        assert outcome(path) == expected
