"""Name a file's format from its first lines, or failing that from its name."""

import re
from itertools import islice

from mpc5.io.formats import (
    dimacs,
    dot,
    gml,
    graph6,
    konect,
    matrix_market,
    metis,
    pajek,
    sif,
    tsplib,
)
from mpc5.io.source import Source

_SUFFIXES = {
    ".clq": "dimacs",
    ".col": "dimacs",
    ".dimacs": "dimacs",
    ".dot": "dot",
    ".g6": "graph6",
    ".gexf": "gexf",
    ".gml": "gml",
    ".gr": "dimacs",
    ".graph": "metis",
    ".graphml": "graphml",
    ".gv": "dot",
    ".hcp": "tsplib",
    ".json": "json",
    ".jsonl": "json",
    ".metis": "metis",
    ".mtx": "matrix-market",
    ".net": "pajek",
    ".paj": "pajek",
    ".s6": "sparse6",
    ".sif": "sif",
}


def by_content(source: Source) -> str | None:
    """The format that the start of the text is marked as, or that the flags speak of."""
    options, head = source.options, source.text[: 1 << 16].lstrip()
    is_json = re.match(r'\{\s*["}]|\[\s*[\[{]|\[\s*["\d-][^\n]*,[^\n]*\][ \t]*\n\s*\[', head)
    if any(each is not None for each in (options.delimiter, options.columns, options.header)):
        return "json" if is_json and options.columns and not options.delimiter else "edge-list"
    first = next((line[:1000] for _, line in source.lines("#%")), "")
    if _is_markup(head, source.text):
        return "gexf" if re.search(r"(?i)<(\w+:)?gexf\b", head) else "graphml"
    if is_json:
        return "json"
    signs = [
        ("matrix-market", head, rf"(#.*\s+)*+{matrix_market.BANNER}"),
        ("konect", head, rf"(#.*\s+)*+{konect.BANNER}"),
        ("pajek", first, pajek.SECTION),
        ("tsplib", first if re.search(r"(?im)^[ \t]*DIMENSION\s*:", head) else "", tsplib.KEYWORD),
        ("dot", head, dot.START),
        ("gml", head, gml.START),
    ]
    found = (name for name, text, sign in signs if re.match(sign, text, re.IGNORECASE))
    return next(found, None) or dimacs.kind_of(source)


def by_suffix(source: Source) -> str | None:
    """The format that the file's name suggests."""
    name = _SUFFIXES.get(source.suffix)
    return None if name == "sif" and not sif.could_be(_first_lines(source)) else name


def by_data(source: Source) -> str:
    """The format of a file with no mark. What fits no other goes to the reader of tables."""
    lines = _first_lines(source)
    if lines and (kind := graph6.kind_of(lines[0])) and not re.search(r"[\s,;]", "".join(lines)):
        return kind
    if lines and metis.fits(source, lines[0]):
        return "metis"
    return "sif" if sif.fits(lines) else "edge-list"


def _first_lines(source: Source) -> list[str]:
    return [line for _, line in islice(source.lines("#%"), 50)]


def _is_markup(head: str, text: str) -> bool:
    if re.match(r"(?i)<(\?xml|!--|!doctype|html\b|(\w+:)?(graphml|gexf)\b)", head):
        return True
    tag = re.match(r"<([\w:]+)[\s>]", head)
    return bool(tag and text.rstrip().endswith(">") and f"</{tag[1]}>" in text)
