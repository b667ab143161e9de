"""What a user can say about a file: how to read it, and how large it may be."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass

from mpc5.core.errors import InputError

MAX_VERTICES = 50_000_000
MAX_BYTES = 2**30

# Unless a limit is stated, a small file may not ask for much more than it holds.
SPARE_VERTICES = 2_000_000
"""The most vertices that may be declared beyond those that the edges could mention."""
SPARE_BYTES, MAX_RATIO = 2**23, 200
"""Packed data may grow by this many bytes, and this many times. Graphs grow 3 to 50 times."""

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
    max_vertices: int | None = None
    max_bytes: int | None = None
    max_depth: int = 100

    @property
    def vertex_limit(self) -> int:
        """The most vertices that a file may declare."""
        return MAX_VERTICES if self.max_vertices is None else self.max_vertices

    @property
    def byte_limit(self) -> int:
        """The most bytes that a file may hold, unpacked."""
        return MAX_BYTES if self.max_bytes is None else self.max_bytes

    @property
    def comment_marks(self) -> str:
        """The characters that start a comment line in a table."""
        return "#%" if self.comments is None else self.comments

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
