"""JSON whose numbers stay as they were written, and whose nesting is limited."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from mpc5.io.source import Source

_BRACKETS = re.compile(r'"(?:[^"\\]|\\.)*+"?|([\[{])|([\]}])')
_BLANK = re.compile(r"\s*")
_STEPS = bytes.maketrans(b'[{]}"', b"\x01\x01\xff\xff\x00")
_OTHER_BYTES = bytes(set(range(256)) - set(b'[{]}"'))


class Number(str):
    """The text of a JSON number."""

    __slots__ = ()


def documents(source: Source, *, lean: bool = False) -> Iterator[Any]:
    """Each JSON value in the text: one, or several in a row as in JSON Lines.

    Each number is a `Number`. If ``lean``, it is an int, or else the bytes of its text, which take
    a fraction of the time and keep the garbage collector away from the objects that hold them.
    """
    if _depth(source) > source.options.max_depth:
        depth = 0
        for match in _BRACKETS.finditer(source.text):
            depth += {1: 1, 2: -1, None: 0}[match.lastindex]
            source.check_depth(depth, match.start())
    keep: Callable[[str], Any] = str.encode if lean else Number
    decoder = json.JSONDecoder(
        parse_int=None if lean else keep, parse_float=keep, parse_constant=keep
    )
    offset = 0
    while (blank := _BLANK.match(source.text, offset)) and blank.end() < len(source.text):
        try:
            document, offset = decoder.raw_decode(source.text, blank.end())
        except json.JSONDecodeError as error:
            raise source.error(f"malformed JSON: {error.msg}", error.lineno) from None
        except ValueError:
            raise source.error("a number has more digits than Python converts") from None
        except RecursionError:
            raise source.error("the nesting is deeper than Python's JSON parser allows") from None
        yield document


def as_label(value: Any) -> str:
    """A JSON value as a label. A list, which is how a tuple is saved, reads like the tuple."""
    if isinstance(value, list):
        return f"({', '.join(map(as_label, value))})"
    if isinstance(value, str) or type(value) is int:
        return str(value)
    return value.decode() if isinstance(value, bytes) else json.dumps(value, default=as_label)


def _depth(source: Source) -> int:
    """How deep the brackets outside strings nest."""
    data = source.text.encode(errors="replace")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Two quotes in a row change nothing, and without them little is left of most files.
    steps = np.frombuffer(data.translate(_STEPS, _OTHER_BYTES).replace(b"\0\0", b""), np.int8)
    quoted = np.logical_xor.accumulate(steps == 0)
    return int(np.cumsum(steps[~quoted], dtype=np.int32).max(initial=0))
