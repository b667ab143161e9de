"""What mpc5 needs to know of a caller's graph."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias, runtime_checkable

from numpy.typing import ArrayLike, NDArray

Attributes: TypeAlias = Mapping[str, Sequence[Any] | NDArray[Any]]
"""By name, a value for each vertex, by position. None or NaN stands for a missing one."""


@runtime_checkable
class Graph(Protocol):
    """An undirected graph, as distinct labels and pairs of positions among them."""

    @property
    def labels(self) -> Sequence[Hashable]:
        """The vertices, in the terms in which paths are to come back."""

    @property
    def edges(self) -> ArrayLike:
        """An ``(m, 2)`` integer array of positions in ``labels``. Loops and repeats are ignored."""


class Adapter(Protocol):
    """Presents another library's graph as a `Graph`."""

    def adapt(self, graph: object) -> Graph | None:
        """The labels and edges of ``graph``, or None if it is not of this adapter's kind."""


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
    attributes: Attributes = field(default_factory=dict)


def attributes_of(graph: Graph) -> Attributes:
    """The vertex attributes that a `Graph` may offer, as a mapping named ``attributes``."""
    attributes = getattr(graph, "attributes", None)
    return attributes if isinstance(attributes, Mapping) else {}


def is_missing(value: object) -> bool:
    """Whether ``value`` is None, NaN or one of pandas' marks for a missing value."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA is neither equal nor unequal to itself
        return True
    except ValueError:  # an array
        return False


class Numbers(Sequence[Any]):
    """Distinct integers as labels, made on demand. With ``kind=str`` they are text."""

    def __init__(self, numbers: NDArray[Any], kind: type[int | str] = int) -> None:
        self._numbers, self._kind = numbers, kind

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Any]:
        numbers = self._numbers.tolist()
        return iter(numbers) if self._kind is int else map(str, numbers)

    def __getitem__(self, index: Any) -> Any:
        """One label, or for a slice or an array of positions, those labels."""
        found = self._numbers[index]
        return Numbers(found, self._kind) if found.ndim else self._kind(found)
