"""Adapters that need no graph library: for integer arrays, and for pairs of labels."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from mpc5.core.arrays import integers, positions, where
from mpc5.core.errors import InputError, InputTypeError
from mpc5.core.graph import EdgeList, Graph, Numbers


class ArrayAdapter:
    """An ``(m, 2)`` array of integers. The vertices are the numbers that occur in it.

    An array or a data frame of text is taken as pairs of labels.
    """

    def adapt(self, graph: Any) -> Graph | None:
        if not hasattr(graph, "__array__"):
            return None
        array = np.asarray(graph)
        if (
            array.ndim == 2
            and array.dtype.kind in "OU"
            and all(isinstance(v, str) for v in array.flat)
        ):
            return PairsAdapter().adapt(array.tolist())
        edges = integers(graph, "an array of edges", columns=2)
        if not edges.size:
            return EdgeList((), edges)
        if edges.min() < 0:
            row = int(np.argmax((edges < 0).any(axis=1)))
            raise InputError(
                f"row {row} of the edges, {edges[row].tolist()}, has a negative vertex"
            )
        stop = int(edges.max()) + 1
        if stop > 4 * edges.size:  # a table by number would dwarf the graph
            numbers, inverse = np.unique(edges, return_inverse=True)
            return EdgeList(Numbers(numbers), inverse.reshape(-1, 2))
        occurs = np.zeros(stop, bool)
        occurs[edges] = True
        numbers = where(occurs)
        if len(numbers) == stop:
            return EdgeList(range(stop), edges)
        return EdgeList(Numbers(numbers), positions(numbers, stop)[edges])


class PairsAdapter:
    """An iterable of pairs of hashable labels."""

    def adapt(self, graph: Any) -> Graph | None:
        if isinstance(graph, str | bytes | os.PathLike):
            raise InputTypeError("a file name is not a graph: pass mpc5.read_graph(name)")
        if not isinstance(graph, Iterable) or type(graph) is dict:
            return None
        position: dict[Hashable, int] = {}
        ends: list[int] = []
        for index, pair in enumerate(graph):
            try:
                if isinstance(pair, str | bytes | Mapping):
                    raise TypeError
                u, v = pair
                ends += position.setdefault(u, len(position)), position.setdefault(v, len(position))
            except (TypeError, ValueError) as error:
                kind = InputTypeError if isinstance(error, TypeError) else InputError
                raise kind(f"edge {index} is not a pair of hashable labels: {pair!r:.80}") from None
        return EdgeList(list(position), np.array(ends, np.int32).reshape(-1, 2))
