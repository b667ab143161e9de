"""DIMACS colouring, clique and shortest-path files, and PACE's, whose edges have no letter."""

import re
from collections.abc import Iterator

from mpc5.io.builders import Builder, Numbered, natural
from mpc5.io.source import Source

PROBLEM = r"p\s+(edges?|col|clq|sp|max|min|asn)\s+\d+\s+\d+"
PACE_PROBLEM = r"p\s+(tw|td|tdp|ds|vc|cep|tww|ocr)\s+\d+\s+\d+"


def read(source: Source) -> Iterator[Builder]:
    """One ``p`` line, then ``e u v``, ``a u v weight`` or just ``u v``."""
    graph, declared = None, 0
    for number, line in source.lines("cC#%"):
        fields = line.split()
        letter = fields[0].lower()
        if letter == "p":
            if graph is not None or len(fields) < 4:
                raise source.error("expected one line 'p KIND VERTICES EDGES'", number)
            sizes = [natural(source, field, number) for field in fields[2:5]]
            if fields[1] == "ocr" and len(sizes) == 3:  # the two sides are counted apart
                sizes = [sizes[0] + sizes[1], sizes[2]]
            graph, declared = Numbered(source, sizes[0], number), sizes[1]
        elif graph is None:
            raise source.error("data comes before the line 'p KIND VERTICES EDGES'", number)
        elif letter in ("e", "a"):
            graph.directed |= letter == "a"
            graph.add(fields[1:], number)
        elif not re.fullmatch("[nvdx]", letter):  # weights, coordinates and parameters
            graph.add(fields, number)
    if graph is None:
        raise source.error("there is no line 'p KIND VERTICES EDGES'")
    graph.expect_edges(declared)
    yield graph
