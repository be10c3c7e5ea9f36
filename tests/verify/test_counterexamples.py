"""The checks of each lower bound fail once the cause that it names is taken away."""

import numpy as np
import pytest

from dpfoa import Method
from verify import ledger
from verify.claims.section_iii import theorem_1_one_sequence, theorem_1_wave
from verify.witnesses import hard_pair


def failed(name):
    outcome = ledger.entries()[name].run()
    assert outcome.error is None, outcome.error
    return [item.title for item in outcome.evidence if not item.passed]


def test_longer_steps_follow_the_wave(monkeypatch):
    follower = Method("anti-windup", sigma=0.5, **theorem_1_wave.ANTI_WINDUP)
    monkeypatch.setattr(theorem_1_wave, "METHODS", {"long steps": follower})
    assert [title.partition(",")[0] for title in failed("theorem-III.1/wave")] == ["$R_T/(nT)$ of long steps"]


def test_the_wave_needs_its_frequency(monkeypatch):
    monkeypatch.setattr(theorem_1_wave, "FREQUENCY", 19)
    assert not theorem_1_wave.argument().passed
    assert not theorem_1_wave.realised(0).passed


def test_the_sign_flips_at_the_powers_of_two():
    slopes = theorem_1_one_sequence.slopes(100)
    assert slopes[0] == 1
    assert list(np.flatnonzero(np.diff(slopes)) + 2) == [2, 4, 8, 16, 32, 64]


def test_a_cost_that_never_flips_is_no_witness(monkeypatch):
    monkeypatch.setattr(theorem_1_one_sequence, "slopes", np.ones)
    assert any(title.startswith("$R_T/(nT)$") for title in failed("theorem-III.1/one-sequence"))


@pytest.mark.parametrize("name", ["tight/static", "tight/dynamic"])
def test_without_the_drifting_level_the_faint_slope_is_found(name, monkeypatch):
    monkeypatch.setattr(hard_pair, "drifting_level", lambda _: np.zeros((hard_pair.ROUNDS, hard_pair.SEEDS)))
    assert "A round on the faint slope costs at least half the slope" in failed(name)
