"""GraphML and GEXF, which agree on ``graph``, ``node`` and ``edge``, in any namespace."""

from collections.abc import Iterator
from xml.parsers import expat

from mpc5.io.builders import Builder, Declared
from mpc5.io.source import Source

_OPAQUE = ("data", "key", "meta", "attributes", "attvalues")  # may hold anything, nodes included


def read(source: Source) -> Iterator[Builder]:
    """Vertices are named by id, or by GEXF's label. Nested graphs are flattened."""
    handler = _Handler(source)
    try:
        handler.parser.Parse(source.text[handler.start :], True)
    except expat.ExpatError as error:
        line = error.lineno + source.line_at(handler.start) - 1
        raise source.error(f"malformed XML: {expat.ErrorString(error.code)}", line) from None
    yield from handler.graphs


class _Handler:
    def __init__(self, source: Source) -> None:
        self.graphs: list[Declared] = []
        self.start = len(source.text) - len(source.text.lstrip())  # XML allows no blank start
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.EntityDeclHandler = self._refuse_entity
        self._source = source
        self._stack: list[str] = []
        self._opaque = 0  # how many open elements are, or lie in, an opaque one
        self._line, self._offset = 1, self.start

    def _refuse_entity(self, *_: object) -> None:
        line = self._source.line_at(self._here())
        raise self._source.error("XML entity definitions are refused", line)

    def _here(self) -> int:
        """The offset of the current line. Expat counts bytes, which are not characters."""
        while self._line < self.parser.CurrentLineNumber:
            self._offset = self._source.text.index("\n", self._offset) + 1
            self._line += 1
        return self._offset

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        tag, source, here = name.rpartition(":")[2].lower(), self._source, self._here()
        source.check_depth(len(self._stack) + 1, here)
        self._stack.append(tag)
        if self._opaque or tag in _OPAQUE:
            self._opaque += 1
            return
        if self._stack[0] not in ("graphml", "gexf"):
            raise source.error(
                f"<{name:.60}> starts neither GraphML nor GEXF", source.line_at(here)
            )
        if tag == "graph" and len(self._stack) == 2:
            self.graphs.append(Declared(source))
        if tag not in ("graph", "node", "edge", "hyperedge") or self._stack[1] != "graph":
            return
        graph = self.graphs[-1]
        kinds = [attributes.get(key) for key in ("edgedefault", "defaultedgetype", "type")]
        graph.directed |= "directed" in kinds or attributes.get("directed") == "true"
        if tag == "edge":
            graph.connect(attributes.get("source"), attributes.get("target"), here)
        elif tag == "node" and "id" in attributes:
            graph.declare(attributes["id"], here, attributes.get("label"))
        elif tag != "graph":
            fault = "a node has no id" if tag == "node" else "hyperedges are not supported"
            raise source.error(fault, source.line_at(here))

    def _close(self, name: str) -> None:
        self._stack.pop()
        self._opaque = max(self._opaque - 1, 0)
