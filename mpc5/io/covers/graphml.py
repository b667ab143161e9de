"""A graph with its cover marked on it, as GraphML."""

from collections.abc import Hashable, Iterator, Sequence
from html import escape
from numbers import Real
from typing import Any

import numpy as np

from mpc5.core.arrays import Ints
from mpc5.core.cover import Cover, label_text
from mpc5.core.errors import InputError
from mpc5.core.graph import Attributes, is_missing
from mpc5.core.text import printable

_OPENING = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="e" for="edge" attr.name="path" attr.type="int"/>
"""


def write(labels: Sequence[Hashable], edges: Ints, attributes: Attributes, cover: Cover) -> str:
    """The graph and its ``attributes``, with ``path`` on all and ``position`` on the vertices."""
    names = [_escaped(label_text(label)) for label in labels]
    if len(set(names)) < len(names):
        raise InputError("GraphML cannot hold the control characters that tell some labels apart")
    path, position = _places(labels, cover)
    sources, targets = edges.T
    steps = (path[sources] == path[targets]) & (abs(position[sources] - position[targets]) == 1)
    columns: dict[str, list[Any]] = {"path": path.tolist(), "position": position.tolist()}
    columns |= {name: list(values) for name, values in attributes.items() if name not in columns}
    # Gephi shows this one, and igraph garbles an ampersand in an id.
    columns.setdefault("label", list(map(label_text, labels)))

    lines = [_OPENING]
    for key, (name, values) in enumerate(columns.items()):
        kind = "int" if name in ("path", "position") else _kind(values)
        lines.append(
            f'<key id="v{key}" for="node" attr.name="{_escaped(name)}" attr.type="{kind}"/>\n'
        )
    lines.append('<graph edgedefault="undirected">\n')
    lines += (
        f'<node id="{name}">{"".join(_data(values))}</node>\n'
        for name, *values in zip(names, *columns.values(), strict=True)
    )
    lines += (
        f'<edge source="{names[u]}" target="{names[v]}"><data key="e">{number}</data></edge>\n'
        for u, v, number in zip(
            sources.tolist(), targets.tolist(), (path[sources] * steps).tolist(), strict=True
        )
    )
    return "".join(lines) + "</graph>\n</graphml>\n"


def _places(labels: Sequence[Hashable], cover: Cover) -> tuple[Ints, Ints]:
    """For each vertex, its path and its position on it, both from 1, or 0 for none."""
    places = {
        label: (number, position)
        for number, path in enumerate(cover.paths, start=1)
        for position, label in enumerate(path, start=1)
    }
    table = np.array([places.get(label, (0, 0)) for label in labels], np.int32).reshape(-1, 2)
    return table[:, 0], table[:, 1]


def _kind(values: Sequence[Any]) -> str:
    kinds = {type(value) for value in values if not is_missing(value)}
    return (
        "double" if all(kind is not bool and issubclass(kind, Real) for kind in kinds) else "string"
    )


def _data(values: Sequence[Any]) -> Iterator[str]:
    for key, value in enumerate(values):
        if not is_missing(value):
            yield f'<data key="v{key}">{_escaped(str(value))}</data>'


def _escaped(text: str) -> str:
    """``text`` for XML, which can refer to a tab or a line end, but to no other control."""
    if text.isprintable():
        return escape(text)
    return "".join(f"&#{ord(c)};" if c in "\t\n\r" else escape(printable(c)) for c in text)
