"""Write a matcher of your own, check it, and compare it with the default."""

import networkx as nx

import mpc5
from mpc5.protocols import Adjacency
from mpc5.testing import check_strategy


class PartwiseMatcher:
    """networkx's matching takes cubic time, so give it one connected component at a time."""

    def match(self, graph: Adjacency, start: object = None) -> list[int]:
        whole = nx.Graph(graph.edges().tolist())
        mate = [-1] * graph.order
        for vertices in nx.connected_components(whole):
            for u, v in nx.max_weight_matching(whole.subgraph(vertices).copy()):
                mate[u], mate[v] = v, u
        return mate


check_strategy("matching", PartwiseMatcher())

graphs = {"sparse": nx.gnm_random_graph(1000, 600, seed=1)}
solvers = {
    "default": mpc5.Solver("approx"),
    "networkx": mpc5.Solver("approx", matching="networkx"),
    "partwise": mpc5.Solver("approx", matching=PartwiseMatcher()),
}
print(mpc5.compare(graphs, solvers, repeats=3))
