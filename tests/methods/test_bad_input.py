"""Each mistake is named, and leaves the controller as it was."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import dpfoa

DOMAIN, NETWORK = dpfoa.L1Ball(3, 2.0), dpfoa.Network(np.full((4, 4), 0.25))
PAPER = dpfoa.builtin_scenario("paper")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"delta": 1.2}, r"too large.*largest that fits is 1\.1547"),
        ({"delta": 0}, "delta must be positive"),
        ({"eta": np.nan}, "eta must be a finite"),
        ({"eta": 10**400}, "eta must be a finite"),
        ({"rho": 1.5}, "rho must be at most 1"),
        ({"horizon": 0}, "horizon must be at least 1"),
        ({"horizon": 10.5}, "horizon must be a whole"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"shrink": "no"}, "shrink must be true or false"),
        ({"start": [0, 0]}, r"start must have shape \(3,\)"),
        ({"start": [3, 0, 0]}, "outside the domain"),
        ({"start": [2, 0, 0]}, "nearer than delta"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        dpfoa.DPFOA(DOMAIN, NETWORK, **{"horizon": 100, **options})


def test_the_theorems_delta_may_not_fit():
    with pytest.raises(ValueError, match=r"largest that fits is 0\.05.*Theorem"):
        dpfoa.DPFOA(dpfoa.Box(0, 0.1), NETWORK, horizon=1000)


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        ([1, 2, np.nan, 4], "agent 2 in round 3 is NaN"),
        ([1, np.inf, 3, 4], "agent 1 in round 3 is inf"),
        ([1, 2, 3], r"shape \(4,\)"),
        (np.ones((4, 1)), r"shape \(4,\)"),
        (["a", "b", "c", "d"], "real numbers"),
        ([1j, 2, 3, 4], "real numbers"),
    ],
)
def test_refused_costs_leave_the_round_open(costs, cause):
    upset, calm = (dpfoa.DPFOA(DOMAIN, NETWORK, 100) for _ in range(2))
    for t in range(1, 9):
        inputs = upset.ask()
        if t == 3:
            with pytest.raises(ValueError, match=cause):
                upset.tell(costs)
        assert_array_equal([inputs, upset.ask()], [calm.ask()] * 2)
        for controller in (upset, calm):
            controller.tell(inputs[:, 0])


def test_tell_needs_ask():
    with pytest.raises(ValueError, match="before ask"):
        dpfoa.DPFOA(DOMAIN, NETWORK, 100).tell(np.zeros(4))


def test_the_callers_arrays_are_neither_changed_nor_kept():
    start = np.array([0.1, 0.2, 0.3])
    controller = dpfoa.DPFOA(DOMAIN, NETWORK, 100, start=start)
    controller.w[:] = controller.ask()[:] = 9
    assert_array_equal(controller.w, [start] * 4)
    controller.tell(np.ones(4))
    assert_array_equal(start, [0.1, 0.2, 0.3])


def test_the_compiled_loop_names_the_agent_round_and_seed_of_a_bad_cost():
    scenario = replace(PAPER, cost=dpfoa.TrackingCost(target=dpfoa.Table([0] * 6 + [1e75] * 4)), horizon=10)
    with pytest.raises(dpfoa.CostError, match=r"agent 0 in round 7 \(seed 5\)"):
        dpfoa.run(scenario, seeds=2, seed=5, optimum="certified")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"domain": dpfoa.L1Ball(2, 1.0)}, "plant 0 has 3 inputs, but the domain has dimension 2"),
        ({"cost": dpfoa.TrackingCost(target=[1, 2])}, "target has 2 entries, but the plants have 1"),
        ({"cost": dpfoa.LinearCost([1])}, "slope has 1 entries"),
        ({"cost": dpfoa.TrackingCost(target=dpfoa.Table([1, 2]))}, "2 rows, too few"),
        ({"plants": [PAPER.plants[0], dpfoa.LinearPlant.static(np.eye(3))]}, "same number of outputs"),
        ({"network": np.eye(2)}, "network must be a dpfoa.Network"),
        ({"horizon": 10**13}, "past the limit"),
    ],
)
def test_parts_that_do_not_fit(change, cause):
    with pytest.raises(ValueError, match=cause):
        dpfoa.run(replace(PAPER, **change))


def test_mismatched_matrices():
    with pytest.raises(ValueError, match=r"B must have shape \(2, any\), not \(3, 1\)"):
        dpfoa.LinearPlant(np.zeros((2, 2)), np.ones((3, 1)), np.ones((1, 2)))


def test_unknown_names_get_a_suggestion():
    with pytest.raises(ValueError, match="did you mean 'anti-windup'"):
        dpfoa.run(PAPER, "antiwindup")
    with pytest.raises(ValueError, match="did you mean 'delta'"):
        dpfoa.Method("dpfoa", detla=0.1)
