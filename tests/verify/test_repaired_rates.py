"""The checks of the smallest repair and of the static T^(3/4) fail when the algorithm or the argument is changed."""

import pytest

from dpfoa import Method
from verify.claims.section_iii import smallest_repair, static_three_quarters
from verify.symbols import D, M, T


def failures(entry):
    outcome = entry.run()
    assert outcome.error is None, outcome.error
    return [step.title for item in outcome.evidence for step in item.flattened() if not step.passed]


def test_the_repaired_steps_fail_without_the_term(monkeypatch):
    steps = {"delta": "T**-0.1", "sigma": "T**-0.2", "eta": "T**-0.3", "rho": 1}
    monkeypatch.setattr(smallest_repair, "METHOD", Method("anti-windup", kappa=1e-12, **steps))
    assert failures(smallest_repair.smallest_repair) == ["The exponent of $R_T$ against 9/10 on a slow wave"]


def test_the_term_fails_with_a_step_as_short_as_the_papers(monkeypatch):
    steps = {"delta": "T**-0.1", "sigma": "T**-0.5", "eta": "T**-0.3", "kappa": "T**-0.3", "rho": 1}
    monkeypatch.setattr(smallest_repair, "METHOD", Method("anti-windup", **steps))
    assert failures(smallest_repair.smallest_repair) == ["The exponent of $R_T$ against 9/10 on a slow wave"]


@pytest.mark.parametrize(
    ("name", "value"),
    [("GUESS", T / 2), ("PRICE", D * (M + smallest_repair.changes) / smallest_repair.theta**2)],
    ids=["another guess", "a higher price"],
)
def test_the_order_is_computed_from_the_terms(name, value, monkeypatch):
    monkeypatch.setattr(smallest_repair, name, value)
    assert not smallest_repair._has_the_order().passed


def test_the_papers_exploration_does_not_reach_three_quarters(monkeypatch):
    monkeypatch.setattr(static_three_quarters, "METHOD", Method("dpfoa", rho=1))
    (failed,) = failures(static_three_quarters.three_quarters)
    assert failed.startswith("On long runs")
