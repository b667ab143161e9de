"""The numbers that a file gives its vertices, worked out only if someone asks for them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from math import isnan, nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

Entry = tuple[int, str, object]
"""A vertex, the name of an attribute, and its value as the file has it."""


class FileAttributes(Mapping[str, NDArray[np.float64]]):
    """Each attribute that is a number somewhere, by vertex position, with NaN where it is not."""

    def __init__(
        self, order: int, entries: Iterable[Iterable[Entry]], defaults: Mapping[str, object]
    ) -> None:
        self._order, self._entries, self._defaults = order, entries, defaults

    @cached_property
    def _given(self) -> dict[str, dict[int, float]]:
        given: dict[str, dict[int, float]] = defaultdict(dict, {n: {} for n in self._defaults})
        for vertex, name, value in chain.from_iterable(self._entries):
            given[name][vertex] = _number(value)
        return {
            name: values
            for name, values in given.items()
            if not all(map(isnan, chain(values.values(), [self._default(name)])))
        }

    def _default(self, name: str) -> float:
        return _number(self._defaults.get(name))

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        given = self._given[name]
        values = np.full(self._order, self._default(name))
        values[list(given)] = list(given.values())
        return values

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def place(vertex: int, coordinates: Iterable[object]) -> Iterator[Entry]:
    """The entries that put ``vertex`` at these ``coordinates``."""
    return ((vertex, axis, value) for axis, value in zip("xyz", coordinates, strict=False))


def _number(value: Any) -> float:
    if isinstance(value, str) and "_" in value:  # which Python alone allows between digits
        return nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return nan
