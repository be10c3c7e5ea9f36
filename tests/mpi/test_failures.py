"""A failure on one rank ends the job. The fixture checks that nothing hangs and that no process is left."""

import json
import time
from pathlib import Path

import pytest

HERE = Path(__file__).parent


def fail(mpiexec, ranks, interface, fault):
    job = mpiexec(ranks, HERE / "failing_run.py", interface, fault)
    assert time.time() - float(job.stdout.split()[0]) < 30  # 2 to 4 s on an idle machine
    return job


@pytest.mark.parametrize(
    ("ranks", "interface", "fault", "message"),
    [
        (3, "run", "raise", "OSError('the sensor is offline') (on rank 2, agent 2)"),
        (2, "run", "nan", "the cost of agent 2 in round 5 is NaN"),
        (2, "run", "exit", "SystemExit() (on rank 1, agents 1 to 2)"),
        (2, "ask-tell", "nan", "the cost of agent 2 in round 5 is NaN"),
        (2, "pool", "raise", "OSError('the sensor is offline') (on rank 0)"),
    ],
)
def test_an_error_on_one_rank_ends_the_job_with_one_message(ranks, interface, fault, message, mpiexec):
    job = fail(mpiexec, ranks, interface, fault)
    assert job.returncode == 1
    assert job.stderr.count(f"Error: {message}") == 1, job.stderr


def test_a_killed_rank_ends_the_job(mpiexec):
    job = fail(mpiexec, 2, "run", "kill")
    assert job.returncode != 0
    assert "signal 9" in job.stdout + job.stderr


def test_a_mistake_is_raised_on_every_rank_and_the_job_goes_on(mpiexec):
    job = mpiexec(2, HERE / "refusals.py")
    assert job.returncode == 0, job.stderr
    causes = ["2 ranks for 1", "different networks", "same horizon", "link_loss", "unknown optimum", "dpfoa.mpi.run"]
    first, second = json.loads(job.stdout)
    for cause, *messages in zip(causes, first, second, strict=True):
        assert all(cause in message for message in messages)
