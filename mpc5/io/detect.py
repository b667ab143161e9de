"""Name a file's format from its first lines, or failing that from its name."""

import re
from itertools import islice
from pathlib import PurePath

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
    ".metis": "metis",
    ".mtx": "matrix-market",
    ".net": "pajek",
    ".paj": "pajek",
    ".s6": "sparse6",
    ".sif": "sif",
}


def detect(source: Source) -> str:
    """The name of the format. A file that shows no sign of another one is an edge list."""
    options = source.options
    if any(each is not None for each in (options.delimiter, options.columns, options.header)):
        return "edge-list"
    lines = [line for _, line in islice(source.lines("#%"), 50)]
    suffixes = PurePath(source.name.lower()).suffixes
    suffix = next((s for s in reversed(suffixes) if s not in (".gz", ".bz2", ".xz")), "")
    if found := _by_content(source, lines) or _SUFFIXES.get(suffix):
        return found
    if lines and (kind := graph6.kind_of(lines[0])) and not re.search(r"[\s,;]", "".join(lines)):
        return kind
    if lines and metis.fits(source, lines[0]):
        return "metis"
    return "sif" if sif.fits(lines) else "edge-list"


def _by_content(source: Source, lines: list[str]) -> str | None:
    head = source.text[: 1 << 16].lstrip()
    first = lines[0][:1000] if lines else ""
    xml = re.match(r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)\b)", head, re.IGNORECASE)
    signs = [
        ("gexf", head if xml else "", r"(?s).*?<(\w+:)?gexf\b"),
        ("graphml", head if xml else "", "<"),
        ("json", head, r'\{\s*["}]|\[\s*[\[{]'),
        ("matrix-market", head, rf"(#.*\s+)*+{matrix_market.BANNER}"),
        ("konect", head, rf"(#.*\s+)*+{konect.BANNER}"),
        ("pajek", first, pajek.SECTION),
        (dimacs.kind_of(source), "", ""),
        ("tsplib", first if re.search(r"(?im)^[ \t]*DIMENSION\s*:", head) else "", tsplib.KEYWORD),
        ("dot", head, dot.START),
        ("gml", head, gml.START),
    ]
    return next(
        (name for name, text, sign in signs if name and re.match(sign, text, re.IGNORECASE)), None
    )
