"""Pajek networks, and project files that hold several."""

import re
from collections.abc import Iterator

from mpc5.io.builders import Builder, Numbered, is_natural, is_zero, natural
from mpc5.io.source import Source

SECTION = r"\*\s*(network|vertices|arcs|edges)"
_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "cluster", "permutation", "hierarchy")
_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))')


def read(source: Source) -> Iterator[Builder]:
    """Sections may be empty or repeated, and vertices need not be listed."""
    network: _Network | None = None
    section, inside = "", True
    for number, line in source.lines("%#"):
        if not line.startswith("*"):
            if inside and section != "description":
                if network is None:
                    raise source.error("data comes before '*Vertices N'", number)
                network.add(section, line, number)
            continue
        section, *fields = line[1:].lower().split() or [""]
        if section == "network":
            if network:
                yield network.graph
            network, inside = None, True
        elif section in _OTHER_OBJECTS:  # each has a *Vertices of its own
            inside = False
        elif section == "vertices" and inside:
            sizes = [natural(source, field, number) for field in fields[:2] or [""]]
            network = network or _Network(source, sizes, number)
            if sizes[0] != network.graph.order:
                raise source.error("*Vertices is repeated with another size", number)
        elif section in _EDGE_SECTIONS and network:
            network.cell, inside = 0, True
        elif section not in ("vertices", "description", *_EDGE_SECTIONS):
            raise source.error(f"unknown section {line!r:.60}", number)
    if network:
        yield network.graph


class _Network:
    def __init__(self, source: Source, sizes: list[int], line: int) -> None:
        self.graph = Numbered(source, sizes[0], line)
        self.cell = 0  # how much of a matrix has been read
        self._first_column = sizes[1] if len(sizes) > 1 else 0  # of a two-mode matrix
        self._by_name: dict[str, int] = {}

    def add(self, section: str, line: str, number: int) -> None:
        graph = self.graph
        if section == "vertices":
            (key, quoted, bare), *_ = _VERTEX.findall(line)
            vertex = graph.vertex(key, number)
            if name := quoted or bare:
                graph.names[vertex], self._by_name[name] = name, vertex
            return
        graph.directed |= section.startswith("arcs") or (
            section == "matrix" and not self._first_column
        )
        if section == "matrix":
            for token in line.split():
                row, column = divmod(self.cell, max(graph.order - self._first_column, 1))
                if not is_zero(graph.source, token, number):
                    graph.add([str(row + 1), str(self._first_column + column + 1)], number)
                self.cell += 1
            return
        tokens = re.findall(r'"[^"]*"|\S+', re.sub(r"^\d+:\s*", "", line))  # "2:" is a relation
        if not section.endswith("list"):
            if len(tokens) < 2:
                raise graph.source.error("an edge needs two vertices", number)
            del tokens[2:]
        ends = [self._vertex(token, number) for token in tokens]
        for end in ends[1:]:
            graph.ends.extend((ends[0], end))

    def _vertex(self, token: str, number: int) -> int:
        if not is_natural(token) and token.strip('"') in self._by_name:
            return self._by_name[token.strip('"')]
        return self.graph.vertex(token, number)
