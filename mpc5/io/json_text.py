"""JSON whose numbers stay as they were written, and whose nesting is limited."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mpc5.io.source import Source

_BRACKETS = re.compile(r'"(?:[^"\\]|\\.)*+"?|([\[{])|([\]}])')
_BLANK = re.compile(r"\s*")


class Number(str):
    """The text of a JSON number."""

    __slots__ = ()


def documents(source: Source) -> Iterator[Any]:
    """Each JSON value in the text: one, or several in a row as in JSON Lines."""
    depth = 0
    for match in _BRACKETS.finditer(source.text):
        if match.lastindex == 1:
            depth += 1
            source.check_depth(depth, match.start())
        elif match.lastindex == 2:
            depth -= 1
    decoder = json.JSONDecoder(parse_int=Number, parse_float=Number, parse_constant=Number)
    offset = 0
    while (blank := _BLANK.match(source.text, offset)) and blank.end() < len(source.text):
        try:
            document, offset = decoder.raw_decode(source.text, blank.end())
        except json.JSONDecodeError as error:
            raise source.error(f"malformed JSON: {error.msg}", error.lineno) from None
        except RecursionError:
            raise source.error("the nesting is deeper than Python's JSON parser allows") from None
        yield document


def as_label(value: Any) -> str:
    """A JSON value as a label. A list, which is how a tuple is saved, reads like the tuple."""
    if isinstance(value, list):
        return f"({', '.join(map(as_label, value))})"
    return str(value) if isinstance(value, str) else json.dumps(value)
