"""Each format's own traps. No file here has a telling name, so the content has to give it away."""

import pytest

import mpc5
from tests.io.shapes import chain, edges_of

MM = "%%MatrixMarket matrix"
XML_BODY = '<node id="a"/><edge source="a" target="b"/><node id="b"/><node id="c"/>'

# The text, its format, the labels along its only path, and how many vertices it has.
CASES = [
    ("% sym unweighted\n% 2 4 4\n1 2 1 99\n2 3 1 99\n", "konect", "123", 4),
    ("% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "konect", ["L1", "R1", "L2"], 3),
    ("%bip\n1\t1\n1\t2\n", "konect", ["R1", "L1", "R2"], 3),
    ("b pp a c\nd\n", "sif", "abc", 4),
    ("a x\tinteracts with\tb y\n", "sif", ["a x", "b y"], 2),
    ("c note\np edge 4 4\nn 1 9\ne 1 2\ne 2 3\n", "dimacs", "123", 4),
    ("p sp 3 1\na 1 2 7\na 2 1 7\na 2 3 1\n", "dimacs", "123", 3),
    ("p tw 3 2\n1 2\nc note\n3 2", "pace", "123", 3),
    ("% note\n5 2\n\n3\n2 4\n% note\n3\n", "metis", "234", 5),
    ("3 2 1\n2 9\n1 9 3 8\n2 8\n", "metis", "123", 3),
    ("3 2 111 2\n1 5 5 2 9\n1 5 5 1 9 3 8\n1 5 5 2 8\n\n\n", "metis", "123", 3),
    (
        f"{MM[1:]} coordinate real symmetric\n%\n4 4 3\n2 1 .5\n3 2 -1e3\n3 3 1\n",
        "matrix-market",
        "123",
        4,
    ),
    (f"{MM} coordinate pattern general\n2 1 2\n1 1\n2 1\n", "matrix-market", ["L1", "R1", "L2"], 3),
    (f"{MM} array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", "matrix-market", "123", 3),
    (
        "NAME : x\nDIMENSION : 4\nEDGE_DATA_SECTION\n 1 2\n 2 3\n-1\nFIXED_EDGES :\n1 4\n",
        "tsplib",
        "123",
        4,
    ),
    (
        "DIMENSION: 3\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n2 1 3 -1\n-1\n",
        "tsplib",
        "123",
        3,
    ),
    ("*Vertices 4\n*Arcs\n*Edges\n1 2 1\n*edges :2\n2: 2 3\n", "pajek", "123", 4),
    (
        '%\n*Network x\n*Vertices 3\n1 "a b" 0.1\n2 c\n*Vertices 3\n*Edgeslist\n2 1 3\n',
        "pajek",
        ["a b", "c", "3"],
        3,
    ),
    ('*Vertices 2\n1 "x"\n2 "x"\n*Edges\n1 2\n*Partition p\n*Vertices 2\n7\n7\n', "pajek", "12", 2),
    ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", "pajek", "123", 3),
    ("*Vertices 3 1\n*Matrix\n1 1\n", "pajek", "213", 3),
    (
        'Creator "x"\ngraph\n[ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]'
        " edge [ source 1 target 2 ] ]",
        "gml",
        "12",
        2,
    ),
    (
        "graph [ edge [ source 1 target 2 ] node [ id 1 label 007 g [ id 5 ] ]"
        ' node [ id 2 label "R&D &amp; [#]" ] ]',
        "gml",
        ["007", "R&D & [#]"],
        2,
    ),
    (f"<graphml><graph>{XML_BODY}</graph></graphml>", "graphml", "ab", 3),
    (
        '\n<?xml version="1.0"?><g:graphml xmlns:g="urn:x"><g:graph>'
        f'<data><node id="z"/></data>{XML_BODY}</g:graph></g:graphml>',
        "graphml",
        "ab",
        3,
    ),
    (
        f'<graphml><graph><node id="z"><graph>{XML_BODY}</graph></node></graph></graphml>',
        "graphml",
        "ab",
        4,
    ),
    (f'<gexf xmlns="urn:any"><graph><nodes>{XML_BODY}</nodes></graph></gexf>', "gexf", "ab", 3),
    (
        '<gexf><graph><node id="0" label="Zoe"/><node id="1"/><edge source="0" target="1"/>'
        "</graph></gexf>",
        "gexf",
        ["Zoe", "1"],
        2,
    ),
    ("*Vertices 2\n*Vector v\n*Vertices 2\n.5\n.5\n*Edges\n1 2\n", "pajek", "12", 2),
    (">>graph6<<Ch\n", "graph6", "0123", 4),
    (":Cdv\n", "sparse6", "0123", 4),
    (
        '{"nodes": [{"id": 1.50}, {"id": "x"}, {"id": [0, 1]}],'
        ' "edges": [{"source": 1.50, "target": [0, 1]}]}',
        "json",
        ["1.50", "(0, 1)"],
        3,
    ),
    (
        '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}',
        "json",
        "ab",
        2,
    ),
    (
        '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}',
        "json",
        "ab",
        2,
    ),
    ('[["a", "b"], ["b", "c"]]', "json", "abc", 3),
    (
        '/* x */ strict digraph "G" { rank=same; node [shape=box]\n'
        ' a:p:n -> "b\\"" -> -1.5 [label="x -> y"]; d // e\n}',
        "dot",
        ["a", 'b"', "-1.5"],
        4,
    ),
    ('graph { b -- {a; subgraph s {"c" + "d"}} <x<y>> }', "dot", ["a", "b", "cd"], 4),
    ("graph { a, c -- b }", "dot", "abc", 3),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("text", "format", "labels", "order"), CASES)
def test_detected_and_read(save, text, format, labels, order):
    for content in (text, text.replace("\n", "\r\n").encode("utf-16")):
        graph = mpc5.read_graph(save(content))
        assert (graph.format, edges_of(graph), len(graph.labels)) == (format, chain(*labels), order)


def test_the_name_decides_when_the_content_does_not_and_format_overrides_both(save):
    text = "a binds b\n"
    assert edges_of(mpc5.read_graph(save(text, "x.SIF"))) == chain("a", "b")
    assert edges_of(mpc5.read_graph(save(text, "x.sif"), "edge-list")) == chain("a", "binds")
    assert mpc5.read_graph(save("p tw 2 1\n1 2", "x.mtx")).format == "pace"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.col", "p edge 9 7\ne 1 2\n"),
        ("x.graph", "4 3\n2\n1 3\n"),
        ("x.mtx", "3 3 3\n1 2\n"),
        ("x.hcp", "DIMENSION : 3\nEDGE_DATA_SECTION\n1 2\n"),
        ("x", "% sym\n% 5 3 3\n1 2\n"),
    ],
)
def test_a_file_that_seems_cut_off_gets_a_warning(save, name, text):
    with pytest.warns(UserWarning, match="cut off"):
        mpc5.read_graph(save(text, name))


