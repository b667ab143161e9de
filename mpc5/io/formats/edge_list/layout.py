"""Which rows and which two columns of an edge list hold its edges."""

from __future__ import annotations

from dataclasses import dataclass, field

from mpc5.io.formats.edge_list.dialect import Row
from mpc5.io.formats.edge_list.header import (
    ATTRIBUTES,
    INDEXES,
    column_key,
    count_titles,
    end_columns,
    find_header,
    is_second_header,
)
from mpc5.io.numbers import is_number
from mpc5.io.source import Source


@dataclass
class Layout:
    """Where the edges are."""

    columns: tuple[int, int] = (0, 1)
    header: Row | None = None
    skipped: int = 0  # the rows before the first edge
    notes: list[str] = field(default_factory=list)

    @classmethod
    def find(cls, source: Source, rows: list[Row]) -> Layout:
        """Take what the options say, and work out the rest from the first ``rows``."""
        layout, options = cls(), source.options
        titles = count_titles(rows)
        wanted = [str(column) for column in options.columns or ()]
        by_name = [name for name in wanted if not name.isdecimal()]
        place = None if options.header is False else find_header(rows, titles, by_name)
        if place is None and options.header and titles < len(rows):
            place = titles
        if place is not None:
            titles, layout.header = place, rows[place]
        layout.skipped = titles + (place is not None)
        if titles:
            layout.notes.append(f"what is above line {rows[titles].line} is taken as a title")
        if layout.header:
            layout.notes.append(f"line {layout.header.line} is taken as a header (see --no-header)")

        body = rows[layout.skipped :]
        if wanted:
            one, other = (_named_column(source, name, layout.header, body) for name in wanted)
            if one == other:
                raise source.error("--columns must name two different columns")
            layout.columns = one, other
        elif layout.header:
            layout.columns = _header_columns(source, layout.header, body)
        else:
            layout._check_bare_columns(source, body)
        if layout.header and is_second_header(body, layout.columns):
            layout.skipped += 1
            layout.notes.append(f"line {body[0].line} is taken as part of the header")
        return layout

    def _check_bare_columns(self, source: Source, body: list[Row]) -> None:
        """With no header the edges come first, unless the data says otherwise."""
        if len(body) < 3 or min(len(row.cells) for row in body) < 3:
            return
        first, second, third = ({row.cells[i] for row in body} for i in range(3))
        cells = {cell for row in body for cell in row.cells}
        if len(body) == len(body[0].cells) and cells <= {"0", "1", "0.0", "1.0"}:
            raise source.error(
                "this looks like a matrix, not a list of edges (see --columns)", body[0].line
            )
        if first == {""}:
            self.columns = 1, 2
        elif _is_running(body) and 2 * len(second & third) >= len(third) > 2:
            if not any(map(is_number, second | third)):
                self.columns = 1, 2
                self.notes.append("column 1 is taken as an index (see --columns)")
            elif len(body[0].text.split()) == 1:
                raise source.error(
                    "column 1 may be an index: set --columns 1,2 or 2,3", body[0].line
                )
            else:
                self.notes.append(
                    "column 1 is taken as vertices, though it may be an index (see --columns)"
                )
        elif (
            first & third
            and not second & (first | third)
            and not any(map(is_number, second | third))
        ):
            raise source.error(
                "column 2 may be a kind of edge: set --columns 1,2 or 1,3, or --format sif",
                body[0].line,
            )


def _header_columns(source: Source, header: Row, body: list[Row]) -> tuple[int, int]:
    keys = list(map(column_key, header.cells))
    ends = end_columns(keys)
    if ends is None:
        named = [i for i, key in enumerate(keys) if key not in INDEXES | ATTRIBUTES]
        if len(named) != 2:
            named = [i for i, cell in enumerate(header.cells) if cell]
        if body and len(body[0].cells) == 2:  # a title of several words, not names for columns
            named = [0, 1]
        if len(named) != 2:
            raise source.error(
                f"which two of {', '.join(header.cells):.200} are the ends? Set --columns",
                header.line,
            )
        ends = named[0], named[1]
    shift = _row_names(source, header, body)
    return ends[0] + shift, ends[1] + shift


def _row_names(source: Source, header: Row, body: list[Row]) -> int:
    """1 if the rows start with a name that the header has no cell for, as R writes them."""
    if not body or any(
        len(row.cells) != len(header.cells) + 1 or not row.cells[-1] for row in body
    ):
        return 0
    if len({row.cells[0] for row in body}) < len(body):
        return 0
    if header.text[0] in '"\t ' or (_is_running(body) and not is_number(body[0].cells[1])):
        return 1
    if _is_running(body):
        raise source.error(
            "the rows have one cell more than the header: set --columns 1,2 or 2,3", header.line
        )
    return 0


def _is_running(body: list[Row]) -> bool:
    first = [row.cells[0] for row in body]
    return any(first == list(map(str, range(start, start + len(body)))) for start in (0, 1))


def _named_column(source: Source, name: str, header: Row | None, body: list[Row]) -> int:
    if name.isdecimal() and len(name) < 10 and int(name) > 0:
        return int(name) - 1
    keys = list(map(column_key, header.cells)) if header else []
    if header is None or column_key(name) not in keys:
        known = f"the header has {', '.join(header.cells):.200}" if header else "no header has it"
        raise source.error(f"there is no column {name!r}: {known}, and numbers start at 1")
    return keys.index(column_key(name)) + _row_names(source, header, body)
