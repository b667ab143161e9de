"""Steps 1.1 to 1.3 in near-linear time."""

import numpy as np

from mpc5.approx._augment import Augmentation
from mpc5.approx.protocols import Matcher
from mpc5.approx.values.components import Components
from mpc5.approx.values.matching import as_matching, matched_edges
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, filled, where


class IncrementalAugmenter:
    """Applies every triple, and only those pairs that the proof of Lemma 11 relies on.

    Definition 3 costs a matching for each candidate. Lemma 11 needs less: that no pair releases an
    edge into a triple, and that none plainly enlarges the very auxiliary matching that Step 1.2
    uses. So sweeps for those two kinds alternate with restoring that matching to a maximum one.
    Each pair adds a 5-path, or keeps their number and adds a link, so the sweeps end.
    """

    def augment(self, graph: Adjacency, mate: Ints, matcher: Matcher) -> Components:
        mate, link = as_matching(graph, mate).copy(), filled(graph.order)
        paths = filled((graph.order // 5, 5))
        state = Augmentation(graph.offsets, graph.targets, mate, link, paths)
        state.apply_triples()
        while True:
            edges = state.edge_components()
            node = filled(graph.order)
            node[edges[:, 0]] = node[edges[:, 1]] = np.arange(len(edges))
            linked = where(link >= 0)
            start = filled(len(edges))
            start[node[linked]] = node[link[linked]]
            auxiliary = graph.quotient(node, len(edges))
            state.relink(node, as_matching(auxiliary, matcher.match(auxiliary, start)))
            if not state.apply_pairs():
                break

        lone, middles = edges[(link[edges] < 0).all(axis=1)], matched_edges(link)
        four_paths = np.column_stack([mate[middles[:, 0]], middles, mate[middles[:, 1]]])
        spines = [_padded(rows) for rows in (paths[: state.triples], four_paths, lone)]
        return Components.from_spines(graph, np.concatenate(spines), state.triples, state.pairs)


def _padded(rows: Ints) -> Ints:
    return np.hstack([rows, filled((len(rows), 5 - rows.shape[1]))])
