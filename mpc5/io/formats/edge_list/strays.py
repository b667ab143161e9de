"""Rows at either end of an edge list that may be a header, a total or a footer."""

import re

from mpc5.io.formats.edge_list.columns import Sort, look, sort_of
from mpc5.io.formats.edge_list.evidence import Evidence
from mpc5.io.formats.edge_list.labels import line_of
from mpc5.io.formats.edge_list.names import TOTAL

_RARE = 20  # one edge in this many touches no other, at most, where such an edge is a surprise


def check_first(evidence: Evidence) -> None:
    """A header that was taken as an edge touches no other, and is made of words."""
    graph, (first, *others) = evidence.graph, evidence.edges
    if len(others) < 2 or not _is_alone(evidence, 0):
        return
    alone = (evidence.degrees[evidence.pairs[1:]] == 1).all(axis=1)
    said = f"line {evidence.body[0].line} is taken as an edge, though it may be a header"
    wordy = _are_words(first, others)
    if _is_unlike(first, others) or (wordy and _RARE * alone.sum() <= len(alone) > 2):
        graph.warnings.append(f"{said}: set --header or --no-header")
    elif wordy:
        graph.notes.append(f"{said} (see --header)")


def check_last(evidence: Evidence) -> None:
    """A total says so. Any other footer touches no edge, and is unlike them."""
    graph, pair = evidence.graph, evidence.pairs[-1]
    last, alone = [evidence.labels[vertex] for vertex in pair], _is_alone(evidence, -1)
    totals = [
        label
        for label, vertex in zip(last, pair, strict=True)
        if TOTAL.fullmatch(label) and evidence.degrees[vertex] == 1
    ]
    numeric = any(sort_of(label) is not Sort.TEXT for label in last)
    others = evidence.edges[: len(evidence.pairs) - 1]
    closing = last[0] == last[1] and last[0] in ("0", "-1") and evidence.degrees[pair[0]] == 2
    if (
        (closing and len(others) > 2)
        or (totals and others[1:] and (alone or numeric))
        or (alone and _is_unlike(last, others))
    ):
        graph.warnings.append(
            f"line {line_of(graph.source, (totals or last)[0])} is taken as an edge from "
            f"{last[0]!r:.40} to {last[1]!r:.40}, though it looks like a total or a footer"
        )


def _is_alone(evidence: Evidence, row: int) -> bool:
    return bool((evidence.degrees[evidence.pairs[row]] == 1).all())


def _are_words(edge: list[str], others: list[list[str]]) -> bool:
    """Whether these labels could name columns, and follow no pattern that the ``others`` do."""
    lengths = {len(label) for each in (edge, *others) for label in each}
    return len(lengths) > 1 and all(re.fullmatch(r"[^\W\d]([^\W\d]|[ .()/-])*", e) for e in edge)


def _is_unlike(edge: list[str], others: list[list[str]]) -> bool:
    """Whether a label of ``edge`` breaks the one pattern that the rest of its column keeps."""
    looks = [{look(each[i]) for each in others} for i in (0, 1)]
    return len(others) > 2 and any(
        len(looks[i]) == 1 and look(edge[i]) not in looks[0] | looks[1] for i in (0, 1)
    )
