"""What a user can say about a file: how to read it, and how large it may be."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass

from mpc5.core.errors import InputError

_DELIMITERS = {"space": " ", "tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True)
class Options:
    """Each field is a keyword of `mpc5.read_graph` and a flag. None means "work it out"."""

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    comments: str | None = None
    max_vertices: int = 50_000_000
    max_bytes: int = 2**30
    max_depth: int = 100

    def __post_init__(self) -> None:
        if self.delimiter is not None:
            object.__setattr__(self, "delimiter", _DELIMITERS.get(self.delimiter, self.delimiter))
            if len(self.delimiter) != 1 or self.delimiter in '"\r\n':
                raise InputError(
                    f"the delimiter must be one character, 'tab' or 'space', not {self.delimiter!r}"
                )
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise InputError(f"columns must be two names or numbers, not {self.columns!r}")
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(f"unknown encoding {self.encoding!r}")


def is_encoding(name: str) -> bool:
    """Whether Python has a text encoding of this name."""
    try:
        return codecs.lookup(name).name != "undefined" and isinstance("".encode(name), bytes)
    except (LookupError, ValueError):
        return False
