"""Regret, static regret, D_T and the floor, recomputed from their definitions."""

from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest
from methods.transcription import stream
from numpy.testing import assert_allclose

import dpfoa
from dpfoa.problem.costs.terms import smoothed_sign


def test_the_papers_scenario_by_definition():
    T, scenario = 40, dpfoa.builtin_scenario("paper")
    result = dpfoa.run(scenario, horizon=T, seeds=2, record=1)
    H, e = (part[:, 0] for part in scenario.steady_states)
    a, b = (np.array([stream(0, purpose, i).random(T) for i in range(10)]).T for purpose in (4, 5))
    c = dpfoa.PaperTarget().values(T)[:, 0]

    def network_cost(t, u):
        return a[t].sum() * cp.sum_squares(u) + b[t] @ cp.square(H @ u + e - c[t])

    def least(rounds):
        u = cp.Variable(3)
        return cp.Problem(cp.Minimize(sum(network_cost(t, u) for t in rounds)), [cp.norm1(u) <= 2]).solve(cp.CLARABEL)

    u, w = result.trajectory.inputs, result.trajectory.iterates
    errors = np.einsum("jk,tsik->tsij", H, u) + e - c[:, None, None, None]
    paid = np.einsum("tj,tsik->tsi", a, u**2) + np.einsum("tj,tsij->tsi", b, errors**2)
    regret = paid.sum(axis=0) - sum(least([t]) for t in range(T))
    assert_allclose(result.regret_curves[-1], regret, rtol=1e-6)
    assert_allclose(result.regret, regret.mean(axis=0).max(), rtol=1e-6)
    tenth = list(result.checkpoints).index(10)
    assert_allclose(result.static_regret_curves[tenth], paid[:10].sum(axis=0) - least(range(10)), rtol=1e-6)
    assert_allclose(result.static_regret, paid.sum(axis=0).mean(axis=0).max() - least(range(T)), rtol=1e-6)

    own_errors = np.einsum("ik,tsik->tsi", H, w) + e - c[:, None, None]
    gradients = 2 * a[:, None, :, None] * w + 2 * (b[:, None] * own_errors)[..., None] * H
    assert_allclose(result.variation_curves[-1], (np.diff(gradients, axis=0) ** 2).sum(axis=(0, 3)))
    assert_allclose(result.final_iterate, w[-1].mean(axis=(0, 1)))
    assert_allclose(result.cost_curves[-1], result.trajectory.costs.sum(axis=0))


def test_the_switch_by_definition():
    result = dpfoa.run(dpfoa.builtin_scenario("switch"), horizon=30_000, record=1)
    sign = np.where(result.trajectory.rounds <= 15_000, 1, -1)
    paid = 10 * sign @ result.trajectory.inputs[:, 0, :, 0]
    assert_allclose([result.regret, result.static_regret], [paid.max() + 300_000, paid.max()], rtol=1e-9)
    assert_allclose(result.trajectory.optimum[:, 0], -sign, atol=1e-9)
    assert result.gradient_variation == 4


def test_a_kink_by_definition():
    scenario = replace(dpfoa.builtin_scenario("quadratic"), cost=dpfoa.AbsoluteCost([3, 0.2]))
    result = dpfoa.run(scenario, horizon=200, record=1)
    paid = np.abs(result.trajectory.inputs - [3, 0.2]).sum(axis=(0, 3))
    assert_allclose(result.regret_curves[-1], 10 * (paid - 200 * 1.2), rtol=1e-8)


@pytest.mark.parametrize("p", [1, 2, 3, 4, 7])
def test_the_smoothed_sign_against_sampling(p):
    ball = np.random.default_rng(p).standard_normal((200_000, p + 2))  # a sphere of p + 2 projects to a ball of p
    first = ball[:, 0] / np.linalg.norm(ball, axis=1)
    for x in (-0.6, -0.2, 0.0, 0.35):
        assert smoothed_sign(x, 0.5, p) == pytest.approx(np.sign(x + 0.5 * first).mean(), abs=0.01)


def test_the_floor_of_one_agent():
    """For a u^2 + b (u - 1)^2 it is 1/4 - E ab/(a + b) = 1/4 - (2/3)(1 - ln 2) a round."""
    cost = dpfoa.TrackingCost("uniform", "uniform", [1])
    scenario = dpfoa.Scenario(dpfoa.Network([[1.0]]), dpfoa.Box(-2, 2), None, cost, horizon=200_000)
    assert dpfoa.causal_floor(scenario)[-1] / 200_000 == pytest.approx(1 / 4 - 2 / 3 * (1 - np.log(2)), rel=0.01)
    assert not dpfoa.causal_floor(dpfoa.builtin_scenario("circle-inside")).any()
