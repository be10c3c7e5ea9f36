"""``--mpi``, under a real mpiexec and without one."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dpfoa


def test_run_prints_one_json_object_with_the_one_process_regret(mpiexec):
    horizon = 10_050  # more than one block of costs, and many chunks
    job = mpiexec(2, "-m", "dpfoa", "run", "paper", "--horizon", horizon, "--seeds", 2, "--mpi", "--json")
    assert job.returncode == 0, job.stderr
    expected = dpfoa.run(dpfoa.builtin_scenario("paper"), horizon=horizon, seeds=2)
    assert json.loads(job.stdout)["regret"] == pytest.approx(expected.regret, rel=1e-9)


def test_bad_input_on_all_ranks_gives_one_message_and_status_2(mpiexec):
    job = mpiexec(2, "-m", "dpfoa", "run", "papre", "--mpi")
    assert (job.returncode, job.stdout, job.stderr.count("Error")) == (2, "", 1)
    assert "papre" in job.stderr and "Traceback" not in job.stderr


def test_a_sweep_on_mpi_and_a_local_one_resume_each_other(mpiexec, tmp_path):
    def sweep(horizons, **store):
        return dpfoa.sweep(dpfoa.builtin_scenario("paper"), horizons, seeds=3, jobs=1, **store)

    sweep([20], out=tmp_path)
    local_cells = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.npz")}
    options = "--horizons", "20,40,80", "--seeds", 3, "--out", tmp_path, "--mpi", "--json"
    job = mpiexec(3, "-m", "dpfoa", "sweep", "paper", *options)
    assert job.returncode == 0, job.stderr
    assert len(local_cells) == 3 and all(path.stat().st_mtime_ns == made for path, made in local_cells.items())

    resumed, fresh = sweep([20, 40, 80, 160], out=tmp_path), sweep([20, 40, 80, 160])
    assert resumed.reused == 9
    np.testing.assert_array_equal(resumed.regrets, fresh.regrets)
    assert json.loads(job.stdout)["regret"] == fresh.summary()["regret"][:3]


@pytest.mark.parametrize(
    ("setup", "environment", "advice"),
    [
        ("sys.modules['mpi4py'] = None", {}, "'.[mpi]'"),
        ("pass", {"MPI4PY_LIBMPI": "no-such-library"}, "'.[mpich]'"),
        ("pass", {"OMPI_COMM_WORLD_SIZE": "4", "UCX_TLS": "self,sm", "FI_PROVIDER": "shm"}, "each sees only itself"),
    ],
    ids=["no mpi4py", "no MPI library", "another library's mpiexec"],
)
def test_a_missing_piece_is_named(setup, environment, advice):
    program = f"import sys; {setup}; from dpfoa.cli import main; main()"
    ended = subprocess.run(
        [sys.executable, "-c", program, "run", "paper", "--mpi"],
        env=os.environ | environment,
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert (ended.returncode, ended.stdout) == (2, "")
    assert advice in ended.stderr and "Traceback" not in ended.stderr
