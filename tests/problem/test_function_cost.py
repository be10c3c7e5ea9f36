import json

import cvxpy as cp
import numpy as np
import pytest

import dpfoa

PLANT = dpfoa.LinearPlant(0.2, [[1.0, -0.5]], 1.0)


def test_a_black_box_gets_its_costs_and_no_regret(small):
    box, known = (dpfoa.run(small(PLANT, cost), seeds=2) for cost in (lambda u, y: 0.1 * u @ u + (y - 0.5) ** 2, None))
    np.testing.assert_allclose(box.cost_curves, known.cost_curves)
    summary = json.loads(json.dumps(box.summary(), allow_nan=False))
    assert [summary[key] for key in ("regret", "static_regret", "gradient_variation", "final_optimum")] == [None] * 4


def test_the_round_and_the_agent_are_passed_by_name(small, monkeypatch):
    monkeypatch.setattr("dpfoa.problem.scenario._BLOCK_ROUNDS", 3)
    result = dpfoa.run(small(PLANT, lambda u, y, agent, t: 10 * t + agent, horizon=5), seeds=2, record=1)
    assert result.trajectory.costs[:, 1].tolist() == [[10 * t + agent for agent in range(3)] for t in range(1, 6)]


@pytest.mark.parametrize(
    ("value", "cause"),
    [(np.nan, "is NaN"), (None, "not None"), ([1, 2], "not 2 numbers"), ("low", "real"), (cp.abs(1), "ConvexCost")],
)
def test_an_unusable_value_names_the_agent_and_the_round(small, value, cause):
    with pytest.raises(ValueError, match=f"agent 2 in round 7 .*{cause}"):
        dpfoa.run(small(PLANT, lambda u, y, t, agent: value if (t, agent) == (7, 2) else 0.0))


@pytest.mark.parametrize(
    ("cost", "cause"),
    [
        (3.0, "cost must be a dpfoa.Cost"),
        (dpfoa.TrackingCost, "cost must be a dpfoa.Cost"),
        (lambda u: 0, r"function of \(u, y\)"),
        (lambda u, y, time: 0, "time"),
        (cp.sum(cp.Variable(2)), "ConvexCost"),
    ],
)
def test_a_wrong_cost_is_named(small, cost, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        small(PLANT, cost)
