"""The two witnesses against Theorem III.1 stop refuting it when what makes them work is taken away."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from sabotage import FlippedOracle

from dpfoa import DPFOA, Method, builtin_scenario, sweep
from verify.bounds.paper import T, delta, eta, rho
from verify.claims.section_iii.theorem_1 import DYNAMIC_RATE, outgrown
from verify.witnesses import bias, growth, windup
from verify.witnesses.instances import SWITCH, TIMING, u, y

STEADY = replace(TIMING, delayed=False)


def short_sweep(name, algorithm="dpfoa"):
    return sweep(builtin_scenario(name), [10**3, 10**4, 10**5], algorithm, seeds=4, jobs=1)


def test_the_lower_limits_of_the_mean_regret():
    assert (windup.limit(SWITCH), windup.limit(TIMING)) == (1, 2)


@pytest.mark.parametrize("harmless", [replace(SWITCH, costs=(u, u)), STEADY], ids=["no switch", "steady state"])
def test_the_argument_fails_where_the_algorithm_works(harmless):
    assert windup.limit(harmless) == 0
    assert not outgrown(DYNAMIC_RATE, harmless).passed
    assert not harmless.realised(0).passed


@pytest.mark.parametrize(
    ("costs", "broken"),
    [((-(u**2), -u), "convex"), ((3 * u, -u), "Lipschitz"), ((u, 2 * y - u), "II.5"), ((u, u**2), "D_T")],
)
def test_each_hypothesis_on_the_costs_can_fail(costs, broken):
    hypotheses = replace(SWITCH, costs=costs).hypotheses()

    assert any(broken in name for name, holds in hypotheses.items() if not holds)


def test_at_steady_state_the_estimate_is_not_the_biased_one():
    assert not all(step.passed for step in bias.argument(STEADY))
    assert not bias.measured(STEADY, 0).passed


def test_the_sum_of_the_mean_errors_is_at_least_the_least_error():
    numbers = {rho: sp.Rational(1, 7), T: 30}
    total = sum((1 - bias.mean_estimate(TIMING)).subs(numbers).subs(bias.t, t) for t in range(1, 31))

    assert 0 <= total - bias.least_error(TIMING).subs(numbers) < 0.1


def test_d_has_the_mean_and_the_variance_that_the_argument_uses():
    horizon, seeds = 2000, 100
    scenario = SWITCH.scenario
    controller = DPFOA(scenario.domain, scenario.network, horizon, seed=list(range(seeds)))
    for t in range(1, 3 * horizon // 4):
        controller.tell(controller.ask()[:, 0] * (1 if t <= horizon // 2 else -1))
    d = controller.state.d.reshape(seeds, -1)
    numbers = dict(zip((rho, eta, delta), controller.steps, strict=True)) | {T: horizon, windup.theta: 0.25}

    assert (windup.MARGIN + 2 / eta).subs(numbers) <= d.mean() <= horizon / 4 + 2 / controller.steps.rho
    assert np.all(d.var(axis=0) <= float(SWITCH.beta.subs(numbers)) ** 2 * horizon)


def test_an_algorithm_that_follows_the_switch_is_not_found_to_exceed_the_bound():
    assert growth.fitted("", short_sweep("switch"), "exceeds it").passed
    assert not growth.fitted("", short_sweep("switch", Method("anti-windup")), "exceeds it").passed


def test_a_flipped_oracle_is_not_found_within_the_static_bound():
    runs = sweep(builtin_scenario("linear"), [100, 1000, 10_000], FlippedOracle, seeds=4, jobs=1)

    assert not growth.fitted("", runs, "within the bound").passed
