"""Cytoscape's simple interaction format: a node, a kind of interaction, and its targets."""

from collections.abc import Iterator, Sequence

from mpc5.io.builders import Builder
from mpc5.io.named import Named
from mpc5.io.source import Source

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def read(source: Source) -> Iterator[Builder]:
    """If the file has a tab anywhere between names, only tabs separate them."""
    graph = Named(source)
    tabbed = any("\t" in line for _, line in source.lines())
    for number, line in source.lines():
        if line.startswith("# "):
            continue
        node, *rest = _fields(line, tabbed=tabbed)
        if len(rest) == 1:
            raise source.error("expected 'NODE INTERACTION NODE...', or a node alone", number)
        graph.mention(node)
        for target in rest[1:]:
            graph.join(node, target)
    yield graph


def fits(lines: Sequence[str]) -> bool:
    """Whether the first ``lines`` of a file use Cytoscape's usual interactions."""
    tabbed = any("\t" in line for line in lines)
    rows = [row for line in lines if len(row := _fields(line, tabbed=tabbed)) > 1]
    return bool(rows) and all(
        len(row) > 2 and row[1].replace("-", " ").replace("_", " ") in _INTERACTIONS for row in rows
    )


def _fields(line: str, *, tabbed: bool) -> list[str]:
    return [name for field in line.split("\t" if tabbed else " ") if (name := field.strip())]
