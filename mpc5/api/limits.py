"""The limits on a path's order: those that a call states, or else those that its cover brings."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

from mpc5.core.cover import Cover
from mpc5.core.errors import InputError
from mpc5.core.problem import PAPER_ORDER, Problem

AnyCover: TypeAlias = Cover | Iterable[Iterable[Hashable]]


@dataclass(frozen=True)
class Unstated:
    """A default that can be told from the same value passed outright, and shows as that value."""

    value: int | None

    def __repr__(self) -> str:
        return repr(self.value)


MIN_ORDER: Any = Unstated(PAPER_ORDER)
MAX_ORDER: Any = Unstated(None)


def limits_of(cover: object, min_order: Any, max_order: Any) -> tuple[int, int | None]:
    """Each limit as stated, or else as ``cover`` has it, or else its default. They are checked."""
    least = _chosen(min_order, cover, "min_order")
    most = _chosen(max_order, cover, "max_order")
    inherits = isinstance(min_order, Unstated) != isinstance(max_order, Unstated)
    try:
        problem = Problem(least, most)
    except InputError as error:
        if inherits and hasattr(cover, "min_order") and "less than min_order" in str(error):
            raise InputError(f"{error}: one of them is the cover's own, so state both") from None
        raise
    return problem.min_order, problem.max_order


def _chosen(limit: Any, cover: object, name: str) -> Any:
    return getattr(cover, name, limit.value) if isinstance(limit, Unstated) else limit
