"""The numbers that files give their vertices."""

import json
import pickle
from math import nan

import igraph
import networkx as nx
import numpy as np
import pytest

import mpc5

GRAPHML = """<graphml><key id="d0" for="node" attr.name="w"><default>4</default></key>
<key id="d1" for="edge" attr.name="cost"><default>9</default></key><key id="d2" attr.name="kind"/>
<graph><data key="d0">8</data><node id="a"><data key="d0"> 1.5 </data><data key="d2">red</data>
</node><node id="b"/><node id="c"><data key="d0">3</data></node>
<node id="d"><data key="y"><y:ShapeNode><y:Geometry x="5" y="6"/></y:ShapeNode></data></node>
<edge source="a" target="b"><data key="d1">7</data></edge><edge source="b" target="c"/>
</graph></graphml>"""
GEXF = """<gexf><graph><attributes class="node"><attribute id="0" title="w"><default>4</default>
</attribute></attributes><attributes class="edge"><attribute id="0" title="cost"/></attributes>
<nodes><node id="a"><viz:position x="1" y="2"/></node><node id="b" label="B"><attvalues>
<attvalue for="0" value="2"/></attvalues><viz:position x="3" y="4"></viz:position></node></nodes>
<edges><edge source="a" target="b"><attvalues><attvalue for="0" value="7"/></attvalues></edge>
</edges></graph></gexf>"""
PLACES = {"x": [1, 3], "y": [2, 4]}

CASES = [
    (GRAPHML, {"w": [1.5, 4, 3, 4], "x": [nan, nan, nan, 5], "y": [nan, nan, nan, 6]}),
    (GEXF, {"w": [4, 2]} | PLACES),
    (
        'graph [ node [ id 7 w 2 label "a" graphics [ x 1 y 2 w 9 ] ]\n'
        'node [ graphics [ center [ x 3 y 4 ] ] w "5" id 8 kind "x" ] edge [ source 7 target 8 ] ]',
        {"w": [2, 5]} | PLACES,
    ),
    (
        'graph { a [w=2, pos="1,2!"]; node [w=1e-1]; b [pos="3,4" /* */ label=5]\n'
        "a -- b [w=9]; { node [w=7] } }",
        {"w": [2, 0.1]} | PLACES,
    ),
    ("graph { a -- b; node [w=3]; b -- c; a [w=1] a [w=2] }", {"w": [2, nan, 3]}),
    (
        '*Vertices 2\n1 "a" 1 2 box w 5\n2 b 3 4\n*Edges\n1 2\n*Vector age.vec\n*Vertices 2\n8\n9',
        {"w": [5, nan], "age": [8, 9]} | PLACES,
    ),
    ("2 1 110 2\n3 4 5 2\n6 7 8 1\n", {"size": [3, 6], "weight": [4, 7], "weight2": [5, 8]}),
    ("p edge 2 1\nn 2 6\nv 1 1 2\nv 2 3 4\ne 1 2\n", {"weight": [1, 6]} | PLACES),
    ("p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", {}),
    ("DIMENSION: 2\nNODE_COORD_SECTION\n1 1 2\n2 3 4\nEDGE_DATA_SECTION\n1 2\n-1\n", PLACES),
    (
        '{"nodes": [{"id": 5, "w": 2, "on": true, "pos": [1, 2]}, {"id": 6, "w": null,'
        ' "attributes": {"x": 3, "y": 4}}], "links": [{"source": 6, "target": 5}]}',
        {"w": [2, nan]} | PLACES,
    ),
    (
        '[{"data": {"id": "a", "w": 2.5}, "position": {"x": 1, "y": 2}}, {"data": {"id": "b"},'
        ' "position": {"x": 3, "y": 4}}, {"data": {"source": "a", "target": "b"}}]',
        {"w": [2.5, nan]} | PLACES,
    ),
    ("a b 3\nb c 4\n", {}),
]


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_each_format_gives_what_it_defines(save, text, expected):
    graph = mpc5.read_graph(save(text))
    np.testing.assert_equal(dict(graph.attributes), expected)
    np.testing.assert_equal(pickle.loads(pickle.dumps(graph)).attributes, expected)


@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gml,
        nx.write_gexf,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
        lambda graph, path: igraph.Graph.from_networkx(graph).write_graphml(str(path)),
        lambda graph, path: igraph.Graph.from_networkx(graph).write_dot(str(path)),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_weights_that_a_library_saved_come_back(tmp_path, write, monkeypatch):
    monkeypatch.setattr("mpc5.io.source._BATCH", 4)
    graph, weights = nx.path_graph(15), [v * 1e-7 for v in range(15)]
    nx.set_node_attributes(graph, dict(enumerate(weights)), "worth")
    write(graph, tmp_path / "graph")
    assert mpc5.read_graph(tmp_path / "graph").attributes["worth"] == pytest.approx(weights)
