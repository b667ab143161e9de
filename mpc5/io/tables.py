"""Spreadsheets that give each vertex some numbers: a weight, or a place."""

import os
import re
from dataclasses import dataclass, replace
from itertools import islice
from math import isclose

from mpc5.core.errors import InputError
from mpc5.io.formats.edge_list.dialect import PREAMBLE, SAMPLE, Dialect, Row
from mpc5.io.formats.edge_list.names import TOTAL, words
from mpc5.io.numbers import MISSING, amounts, is_amount
from mpc5.io.options import Options
from mpc5.io.source import Source, reading

# By how many numbers are wanted, the names that each one's column may have, best first.
_VALUES: dict[int, list[tuple[str, ...]]] = {
    1: [("weight", "weights", "w", "value")],
    2: [("x", "longitude", "lon", "long", "lng", "easting"), ("y", "latitude", "lat", "northing")],
}
_LABELS = ("vertex", "node", "id", "label", "name", "key")


@dataclass(frozen=True)
class Table:
    """The numbers of each label, with what was assumed and what is doubtful."""

    rows: dict[str, tuple[float, ...]]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_table(path: str | os.PathLike[str], options: Options, numbers: int) -> Table:
    """Read a table in which each row has a label and this many ``numbers``.

    A row with no value is left out, with a note. A label that has two different values, and a
    number that has two readings, are refused.
    """
    with reading(path):
        source = Source.load(path, options)
        dialect = _dialect(source, numbers)
        header, body = _split(source, _rows(dialect), numbers)
        label, *columns = _columns(source, header, body, numbers)
        body = _complete(source, body, label, columns)
        # Where semicolons separate, a point may well group thousands.
        usual = None if dialect.delimiter == ";" else "."
        cells = [(row.line, row.cells[column]) for row in body for column in columns]
        values = zip(*[iter(amounts(source, cells, usual))] * numbers, strict=True)
        rows = _by_label(source, body, label, list(values))
        return Table(rows, tuple(source.notes), ())


def _dialect(source: Source, numbers: int) -> Dialect:
    """The first delimiter under which the most rows have a label and enough numbers."""
    if delimiter := Dialect.stated(source):
        return Dialect(source, delimiter, "")

    def fit(dialect: Dialect) -> int:
        try:
            rows = list(islice(dialect.rows(), SAMPLE))
        except InputError:
            return 0
        # Each label counts once, since a wrong delimiter often cuts labels down to the same word.
        return len({tuple(r.cells[:-numbers]) for r in rows if _is_data(r, numbers)})

    return max((Dialect(source, delimiter, "") for delimiter in "\t;|, "), key=fit)


def _rows(dialect: Dialect) -> list[Row]:
    """All rows but comments. A label may start like one, as a hashtag does, if a number follows."""
    stated = dialect.source.options.comments
    if stated is not None:
        return list(replace(dialect, comments=stated).rows())
    remark = re.compile(r"(?m)^[ \t]*[#%](?:[ \t#%].*|.*[^\d\s,;|\"][\s,;|\"]*?|)$")
    source = replace(dialect.source, text=remark.sub("", dialect.source.text))
    return list(replace(dialect, source=source).rows())


def _is_data(row: Row, numbers: int) -> bool:
    filled = [cell for cell in row.cells if cell]
    return len(filled) > numbers and sum(map(is_amount, filled)) >= numbers


