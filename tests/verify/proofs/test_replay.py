"""Coq repeats the library's runs, and stops doing so if either side changes."""

from functools import partial

import numpy as np

import dpfoa
from dpfoa.step_sizes import theorem_steps
from verify.proofs import replay


def test_one_bit_of_a_step_size_in_the_library_spoils_the_runs_that_use_it(sources, verify, monkeypatch):
    delta = np.nextafter(theorem_steps(replay.ROUNDS).delta, 1)
    monkeypatch.setattr(dpfoa, "DPFOA", partial(dpfoa.DPFOA, delta=delta))
    status, _, messages = verify("--coq")
    assert status == 1
    assert [run for run in replay.RUNS if f"of {run}." in messages] == [
        "Algorithm 1 on a box",
        "Algorithm 1 on an l1 ball",
    ]


def test_a_sign_in_the_anti_windup_term_in_coq_spoils_the_runs_that_use_it(plant, verify):
    plant("Definitions/Algorithm.v", "(negate o k / eta c)", "(k / eta c)")
    status, _, messages = verify("--coq")
    assert status == 1
    assert [run for run in replay.RUNS if f"of {run}." not in messages] == [
        "Algorithm 1 on a box",
        "Algorithm 1 on an l1 ball",
    ]
