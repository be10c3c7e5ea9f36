"""Coq repeats the library's runs, and stops doing so if either side changes."""

from functools import partial

import numpy as np
import pytest

import dpfoa
from dpfoa.step_sizes import theorem_steps
from verify.proofs import build, replay

AS_PRINTED = {"Algorithm 1 on a box", "Algorithm 1 on an l1 ball"}


@pytest.fixture
def spoiled(sources, coq_folder):
    """Returns the runs that Coq does not repeat."""

    def spoiled():
        file = "Generated/Replay.v"
        result = build.Build(sources | {file: replay.source()}, coq_folder).compile([file])[file]
        return {run for run in replay.RUNS for fault in replay.faults(result.output) if fault.endswith(f"of {run}.")}

    return spoiled


def test_one_bit_of_a_step_size_in_the_library_spoils_the_runs_that_use_it(spoiled, monkeypatch):
    delta = np.nextafter(theorem_steps(replay.ROUNDS).delta, 1)
    monkeypatch.setattr(dpfoa, "DPFOA", partial(dpfoa.DPFOA, delta=delta))
    assert spoiled() == AS_PRINTED


def test_a_sign_in_the_anti_windup_term_in_coq_spoils_the_runs_that_use_it(plant, spoiled):
    plant("Definitions/Algorithm.v", "(negate o k / eta c)", "(k / eta c)")
    assert spoiled() == replay.RUNS.keys() - AS_PRINTED
