"""Integer arrays: the one place where foreign data becomes fit for a kernel."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from mpc5.core.errors import InputError, InputTypeError

Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Array = TypeVar("Array", bound=NDArray[Any])

NONE = -1
"""Stands for "no vertex" or "no component" in an array."""

# Made at import, like the kernels' own: numpy can swallow a Ctrl-C while it builds such a type.
_RECORDS = [np.dtype([("", "i4")] * fields) for fields in range(9)]


def integers(data: object, what: str, columns: int | None = None) -> NDArray[Any]:
    """``data`` as an integer array: flat, or with the given number of ``columns``."""
    shape = "(k,)" if columns is None else f"(m, {columns})"
    tail = () if columns is None else (columns,)
    if hasattr(data, "fill_value") and np.ma.is_masked(data):  # np.ma is slow to import
        raise InputError(f"{what} must have no masked entries")
    try:
        array = np.asarray(data)
    except ValueError as error:
        raise InputError(
            f"{what} must have shape {shape}, but the rows differ in length"
        ) from error
    if array.shape in ((0,), (0, *tail)):
        return np.empty((0, *tail), np.int32)
    if array.dtype.kind not in "iu":
        found = array.dtype if array.ndim else type(data).__name__
        raise InputTypeError(f"{what} must hold integers, not {found}")
    if array.ndim == 0 or array.shape[1:] != tail:
        raise InputError(f"{what} must have shape {shape}, not {array.shape}")
    return array


def indices(data: object, what: str, stop: int, columns: int | None = None, low: int = 0) -> Ints:
    """``data`` as a contiguous int32 array whose entries lie in ``range(low, stop)``."""
    array = integers(data, what, columns)
    if array.size:
        for extreme in (int(array.min()), int(array.max())):
            if not low <= extreme < stop:
                raise InputError(f"{what} must lie in range({low}, {stop}), and {extreme} does not")
    return np.ascontiguousarray(array, dtype=np.int32)


def pairs_array(pairs: Iterable[Iterable[int]]) -> Ints:
    """Pairs of vertex numbers that a library has produced, as an ``(m, 2)`` array."""
    return np.fromiter(chain.from_iterable(pairs), np.int32).reshape(-1, 2)


def frozen(array: Array) -> Array:
    """Make ``array`` read-only, so that no strategy can change what another one reads."""
    array.flags.writeable = False
    return array


def filled(shape: int | tuple[int, int], value: int = NONE) -> Ints:
    """A new int32 array that holds ``value`` throughout."""
    return np.full(shape, value, np.int32)


def records(count: int, size: int) -> NDArray[np.void]:
    """Zeroed storage for ``count`` C structs of ints, each ``size`` bytes long, at most 32."""
    return np.zeros(count, _RECORDS[size // 4])


def where(mask: Mask) -> Ints:
    """The positions at which ``mask`` is true."""
    return np.flatnonzero(mask).astype(np.int32)


def positions(items: Ints, size: int) -> Ints:
    """For each number below ``size``, its position among the distinct ``items``, or `NONE`."""
    position = filled(size)
    position[items] = np.arange(len(items), dtype=np.int32)
    return position


def offsets_of(lengths: NDArray[Any]) -> Ints:
    """Where consecutive runs of the given ``lengths`` start, and where the last one ends."""
    offsets = filled(len(lengths) + 1, 0)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def ranges(starts: NDArray[Any], lengths: NDArray[Any]) -> Ints:
    """Every ``range(start, start + length)``, one after the other."""
    offsets = offsets_of(lengths)
    shifts = (starts - offsets[:-1]).astype(np.int32)
    result = np.repeat(shifts, lengths)
    result += np.arange(offsets[-1], dtype=np.int32)
    return result
