"""The plain form of a cover: one path a line."""

import json
import re

from mpc5.core.cover import Cover, label_text, problem_fields
from mpc5.core.text import quoted
from mpc5.io.covers.saved import SavedCover
from mpc5.io.source import Source

_NEEDS_QUOTES = re.compile(r"""^$|^[#\[{]|^<(\?xml|graphml)|[\s"'\\]""")
_LABEL = re.compile(r'\s*(?:("(?:[^"\\]|\\.)*+")|([^\s"]\S*))(?!\S)')
_HEADING = re.compile(r"#\s*graph\s+\d+")
_PROBLEM = re.compile(r"#\s*(format_version|min_order|max_order)\s*=")
_FIELD = re.compile(r"(\w+)\s*=\s*([^\s,;]*)")


def write(cover: Cover, number: int | None) -> str:
    """The paths, under comments with the graph's ``number`` and the limits, where they matter."""
    lines = [] if number is None else [f"# graph {number}"]
    if len(fields := problem_fields(cover)) > 1:
        lines.append("# " + " ".join(f"{key}={value}".lower() for key, value in fields.items()))
    lines += [" ".join(_written(label_text(label)) for label in path) for path in cover.paths]
    return "".join(f"{line}\n" for line in lines)


def read(source: Source) -> list[SavedCover]:
    """The cover under each heading, or the only one."""
    covers = [SavedCover()]
    headed = False
    for number, line in source.lines():
        if _HEADING.fullmatch(line):
            if headed or covers[-1].paths:
                covers.append(SavedCover())
            headed = True
        elif _PROBLEM.match(line):
            covers[-1].take_problem(dict(_FIELD.findall(line.lower())), source, number)
        elif line.startswith('{"'):
            raise source.error("JSON starts here, so remove what is above it", number)
        elif not line.startswith("#"):
            covers[-1].paths.append(_labels(source, line, number))
    return covers


def _written(label: str) -> str:
    """``label`` as it is, or as a JSON string where it would not read back or is unsafe to show."""
    return label if label.isprintable() and not _NEEDS_QUOTES.search(label) else quoted(label)


def _labels(source: Source, line: str, number: int) -> list[str]:
    labels, offset = [], 0
    while match := _LABEL.match(line, offset):
        try:
            labels.append(match[2] or json.loads(match[1], strict=False))
        except ValueError:
            break
        offset = match.end()
    if offset < len(line):
        raise source.error(f"a quoted label is malformed: {line[offset:].lstrip()!r:.60}", number)
    return labels
