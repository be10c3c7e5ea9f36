import json

import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse

import dpfoa
from dpfoa import ConvexCost, InputError
from dpfoa.problem.costs.batched import batched

PLANTS = [dpfoa.LinearPlant(0.2, [[1.0, -0.5]], 1.0, dx="normal"), dpfoa.LinearPlant(0.1, [[0.3, 1.0]], 1.0)]
M = np.array([[2.0, 0.5, 0.0], [0.5, 1.0, 0.2], [0.0, 0.2, 3.0]])


def tracking(u, y, goal):
    return 0.1 * cp.sum_squares(u) + cp.sum_squares(y - goal)


EXPRESSIONS = [
    lambda x, c: cp.sum_squares(M @ x - c) / 3 + cp.norm1(x) - x[0] + c @ x,
    lambda x, c: cp.norm(x - 1) + cp.norm(x, 3) + cp.norm(x, "inf") + cp.max(x) - cp.min(x[1:]) + x[-1],
    lambda x, c: cp.sum(cp.huber(x, 0.3) + cp.exp(x) + cp.abs(x) + cp.pos(x - c) + cp.logistic(x) + x**4),
    lambda x, c: cp.sum(
        cp.kl_div(x + 9, 2) - cp.entr(x + 9) - cp.log(x + 9) + cp.inv_pos(x + 9) + cp.rel_entr(x + 9, 2)
    ),
    lambda x, c: cp.quad_form(x - c, M) + cp.quad_form(x, sparse.csc_array(M)) + cp.log_sum_exp(x[::-1] @ M[:, :2]),
    lambda x, c: cp.maximum(x[0], 2 * x[1], c[2]) + cp.quad_over_lin(x, c[0] + 9) + cp.sum(cp.multiply(c, x / M[1])),
    lambda x, c: cp.sum_largest(x, 2) + cp.norm1(cp.diff(x)) + cp.sum(x[[2, 0]]) - cp.geo_mean(x + 9),
    lambda x, c: cp.normNuc(cp.vstack([x, c]) @ M) + cp.sum(cp.norm(cp.vstack([x, c]), axis=0)),
    lambda x, c: cp.sum_squares(cp.reshape(x, (3, 1), order="C") - M) + cp.sum(sparse.csr_array(M) @ x),
    lambda x, c: cp.sum(x[:, None] @ c[None, :]) + cp.sum(c[:1] * cp.sum(x)) + cp.sum(cp.maximum(M, x[0])),
    lambda x, c: cp.sum_squares((M + 1j * M**2) @ x - 1j) + cp.norm(1j * x - c) + cp.sum(cp.abs(x + 2j)),
]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("build", EXPRESSIONS)
@pytest.mark.parametrize("settings", [1, 3])
def test_a_batch_has_the_values_that_cvxpy_gives_one_by_one(build, settings):
    x, c, random = cp.Variable(3), cp.Parameter(3), np.random.default_rng(0)
    points, values, expression, expected = (
        random.normal(size=(3, 3)),
        random.normal(size=(3, settings)),
        build(x, c),
        [],
    )
    for k in range(3):
        x.value, c.value = points[:, k], values[:, k % settings]
        expected.append(expression.value)
    np.testing.assert_allclose(batched(expression, [x, c])([points, values]), expected, rtol=1e-12)


@pytest.mark.parametrize("goal", [[0.5], dpfoa.Switch([3.0], [-1.0], at=0.3), dpfoa.PaperTarget()])
def test_it_agrees_with_the_built_in_tracking_cost(small, goal, monkeypatch):
    monkeypatch.setattr("dpfoa.problem.scenario._BLOCK_ROUNDS", 7)
    ours, built_in = (
        dpfoa.run(small(PLANTS, cost, horizon=16), seeds=2, record=1)
        for cost in (ConvexCost(tracking, goal=goal), dpfoa.TrackingCost(0.1, 1, goal))
    )
    for name in ("cost_curves", "regret_curves", "static_regret_curves"):
        np.testing.assert_allclose(getattr(ours, name), getattr(built_in, name), atol=1e-7)
    np.testing.assert_allclose(ours.trajectory.optimum, built_in.trajectory.optimum, atol=1e-5)


