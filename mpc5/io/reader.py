"""`read_graph`."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence

from mpc5.core.errors import InputError, InputTypeError
from mpc5.io.builders import Builder, GraphFile
from mpc5.io.detect import detect
from mpc5.io.formats import (
    dimacs,
    dot,
    edge_list,
    gml,
    graph6,
    konect,
    matrix_market,
    metis,
    node_link,
    pajek,
    sif,
    tsplib,
    xml,
)
from mpc5.io.options import Options
from mpc5.io.source import Source

FORMATS: dict[str, Callable[[Source], Iterator[Builder]]] = {
    "edge-list": edge_list.read,
    "konect": konect.read,
    "sif": sif.read,
    "dimacs": dimacs.read,
    "pace": dimacs.read,
    "metis": metis.read,
    "matrix-market": matrix_market.read,
    "tsplib": tsplib.read,
    "gml": gml.read,
    "graphml": xml.read,
    "gexf": xml.read,
    "pajek": pajek.read,
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "json": node_link.read,
    "dot": dot.read,
}
_ALIASES = dict.fromkeys(("edgelist", "edges", "csv", "tsv", "snap"), "edge-list")
_ALIASES |= {"mtx": "matrix-market", "hcp": "tsplib", "g6": "graph6", "s6": "sparse6"}


def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    index: int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    comments: str | None = None,
    max_vertices: int | None = None,
    max_bytes: int | None = None,
    max_depth: int = Options.max_depth,
) -> GraphFile:
    """Read a graph file, plain or packed with gzip, bzip2 or xz. Labels are text, as written.

    Parameters
    ----------
    path
        The file, or ``"-"`` for standard input.
    format
        The name of its format. By default that is found from the content and the name.
    index
        Which graph of a file that holds several, from 1. By default the first, with a warning.
    encoding
        By default what the file marks, or else UTF-8, or else Windows-1252.
    delimiter, header, columns, comments
        For an edge list: what separates fields; whether there is a header; the two columns with
        the ends, by name or by number from 1; and the characters that start a comment line.
    max_vertices, max_bytes, max_depth
        The limits on declared vertices, unpacked size and nesting.

    Returns
    -------
    Graph
        With the further attributes ``format`` and ``notes``, which say what was dropped or assumed.

    Raises
    ------
    Mpc5Error
        With the file, the line and the cause, if it is malformed, ambiguous or past a limit.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"path must name a file, and {path!r:.80} does not")
    options = Options(
        format, encoding, delimiter, header, columns, comments, max_vertices, max_bytes, max_depth
    )
    first, *others = read_graphs(path, options, index)
    more = [f"only the first of its {len(others) + 1} graphs is read (see index)"] if others else []
    for warning in (*first.warnings, *more):
        warnings.warn(f"{os.fspath(path)}: {warning}", stacklevel=2)
    return first


def read_graphs(
    path: str | os.PathLike[str],
    options: Options,
    index: int | None,
    progress: Callable[[float], None] | None = None,
) -> list[GraphFile]:
    """Every graph in a file, or the one with this ``index``, counted from 1."""
    name = options.format and _ALIASES.get(options.format.lower(), options.format.lower())
    if name is not None and name not in FORMATS:
        raise InputError(f"unknown format {options.format!r}: choose from {', '.join(FORMATS)}")
    source = Source.load(path, options)
    name = name or detect(source)
    source.progress = progress
    graphs, order = [], 0
    try:
        for builder in FORMATS[name](source):
            graphs.append(builder.finish(name))
            order += len(graphs[-1].labels)
            if len(graphs) > 1 and order > options.vertex_limit:
                raise source.error(
                    "its graphs together pass the limit, which --max-vertices raises"
                )
        if not graphs:
            raise source.error("there is no graph in it")
    except InputError as error:
        if options.format is None and "--" not in str(error):
            raise InputError(f"{error} (read as {name}; see --format)") from None
        raise
    if index is not None and not 1 <= index <= len(graphs):
        raise source.error(f"there is no graph {index}, only 1 to {len(graphs)}")
    return graphs if index is None else [graphs[index - 1]]
