import sys
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

import mpc5
from mpc5.cli import main
from tests.graphs import path, sparse


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize(("order", "labelled"), [(30, True), (900, False)])
def test_each_path_has_its_own_colour_and_the_rest_is_grey(order, labelled):
    graph = nx.Graph(sparse(order))
    cover = mpc5.solve(graph, "approx")
    ax = mpc5.draw(graph, cover)
    background, muted, lines, dots = ax.collections
    assert len(background.get_segments()) == graph.size()
    assert len(muted.get_offsets()) == len(cover.uncovered)
    assert np.ptp(muted.get_facecolor()[0, :3]) < 0.1
    _, counts = np.unique(lines.get_colors(), axis=0, return_counts=True)
    assert sorted(counts) == sorted(len(path) - 1 for path in cover.paths)
    assert len(np.unique(dots.get_offsets(), axis=0)) == cover.covered
    assert bool(ax.texts) == labelled


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(3), nx.complete_graph(3)])
def test_graphs_with_no_path_on_given_axes(graph):
    figure, ax = plt.subplots()
    assert mpc5.draw(graph, [], ax) is ax
    figure.canvas.draw()
    assert ax.get_title().startswith(f"0 of {len(graph)}")


def test_refusals(monkeypatch):
    with pytest.raises(mpc5.InvalidCover):
        mpc5.draw(path(5), [[0, 1, 2, 4, 3]])
    with pytest.raises(mpc5.Mpc5Error, match="100,000"):
        mpc5.draw(np.array(path(100_001)), [])
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(mpc5.Mpc5Error, match="pip install matplotlib"):
        mpc5.draw(path(5), [])


def draw_file(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["draw", *map(str, arguments)])
    assert stopped.value.code == 0


def test_labels_stay_text_in_all_four_panels_of_an_svg(save, tmp_path):
    labels = ["$\\x{$", "<script>", "a&b", "_007", "\x07"]
    graph = save("".join(f"{u}\t{v}\n" for u, v in nx.utils.pairwise(labels)))
    draw_file(graph, "-o", tmp_path / "x.svg", "--phases")
    texts = [text.text for text in ElementTree.parse(tmp_path / "x.svg").iterfind(".//{*}text")]
    assert [texts.count(label) for label in [*labels[:4], "\\x07"]] == [4] * 5
    assert {"maximum matching: 2 edges", "H + C: 0 rescue-edges"} <= set(texts)


def test_a_saved_cover_as_png(save, tmp_path):
    draw_file(
        save("1 2\n2 3\n3 4\n4 5\n"), "-o", tmp_path / "x.PNG", "--cover", save("1 2 3 4 5", "c")
    )
    assert np.ptp(plt.imread(tmp_path / "x.PNG")[..., :3], axis=2).max() > 0.3  # some colour
