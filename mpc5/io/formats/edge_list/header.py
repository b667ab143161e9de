"""Tell the title and the header of an edge list from its edges."""

import re
from collections.abc import Sequence

from mpc5.io.formats.edge_list.dialect import PREAMBLE, Row
from mpc5.io.numbers import is_number

_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "trg"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("ego", "alter"),
]
INDEXES = {"", "id", "index", "idx", "row", "no", "nr", "unnamed0", "edge", "edgeid"}
ATTRIBUTES = {"weight", "value", "score", "count", "cost", "distance", "length", "type", "label"}
ATTRIBUTES |= {"kind", "interaction", "key", "time", "timestamp", "date", "year", "note", "notes"}


def column_key(cell: str) -> str:
    """A column's name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", cell.casefold())


def count_titles(rows: list[Row]) -> int:
    """The leading rows that have a single cell, if rows with more follow."""
    for place, row in enumerate(rows[:PREAMBLE]):
        if sum(map(bool, row.cells)) > 1 or (row.cells[1:] and any(map(is_number, row.cells))):
            return place
    return 0


def find_header(rows: list[Row], titles: int, names: Sequence[str]) -> int | None:
    """The place of the header among the ``rows``, if there is one."""
    for place, row in enumerate(rows[titles:PREAMBLE], start=titles):
        keys = list(map(column_key, row.cells))
        if names and all(column_key(name) in keys for name in names):
            return place
        if ends := end_columns(keys):
            # Labels such as "start" or "v1" are vertices if they, or their like, turn up again.
            shapes = {
                re.sub(r"\d+", "0", cell) for r in rows if r.cells != row.cells for cell in r.cells
            }
            usual = place == titles and [keys[i] for i in ends] in map(list, _ENDS[:2])
            if usual or shapes.isdisjoint(re.sub(r"\d+", "0", row.cells[i]) for i in ends):
                return place
        if any(map(is_number, row.cells[:2])) or (
            place > titles and _alike(rows[titles : place + 2])
        ):
            break
    return _header_by_contrast(rows, titles)


def _alike(rows: list[Row]) -> bool:
    """Whether the ``rows`` share a label, as edges do and titles do not."""
    cells = [cell for row in rows for cell in set(row.cells[:2]) if cell]
    return len(set(cells)) < len(cells)


def _header_by_contrast(rows: list[Row], titles: int) -> int | None:
    """A row that has words above numbers, a name such as ``weight``, or no name for an index."""
    if len(rows) < titles + 2:
        return None
    if len(rows[titles].cells) > 2 and not rows[titles].cells[0] and rows[titles + 1].cells[0]:
        return titles
    for place in range(titles, min(PREAMBLE, len(rows) - 1)):
        cells, below = rows[place].cells, rows[place + 1 :]
        if any(map(is_number, cells)):
            return None
        columns = [[row.cells[i] for row in below if row.cells[i:]] for i in range(len(cells[:20]))]
        numeric = [len(column) == len(below) and all(map(is_number, column)) for column in columns]
        names_attribute = any(
            column_key(cell) in ATTRIBUTES and cell not in column
            for cell, column in zip(cells, columns, strict=False)
        )
        if any(cell in row.cells for row in below for cell in cells[:2]):
            continue
        if all(numeric[:2]) or (
            place == titles and (any(numeric) or (cells[2:] and names_attribute))
        ):
            return place
    return None


def is_second_header(body: list[Row], columns: tuple[int, int]) -> bool:
    """Whether the first row has words, such as units, above two columns of numbers."""
    numeric = [[is_number(row.cells[i]) for i in columns if row.cells[i:]] for row in body]
    return len(body) > 3 and numeric[0] == [False, False] and all(map(all, numeric[1:]))


def end_columns(keys: list[str]) -> tuple[int, int] | None:
    """Two columns whose names say that they are the ends of edges."""
    plain = [re.sub(r"(node|vertex)?(id|name|label)?$", "", key, count=1) for key in keys]
    for names in (keys, plain):
        for one, other in _ENDS:
            if one in names and other in names:
                return names.index(one), names.index(other)
    for place, key in enumerate(keys[:20]):  # node1 and node2, V1 and V2, gene_a and gene_b
        partner = key[:-1] + {"1": "2", "a": "b"}.get(key[-1:], "?")
        if partner in keys and key[:-1].isalpha() and (key[-1] == "1" or len(key) > 3):
            return place, keys.index(partner)
    return None