def test_one_of_many_graphs(save):
    path = save("@\nCh\n:Cdv\n")
    with pytest.warns(UserWarning, match="first of its 3"):
        assert len(mpc5.read_graph(path).labels) == 1
    assert edges_of(mpc5.read_graph(path, index=3)) == chain(*"0123")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.col", "p edge 2 1\ne 1 3", "line 2: vertex 3 is outside the declared range, 1 to 2"),
        ("x.col", "p edge 2 1\ne 0 1", "line 2: vertex 0 is outside"),
        ("x.col", "p edge 2 1\ne 1 ²", "line 2: expected a whole number"),
        ("x.col", "e 1 2", "line 1: data comes before"),
        ("x", "% bip\n% 1 2 1\n2 2", "line 3: vertex 2 is outside"),
        ("x.graph", "2 1\n2\n1\n1", "line 4: there are more lines"),
        ("x.graph", "2 1 1\n2\n1", "line 2: .*weight"),
        ("x.mtx", "2 2\n1 2", "line 1: expected the sizes"),
        ("x.hcp", "NAME: x\nDIMENSION: 2\nNODE_COORD_SECTION", "only HCP"),
        ("x.net", "*Vertices 2\n*Edges\n1 3", "line 3: vertex 3 is outside"),
        ("x.net", "*Vertices 2\n*Egdes", "line 2: unknown section"),
        ("x.sif", "a pp b\nc pp", "line 2: expected"),
        ("x.g6", "Ch\nDh", "line 2: 5 vertices need 2 characters"),
        (
            "x.gml",
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
            "line 3: .*'2', an undeclared",
        ),
        ("x.gml", "graph [\nnode [ id 1 ] node [ id 1 ] ]", "line 2: .*declared twice"),
        ("x.gml", "graph [\nnode [ id 1", "line 2: .*cut off"),
        ("x", "<graphml>\n<graph></graphml>", "line 2: malformed XML"),
        ("x", '<graphml><graph>\n<edge source="é"/>', "line 2: an edge lacks"),
        ("x", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("x", '<!DOCTYPE g [\n<!ENTITY a "b">]><graphml/>', "line 2: XML entity definitions"),
        ("x", "<!DOCTYPE html><html></html>", "neither GraphML nor GEXF"),
        ("x", '{"links": [\n{"source": 1', "line 2: malformed JSON"),
        ("x", '{"links": [{"source": 1}]}', "link 1 lacks"),
        ("x", '{"rows": []}', "expected an object"),
        ("x", "graph {\na -- ;}", "line 2: ';' is not allowed"),
        ("x", "graph { a -- b", "cut off"),
    ],
)
def test_refused_with_file_line_and_cause(save, name, text, message):
    with pytest.raises(mpc5.Mpc5Error, match=f"{name}[:,] .*{message}"):
        mpc5.read_graph(save(text, name))
