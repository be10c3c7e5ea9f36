"""The guaranteed preset's claims notice a wrong constant in a bound, and a wrong step in the library."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp

from dpfoa.methods.anti_windup import guaranteed, keeping
from verify import ledger
from verify.bounds.guaranteed import MeanSquare, Rate
from verify.claims.guaranteed.recursion import residuals
from verify.experiments.guaranteed.thresholds import preset, switch, thresholds
from verify.runs.guaranteed import longer


@pytest.mark.parametrize(
    ("kind", "constant", "claim"),
    [
        (MeanSquare, "beta", "estimates"),
        (MeanSquare, "leash", "agreement"),
        (MeanSquare, "spread", "agreement"),
        (MeanSquare, "following_the_mean", "rate"),
        (Rate, "G", "few-messages"),
    ],
)
def test_a_constant_that_is_a_little_too_small_breaks_a_certificate(kind, constant, claim, monkeypatch):
    entry, honest = ledger.entries()[f"guaranteed/{claim}"], getattr(kind, constant).fget
    assert next(entry.check(0)).passed
    monkeypatch.setattr(kind, constant, property(lambda self: honest(self) * sp.Rational(99, 100)))
    assert any("The certificate is off" in line for step in next(entry.check(0)).steps for line in step.details)


@pytest.mark.parametrize(
    ("label", "owner", "name", "wrong"),
    [
        ("noisy limits", keeping, "_average", lambda honest: lambda rate, *rest: honest(2 * rate, *rest)),
        ("safe", keeping, "_draw_back", lambda honest: lambda guard, *rest: honest(guard / 2, *rest)),
        ("exact limits", keeping, "_penalise", lambda honest: lambda mode, x, *rest: honest(mode, x / 2, *rest)),
        ("rounded", guaranteed, "pace", lambda honest: lambda *arguments: 2 * honest(*arguments)),
    ],
)
def test_a_wrong_step_in_the_library_leaves_a_residual(label, owner, name, wrong, monkeypatch):
    def largest(run):
        return max(np.abs(each).max() for each in residuals(run).values())

    assert largest(longer(0)[label]) < 1e-9
    monkeypatch.setattr(owner, name, wrong(getattr(owner, name)))
    assert largest(replace(longer(0)[label])) > 1e-4


def test_the_theorem_beats_the_trivial_bound_from_its_threshold_and_not_before():
    problem, power = switch(10), thresholds()["The rate, from the theorem at the preset's steps"][1]
    before, after = (preset(problem, round(10**each)) for each in (power - 0.1, power))
    assert after.regret / after.T < problem.M * problem.D < before.regret / before.T
