"""Scoring under limits: the constrained optimum, the violation, and limits that nothing satisfies."""

from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import dpfoa
from dpfoa.problem.output_limits import Limits
from dpfoa.regret.optimum import exact


class Heedless(dpfoa.Controller):
    """Applies random unit vectors."""

    takes_constraints = True

    def begin(self, w):
        return Wandering(w)


class Wandering:
    def __init__(self, w):
        self.w = w

    def explore(self, v, u):
        u[:] = v

    def observe(self, constraints):
        pass

    def update(self, t, v, cost, links, domain):
        pass


pytestmark = pytest.mark.filterwarnings("ignore::dpfoa.SlowAlgorithmWarning")
GAINS, OFFSETS = np.array([[[1.0, 1.0]], [[1.0, -1.0]]]), np.array([[0.0], [0.1]])


def limited(cost, limits, plants=None, horizon=30):
    plants = plants or list(map(dpfoa.LinearPlant.static, GAINS, OFFSETS))
    network, steady = dpfoa.Network(np.full((3, 3), 1 / 3)), dpfoa.Measurement("steady")
    return dpfoa.Scenario(network, dpfoa.Box([-1, -1], 1), plants, cost, steady, horizon, limits=limits)


@pytest.mark.parametrize(
    ("cost", "optimum"),
    [
        (dpfoa.LinearCost([-1, 0]), "cvxpy"),
        (dpfoa.LinearCost([-1, 0]), "certified"),
        (dpfoa.ConvexCost(lambda u, y: -u[0]), "auto"),
    ],
)
def test_regret_and_violation_by_definition(cost, optimum, tmp_path):
    result = dpfoa.run(limited(cost, Limits(-0.9, 0.5)), Heedless, seeds=2, record=1, optimum=optimum)
    u = result.trajectory.inputs
    assert_allclose(result.final_optimum, [0.45, 0.05], atol=1e-8)
    assert_allclose(result.regret_curves[-1], 3 * (0.45 - u[..., 0]).sum(axis=0), rtol=1e-7)
    assert_allclose(result.static_regret_curves, result.regret_curves, atol=1e-7)
    y = u @ GAINS[[0, 1, 0], 0].T + OFFSETS[[0, 1, 0], 0]
    excess = (np.maximum(y - 0.5, 0) + np.maximum(-0.9 - y, 0)).sum(axis=-1).cumsum(axis=0)
    assert_allclose(result.violation_curves, excess[result.checkpoints - 1], atol=1e-12)
    assert result.violation == pytest.approx(excess[-1].mean(axis=0).max())
    assert dpfoa.Result.load(result.save(tmp_path)).summary() == result.summary()


def test_the_solvers_agree_where_a_limit_binds_only_at_times():
    scenario = replace(dpfoa.builtin_scenario("circle-inside"), limits=Limits(output_upper=0.3), horizon=60)
    quick, slow = (dpfoa.run(scenario, Heedless, optimum=each, record=1) for each in ("certified", "cvxpy"))
    wanted = np.minimum(scenario.cost.target.values(60), 0.3)
    assert_allclose(quick.trajectory.optimum, wanted, atol=1e-5)
    assert_allclose(quick.static_regret_curves, slow.static_regret_curves, rtol=1e-8)


def test_a_constant_cost_is_solved_once(monkeypatch):
    calls, solve = [], exact.cvxpy_solution
    monkeypatch.setattr(exact, "cvxpy_solution", lambda *given: calls.append(1) or solve(*given))
    monkeypatch.setattr("dpfoa.problem.scenario._BLOCK_ROUNDS", 5)
    dpfoa.run(limited(dpfoa.LinearCost([-1, 0]), Limits(None, 0.5)), Heedless, optimum="certified")
    assert len(calls) <= 2  # the second is for the best fixed input


@pytest.mark.parametrize(
    ("limits", "plants", "cause"),
    [
        (Limits(2.05), None, "every input breaks output_lower on output 0 of agent 0, by 0.05"),
        (Limits(1.5), None, "cannot hold at once: .*agent 1"),
        (Limits(None, 0.5), dpfoa.LinearPlant.static([[0.0, 0.0]], [1.0]), "every input breaks output_upper"),
    ],
)
def test_limits_that_nothing_satisfies_are_refused(limits, plants, cause):
    with pytest.raises(dpfoa.InputError, match=f"no input satisfies the limits: .*{cause}"):
        dpfoa.run(limited(dpfoa.LinearCost([1, 0]), limits, plants), Heedless)


def test_limits_may_leave_a_single_input():
    result = dpfoa.run(limited(dpfoa.TrackingCost(1, 0), Limits(0.5, 0.5)), Heedless)
    assert_allclose(result.final_optimum, [0.45, 0.05], atol=1e-7)


def test_a_nonlinear_plant_is_limited_through_its_steady_state_and_judged_by_its_measurements():
    cost = dpfoa.ConvexCost(lambda u, y: -cp.sum(u), steady_state=cp.exp)
    result = dpfoa.run(limited(cost, Limits(None, [2, 9]), np.exp), Heedless, record=1)
    assert_allclose(result.final_optimum, [np.log(2), 1], atol=1e-6)
    assert_allclose(result.violation_curves[-1], np.maximum(result.trajectory.outputs[..., 0] - 2, 0).sum(axis=0))
    with pytest.warns(UserWarning, match="not shown to form a convex set"):
        assert dpfoa.run(limited(cost, Limits(0.5), np.exp), Heedless).regret is None
    with pytest.raises(dpfoa.InputError, match="no input satisfies"):
        dpfoa.run(limited(cost, Limits(None, 0.1), np.exp), Heedless)


@pytest.mark.filterwarnings("error::dpfoa.WorseThanIdleWarning")
def test_a_start_that_breaks_the_limits_is_no_rival():
    result = dpfoa.run(limited(dpfoa.TrackingCost(1, 0), Limits(0.5)), Heedless)
    assert result.regret_if_idle < 0 < result.regret