def _split(source: Source, rows: list[Row], numbers: int) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows below it."""
    fits = [_is_data(row, numbers) for row in rows[: PREAMBLE + SAMPLE]]
    if not any(fits):
        wanted = "a number" if numbers == 1 else f"{numbers} numbers"
        found = f", not {rows[-1].text!r:.60}" if rows else ""
        line = rows[-1].line if rows else None
        raise source.error(f"expected rows of a label and {wanted}{found}", line)
    above = rows[: fits.index(True)]
    # A row of words is a title or the header. One with digits or gaps for values is faulty data.
    while above and len(above[-1].cells) > numbers and _has_faulty_values(above, numbers):
        above.pop()
    body = rows[len(above) :]
    width = len(body[0].cells)
    wide = [row for row in above if sum(map(bool, row.cells)) > 1 or not row.cells[0]]
    header = next((row for row in wide if _names_values(row, numbers)), wide[-1] if wide else None)
    if header and len(header.cells) == width - 1 and header.text[0] == '"':  # R names no index
        header = header._replace(cells=["", *header.cells])
    if above:
        source.notes.append(f"what is above line {body[0].line} is taken as a header")
    return header, [row for row in body if not header or row.cells != header.cells]


def _has_faulty_values(above: list[Row], numbers: int) -> bool:
    label, *values = above[-1].cells
    has_header = any(_names_values(row, numbers) for row in above[:-1])
    return bool(label) and (
        (has_header and not any(cell.startswith(("(", "[")) for cell in values))
        or all(cell[:1].isdigit() or (cell and cell.lower() in MISSING) for cell in values)
    )


def _names_values(row: Row, numbers: int) -> bool:
    return sum(map(bool, row.cells[1:])) >= numbers and _named(row.cells, numbers) is not None


def _named(names: list[str], numbers: int) -> list[int] | None:
    """The columns whose ``names`` say that they hold the numbers."""
    found = []
    for choices in _VALUES.get(numbers, []):
        whole = [i for c in choices for i, name in enumerate(names) if words(name) == (c,)]
        partly = [i for i, name in enumerate(names) if set(words(name)) & set(choices[:2])]
        found += whole[:1] or (partly if len(partly) == 1 else [])
    return found if len(set(found)) == numbers else None


def _columns(source: Source, header: Row | None, body: list[Row], numbers: int) -> list[int]:
    """The column of the labels, and then those of the numbers."""
    sample = body[:SAMPLE]
    width = max(len(row.cells) for row in sample)
    used = [i for i in range(width) if any(any(row.cells[i : i + 1]) for row in sample)]
    names = header.cells if header and len(header.cells) > used[0] + numbers else []
    if len(names) > width:  # blanks separate, and the names have some of their own
        names = []
    limit = len(names) or min(_filled(row) for row in sample if _is_data(row, numbers))
    for row in body:
        if _filled(row) > limit and is_amount(row.cells[limit]):
            raise source.error(
                f"{row.text!r:.60} has more cells than the other rows: "
                "quote any label or number that holds the delimiter",
                row.line,
            )
    numeric = [
        i
        for i in used
        if 2 * sum(is_amount(cell) for row in sample for cell in row.cells[i : i + 1])
        >= sum(cell.lower() not in MISSING for row in sample for cell in row.cells[i : i + 1])
    ]
    if names and not names[used[0]] and len(used) > numbers + 1 and used[0] in numeric:
        used = used[1:]  # an index
    values = _named(names, numbers) or [i for i in numeric if i > used[0]]
    others = [i for i in used if i not in values]
    if len(values) < numbers:
        values, others = used[1 : numbers + 1], used[:1]
    if len(values) != numbers or not others:
        wanted = " and ".join(choices[0] for choices in _VALUES.get(numbers, []))
        raise source.error(
            f"which cells of {body[0].text!r:.60} are the numbers? "
            f"Remove the other columns, or give a header that names {wanted or 'them'}",
            body[0].line,
        )
    titled = [i for i in others if i < len(names) and set(words(names[i])) & set(_LABELS)]
    label = (titled or others)[0]
    if len(used) > numbers + 1:
        taken = " and ".join(str(i + 1) for i in values)
        source.notes.append(f"the labels are taken from column {label + 1}, the rest from {taken}")
    return [label, *values]


def _filled(row: Row) -> int:
    """The number of cells, less the empty ones at the end."""
    return max(i for i, cell in enumerate(row.cells) if cell) + 1


def _complete(source: Source, body: list[Row], label: int, columns: list[int]) -> list[Row]:
    """The rows that have all their values."""
    kept, left = [], []
    for row in body:
        if all(row.cells[i:] and row.cells[i].lower() not in MISSING for i in columns):
            if not any(row.cells[label : label + 1]):
                raise source.error(f"{row.text!r:.60} has no label", row.line)
            kept.append(row)
        else:
            left.append(row)
    if left:
        more = f", as are {len(left) - 1:,} more" * (len(left) > 1)
        source.notes.append(
            f"line {left[0].line}, {left[0].text!r:.60}, lacks a number and is left out{more}"
        )
    return kept


def _by_label(
    source: Source, body: list[Row], label: int, values: list[tuple[float, ...]]
) -> dict[str, tuple[float, ...]]:
    if len(body) > 2 and TOTAL.fullmatch(body[-1].cells[label]):
        total = sum(each[0] for each in values[:-1])
        if isclose(total, values[-1][0], rel_tol=1e-3):
            source.notes.append(f"line {body[-1].line} is taken as a total")
            body = body[:-1]
    rows: dict[str, tuple[float, ...]] = {}
    for row, numbers in zip(body, values, strict=False):
        name = row.cells[label]
        if rows.setdefault(name, numbers) != numbers:
            first = next(each for each in body if each.cells[label] == name)
            raise source.error(
                f"{name!r:.60} has other numbers on line {first.line}: "
                f"{row.text!r:.60} against {first.text!r:.60}",
                row.line,
            )
    return rows
