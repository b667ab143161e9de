"""Users' text, made safe to show."""

import json
import unicodedata
from collections.abc import Sequence


def printable(text: object) -> str:
    r"""``text`` with every character that a terminal or a picture would act on spelled out.

    Examples
    --------
    >>> print(printable("café\x1b[2J\n"))
    café\x1b[2J\n
    """
    text = str(text)
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if is_control(c) else c for c in text)


def is_control(character: str) -> bool:
    """Whether ``character`` moves, hides or breaks other text, or cannot be encoded."""
    return (
        unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(character) in _DIRECTIONAL
        or character in "\ufffe\uffff"
    )


def quoted(text: str) -> str:
    """``text`` as a JSON string that is safe to show, with its letters as they are."""
    string = json.dumps(text, ensure_ascii=False)
    return "".join(f"\\u{ord(c):04x}" if is_control(c) else c for c in string)


def some(items: Sequence[object], most: int = 3) -> str:
    """The first few ``items`` for a message, and how many others there are.

    Examples
    --------
    >>> print(some(["a", 2, "c", "d", "e"]))
    'a', 2, 'c' and 2 more
    """
    shown = ", ".join(f"{item!r:.80}" for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def spreadsheet_text(text: str) -> str:
    """``text`` as a CSV cell that a spreadsheet will not run as a formula."""
    shown = printable(text)
    return f"'{shown}" if shown.lstrip().startswith(("=", "+", "-", "@")) else shown


_DIRECTIONAL = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
