import re

import networkx as nx
import pandas as pd
import pytest

import mpc5
from tests.io.shapes import chain, edges_of

FORMS = {
    "bare": "A B\nB C\nC D",
    "snap": "# Directed graph\n# FromNodeId\tToNodeId\nA\tB\nB\tC\nC\tD\n",
    "padded": "  A   B \n\n\tB C\t\n \nC\tD\n",
    "weights": "A B 0.5\nB C\nC D 2\n",
    "attributes": "A B {}\nB C {'w': 3, 'c': 'x y'}\nC D {'w': 1, 'c': 2}\n",
    "remarks": "A B # the first\n% more\nB C\nC D\n",
    "spaced commas": "A, B\nB , C\nC, D\n",
    "semicolons": "A;B;1,5\nB;C;2,5\nC;D;3\n",
    "decimal commas": "A B 1,5\nB C 2,5\nC D 3,0\n",
    "tags": "source,target,tags\nA,B,x;y\nB,C,y;z\nC,D,x;z\n",
    "pipes": "A|B\nB|C\nC|D\n",
    "quotes": '"A","B"\n"B" ,C\n"C", "D"\n',
    "header": "SOURCE TARGET\nA B\nB C\nC D\n",
    "other header": "Node 1,Node 2\nA,B\nB,C\nC,D\n",
    "weighted header": "who,whom,weight\nA,B,1\nB,C,2\nC,D,1\n",
    "dated header": "date,who,whom\n1 May,A,B\n2 May,B,C\n3 May,C,D\n",
    "title": "Our network,,\n,,\nFrom,To,Note\nA,B,\n,,\nB,C,x\nC,D,\n",
    "wordy title": "Friends, as of May\n\nsource,target\nA,B\nB,C\nC,D\n",
    "excel hint": "sep=;\nsource;target\nA;B\nB;C\nC;D\n",
    "gephi": "Id,Label,Target,Source,Type\n0,,B,A,Undirected\n1,,C,B,\n2,,D,C,\n",
    "pandas": ",0,1\n0,A,B\n1,B,C\n2,C,D\n",
    "pandas tabs": "\tu\tv\n0\tA\tB\n1\tB\tC\n2\tC\tD\n",
    "r csv": '"","V1","V2"\n"1",A,B\n"2",B,C\n"3",C,D\n',
    "r table": '"from" "to"\n"4" "A" "B"\n"7" "B" "C"\n"9" "C" "D"\n',
    "long cell": 'source,target,note\nA,B,"one\n# two, three"\nB,C,\nC,D,"say ""so"""\n',
    "joined": "source,target\nA,B\nB,C\n\ufeffsource,target\nC,D\n",
    "count first": "3\nA B\nB C\nC D\n",
}


@pytest.mark.parametrize("labels", [("ann", "bob", "cy", "di"), ("10", "007", "7", "123456789")])
@pytest.mark.parametrize("form", FORMS)
def test_forms(save, form, labels):
    text = re.sub(r"\b[A-D]\b", lambda m: labels["ABCD".index(m[0])], FORMS[form])
    graph = mpc5.read_graph(save(text))
    assert (graph.format, edges_of(graph), len(graph.labels)) == ("edge-list", chain(*labels), 4)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("NA C#\nC# null\nnull 1.0\n1.0 1\n", ["NA", "C#", "null", "1.0", "1"]),
        ("New York\tLos Angeles\nLos Angeles\tO'Hare\n", ["New York", "Los Angeles", "O'Hare"]),
        ("Doe, J;Roe, K\nRoe, K;Poe, E\n", ["Doe, J", "Roe, K", "Poe, E"]),
        ('"a b" "c \\"d\\""\n"c \\"d\\"" e\n', ["a b", 'c "d"', "e"]),
        ("a\xa0b c\nc d\n", ["a\xa0b", "c", "d"]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ["(0, 0)", "(0, 1)", "(1, 1)"]),
        ("source,target\n#one,#two\n#two,three\n", ["#one", "#two", "three"]),
        ("v1 v2\nv2 v3\n", ["v1", "v2", "v3"]),
        ("start end\nend more\n", ["start", "end", "more"]),
        ("p q\nq c\nc e\n", ["p", "q", "c", "e"]),
        ("1 2 1\n2 3 1\n3 4 1\n4 5 1\n", ["1", "2", "3", "4", "5"]),
        ("0,a,b\n1,b,c\n2,c,d\n3,d,e\n", ["a", "b", "c", "d", "e"]),
        ("source,target\n(id),(id)\n1,2\n2,3\n3,4\n", ["1", "2", "3", "4"]),
        ("My own graph\nleft right\n1 2\n2 3\n", ["1", "2", "3"]),
    ],
)
def test_labels_come_back_as_written(save, text, labels):
    graph = mpc5.read_graph(save(text))
    assert (list(graph.labels), edges_of(graph)) == (labels, chain(*labels))


