"""graph6 and sparse6: a graph on each line, six bits to a character."""

import re
from collections.abc import Iterator

from mpc5.core.arrays import pairs_array
from mpc5.core.optional import require
from mpc5.io.builders import Builder, Numbered
from mpc5.io.source import Source

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def read(source: Source) -> Iterator[Builder]:
    """The two kinds of line may be mixed."""
    for number, line in source.lines("#"):
        if line in (">>graph6<<", ">>sparse6<<"):
            continue
        if not (match := _LINE.fullmatch(line)):
            raise source.error("this is neither graph6 nor sparse6", number)
        sparse, size, data = match.groups()
        graph = Numbered(source, _order(size), number, first=0)
        if sparse:
            _add_sparse(graph, _bits(data))
        elif len(data) == _dense_length(graph.order):
            dense = require("networkx", "graph6").from_graph6_bytes((size + data).encode())
            graph.ends.frombytes(pairs_array(dense.edges).tobytes())
        else:
            needed = _dense_length(graph.order)
            raise source.error(
                f"{graph.order} vertices need {needed} characters, not {len(data)}", number
            )
        yield graph


def kind_of(line: str) -> str | None:
    """The name of the format, if ``line`` is a whole graph in either."""
    if header := re.match(">>(graph6|sparse6)<<", line):
        return header[1]
    if not (match := _LINE.fullmatch(line)):
        return None
    if match[1]:
        return "sparse6"
    return "graph6" if len(match[3]) == _dense_length(_order(match[2])) else None


def _bits(data: str) -> str:
    return data.translate({code: f"{code - 63:06b}" for code in range(63, 127)})


def _order(size: str) -> int:
    return int(_bits(size[{1: 0, 4: 1, 8: 2}[len(size)] :]), 2)


def _dense_length(order: int) -> int:
    return (order * (order - 1) // 2 + 5) // 6


def _add_sparse(graph: Numbered, bits: str) -> None:
    """Decoded here, since networkx makes a dict for each of what may be millions of vertices."""
    width, current = max(1, (graph.order - 1).bit_length()), 0
    for start in range(0, len(bits) - width, width + 1):
        current += bits[start] == "1"
        other = int(bits[start + 1 : start + 1 + width], 2)
        if max(current, other) >= graph.order:  # padding
            return
        if other > current:
            current = other
        else:
            graph.ends.extend((other, current))
