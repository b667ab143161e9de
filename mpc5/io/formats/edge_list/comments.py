"""Tell comments from edges whose first label starts like one, such as a hashtag."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from mpc5.io.builders import Builder
from mpc5.io.formats.edge_list.dialect import SAMPLE, Dialect, Row
from mpc5.io.formats.edge_list.layout import Layout
from mpc5.io.numbers import is_number
from mpc5.io.source import Source

_BROKEN = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!)")


def marked_lines(source: Source, then: str = "") -> Iterator[tuple[int, str]]:
    """The numbered lines that start with # or %, and ``then`` with this pattern."""
    text, line, counted = source.text, 1, 0
    stop = max(text.rfind("#"), text.rfind("%"))
    stop = text.find("\n", stop) % (len(text) + 1) if stop >= 0 else 0
    for match in re.compile(rf"(?m)^[#%]{then}.*").finditer(text, 0, stop):
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        yield line, match[0]


def settle(dialect: Dialect, layout: Layout, rows: list[Row]) -> Dialect:
    """The ``dialect``, without comments if the rows show that there are none."""
    source, body = dialect.source, rows[layout.skipped :]
    for line, text in marked_lines(source, "[A-Z]"):
        if broken := _BROKEN.match(text):
            cause = f"{broken[0]} is a spreadsheet's error: fix it, or skip it with --comments '#'"
            raise source.error(cause, line)
    if body and all(is_number(row.cells[0]) for row in body):
        return dialect
    after = rows[0].line if rows else 0
    for line, text, cells in _like_edges(dialect, rows):
        if layout.header and dialect.delimiter != " " and line > after:
            layout.notes.append(f"line {line} is taken as an edge, not a comment (see --comments)")
            return replace(dialect, comments="")
        if cells[1].startswith(text[0]) or (rows and line > after):
            raise source.error(
                f"{text!r:.60} may be a comment or an edge: "
                f"set --comments '{text[0]}' or --comments ''",
                line,
            )
    return dialect


def warn_of_edges(graph: Builder, dialect: Dialect, body: list[Row]) -> None:
    """Warn of a skipped line that starts with a vertex, or that has one beside a new hashtag."""
    if not dialect.comments or not (found := list(islice(_like_edges(dialect, body), SAMPLE))):
        return
    labels = set(graph.labels())
    for line, text, cells in found:
        tagged = cells[0][1:2].isalpha() and cells[0][1:] not in labels and line == body[0].line - 1
        if cells[0] in labels or (tagged and cells[1] in labels and not is_number(cells[1])):
            graph.warnings.append(
                f"line {line}, {text!r:.60}, is skipped as a comment, though it looks like an "
                "edge: if it is one, set --comments ''"
            )
            return


def _like_edges(dialect: Dialect, rows: list[Row]) -> Iterator[tuple[int, str, list[str]]]:
    """The marked lines that have as many cells as the ``rows``, and no blank after the mark."""
    for line, text in marked_lines(dialect.source, r"[^\s#%!]"):
        cells = dialect.split(text.replace('"', ""), line, iter(()))
        if len(cells) > 1 and (not rows or len(cells) == len(rows[-1].cells)):
            yield line, text, cells
