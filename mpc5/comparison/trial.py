"""One solver on one graph, in this process or in one that can be stopped."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO

import cloudpickle

from mpc5.api.labelled import Labelled
from mpc5.api.solver import Solver, import_libraries
from mpc5.api.verify import verify
from mpc5.comparison.table import Row, result_row
from mpc5.core.adjacency import Adjacency

_STARTUP_SECONDS = 120
# The child needs this process's module path before it can import anything, mpc5 included.
_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from mpc5.comparison.trial import serve; serve()"
)


@dataclass(frozen=True)
class Trial:
    """What to measure. Only the graph's structure matters, so its labels stay behind."""

    graph: Adjacency
    solver: Solver
    repeats: int

    def measure(self, starting: Callable[[], None] = lambda: None) -> Row:
        """Run here, calling ``starting`` before each repeat. A failure is a row too."""
        try:
            graph = Labelled(range(self.graph.order), self.graph)
            import_libraries(self.solver)
            runs = []
            for _ in range(self.repeats):
                starting()
                cover = self.solver.solve(graph)
                verify(graph, cover)
                runs.append(cover.stats)
            return result_row(cover.covered, cover.upper_bound, cover.gap, runs)
        except (Exception, SystemExit) as error:
            return failure(error)

    def packed(self) -> bytes:
        """The trial as bytes. Classes from a script or a notebook travel by value."""
        packed: bytes = cloudpickle.dumps(self)
        return packed


def failure(error: BaseException) -> Row:
    """The row for a run that raised ``error``."""
    return {"status": "error", "error": f"{type(error).__name__}: {error}"}


def run_packed(packed: bytes, timeout: float | None) -> Row:
    """Run a packed trial: here, or with a ``timeout`` in a child process that is then killed."""
    if timeout is None:
        trial: Trial = pickle.loads(packed)
        return trial.measure()
    # Not multiprocessing: a pool's workers may not use it, and it runs the main script again.
    pipe = subprocess.PIPE
    child = subprocess.Popen(
        [sys.executable, "-c", _CHILD], stdin=pipe, stdout=pipe, start_new_session=True
    )
    assert child.stdin
    assert child.stdout
    messages: SimpleQueue[Row | str | None] = SimpleQueue()
    threading.Thread(target=_relay, args=(child.stdout, messages), daemon=True).start()
    try:
        with suppress(BrokenPipeError):  # the missing answer reports it
            child.stdin.write(pickle.dumps(sys.path) + pickle.dumps(packed))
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
    """The child's side of `run_packed`."""
    answers = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)  # what a strategy prints must not mix with the answers
    packed = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        row = pickle.loads(packed).measure(lambda: pickle.dump("starting", answers))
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