@pytest.mark.parametrize(
    ("text", "flag", "options", "labels"),
    [
        ("gene,drug,lab\nx,p,q\ny,q,r\n1,2,3", None, {"columns": ["drug", "LAB"]}, None),
        ("gene,drug,dose\nx,p,1\np,q,2\n", "--columns", {"columns": ["gene", "drug"]}, "xpq"),
        ("0,5,6\n1,6,7\n2,7,8\n3,8,9\n", "--columns", {"columns": [2, 3]}, "56789"),
        ("a likes b\nb hates c\nc likes d\n", "--columns", {"columns": [1, 3]}, "abcd"),
        ("a b\nb c d\n", "--columns", {"columns": [1, 2]}, "abc"),
        ("0,0 0,1\n0,1 1,1\n", "--delimiter", {"delimiter": "space"}, ["0,0", "0,1", "1,1"]),
        ("a b\n#c a\n", "--comments", {"comments": ""}, ["b", "a", "#c"]),
        ("a b\n#c a\n", "--comments", {"comments": "#"}, "ab"),
        ("cat,dog\na,b\nb,c\n", None, {"header": True}, "abc"),
        ("source,target\ntarget,x\n", None, {"header": False}, ["source", "target", "x"]),
    ],
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(save, text, flag, options, labels):
    if flag:
        with pytest.raises(mpc5.Mpc5Error, match=rf"line \d: .*{flag}"):
            mpc5.read_graph(save(text))
    expected = chain("p", "q", "r") | chain("2", "3") if labels is None else chain(*labels)
    assert edges_of(mpc5.read_graph(save(text), **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n2 3\n4\n3 4\n", "line 3: an edge needs two"),
        ("1 2\n3\n4 5 6\n", "line 2: an edge needs two|line 3"),
        ("a,b\nb,\nc,d\nd,e\n", "line 2: .*column 2"),
        ('a,b\nb,"c\nc,d\n', "line 2: the quotes"),
        ('a b\nb "c\n', "line 2: a quote"),
        (",2\n2,3\n3,4\n", "line 1: .*column 1"),
        ("#N/A,2\n2,3\n", "line 1: #N/A is a spreadsheet"),
        ("0,1,0,1\n1,0,1,1\n0,1,0,0\n", "matrix"),
    ],
)
def test_malformed(save, text, message):
    with pytest.raises(mpc5.Mpc5Error, match=message):
        mpc5.read_graph(save(text))


def test_each_thing_dropped_or_assumed_has_one_note(save):
    graph = mpc5.read_graph(save("# Directed\nsource target\n1 2\n2 1\n1 2\n3 3\n"))
    assert graph.notes == (
        "line 2 is taken as a header (see --no-header)",
        "columns 'source' and 'target' are the ends, and the first edge is '1' to '2' "
        "(see --columns)",
        "the direction of edges is ignored",
        "1 loop dropped",
        "2 repeated edges dropped",
    )
    assert mpc5.read_graph(save("1 2\n2 3\n")).notes == ()
    assert "accents" in mpc5.read_graph(save("\xe9 a\na e\u0301\n")).notes[0]
    assert "'Ann' and 'ann.' stay apart" in mpc5.read_graph(save("Ann b\nb ann.\n")).notes[0]
    assert "--header" in mpc5.read_graph(save("cat,dog\nann,bob\nbob,cy\n")).notes[0]


@pytest.mark.parametrize("text", ["# Nodes: 9 Edges: 7\n1 2\n2 3\n", "4 3\n1 2\n2 3\n3 4\n"])
def test_warnings(save, text):
    with pytest.warns(UserWarning, match="cut off|may give the sizes"):
        mpc5.read_graph(save(text))


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("index", [False, True])
def test_a_long_file_from_pandas_with_a_fault_far_down(save, separator, index):
    graph = nx.relabel_nodes(nx.gnm_random_graph(9000, 40_000, seed=1), "n{}".format)
    frame = pd.DataFrame(graph.edges, columns=["source", "target"])
    text = frame.to_csv(sep=separator, index=index)
    assert edges_of(mpc5.read_graph(save(text))) == set(map(frozenset, graph.edges))
    with pytest.raises(mpc5.Mpc5Error, match="line 40002:"):
        mpc5.read_graph(save(text + "n1\n"))
