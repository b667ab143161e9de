"""Read the edges of an edge list, by the kernel where its rows are plain."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from mpc5.core.arrays import Ints
from mpc5.io.builders import Builder, is_natural
from mpc5.io.formats.edge_list._scan import Scanner
from mpc5.io.formats.edge_list.dialect import SAMPLE, Dialect, Row
from mpc5.io.formats.edge_list.layout import Layout
from mpc5.io.named import Named
from mpc5.io.numbers import is_number
from mpc5.io.source import Source


def read(source: Source) -> Iterator[Builder]:
    """Each row is an edge, and columns other than its two ends are ignored."""
    dialect = Dialect.sniff(source)
    rows = list(islice(dialect.rows(), SAMPLE))
    layout = Layout.find(source, rows)
    graph, body = Named(source), rows[layout.skipped :]
    if source.options.comments is None:
        dialect = _settle_comments(dialect, layout, rows)
    if dialect.delimiter == " " and source.options.columns is None:
        _check_widths(source, body)
    graph.notes += layout.notes

    before = rows[layout.skipped - 1] if layout.skipped else None
    first = before.line + 1 + sum(cell.count("\n") for cell in before.cells) if before else 1
    _add_edges(graph, dialect, layout, first)
    if body and source.options.header is None and not layout.skipped:
        _note_doubtful_first_row(graph, dialect, body[0])
    if not graph.ends:
        graph.notes.append("there are no edges")

    top = source.text[:2000]
    graph.directed = bool(re.search(r"(?im)^#\s*directed\b|[,;\t]directed([,;\t]|$)", top))
    if declared := re.search(r"(?im)^#.*\bedges:\s*(\d{1,18})\b", top):  # SNAP's
        graph.expect_edges(int(declared[1]), maybe_twice=True)
    yield graph


def _add_edges(graph: Named, dialect: Dialect, layout: Layout, line: int) -> None:
    source, start = graph.source, 0
    for _ in range(line - 1):
        start = source.text.find("\n", start) + 1 or len(source.text)
    if scanned := _scan(source.text[start:], dialect, layout):
        graph.number(scanned[1])
        graph.ends.frombytes(scanned[0].tobytes())
    else:
        graph.add(_checked_ends(dialect.rows(start, line), source, layout))


def _scan(body: str, dialect: Dialect, layout: Layout) -> tuple[Ints, list[str]] | None:
    """The kernel's reading, unless going row by row could give another, or an error."""
    if not (dialect.delimiter + dialect.comments).isascii():
        return None
    scanner = Scanner(f"{body}\n".encode(), dialect.delimiter.encode(), dialect.comments.encode())
    if (scanned := scanner.scan(*layout.columns)) is None:
        return None
    labels = scanned[1]
    padded = dialect.delimiter != " " and list(map(str.strip, labels)) != labels
    repeats_header = layout.header and not set(layout.header.cells).isdisjoint(labels)
    return None if padded or repeats_header else scanned


def _checked_ends(rows: Iterator[Row], source: Source, layout: Layout) -> Iterator[str]:
    for row in rows:
        if layout.header and row.cells == layout.header.cells:  # files were joined
            continue
        for column in layout.columns:
            if column >= len(row.cells) or not row.cells[column]:
                raise source.error(
                    f"an edge needs two vertices, and {row.text!r:.80} has no column {column + 1}",
                    row.line,
                )
            yield row.cells[column]


def _settle_comments(dialect: Dialect, layout: Layout, rows: list[Row]) -> Dialect:
    """Tell comments from edges whose first label starts like one, such as a hashtag."""
    source, body = dialect.source, rows[layout.skipped :]
    if broken := re.search(r"(?m)^#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!)", source.text):
        cause = f"{broken[0]} is a spreadsheet's error: fix it, or skip it with --comments '#'"
        raise source.error(cause, source.line_at(broken.start()))
    if body and all(is_number(row.cells[0]) for row in body):
        return dialect
    after = rows[0].line if rows else 0
    line, counted = 1, 0
    for match in re.finditer(r"(?m)^([#%])[^\s#%!].*", source.text):
        line, counted = line + source.text.count("\n", counted, match.start()), match.start()
        cells = dialect.split(match[0].replace('"', ""), line, iter(()))
        if len(cells) < 2 or (rows and len(cells) != len(rows[-1].cells)):
            continue
        if layout.header and dialect.delimiter != " " and line > after:
            layout.notes.append(f"line {line} is taken as an edge, not a comment (see --comments)")
            return replace(dialect, comments="")
        if cells[1].startswith(match[1]) or (rows and line > after):
            raise source.error(
                f"{match[0]!r:.60} may be a comment or an edge: "
                f"set --comments '{match[1]}' or --comments ''",
                line,
            )
    return dialect


def _check_widths(source: Source, body: list[Row]) -> None:
    """Refuse blank-separated rows that look like names with spaces, or lists of neighbours."""
    plain = [row for row in body if len(row.cells) > 1 and not re.search(r"\s[#%{]", row.text)]
    widths = {len(row.cells) for row in plain}
    for row in plain:
        if len(row.cells) > min(widths) and (len(widths) > 2 or not is_number(row.cells[-1])):
            raise source.error(
                "the rows differ in length: quote labels that have spaces, "
                "or set --columns 1,2 to ignore the rest, or --format sif or metis",
                row.line,
            )


def _note_doubtful_first_row(graph: Named, dialect: Dialect, row: Row) -> None:
    """Say so if the first edge may really be a header of names, or of counts."""
    edges = len(graph.ends) // 2 - 1
    names = dialect.delimiter != " " and not any(map(is_number, row.cells[:2]))
    if names and edges and min(graph.ends[2:]) > 1:
        graph.notes.append(
            f"line {row.line} is taken as an edge, though it may be a header (see --header)"
        )
    elif len(row.cells) == 2 and all(map(is_natural, row.cells)):
        order, size = map(int, row.cells)
        if size == edges > 1 and len(graph.labels()) - 2 <= order:
            graph.warnings.append(
                f"line {row.line} is taken as an edge, though it may give the sizes (see --header)"
            )
