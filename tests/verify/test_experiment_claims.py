"""The checks of Section IV fail on experiments of which their findings are untrue."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp

import dpfoa
from verify import ledger
from verify.claims.section_iv import figure_1 as figures
from verify.claims.section_iv import figure_2_sublinear as sublinear
from verify.claims.section_iv import target

PAPER = dpfoa.builtin_scenario("paper")


def test_an_output_that_tracks_its_target_is_not_found_off_it():
    easy = dpfoa.TrackingCost(0.01, 1.0, [0.5])
    scenario = replace(dpfoa.builtin_scenario("nonsmooth"), cost=easy, horizon=2000)

    evidence = figures.off_target(scenario, 0)

    assert not evidence.passed
    assert evidence.numbers["optimum's offset"] == pytest.approx(0.5 / 1.01 - 0.5)


def test_a_prediction_that_ignores_the_hold_fails(monkeypatch):
    honest = dpfoa.settling_point

    def unheld(scenario, delta):
        return honest(replace(scenario, measurement=replace(scenario.measurement, hold=1)), delta)

    monkeypatch.setattr(dpfoa, "settling_point", unheld)

    assert ledger.check("figure-1/repaired").verdict == "inconclusive"


@pytest.mark.parametrize(("desa", "passes"), [([2, 4], True), ([4, 5], False), ([0.1, 0.5], False)])
def test_the_order_is_open_only_if_each_algorithm_can_be_ahead(desa, passes):
    assert figures.either_order({"DPFOA": np.array([1, 3]), "DESA": np.array(desa)}).passed == passes


def test_the_grid_holds_each_algorithms_own_defaults():
    short = replace(PAPER, horizon=200)
    regrets = figures.regrets_on_grid(short, 0)

    for name, found in regrets.items():
        alone = dpfoa.run(short, name.lower(), seeds=8, optimum="certified").regret
        assert found[figures.GRID.index((1, 1))] == pytest.approx(alone / 200)


@pytest.mark.parametrize(
    ("build", "failure"),
    [
        (lambda: sublinear.floor_witness(sp.Integer(3)), "is in the set"),
        (lambda: sublinear.floor_witness(sp.Rational(1, 10)), "never reaches"),
        (lambda: sublinear.floor_witness(sp.Rational(1, 2)), "over 0.01"),
        (lambda: sublinear.any_plants(dpfoa.Box(0, 1)), "inside the input set"),
        (lambda: target.first_step(1), "has no value"),
    ],
)
def test_a_spoilt_witness_fails_at_the_right_step(build, failure):
    evidence = build()

    assert not evidence.passed
    assert any(failure in step.title for step in evidence.steps if not step.passed)


def test_weights_that_are_not_redrawn_leave_no_floor():
    assert not sublinear.level_floor(replace(PAPER, cost=PAPER.cost.expected())).passed


def test_linear_regret_is_not_found_sublinear():
    horizons = [10**3, 10**4, 10**5]
    _, above_the_floor = sublinear.regrets(dpfoa.builtin_scenario("timing"), horizons, 0)

    assert not sublinear.within_the_rate("", horizons, above_the_floor).passed
