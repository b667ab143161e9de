"""Cytoscape's simple interaction format: a node, a kind of interaction, and its targets."""

import re
from collections.abc import Iterator, Sequence

from mpc5.io.builders import Builder
from mpc5.io.formats.edge_list.names import opposite_pairs
from mpc5.io.named import Named
from mpc5.io.source import Source

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def read(source: Source) -> Iterator[Builder]:
    """If the file has a tab anywhere between names, only tabs separate them."""
    graph = Named(source)
    tabbed = any("\t" in line for _, line in source.lines())
    for place, (number, line) in enumerate(_lines(source)):
        if place == 0 and _is_header(_fields(line, tabbed=tabbed)):
            graph.notes.append(f"line {number} is taken as a header")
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


def could_be(lines: Sequence[str]) -> bool:
    """Whether the second column of these ``lines`` could be interactions, and not vertices."""
    tabbed = any("\t" in line for line in lines)
    rows = [row for line in lines if len(row := _fields(line, tabbed=tabbed)) > 2]
    kinds, firsts = {row[1] for row in rows}, {row[0] for row in rows}
    targets = {target for row in rows for target in row[2:]}
    return len(kinds & firsts) <= len(targets & firsts)


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, line in source.lines() if not line.startswith("# "))


def _is_header(fields: list[str]) -> bool:
    if len(fields) != 3 or not re.search(r"(?i)interaction|type|relation|edge|kind", fields[1]):
        return False
    return any(set(pair.columns) == {0, 2} for pair in opposite_pairs(fields))


def _fields(line: str, *, tabbed: bool) -> list[str]:
    return [name for field in line.split("\t" if tabbed else " ") if (name := field.strip())]
