"""Saved covers: the plain form, one path a line, and the JSON form."""

import json
import os
import re
from dataclasses import dataclass, field
from typing import Any

from mpc5.core.cover import FORMAT_VERSION, Cover
from mpc5.core.text import is_control
from mpc5.io.json_text import as_label, documents
from mpc5.io.options import Options
from mpc5.io.source import Source

_NEEDS_QUOTES = re.compile(r"""^$|^[#\[{]|[\s"'\\]""")
_LABEL = re.compile(r'[ \t]*(?:("(?:[^"\\]|\\.)*+")|([^ \t"][^ \t]*))(?![^ \t])')
_HEADING = re.compile(r"# graph \d+")


@dataclass
class SavedCover:
    """The paths of one graph, and the size that the file claims for them, if it does."""

    paths: list[list[str]] = field(default_factory=list)
    covered: str | None = None


def plain(cover: Cover, number: int | None) -> str:
    """One path a line, under a heading with the graph's ``number`` if it is one of several."""
    lines = [" ".join(map(_quoted, map(str, path))) + "\n" for path in cover.paths]
    return "".join(lines if number is None else [f"# graph {number}\n", *lines])


def as_json(cover: Cover, number: int | None) -> str:
    """One line of JSON, with the graph's ``number`` if it is one of several."""
    return json.dumps(({} if number is None else {"graph": number}) | cover.to_dict()) + "\n"


def read_covers(path: str | os.PathLike[str], options: Options) -> list[SavedCover]:
    """The cover of each graph in a file of either form."""
    source = Source.load(path, options)
    if source.text.lstrip().startswith(("{", "[")):
        return [_from_json(source, document) for document in documents(source)]
    covers: list[SavedCover] = []
    for number, line in source.lines():
        if _HEADING.fullmatch(line) or not (covers or line.startswith("#")):
            covers.append(SavedCover())
        if not line.startswith("#"):
            covers[-1].paths.append(_labels(source, line, number))
    return covers or [SavedCover()]


def _quoted(label: str) -> str:
    """``label`` as it is, or as a JSON string where it would not read back or is unsafe to show."""
    if label.isprintable() and not _NEEDS_QUOTES.search(label):
        return label
    quoted = json.dumps(label, ensure_ascii=False)
    return "".join(f"\\u{ord(c):04x}" if is_control(c) else c for c in quoted)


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


def _from_json(source: Source, document: Any) -> SavedCover:
    saved = document if isinstance(document, dict) else {"paths": document}
    version, paths = saved.get("format_version", str(FORMAT_VERSION)), saved.get("paths")
    if version != str(FORMAT_VERSION):
        raise source.error(f"it has format version {version}, and this mpc5 reads {FORMAT_VERSION}")
    if not isinstance(paths, list) or not all(isinstance(path, list) for path in paths):
        raise source.error("expected an object whose 'paths' is a list of lists")
    return SavedCover([list(map(as_label, path)) for path in paths], saved.get("covered"))
