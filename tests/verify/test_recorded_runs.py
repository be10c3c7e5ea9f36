"""The recorder, and the closed forms that monitors rely on."""

import numpy as np
import pytest

from dpfoa import Network
from verify.runs import norm, reach, recorded_runs, replay
from verify.runs.known_costs import FAMILIES, KnownCosts, sphere


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("p", [1, 4])
def test_the_smoothed_cost_is_the_mean_over_the_ball_and_has_its_gradient(family, p):
    rng = np.random.default_rng(0)
    costs, w, delta = KnownCosts.draw(family, (4, 3, p), rng)[2], 0.3 * sphere(rng, 3, p), 0.5
    ball = sphere(rng, 100_000, 1, p) * rng.random((100_000, 1, 1)) ** (1 / p)
    assert costs.smoothed(w, delta) == pytest.approx(costs.value(w + delta * ball).mean(axis=0), abs=0.01)
    slopes = [(costs.smoothed(w + step, delta) - costs.smoothed(w - step, delta)) / 2e-6 for step in 1e-6 * np.eye(p)]
    assert costs.gradient(w, delta) == pytest.approx(np.transpose(slopes), abs=1e-6)


def test_the_constants_of_a_run_bound_its_costs():
    for run in recorded_runs(0):
        assert norm(run.u).max() <= reach(run.domain, run.delta) + 1e-12
        assert norm(run.gradient).max() <= run.M + 1e-12
        assert np.abs(run.costs[1:].value(run.u[1:]) - run.costs[:-1].value(run.u[1:])).max() <= run.V + 1e-12


def test_the_rows_of_a_run_line_up_with_the_rounds():
    for run in recorded_runs(0):
        assert norm(run.v) == pytest.approx(1)
        np.testing.assert_allclose(run.a[1:], (1 - run.rho) * run.a[:-1] + run.rho * run.g[1:], atol=1e-12)
        np.testing.assert_allclose(run.d[1:], run.network.weights.toarray() @ run.d[:-1] + run.a, atol=1e-10)


def test_replay_produces_the_estimates_asked_for():
    estimates = np.random.default_rng(0).normal(size=(20, 2))
    estimates[0] = 0
    run = replay((0, 1), Network(np.full((2, 2), 0.5)), estimates, eta=0.3, start=0.5)
    np.testing.assert_allclose(run.a[..., 0], estimates, atol=1e-12)
