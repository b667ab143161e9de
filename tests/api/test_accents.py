"""A cover or a table whose accents are encoded otherwise than its graph's."""

from unicodedata import normalize

import networkx as nx
import pytest

import mpc5
from mpc5.api.labelled import Labelled
from mpc5.drawing.coordinates import coordinates

NAMES = ["Köln", "Liège", "Graz", "Nîmes", "서울"]
WHOLE, SPLIT = "\u00c5", "A\u030a"
THIRD = "\u212b"  # the ångström sign, which is equivalent to both


@pytest.fixture(params=[("NFC", "NFD"), ("NFD", "NFC")], ids="-".join)
def spellings(request):
    return [[normalize(form, name) for name in NAMES] for form in request.param]


def test_a_saved_cover_comes_in_the_graphs_spelling(spellings, save):
    ours, theirs = spellings
    graph, file = nx.path_graph(ours), save(" ".join(theirs))
    assert mpc5.read_cover(file, graph) == (tuple(ours),)
    assert mpc5.verify(graph, mpc5.read_cover(file)) == 5


def test_weights_reach_their_vertices(spellings):
    ours, theirs = spellings
    weight = dict(zip(theirs, [1, 2, 4, 8, 16], strict=True))
    assert mpc5.verify(nx.path_graph(ours), [ours[1:4]], min_order=3, weight=weight) == 14


def test_positions_reach_their_vertices(spellings):
    ours, theirs = spellings
    pos = {name: (x, 0) for x, name in enumerate(theirs)}
    assert coordinates(Labelled.of(nx.path_graph(ours)), pos)[:, 0].tolist() == [0, 1, 2, 3, 4]


def test_two_spellings_do_not_cover_a_vertex_twice():
    with pytest.raises(mpc5.InvalidCover, match="repeats vertex"):
        mpc5.verify(nx.path_graph([WHOLE, "b"]), [[WHOLE, "b", SPLIT]], min_order=2)


def test_vertices_that_read_alike_stay_apart():
    graph = nx.path_graph([WHOLE, SPLIT])
    assert mpc5.verify(graph, [[SPLIT]], min_order=1, weight={WHOLE: 1, SPLIT: 2}) == 2
    with pytest.raises(mpc5.InvalidCover, match="not a vertex"):
        mpc5.verify(graph, [[THIRD]], min_order=1)
    with pytest.raises(mpc5.Mpc5Error, match="has no weight"):
        mpc5.verify(graph, [], weight={WHOLE: 1})


def test_two_weights_for_one_vertex_are_not_chosen_between():
    with pytest.raises(mpc5.Mpc5Error, match="has no weight"):
        mpc5.verify(nx.path_graph([WHOLE]), [], weight={SPLIT: 1, THIRD: 2})
