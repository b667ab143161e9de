"""GML: keys and values, in nested brackets."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from mpc5.io.builders import Builder, Declared
from mpc5.io.source import Source

# Creator, Version and the like may come first.
START = r'(?:#.*\s+|(?!graph\b)\w+\s+(?:"[^"]*"|[\d.]+)\s+)*+graph\s*\['
_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')


@dataclass
class _List:
    key: str
    offset: int
    values: dict[str, str] = field(default_factory=dict)


def read(source: Source) -> Iterator[Builder]:
    """Vertices are named by their labels, or by their ids where labels are missing or shared."""
    stack, key, graph = [_List("", 0)], None, Declared(source)
    for match in _TOKEN.finditer(source.text):
        token, offset = match[0], match.start()
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(stack) > 1:
            closed = stack.pop()
            place = [each.key for each in stack[1:3]] + [closed.key]
            if place == ["graph"]:
                graph.directed = closed.values.get("directed", "0") != "0"
                yield graph
                graph = Declared(source)
            elif place == ["graph", "node"]:
                if "id" not in closed.values:
                    raise source.error("a node has no id", source.line_at(closed.offset))
                graph.declare(closed.values["id"], closed.offset, closed.values.get("label"))
            elif place == ["graph", "edge"]:
                graph.connect(
                    closed.values.get("source"), closed.values.get("target"), closed.offset
                )
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token.lower()
        elif key is None or token in ("]", '"'):
            expected = "a key" if key is None else f"a value for {key!r:.60}"
            raise source.error(f"expected {expected}, not {token!r:.60}", source.line_at(offset))
        elif token == "[":
            source.check_depth(len(stack), offset)
            stack.append(_List(key, offset))
            key = None
        else:
            stack[-1].values[key] = re.sub(
                r"&#?\w{1,20};", lambda m: html.unescape(m[0]), token.strip('"')
            )
            key = None
    if len(stack) > 1 or key is not None:
        raise source.error(
            "the file ends inside a list: is it cut off?", source.line_at(len(source.text) - 1)
        )