def test_what_is_not_computed_is_none(small):
    result = dpfoa.run(small(PLANTS, ConvexCost(tracking, goal=dpfoa.PaperTarget())))
    summary = json.loads(json.dumps(result.summary(), allow_nan=False))
    assert summary["regret"] > 0
    assert summary["static_regret"] is summary["gradient_variation"] is None


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_private_absolute_costs_are_least_at_the_median(small, scale):
    wishes = np.array([[0.9, -2.0], [0.2, -3.0], [-0.5, 0.4]])
    result = dpfoa.run(small(None, ConvexCost(lambda u, y, agent: scale * cp.norm1(u - wishes[agent]))), record=1)
    assert result.final_optimum == pytest.approx([0.2, -1], abs=1e-7)
    inputs = result.trajectory.inputs[:, 0]
    np.testing.assert_allclose(result.trajectory.costs[:, 0], scale * np.abs(inputs - wishes).sum(axis=2))
    paid = np.abs(inputs[:, :, None] - wishes).sum(axis=(0, 2, 3)) - 40 * np.abs([0.2, -1] - wishes).sum()
    assert result.regret == pytest.approx(scale * paid.max(), rel=1e-7)


def test_a_signal_that_stays_positive_can_weight_a_convex_term(small):
    def cost(u, y, weight, goal):
        return weight * cp.sum_squares(u - goal) + cp.sum_squares(u)

    good, bad = (small(None, ConvexCost(cost, weight=dpfoa.Switch(1, last), goal=[1, 0])) for last in (3, -3))
    assert dpfoa.run(good).final_optimum == pytest.approx([0.75, 0], abs=1e-6)
    with pytest.raises(InputError, match="not shown to be convex"):
        dpfoa.run(bad)


def test_a_nonlinear_plant_has_a_regret_only_if_its_steady_state_is_given_and_right(small):
    plant = dpfoa.FunctionPlant(lambda x, u: 0.2 * x + 0.8 * np.exp(u), [0, 0])

    def run(**known):
        return dpfoa.run(small(plant, ConvexCost(lambda u, y: cp.sum(y) - 2 * u[0] - u[1], **known)))

    assert run(steady_state=cp.exp).final_optimum == pytest.approx([np.log(2), 0], abs=1e-4)
    with pytest.warns(UserWarning, match="no regret is reported"):
        assert run().regret is None
    with pytest.raises(InputError, match="plant settles at"):
        run(steady_state=lambda u: 1.001 * cp.exp(u))
    with pytest.raises(InputError, match="has 1 entries"):
        run(steady_state=lambda u: u[0])


def test_a_cost_that_ignores_the_output_needs_no_steady_state(small):
    result = dpfoa.run(small(np.tanh, ConvexCost(lambda u, y: cp.norm(u - 2))))
    assert result.final_optimum == pytest.approx([1, 1], abs=1e-6)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda u, y: cp.norm1(u) + cp.sqrt(cp.sum_squares(y)), r"convex: (power|Power).* breaks cvxpy's rules"),
        (lambda u, y: -cp.sum_squares(u), "is concave"),
        (lambda u, y: u[0] * u[1], r"u\[0\] . u\[1\] breaks"),
        (lambda u, y: cp.square(u), "must be one number"),
        (lambda u, y: 1.0, "must be a cvxpy expression"),
        (lambda u, y: np.exp(u), "cannot be built"),
        (lambda u, y: cp.sum(u - np.ones(3)), "cannot be built"),
        (lambda u, y: cp.sum(u) + cp.Variable(name="slack"), "holds slack"),
        (lambda u, y, goal: cp.sum(u), "goal"),
    ],
)
def test_a_wrong_expression_is_named(small, function, cause):
    with pytest.raises(InputError, match=cause):
        dpfoa.run(small(PLANTS, ConvexCost(function)))


@pytest.mark.parametrize(("price", "upper"), [(0.25, 10.0), (0.02, 100.0)])
def test_log1p_is_not_taken_for_log(small, price, upper):
    cost = ConvexCost(lambda u, y: price * cp.sum(u) - cp.sum(cp.log1p(u)))
    result = dpfoa.run(small(None, cost, domain=dpfoa.Box([0, 0], [upper, upper]), horizon=5))
    assert result.final_optimum == pytest.approx(1 / price - 1, rel=1e-3)


def test_a_complex_cost_gets_no_regret(small):
    with pytest.raises(InputError, match="real and the imaginary parts"):
        dpfoa.run(small(None, ConvexCost(lambda u, y: cp.sum_squares((1 + 2j) * u - 1j))))
