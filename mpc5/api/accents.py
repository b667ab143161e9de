"""Labels from a second file, which may encode an accent as its own character or as part of one."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any
from unicodedata import normalize


class Accents:
    """Finds which of the ``labels`` is the same text, by Unicode's canonical equivalence."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self._labels = labels

    def spell(self, label: Hashable) -> Hashable:
        """The one of the labels that reads as ``label``. With none or several, ``label`` itself."""
        if not isinstance(label, str):
            return label
        alike = self._by_form.get(normalize("NFC", label), [])
        return alike[0] if len(alike) == 1 else label

    @cached_property
    def _by_form(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for label in self._labels:
            if isinstance(label, str):
                found.setdefault(normalize("NFC", label), []).append(label)
        return found


def keyed_by(labels: Collection[Hashable], table: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """``table`` with its keys spelled as the ``labels`` are, unless that would merge two keys."""
    if all(label in table for label in labels if isinstance(label, str)):
        return table
    accents = Accents(labels)
    spelled = {accents.spell(key): value for key, value in table.items()}
    return spelled if len(spelled) == len(table) else table
