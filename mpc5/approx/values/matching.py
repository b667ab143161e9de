"""Matchings, held as an array of each vertex's mate, with -1 for an unmatched vertex."""

import numpy as np
from numpy.typing import ArrayLike

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints, filled, indices, where
from mpc5.core.errors import InputError


def as_matching(graph: Adjacency, data: ArrayLike) -> Ints:
    """``data`` as an array of mates, once it is known to be a matching of ``graph``."""
    mate = indices(data, "the mates", graph.order, low=NONE)
    if len(mate) != graph.order:
        raise InputError(f"{graph.order} vertices need as many mates, not {len(mate)}")
    matched = where(mate >= 0)
    for v in matched[mate[mate[matched]] != matched][:1]:
        raise InputError(f"vertex {v} is matched to {mate[v]}, but not {mate[v]} to {v}")
    lower = matched[matched <= mate[matched]]
    for v in lower[~graph.has_edges(np.column_stack([lower, mate[lower]]))][:1]:
        raise InputError(f"vertices {v} and {mate[v]} are matched, but are not adjacent")
    return mate


def mates_of(order: int, pairs: ArrayLike) -> Ints:
    """The array of mates for a matching that is given by its edges."""
    edges = indices(pairs, "the matched edges", order, columns=2)
    mate = filled(order)
    mate[edges[:, 0]], mate[edges[:, 1]] = edges[:, 1], edges[:, 0]
    return mate


def matched_edges(mate: Ints) -> Ints:
    """The edges ``(u, v)`` of a matching, with ``u < v``."""
    lower = where(mate > np.arange(len(mate)))
    return np.column_stack([lower, mate[lower]])


def matching_size(mate: Ints) -> int:
    """The number of edges in a matching."""
    return int(np.count_nonzero(mate >= 0)) // 2
