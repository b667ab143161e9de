"""Plain rows of text, which bear no mark of their format: edges, neighbours or a matrix."""

from collections.abc import Iterator
from itertools import islice

from mpc5.io.builders import Builder
from mpc5.io.formats import adjacency, matrix
from mpc5.io.formats.edge_list import arrows, body
from mpc5.io.formats.edge_list.dialect import SAMPLE, Dialect
from mpc5.io.formats.edge_list.labels import check_labels
from mpc5.io.source import Source

_LIST_SUFFIXES = (".adjlist", ".adj")


def read(source: Source) -> Iterator[Builder]:
    """The shape is worked out, unless the options say that it is a list of edges."""
    graph = _read(source)
    if graph.format != "matrix":
        check_labels(graph)
    yield graph


def _read(source: Source) -> Builder:
    options = source.options
    forced = bool(options.format or options.columns)
    if not (options.delimiter or options.columns):
        graph = arrows.recognize(source) or (None if forced else adjacency.recognize_marked(source))
        if graph:
            return graph
    dialect = Dialect.sniff(source)
    rows = list(islice(dialect.rows(), SAMPLE))
    if not forced:
        named = source.suffix in _LIST_SUFFIXES
        if graph := matrix.recognize(dialect, rows) or adjacency.recognize(dialect, rows, named):
            return graph
    return body.read(dialect, rows, forced)
