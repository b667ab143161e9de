"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Iterator
from typing import Any

from mpc5.io.builders import Builder
from mpc5.io.json_text import Number, as_label, documents
from mpc5.io.named import Declared
from mpc5.io.source import Source


def read(source: Source) -> Iterator[Builder]:
    """Links name nodes by id. Where nodes have none, they use positions or names."""
    for document in documents(source):
        if isinstance(document, list):  # the links alone
            document = {"links": document}
        if isinstance(document, dict) and isinstance(document.get("graph"), dict):
            document = document["graph"] | document
        links = document.get("links", document.get("edges")) if isinstance(document, dict) else None
        if not isinstance(links, list) or not isinstance(document.get("nodes", []), list):
            raise source.error("expected an object with the lists 'nodes' and 'links' or 'edges'")
        graph = Declared(source)
        graph.directed = document.get("directed") is True
        ends = [_ends(source, index, link) for index, link in enumerate(links)]
        _declare(graph, document.get("nodes", []), [end for pair in ends for end in pair])
        for one, other in ends:
            graph.connect(as_label(one), as_label(other), None)
        yield graph


def _declare(graph: Declared, nodes: list[Any], ends: list[Any]) -> None:
    names = [
        _first(node, "id", "name", "label") if isinstance(node, dict) else node for node in nodes
    ]
    labels = [None if name is None else as_label(name) for name in names]
    has_ids = all("id" in node for node in nodes if isinstance(node, dict))
    numeric_ids = any(isinstance(name, Number) for name in names)
    by_position = all(isinstance(end, Number) for end in ends) and (
        not has_ids or (not numeric_ids and set(labels).isdisjoint(ends))
    )
    for position, label in enumerate(labels):
        if by_position or label is None:
            graph.declare(str(position), None, label)
        else:
            graph.declare(label, None)


def _ends(source: Source, index: int, link: Any) -> list[Any]:
    if isinstance(link, dict):
        link = [_first(link, "source", "from"), _first(link, "target", "to")]
    if isinstance(link, list):
        # D3 replaces each end by its node while it runs, and is often saved that way.
        ends = [_first(end, "id", "index") if isinstance(end, dict) else end for end in link[:2]]
        if len(ends) == 2 and None not in ends:
            return ends
    raise source.error(f"link {index + 1} lacks its source or its target")


def _first(mapping: dict[str, Any], *keys: str) -> Any:
    return next((mapping[key] for key in keys if key in mapping), None)
