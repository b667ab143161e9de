"""What mpc5 needs to know of a caller's graph."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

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


class Numerals(Sequence[str]):
    """A range of numbers as text labels, made on demand."""

    def __init__(self, numbers: range) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[str]:
        return map(str, self._numbers)

    def __getitem__(self, index: Any) -> Any:
        found = self._numbers[index]
        return Numerals(found) if isinstance(found, range) else str(found)
