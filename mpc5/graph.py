"""What mpc5 needs to know of a caller's graph."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from numpy.typing import ArrayLike


@runtime_checkable
class Graph(Protocol):
    """An undirected graph, as distinct labels and pairs of positions among them."""

    @property
    def labels(self) -> Sequence[Hashable]:
        """The vertices, in the terms in which paths are to come back."""

    @property
    def edges(self) -> ArrayLike:
        """An ``(m, 2)`` integer array of positions in ``labels``. Loops and repeats are ignored."""


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The plainest `Graph`, which adapters return.

    Examples
    --------
    >>> isinstance(EdgeList(labels=["a", "b", "c"], edges=[(0, 1), (1, 2)]), Graph)
    True
    """

    labels: Sequence[Hashable]
    edges: ArrayLike
