"""What was written for the first release, or by it, still works. This file passes there too."""

import pickle

import networkx as nx
import pytest

import mpc5
from mpc5.cli import main
from mpc5.protocols import Bound, Paths
from mpc5.testing import check_strategy

PLAIN = '007 7 "a b" C# é\n'
JSON = (
    '{"format_version": 1, "vertices": 7, "edges": 5, "covered": 5, "upper_bound": 5, "gap": 0.0, '
    '"optimal": true, "stats": {"seconds": {"total": 0.003}, "stop_reason": "optimal", "counts": '
    '{"vertices": 7, "edges": 5}}, "paths": [["007", "7", "a b", "C#", "\\u00e9"]], '
    '"uncovered": ["x", "y"]}\n'
)
PICKLE = (
    b"\x80\x04\x95\xcf\x00\x00\x00\x00\x00\x00\x00\x8c\nmpc5.cover\x94\x8c\x05Cover\x94\x93\x94)"
    b"\x81\x94}\x94(\x8c\x05paths\x94(K\x00K\x01K\x02K\x03K\x04t\x94\x85\x94\x8c\tuncovered\x94K"
    b"\x07K\x08\x86\x94\x8c\x0bupper_bound\x94K\x05\x8c\x05stats\x94h\x00\x8c\x05Stats\x94\x93\x94)"
    b"\x81\x94}\x94(\x8c\x07seconds\x94}\x94\x8c\x05total\x94G?\xe0\x00\x00\x00\x00\x00\x00s\x8c"
    b"\x0bstop_reason\x94\x8c\x07optimal\x94\x8c\x06counts\x94}\x94(\x8c\x08vertices\x94K\x07\x8c"
    b"\x05edges\x94K\x05uubub."
)


class OwnMatcher:
    def match(self, graph, start=None):
        mate = [-1] * graph.order
        for u, v in nx.max_weight_matching(nx.Graph(graph.edges().tolist())):
            mate[u], mate[v] = v, u
        return mate


class EndExtender:
    def improve(self, graph, paths, guide, budget):
        assert budget.work > 0 <= budget.seed
        lists, used = list(paths), set(paths.vertices.tolist())
        for path in lists:
            free = [v for v in graph.neighbours(path[-1]).tolist() if v not in used][:1]
            path += free
            used.update(free)
        return (
            Paths.from_lists(lists) if len(used) > paths.covered and not budget.expired() else None
        )


class DegreeBound:
    def bounds(self, graph, paths, budget):
        yield Bound(int((graph.degrees > 0).sum()), graph.edges())


def noting(calls, strategy, method):
    original = getattr(strategy, method)
    setattr(
        strategy, method, lambda *given, **named: calls.add(method) or original(*given, **named)
    )
    return strategy


def test_a_program_with_its_own_matcher_improver_and_bound():
    graph, calls, reports = nx.gnm_random_graph(120, 150, seed=4), set(), []
    solver = mpc5.Solver(
        "search",
        matching=noting(calls, OwnMatcher(), "match"),
        improver=noting(calls, EndExtender(), "improve"),
        bound=noting(calls, DegreeBound(), "bounds"),
    )
    first = mpc5.solve(graph, "approx", None, 0, "networkx", None, None)
    cover = solver.solve(graph, None, 3, first, reports.append)
    assert calls == {"match", "improve", "bounds"}
    assert first.covered <= mpc5.verify(graph, cover) == cover.covered == reports[-1].covered
    assert cover.gap == (cover.upper_bound - cover.covered) / cover.upper_bound == reports[-1].gap
    assert (type(cover.upper_bound), cover.to_dict()["format_version"]) == (int, 1)
    assert mpc5.solve(graph).covered <= cover.upper_bound


@pytest.mark.parametrize(
    ("phase", "kind"), [("matching", OwnMatcher), ("improver", EndExtender), ("bound", DegreeBound)]
)
def test_its_strategies_pass_the_checks(phase, kind):
    assert check_strategy(phase, kind(), cases=5) is None


@pytest.mark.parametrize("text", [PLAIN, JSON])
def test_its_covers_open(save, capsys, text):
    graph, cover = save('007,7\n7,a b\na b,"C#"\nC#,é\nx,y\n', "g.csv"), save(text, "cover")
    for arguments in (["verify", graph, cover], ["solve", graph, "--start", cover]):
        with pytest.raises(SystemExit, match=r"^0$"):
            main(arguments)
    verdict, solved = capsys.readouterr().out.split("\n", 1)
    assert verdict == "valid: 5 of 7 vertices covered"
    assert solved in (PLAIN, 'é C# "a b" 7 007\n')


def test_its_pickles_and_its_names_of_errors():
    cover = pickle.loads(PICKLE)
    assert cover == mpc5.Cover(((0, 1, 2, 3, 4),), (7, 8), 5, cover.stats)
    assert (cover.optimal, cover.to_dict()["format_version"]) == (True, 1)
    assert mpc5.verify(nx.path_graph(5), cover) == 5
    with pytest.raises(mpc5.errors.InputError):
        mpc5.solve([], "unknown")
