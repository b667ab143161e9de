"""A cover as a spreadsheet: a row for each vertex, with its path and its position on that path.

The cells are split here, since `csv` does not tell blanks inside quotes, which belong to a label,
from the blanks that pad a column.
"""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from mpc5.core.cover import Cover, label_text
from mpc5.core.text import is_control, quoted
from mpc5.io.covers.saved import SavedCover
from mpc5.io.source import Source

_COLUMNS = ["vertex", "path", "position"]
_TITLE_LINES = 20  # how far down the header may be
_EMPTY = {"", "na", "n/a", "#n/a", "nan", "<na>", "null", "none", "-"}
_NUMBER = re.compile(r"\+?\d{1,15}([.,]0*|(\.\d*)?[eE]\+?\d\d?)?")
_NEEDS_QUOTES = re.compile(r'^$|^[\s#]|\s$|[,;\t\n"]')
# What a spreadsheet would run, and what would be taken for a label that has been guarded.
_NEEDS_GUARD = re.compile(r"""'*(\s*[=+\-@]|[\t\n])|'+\"""")


class Header(NamedTuple):
    """Where the header starts in the text, what separates cells, and the places of `_COLUMNS`."""

    offset: int
    delimiter: str
    places: list[int]


def write(cover: Cover, delimiter: str) -> str:
    """The header, the vertices of each path in order, and then those that are on none."""
    rows = [delimiter.join(_COLUMNS)]
    for number, path in enumerate(cover.paths, start=1):
        rows += (
            f"{_cell(label_text(label))}{delimiter}{number}{delimiter}{position}"
            for position, label in enumerate(path, start=1)
        )
    rows += (_cell(label_text(label)) + 2 * delimiter for label in cover.uncovered)
    return "\n".join(rows) + "\n"


def find_header(source: Source) -> Header | None:
    """The line that names the three columns, in any order and among any others."""
    for line in islice(re.finditer(r".+", source.text), _TITLE_LINES):
        for delimiter in ",\t;|":
            names = [name.strip().strip("\"'").strip() for name in line[0].lower().split(delimiter)]
            if set(_COLUMNS) <= set(names):
                return Header(line.start(), delimiter, list(map(names.index, _COLUMNS)))
            if len(lacking := set(_COLUMNS) - set(names)) == 1 and not line[0].startswith("#"):
                fault = f"the table has no column {lacking.pop()!r}"
                raise source.error(fault, source.line_at(line.start()))
    return None


def read(source: Source, header: Header) -> SavedCover:
    """The paths, from rows in any order."""
    paths: dict[int, dict[int, str]] = defaultdict(dict)
    rows = _rows(source, header)
    _, names = next(rows)
    for offset, cells in rows:
        if cells == names:
            continue
        label, path, position = (cells[i] if i < len(cells) else "" for i in header.places)
        if any(cells[len(names) :]):
            raise source.error("the row has more cells than the header", source.line_at(offset))
        if path.lower() in _EMPTY and position.lower() in _EMPTY:
            continue
        number = _whole(path, "path", source, offset)
        place = _whole(position, "position", source, offset)
        if place in paths[number]:
            fault = f"path {number} has a second vertex at position {place}"
            raise source.error(fault, source.line_at(offset))
        paths[number][place] = _label(label)
    for number, found in paths.items():
        if lacking := set(range(1, len(found) + 1)) - set(found):
            raise source.error(f"path {number} has no vertex at position {min(lacking)}")
    ordered = [[paths[n][place] for place in sorted(paths[n])] for n in sorted(paths)]
    return SavedCover(ordered, is_table=True)


def _cell(label: str) -> str:
    """``label`` as a cell from which `_label` gets it back, and that is safe to open."""
    if not label.isprintable() and any(
        c == "\ufeff" or (is_control(c) and c not in "\t\n") for c in label
    ):
        label = "'" + quoted(label)
    elif _NEEDS_GUARD.match(label):
        label = "'" + label
    return '"' + label.replace('"', '""') + '"' if _NEEDS_QUOTES.search(label) else label


def _label(cell: str) -> str:
    if cell.startswith("'\""):
        with suppress(ValueError):
            return str(json.loads(cell[1:]))
    return cell[1:] if cell.startswith("'") and _NEEDS_GUARD.match(cell, 1) else cell


def _rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """The offset and the cells of each row, from the header on."""
    ends = re.escape(header.delimiter) + r"\n"
    blanks = rf"[^\S{ends}]*+"
    cell = re.compile(rf'(?:{blanks}"((?:[^"]|"")*+)"{blanks}|([^{ends}]*+))([{ends}]|\Z)')
    offset, cells = header.offset, []
    for match in cell.finditer(source.text, offset):
        cells.append(match[2].strip() if match[1] is None else match[1].replace('""', '"'))
        if match[3] != header.delimiter:
            yield offset, cells
            offset, cells = match.end(), []


def _whole(cell: str, what: str, source: Source, offset: int) -> int:
    number = float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell.strip()) else math.nan
    if not number.is_integer():
        fault = f"the {what} must be a whole number, not {cell!r:.40}"
        raise source.error(fault, source.line_at(offset))
    return int(number)
