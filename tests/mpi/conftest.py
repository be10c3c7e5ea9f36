"""Start real MPI jobs that stay on this machine, and check that they leave no process behind."""

import contextlib
import importlib.util
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).parents[2]
MPIEXEC = [Path(sys.executable).with_name("mpiexec"), "-launcher", "fork"]
LOOPBACK = ["-hosts", "127.0.0.1", "-localhost", "127.0.0.1"]
SHARED_MEMORY = {"UCX_TLS": "self,sm", "FI_PROVIDER": "shm"}
HUNG_SECONDS = 300


def _launch(ranks, *arguments):
    command = [*MPIEXEC, *LOOPBACK, "-n", ranks, sys.executable, *arguments]
    environment = os.environ | SHARED_MEMORY | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    job = psutil.Popen(list(map(str, command)), env=environment, **pipes)
    started, deadline = {job}, time.monotonic() + HUNG_SECONDS
    try:
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                output, errors = job.communicate(timeout=0.2)
                break
            with contextlib.suppress(psutil.NoSuchProcess):
                started.update(job.children(recursive=True))
            assert time.monotonic() < deadline, "the job hangs"
        deadline = time.monotonic() + 10
        while (left := [process for process in started if _runs(process)]) and time.monotonic() < deadline:
            time.sleep(0.05)
        assert len(started) > ranks and not left
    finally:
        for process in filter(_runs, started):
            process.kill()
    return subprocess.CompletedProcess(command, job.returncode, output, errors)


def _runs(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture(scope="session")
def mpiexec():
    """mpiexec(ranks, *arguments of python) gives the finished job."""
    if sys.platform == "win32":
        pytest.skip("the mpich wheel does not exist for Windows")
    if not (MPIEXEC[0].exists() and importlib.util.find_spec("mpi4py")):
        pytest.skip("needs mpi4py and the mpiexec of the mpich wheel: install the extra 'mpich'")
    return _launch
