"""Where a result goes: standard output, or a file that is checked early and replaced at once."""

import os
import secrets
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from mpc5.core.errors import InputError


class Output:
    """A destination that is known to be writable, and to be none of the ``inputs``."""

    def __init__(self, name: str | None, *inputs: str | None) -> None:
        self._name = name
        self._path = None if name is None or name == "-" else Path(name)
        if self._path is None:
            return
        if self._path.is_dir() or str(name).endswith(os.sep):
            raise InputError(f"{name}: the output must be a file, not a folder")
        if self._path.exists() and not os.access(self._path, os.W_OK):
            raise InputError(f"{name}: the output is read-only")
        if self._is_stream():
            return
        if any(_is_same_file(source, self._path) for source in inputs if source):
            raise InputError(f"{name}: the output would overwrite the input")
        self._path = Path(os.path.realpath(self._path))  # write through a link, not over it
        self._replace(self._path, None)

    def write(self, data: bytes) -> None:
        """Write the whole result."""
        if self._path is None:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif self._is_stream():
            with self._path.open("ab") as stream:
                stream.write(data)
        else:
            self._replace(self._path, data)

    def _is_stream(self) -> bool:
        """Whether the path is a device or a pipe, which must be written to and not replaced."""
        return self._path is not None and (
            self._name == "/dev/stdout" or (self._path.exists() and not self._path.is_file())
        )

    def _replace(self, path: Path, data: bytes | None) -> None:
        """Put ``data`` in the place of ``path``, or with None only try out the folder."""
        draft = path.with_name(f".mpc5-{secrets.token_hex(6)}")
        try:
            with draft.open("xb") as stream:
                if data is None:
                    return
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        except OSError as error:
            raise InputError(f"{self._name}: cannot write the output: {error.strerror}") from None
        finally:
            with suppress(OSError):
                draft.unlink()


def _is_same_file(source: str, path: Path) -> bool:
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(read, path.stat())
    except (OSError, ValueError):  # what does not exist cannot be overwritten
        return False
