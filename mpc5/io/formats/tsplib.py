"""TSPLIB's Hamiltonian cycle problems, as a list of edges or of neighbours."""

import re
from collections.abc import Iterator

from mpc5.io.attributes import place
from mpc5.io.builders import Builder, Numbered, is_natural, natural
from mpc5.io.source import Source

KEYWORD = r"(NAME|TYPE|COMMENT|DIMENSION)\s*:"
_COORDINATES = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")


def read(source: Source) -> Iterator[Builder]:
    """Keywords, then ``EDGE_DATA_SECTION``, which ends at -1."""
    lines, graph, adjacency = source.lines("#"), None, False
    section = ""
    for number, line in lines:
        key, value = (part.strip().upper() for part in line.partition(":")[::2])
        if key == "EDGE_DATA_SECTION":
            break
        if not line[0].isdigit():
            section = key
        elif graph and section in _COORDINATES:
            _place(graph, line)
        if key == "DIMENSION":
            graph = Numbered(source, natural(source, value, number), number)
        adjacency |= (key, value) == ("EDGE_DATA_FORMAT", "ADJ_LIST")
    else:
        raise source.error("there is no EDGE_DATA_SECTION: of TSPLIB, only HCP files are graphs")
    if graph is None:
        raise source.error("DIMENSION must come before the edges", number)

    head, closed = None, False
    for number, line in lines:
        if re.match("[A-Z_]{3}", line, re.IGNORECASE):  # EOF, or another section
            closed, section = True, line.rstrip(": ").upper()
            break
        for token in line.split():
            if token == "-1" and (adjacency or head is None):
                head, closed = None, head is None
            elif head is None:
                head, closed = graph.vertex(token, number), False
            else:
                graph.ends.extend((head, graph.vertex(token, number)))
                head = head if adjacency else None
    for _, line in lines:
        if not line[0].isdigit():
            section = line.rstrip(": ").upper()
        elif section in _COORDINATES:
            _place(graph, line)
    if head is not None and not adjacency:
        raise source.error("the last edge has only one vertex", number)
    if not closed:
        graph.warnings.append("the edges end without -1 or EOF: is it cut off?")
    yield graph


def _place(graph: Numbered, line: str) -> None:
    key, *coordinates = line.split()
    if is_natural(key) and 0 < int(key) <= graph.order:
        graph.entries += place(int(key) - 1, coordinates)
