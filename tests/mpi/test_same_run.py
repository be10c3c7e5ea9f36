"""Under mpiexec the numbers are those of one process, and only neighbours talk."""

import json
from pathlib import Path

import numpy as np
import pytest
from mpi import observed_runs
from mpi.observed_runs import IRREGULAR, ROUNDS

import dpfoa

CURVES = [f"{name}_curves" for name in ("regret", "static_regret", "variation", "cost", "violation")] + [
    "final_iterates"
]


@pytest.fixture(scope="module")
def alone():
    return {name: dpfoa.run(**arguments) for name, arguments in observed_runs.cases().items()}


# One test for all that a job shows, so that parallel test workers do not each start it.
@pytest.mark.parametrize("ranks", [2, 5])
def test_a_job_repeats_the_one_process_run_with_one_message_a_neighbour(ranks, alone, mpiexec, tmp_path):
    job = mpiexec(ranks, observed_runs.__file__, tmp_path)
    assert job.returncode == 0, job.stderr
    for name, expected in alone.items():
        assert_same_result(dpfoa.Result.load(tmp_path / name), expected)
    assert alone["paper"].regret > 0 and alone["black box"].regret is None

    for rank in range(ranks):
        logs = {name: json.loads((tmp_path / f"{name} {rank}.json").read_text()) for name in alone}
        agents = [agent for agent in range(10) if agent * ranks // 10 == rank]
        assert logs["black box"]["plants"] == {str(agent): ROUNDS for agent in agents}
        assert logs["few"]["calls"]["Neighbor_alltoallv"] == ROUNDS // 8 == alone["few"].numbers_sent // 3
        assert logs["all options"]["calls"]["Neighbor_alltoallv"] == alone["all options"].numbers_sent // 3 > 0
        for name, numbers in (("dpfoa", 3), ("anti-windup", 4), ("seeds", 4 * 3)):
            assert logs[name]["messages"] == expected_messages(agents, ranks, numbers)
            calls = logs[name]["calls"]
            assert calls.pop("Neighbor_alltoallv") == ROUNDS
            assert calls.pop("gather") == 1  # for the regret, after the rounds
            assert max(calls.values()) <= 2  # setting up and ending: nothing else happens round by round


def assert_same_result(found, expected):
    assert found.summary().keys() == expected.summary().keys()
    assert (found.infeasible_inputs, found.numbers_sent) == (expected.infeasible_inputs, expected.numbers_sent)
    for name in CURVES:
        if getattr(expected, name) is None:
            assert getattr(found, name) is None
        else:
            np.testing.assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-9, atol=0)
    for ours, theirs in zip(found.trajectory or (), expected.trajectory or (), strict=True):
        np.testing.assert_array_equal(ours, theirs)


def expected_messages(agents, ranks, numbers):
    """{"rank length": how many}: a message holds the numbers of each agent that has a neighbour on that rank."""
    senders = {}
    for agent in agents:
        for neighbour in set(IRREGULAR[agent]) - set(agents):
            senders.setdefault(neighbour * ranks // 10, set()).add(agent)
    return {f"{rank} {numbers * len(group)}": ROUNDS for rank, group in senders.items()}


def test_the_example_finds_the_common_optimum(mpiexec):
    job = mpiexec(2, Path(__file__).parents[2] / "examples" / "mpi_ask_tell.py")
    assert job.returncode == 0, job.stderr
    assert json.loads(job.stdout.removeprefix("agent 0 settled at")) == pytest.approx([0.3, -0.5], abs=0.1)
