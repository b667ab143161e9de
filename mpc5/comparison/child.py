"""A trial in a process of its own, which can be stopped."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO

from mpc5.comparison.table import Row
from mpc5.comparison.trial import Parcel, failure

_STARTUP_SECONDS = 120
# The child needs this process's module path before it can import anything, mpc5 included.
_SCRIPT = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from mpc5.comparison.child import serve; serve()"
)


def run_in_child(parcel: Parcel, timeout: float) -> Row:
    """Measure a trial in a new process, and kill that when a run has taken ``timeout`` seconds."""
    # Not multiprocessing: a pool's workers may not use it, and it runs the main script again.
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", _SCRIPT],  # -P: or a struct.py in this folder would be run
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # igraph imports matplotlib, which fails if Jupyter has named a backend that is not here.
        env=os.environ | {"MPLBACKEND": "agg"},
        start_new_session=True,
    )
    assert child.stdin
    assert child.stdout
    messages: SimpleQueue[Row | str | None] = SimpleQueue()
    threading.Thread(target=_relay, args=(child.stdout, messages), daemon=True).start()
    try:
        with suppress(BrokenPipeError):  # the missing answer reports it
            child.stdin.write(pickle.dumps(sys.path) + pickle.dumps(parcel))
            child.stdin.flush()
        message = messages.get(timeout=_STARTUP_SECONDS)
        while message == "starting":
            message = messages.get(timeout=min(timeout, threading.TIMEOUT_MAX))
    except Empty:
        message = {"status": "timeout", "error": f"stopped after {timeout:g} s"}
    finally:
        _kill(child)
    if isinstance(message, dict):
        return message
    return {"status": "error", "error": f"the process died with status {child.returncode}"}


def serve() -> None:
    """The child's side of `run_in_child`."""
    answers = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)  # what a strategy prints must not mix with the answers
    parcel = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        row = parcel.opened().measure(lambda: pickle.dump("starting", answers))
    except Exception as error:
        row = failure(error)
    sys.stdout.flush()
    pickle.dump(row, answers)


def _exit_with_parent() -> None:
    os.read(0, 1)  # nothing more is ever sent, so this returns when the parent is gone
    os._exit(1)


def _relay(answers: IO[bytes], messages: SimpleQueue[Row | str | None]) -> None:
    with answers, suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(answers))
    messages.put(None)


def _kill(child: subprocess.Popen[bytes]) -> None:
    """Stop the child, and where there are process groups, whatever it started."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()
    if child.stdin:
        with suppress(OSError):
            child.stdin.close()
