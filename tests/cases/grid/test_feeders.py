from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

import dpfoa
from dpfoa.cases.feeders import hindsight, ten_feeders
from dpfoa.cases.load_profiles import DAY, YEAR, load_profiles
from dpfoa.cases.loss_surface import fitted_losses, load_powers
from dpfoa.cases.power_flow import losses


def search(loads):
    """The least mean losses, by a general optimiser on power flows; x holds the injected and the absorbed parts."""
    budget = {"type": "ineq", "fun": lambda x: 1 - x.sum()}
    found = minimize(
        lambda x: losses(x[:3] - x[3:], loads).mean(),
        np.full(6, 0.1),
        method="SLSQP",
        jac="3-point",
        bounds=[(0, 1)] * 6,
        constraints=budget,
        tol=1e-10,
    )
    return found.fun, found.x[:3] - found.x[3:]


def test_the_fit_matches_flows_that_it_was_not_fitted_to():
    random = np.random.default_rng(1)
    setpoints = random.dirichlet([1] * 4, 1000)[:, :3] * random.choice([-1, 1], (1000, 3))
    setpoints[:6], loads = np.vstack([np.eye(3), -np.eye(3)]), random.uniform(0.05, 1, 1000)
    assert fitted_losses(setpoints.T.copy(), load_powers(loads)) == pytest.approx(losses(setpoints, loads), abs=5e-4)


@pytest.mark.parametrize("pick", [np.argmin, np.argmax, lambda totals: 12345])
def test_a_search_on_power_flows_finds_the_same_per_step_optimum(pick):
    row = int(pick(load_profiles().sum(axis=1)))
    ours = hindsight(range(row + 1, row + 2))[1][:, 0]
    least, theirs = search(load_profiles()[row])
    assert ours == pytest.approx(theirs, abs=1e-4)
    assert losses(ours, load_profiles()[row]).mean() == pytest.approx(least, abs=1e-6)


def test_costs_and_regrets_are_those_of_power_flows():
    loads = load_profiles()[:12]
    result = dpfoa.run(ten_feeders(12), dpfoa.Method("dpfoa", delta=0.1), seeds=2, record=1)
    inputs = result.trajectory.inputs
    np.testing.assert_array_equal(result.trajectory.costs, losses(inputs, loads[:, None]))
    paid = losses(inputs[:, :, :, None], loads[:, None, None]).sum(axis=(0, 3)).mean(axis=0).max()
    assert result.regret == pytest.approx(paid - losses(result.trajectory.optimum[:, None], loads).sum(), abs=0.01)
    assert result.static_regret == pytest.approx(paid - loads.size * search(loads)[0], abs=0.01)
    assert result.certificate.largest_disagreement < 1e-4


def test_a_fortnight_of_closed_loop_saves_losses_within_the_budget():
    rounds = 14 * DAY
    result = dpfoa.run(ten_feeders(rounds), "anti-windup", record=1)
    assert np.abs(result.trajectory.inputs).sum(axis=-1).max() <= 1 + 1e-9
    assert result.infeasible_inputs == 0
    assert result.trajectory.costs.mean() < 0.9 * losses([0, 0, 0], load_profiles()[:rounds]).mean()
    fitted = dpfoa.run(ten_feeders(rounds, fitted=True), "anti-windup")
    assert fitted.cost_curves[-1].mean() == pytest.approx(result.cost_curves[-1].mean(), rel=1e-3)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"horizon": YEAR + 1}, "profiles end after 35,136"),
        ({"domain": dpfoa.L1Ball(3, 2.0)}, "their budget"),
        ({"network": dpfoa.Network([[1.0]])}, "10 feeders"),
    ],
)
def test_a_scenario_that_is_not_the_feeders_is_refused(change, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        replace(ten_feeders(), **change)
