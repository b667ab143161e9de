"""Give freed memory back to the system."""

import ctypes
import sys


def trim_heap() -> None:
    """Return the heap's free pages, where the C library is glibc. Elsewhere do nothing.

    glibc keeps freed arrays of up to 32 MB, and each thread's apart. Between phases whose arrays
    differ in size, those gaps grow to a quarter of the process.
    """
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(ctypes.c_size_t(0))
