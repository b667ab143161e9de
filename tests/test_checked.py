"""The checked build is checked: were it not, passing under it would mean nothing."""

import os
import signal
import subprocess
import sys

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
