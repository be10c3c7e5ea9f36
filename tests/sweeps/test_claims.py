"""Claims and options that are formulas."""

from dataclasses import replace

import numpy as np
import pytest

import dpfoa
from dpfoa.sweeps.claims import RateClaim
from dpfoa.sweeps.rates import judge_rate

HORIZONS = np.array([1e2, 1e4, 1e6])
REGRETS = HORIZONS[:, None] ** 0.75 * [0.99, 1.0, 1.01]


def test_a_claim_is_arithmetic():
    bound = RateClaim(" -(-T)**2 / 4\n+ 2e2 * sqrt(P) + log(n * p) * D_T**-1 + T**2").bound
    assert bound(T=2, P=9, n=2, p=3, D_T=0.5) == pytest.approx(-1 + 600 + 2 * np.log(6) + 4)


@pytest.mark.parametrize(
    ("claim", "cause", "column"),
    [
        ("T^0.9", "a power is written **", 1),
        ("T**0.9 * (1 + Q)", "Q is none of", 14),
        ("T**0.9 (1 + P)", "0.9 (1 + P) is none of", 3),
        ("T * (1 + P", "never closed", 4),
        ("2 T", "is missing", 2),
        ("T *", "is missing", 3),
        ("", "is missing", 0),
        ("T * exp(P)", "exp(P) is none of", 4),
        ("log(T, 2)", "is none of", 0),
        ("T.real", "is none of", 0),
        ("T * 1j", "is none of", 4),
        ("open('made', 'w')", "has no meaning", 5),
        ("T**0,9", "is none of", 0),
    ],
)
def test_a_malformed_claim_points_at_its_fault(claim, cause, column):
    with pytest.raises(dpfoa.InputError) as refusal:
        RateClaim(claim)
    message, _, pointer = str(refusal.value).splitlines()
    assert cause in message
    assert pointer == " " * (4 + column) + "^"


@pytest.mark.parametrize("claim", ["-T", "T / 0", "9**9**9**9", "sqrt(-T)", "T" + " + T" * 100, 0.9])
def test_a_claim_that_is_no_positive_number_is_refused(claim):
    with pytest.raises(dpfoa.InputError, match="the claim must be"):
        RateClaim(claim)


@pytest.mark.parametrize(
    ("claim", "paths", "conclusion"),
    [
        ("T**0.75", None, "within the bound"),
        ("T**0.7", None, "exceeds it"),
        ("T**0.5 * (1 + P)", [2, 2, 2], "exceeds it"),
        ("T**0.5 * P", HORIZONS**0.3, "within the bound"),
        ("T**0.5 * P", HORIZONS**0.5, "bound vacuous"),
        ("T**0.5 * P", [0, 0, 0], "inconclusive"),
        ("T**0.5 * P", None, "inconclusive"),
        ("T**0.75 * (1 + D_T)", None, "inconclusive"),
    ],
)
def test_the_conclusion_is_about_the_claim(claim, paths, conclusion):
    assert judge_rate(HORIZONS, REGRETS, None, claim=RateClaim(claim), P=paths).conclusion == conclusion


def test_a_stored_sweep_keeps_its_path_lengths_and_serves_any_claim(tmp_path):
    scenario = dpfoa.builtin_scenario("switch", agents=2)
    first, second = (
        dpfoa.sweep(scenario, [100, 200], claim=claim, seeds=2, jobs=1, out=tmp_path) for claim in ("T", "T * P / p")
    )
    assert second.reused == 4
    assert second.rate.ratio.means == pytest.approx(np.array(first.rate.ratio.means) / 2)


def test_an_option_may_be_a_formula_in_the_horizon():
    scenario = replace(dpfoa.builtin_scenario("linear"), horizon=10_000)
    method = dpfoa.Method("anti-windup", preset="guaranteed", delta="2 * T**-0.5", hold="T**0.2")
    controller = method.build(scenario, [0])
    assert (controller.delta, controller.rounds_held) == (pytest.approx(0.02), 6)
    with pytest.raises(dpfoa.InputError, match=r"delta cannot be read: a power is written \*\*"):
        dpfoa.Method("dpfoa", delta="T^-0.2")


def test_one_regret_a_horizon_is_one_seed():
    assert dpfoa.fit_exponent([1e2, 1e4, 1e6], [10, 100, 1000]).exponent == pytest.approx(0.5)
