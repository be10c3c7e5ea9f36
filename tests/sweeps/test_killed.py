import contextlib
import signal
import subprocess
import sys
import time

import psutil
import pytest

from dpfoa.problem.catalogue import builtin_scenario
from dpfoa.sweeps.runner import sweep

# Two of the three workers never finish the long horizon, and the third does the short ones and falls idle.
ENDLESS = """
import signal, sys
from dpfoa.problem.catalogue import builtin_scenario
from dpfoa.sweeps.runner import sweep
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
sweep(builtin_scenario("switch"), [100, 1000, 1e11], seeds=2, jobs=3, out=sys.argv[1])
"""
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def running(tmp_path):
    """A sweep with four cells stored and two in progress, and its descendants."""
    with psutil.Popen([sys.executable, "-c", ENDLESS, tmp_path], stderr=subprocess.PIPE, text=True) as parent:
        family = []
        try:
            wait_until(lambda: len(list(tmp_path.glob("*/*.npz"))) == 4 or parent.poll() is not None)
            family = parent.children(recursive=True)
            assert len(family) >= 3
            yield parent, family
        finally:
            for process in [parent, *family]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()


@pytest.mark.parametrize("ending", ["SIGKILL", pytest.param("SIGINT", marks=needs_posix)])
def test_a_killed_sweep_keeps_its_cells_and_leaves_no_workers(running, tmp_path, ending):
    parent, family = running
    parent.kill() if ending == "SIGKILL" else parent.send_signal(signal.SIGINT)
    wait_until(lambda: all(map(gone, [parent, *family])))
    arguments = builtin_scenario("switch"), [100, 1000, 3000]
    resumed = sweep(*arguments, seeds=2, jobs=1, out=tmp_path)
    assert resumed.reused == 4
    assert resumed.summary() == sweep(*arguments, seeds=2, jobs=1).summary()


def test_a_killed_worker_ends_the_sweep_with_a_message(running):
    parent, family = running
    max(family, key=lambda process: process.cpu_times().user).kill()
    assert "a worker of the sweep died" in parent.communicate(timeout=300)[1]
    wait_until(lambda: all(map(gone, family)))
