"""Labels stay as written. This warns of those that a spreadsheet has probably split or made up."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from mpc5.io.builders import Builder
from mpc5.io.formats.edge_list.columns import shape
from mpc5.io.numbers import MISSING, is_number
from mpc5.io.source import Source

_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_NEVER_NAMES = ("\\N", "<NA>", "N/A", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!")
_MARKS = {form(mark) for mark in MISSING for form in (str, str.upper, str.title)} | {
    "NaN",
    "inf",
    "Inf",
}
_RESPELLED = re.compile(
    r"\n(\+\d{1,30}|-?\d{1,30}[.,]0+|\d(?:[.,]\d{1,20})?[eE]\+?\d\d?)(?=\n)", re.ASCII
)
_GROUPED = re.compile(r"\n(\d{1,3}(?:[, \xa0\u202f']\d{3})+)(?=\n)", re.ASCII)
_PADDED = re.compile(r"\n(0\d+)(?=\n)", re.ASCII)
_DATE = re.compile(rf"\n(\d\d?-{_MONTH}|{_MONTH}-\d\d)(?=\n)", re.ASCII)
_GLIMPSE = 2000  # labels, which show what most are like


def check_labels(graph: Builder) -> None:
    """Add a warning for each kind of damage, with the first label that shows it."""
    labels = graph.labels()
    text = "\n".join(["", *labels, ""])
    doubts = [*_lost_zeros(graph, labels, text)]
    if not text.replace("\n", "").isdigit():
        doubts += [
            *_missing(graph, labels),
            *_respelled(labels, text),
            *_dates(labels, text),
        ]
    for label, doubt in doubts:
        graph.warnings.append(f"{label!r:.60} on line {line_of(graph.source, label)} {doubt}")


def line_of(source: Source, label: str) -> int:
    """The first line that has ``label`` as a whole field."""
    edge = r"""[^\s,;|:"'\[\]}]"""
    found = re.search(rf"(?<!{edge}){re.escape(label)}(?!{edge})", source.text)
    return source.line_at(found.start() if found else 0)


def _missing(graph: Builder, labels: Sequence[str]) -> Iterator[tuple[str, str]]:
    """NA may be a country, and null a word. Not among numbers, codes or quoted names."""
    source, found = graph.source, sorted((_MARKS | {*_NEVER_NAMES}).intersection(labels))
    if not found:
        return
    others = [label for label in labels[:_GLIMPSE] if label not in found]
    shapes = set(map(shape, others))
    coded = len(others) > 3 and len(shapes) < 3 and all(re.search("0.|.0", s) for s in shapes)
    numeric = len(others) > 2 and all(map(is_number, others))
    head = source.text[: 1 << 16]
    quoted = len(others) > 1 and all(f'"{label}"' in head for label in others[:20])
    for mark in found:
        bare = quoted and re.search(rf"(?<![^\s,;|]){re.escape(mark)}(?![^\s,;|])", source.text)
        # Only programs write these, in this case.
        foreign = mark in ("NaN", "NULL") and not any(map(str.isupper, others))
        if mark in ("nan", "None"):  # Python's, which stand in for one end again and again
            sides = np.count_nonzero(graph.pairs == labels.index(mark), axis=0)
            foreign = min(sides) == 0 and max(sides) > 1
        if mark in _NEVER_NAMES or numeric or (coded and mark.isalpha()) or bare or foreign:
            yield mark, "is taken as a vertex, though it looks like the mark for a missing value"
            return


def _respelled(labels: Sequence[str], text: str) -> Iterator[tuple[str, str]]:
    """One whole number in two spellings, or a long one that was rounded."""
    glimpse = labels[:_GLIMPSE]
    if 2 * sum(map(is_number, glimpse)) <= len(glimpse):
        return
    found = _RESPELLED.findall(text) + _GROUPED.findall(text)
    # Among versions or sections, such as 1.1 and 1.2, 1.0 is a name of its own.
    if not found or re.search(r"\n\d+\.\d*[1-9]\d*\n", text):
        return
    spelled = {label: label for label in labels if label.lstrip("-").isdigit()}
    for label in found:
        number = label.replace(",", ".") if _RESPELLED.match(f"\n{label}\n") else None
        value = Decimal(number or re.sub(r"\D", "", label))
        twin = spelled.setdefault(str(int(value)), label)
        if twin != label and value == int(value):
            yield label, f"and {twin!r:.60} are taken as two vertices, though they are one number"
            return
    if rounded := next((label for label in found if re.fullmatch(r"\d[.,]\d+E\+\d\d", label)), ""):
        yield rounded, "looks like a long number that a spreadsheet has rounded"


def _lost_zeros(graph: Builder, labels: Sequence[str], text: str) -> Iterator[tuple[str, str]]:
    """007 may well stand beside 7. Not if a whole column, or many labels, were padded alike."""
    padded = _PADDED.findall(text)
    if len(set(map(len, padded))) != 1:
        return
    position = {label: vertex for vertex, label in enumerate(labels)}
    twins = [label for label in padded if (label.lstrip("0") or "0") in position]
    if not twins or not text.strip("01\n"):  # strings of bits are names
        return
    vertices = [position[label] for label in padded]
    sides = [bool(np.isin(side, vertices).any()) for side in graph.pairs.T]
    column = np.unique(graph.pairs[:, int(sides[1])])
    whole = not all(sides) and all(len(labels[v]) >= len(padded[0]) for v in column.tolist())
    if len(twins) > 2 or (whole and len(column) > 1):
        twin = twins[0].lstrip("0") or "0"
        yield twins[0], f"and {twin!r:.60} are taken as two vertices: were leading zeros lost?"


def _dates(labels: Sequence[str], text: str) -> Iterator[tuple[str, str]]:
    """Spreadsheets turn names such as MARCH1 into dates."""
    found = _DATE.findall(text) if "-" in text else []
    if found and 3 * len(found) < len(labels):
        yield found[0], "looks like a name that a spreadsheet has turned into a date"
