import copy
import subprocess
import sys
from itertools import pairwise
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse

import mpc5
from mpc5.plugins.adapters import LIBRARY_ADAPTERS
from mpc5.testing import check_adapter
from tests.graphs import path


def networkx_graph(order, edges):
    graph = nx.empty_graph(order)
    graph.add_edges_from(edges)
    return nx.relabel_nodes(graph, lambda v: ("v", -v))


def rustworkx_graph(order, edges):
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(2 * order))
    graph.remove_nodes_from(range(0, 2 * order, 2))
    graph.add_edges_from_no_data([(2 * u + 1, 2 * v + 1) for u, v in edges])
    return graph


def scipy_graph(order, edges):
    rows, columns = np.array(edges, int).reshape(-1, 2).T
    return scipy.sparse.coo_array((np.ones(len(rows)), (rows, columns)), shape=(order, order))


@pytest.mark.parametrize(
    ("index", "build"),
    [(0, networkx_graph), (1, igraph.Graph), (2, rustworkx_graph), (4, scipy_graph)],
)
def test_contract(index, build):
    check_adapter(LIBRARY_ADAPTERS[index], build)


def assert_single_path(graph, expected, uncovered):
    cover = mpc5.solve(graph)
    assert cover.paths in ((tuple(expected),), (tuple(expected[::-1]),))
    assert list(map(type, cover.paths[0])) in ([*map(type, expected)], [*map(type, expected[::-1])])
    assert cover.uncovered == uncovered


MIXED = [(0, 1), "007", 7, 2.5, frozenset("a"), b"x"]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_networkx_labels_loops_and_parallel_edges(kind):
    graph = kind([*pairwise(MIXED), (7, 7), (7, "007")])
    graph.add_node("alone", colour="red")
    before = copy.deepcopy(graph)
    assert_single_path(graph, MIXED, ("alone",))
    assert nx.utils.graphs_equal(graph, before)


def test_networkx_filtered_view():
    view = nx.restricted_view(nx.cycle_graph(9), [0], [(6, 7)])
    assert_single_path(view, [1, 2, 3, 4, 5, 6], (7, 8))


def test_pairs_from_a_generator_or_an_edge_view():
    assert_single_path(pairwise(MIXED), MIXED, ())
    assert_single_path(nx.path_graph(MIXED).edges, MIXED, ())


def test_igraph_gives_indices_not_names():
    graph = igraph.Graph(7, [*path(5, 1), (1, 1), (1, 2)], vertex_attrs={"name": list("abcdefg")})
    assert_single_path(graph, [1, 2, 3, 4, 5], (0, 6))
    assert graph.ecount() == 6


def test_rustworkx_index_holes():
    graph = rustworkx_graph(6, path(5))
    assert_single_path(graph, [1, 3, 5, 7, 9], (11,))
    assert list(graph.node_indices()) == [1, 3, 5, 7, 9, 11]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_scipy_formats_and_stored_zeros(form):
    half = scipy_graph(6, path(6))
    matrix = scipy.sparse.csr_matrix(half - half.T)
    matrix.data[-2:] = 0
    matrix = matrix.asformat(form)
    stored = matrix.nnz
    assert_single_path(matrix, [0, 1, 2, 3, 4], (5,))
    assert matrix.nnz == stored


@pytest.mark.parametrize("dtype", [np.uint8, np.int32, ">i8", np.uint64])
def test_arrays_of_any_integer_type_and_layout(dtype):
    array = np.asfortranarray(np.array([*path(5, 2), (9, 9)], dtype))
    array.flags.writeable = False
    assert_single_path(array, [2, 3, 4, 5, 6], (9,))


def test_data_frames_of_numbers_and_of_text():
    assert_single_path(pd.DataFrame(path(5)), [0, 1, 2, 3, 4], ())
    assert_single_path(pd.DataFrame(pairwise("abcde")), list("abcde"), ())


def test_huge_numbers_in_an_array_cost_no_memory():
    numbers = [10**18 + 10**15 * v for v in range(5)]
    assert_single_path(np.array(list(pairwise(numbers))), numbers, ())


@pytest.mark.parametrize(
    ("graph", "advice"),
    [
        (nx.DiGraph(path(3)), r"to_undirected\(\)"),
        (igraph.Graph(path(3), directed=True), r"as_undirected\(\)"),
        (rustworkx.PyDiGraph(), r"to_undirected\(\)"),
        (scipy_graph(3, [(0, 1), (2, 1)]), r"matrix\.T"),
        (scipy.sparse.csr_array((2, 3)), "square"),
    ],
)
def test_directed_graphs_are_refused_with_the_conversion(graph, advice):
    with pytest.raises(mpc5.Mpc5Error, match=advice):
        mpc5.solve(graph)


class Ring:
    def __init__(self, order):
        self.order = order


class RingAdapter:
    def adapt(self, graph):
        if isinstance(graph, Ring):
            edges = [*path(graph.order), (0, graph.order - 1)]
            return SimpleNamespace(
                labels=range(graph.order), edges=edges, attributes={"w": [2] * 6}
            )
        return None


def test_a_registered_adapter_serves_every_function(monkeypatch):
    monkeypatch.setattr("mpc5.plugins.adapters._registered", [])
    with pytest.raises(TypeError, match="register_adapter"):
        mpc5.solve(Ring(6))
    mpc5.register_adapter(RingAdapter())
    assert mpc5.verify(Ring(6), mpc5.solve(Ring(6)), weight="w") == 12
    assert mpc5.solve(path(5)).covered == 5
    mpc5.register_adapter(SimpleNamespace(adapt=lambda graph: "wrong"))
    with pytest.raises(TypeError, match="an adapter returned 'wrong'"):
        mpc5.solve(Ring(6))


@pytest.mark.parametrize(("adapter", "message"), [(RingAdapter, "not its class"), (len, "adapt")])
def test_only_an_adapter_can_be_registered(adapter, message):
    with pytest.raises(mpc5.Mpc5Error, match=message):
        mpc5.register_adapter(adapter)


def test_no_library_is_imported_before_it_is_used():
    code = "import sys, mpc5; mpc5.solve([(v, v + 1) for v in range(9)]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"networkx", "igraph", "rustworkx", "scipy", "ortools", "matplotlib"} & set(modules)


@pytest.mark.parametrize(
    ("library", "advice"),
    [("rustworkx", "pip install rustworkx"), ("graph-tool", "apt-get install")],
)
def test_a_missing_library_says_how_to_install_it(monkeypatch, library, advice):
    monkeypatch.setitem(sys.modules, library.replace("-", "_"), None)
    assert library not in mpc5.strategies()["matching"]
    with pytest.raises(mpc5.Mpc5Error, match=advice):
        mpc5.Solver(backend=library)
