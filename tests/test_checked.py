"""The checked build is checked: were it not, passing under it would mean nothing."""

import os
import shutil
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(
    os.environ.get("MPC5_CHECKED") != "1", reason="needs the checked build: make test-checked"
)

# One vertex lists a neighbour that does not exist. The kernel meets it in a `noexcept` method.
BAD_INDEX = """
import resource, sys
import numpy as np
from mpc5.approx import _blossom

resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
sys.unraisablehook = lambda error: None  # as a test runner may set it
_blossom.maximize(*(np.array(row, np.int32) for row in ([0, 1, 2], [{}, 0], [-1, -1])))
"""


@pytest.mark.parametrize("neighbour", [2, -1])
def test_a_bad_index_ends_the_process(neighbour):
    script = BAD_INDEX.format(neighbour)
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == -signal.SIGABRT
    assert "KarpSipser.match: IndexError" in result.stderr


KERNEL = """
import cython

@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _at(items: cython.const[cython.uchar][::1], index: cython.int) -> cython.int:
    return items[index]

def beyond():
    return _at(memoryview(b"abc")[:2], 2)
"""


def test_the_module_in_place_follows_the_flag_both_ways(tmp_path):
    (tmp_path / "mpc5/core").mkdir(parents=True)
    for name in ("setup.py", "mpc5/core/_checked.h"):
        shutil.copy(Path(__file__).parents[1] / name, tmp_path / name)
    (tmp_path / "mpc5/__init__.py").touch()
    (tmp_path / "mpc5/_kernel.py").write_text(KERNEL)
    call = "import sys; sys.path.insert(0, '.'); from mpc5._kernel import *; sys.exit(beyond())"
    statuses = []
    for flag in "0101":
        settings = {"cwd": tmp_path, "env": os.environ | {"MPC5_CHECKED": flag, "CFLAGS": "-O0"}}
        run = partial(subprocess.run, capture_output=True, text=True, **settings)
        built = run([sys.executable, "setup.py", "build_ext", "--inplace"])
        assert built.returncode == 0, built.stderr
        statuses.append(run([sys.executable, "-c", call]).returncode)
    assert statuses == [ord("c"), -signal.SIGABRT] * 2
