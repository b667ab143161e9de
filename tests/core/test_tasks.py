import math
import threading
from contextlib import nullcontext, suppress

import numpy as np
import pytest

from mpc5.core import tasks
from mpc5.core._relay import Relay
from mpc5.core.adjacency import Adjacency
from mpc5.core.lookout import watching
from mpc5.core.tasks import Tasks, cpu_quota


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_nested_results_come_in_order(threads):
    with Tasks(threads) as pool:
        table = pool.map(lambda row: pool.map(lambda column: (row, column), range(9)), range(7))
        assert pool.ranges(lambda start, stop: (start, stop), 7, 3) == [(0, 3), (3, 6), (6, 7)]
    assert table == [[(row, column) for column in range(9)] for row in range(7)]


def test_tasks_really_run_side_by_side():
    meeting = threading.Barrier(6, timeout=60)
    with Tasks(6) as pool:
        seats = pool.map(lambda _: pool.map(lambda _: meeting.wait(), range(3)), range(2))
    assert sorted(seats[0] + seats[1]) == list(range(6))


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_a_failure_reaches_the_caller_and_leaves_no_thread(error):
    def fail(item):
        if item == 5:
            raise error

    with pytest.raises(error), Tasks(3) as pool:
        pool.map(lambda _: pool.map(fail, range(50)), range(4))
    assert not any(thread.name == "mpc5" for thread in threading.enumerate())


@pytest.mark.parametrize(
    ("groups", "files", "quota"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "150000 100000"}, 1.5),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        (
            "3:cpu,cpuacct:/docker/x",
            {"cpu,cpuacct/cpu.cfs_quota_us": "300", "cpu,cpuacct/cpu.cfs_period_us": "100"},
            3,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, math.inf),
    ],
)
def test_the_quota_of_control_groups(groups, files, quota, tmp_path):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(tmp_path) == quota


@pytest.mark.parametrize(
    ("affinity", "quota", "cores"), [(3, math.inf, 3), (8, 1.5, 2), (8, 0.1, 1)]
)
def test_the_default_respects_affinity_and_quota(affinity, quota, cores, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(affinity)), raising=False)
    monkeypatch.setattr(tasks, "cpu_quota", lambda _: quota)
    assert tasks.available_cores() == cores


def test_a_kernel_is_abandoned_on_any_thread():
    steps = np.arange(200_000)
    graph = Adjacency.from_edges(len(steps) + 1, np.column_stack([steps, steps + 1]))

    def give_up():
        raise TimeoutError

    def traverse(watched):
        with suppress(TimeoutError), watching(give_up) if watched else nullcontext():
            return len(graph.breadth_first()[0])

    with Tasks(2) as pool:
        assert pool.map(traverse, [True, False] * 4) == [None, graph.order] * 4


@pytest.mark.parametrize("threads", [1, 3])
def test_a_relay_is_run_to_its_end_unless_time_is_up(threads):
    ended, stopped = (Relay(np.full(9, 10**6, np.int32), np.full(9, 50, np.int32)) for _ in "ab")
    with Tasks(threads) as pool:
        pool.relay(ended, lambda: False)
        pool.relay(stopped, lambda: True)
    assert (ended.run(), stopped.run()) == (False, True)


def test_the_serial_share_of_a_relay():
    assert Relay(np.int32([900, 50, 50]), np.int32([100, 100, 0])).serial_share == 0.2
