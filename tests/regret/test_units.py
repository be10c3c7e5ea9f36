"""One problem in many units and origins has one regret: that of an independent solve in unit coordinates."""

import cvxpy as cp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import dpfoa
from dpfoa.problem.output_limits import Limits

pytestmark = pytest.mark.filterwarnings("ignore::dpfoa.SlowAlgorithmWarning")
ALONE, PAIR, T = dpfoa.Network([[1.0]]), dpfoa.Network(np.full((2, 2), 0.5)), 6
SETS = ["box", "pinned", "polytope", "ellipsoid", "simplex", "l1", "l2"]
COSTS = ["tracking", "singular", "linear", "absolute", "squares", "norm", "kinked", "huber"]


def placed(kind, rng):
    """A set of u = origin + unit x, and the constraints on x."""
    unit = 10.0 ** rng.uniform(-6, 6, 3)
    origin = unit * rng.choice([-1, 1], 3) * 10.0 ** rng.uniform(0, 7, 3)
    if kind in ("box", "pinned"):
        top = np.array([1.0, kind == "box", 1.0])
        return dpfoa.Box(origin, origin + unit * top), origin, unit, lambda x: [x >= 0, x <= top]
    if kind == "polytope":
        A = np.vstack([np.eye(3), -np.eye(3), rng.normal(size=(4, 3))])
        return dpfoa.Polytope(A / unit, 1 + A / unit @ origin), origin, unit, lambda x: [A @ x <= 1]
    if kind == "ellipsoid":
        own = dpfoa.OracleDomain(
            lambda g: origin - unit**2 * g / np.linalg.norm(unit * g),
            centre=origin,
            inradius=unit.min(),
            diameter=2 * unit.max(),
            constraints=lambda u: [cp.norm((u - origin) / unit) <= 1],
        )
        return own, origin, unit, lambda x: [cp.norm(x) <= 1]
    size = unit[0]
    domain, rules = {
        "simplex": (dpfoa.Simplex(3, size), lambda x: [x >= 0, cp.sum(x) == 1]),
        "l1": (dpfoa.L1Ball(3, size), lambda x: [cp.norm1(x) <= 1]),
        "l2": (dpfoa.L2Ball(3, size), lambda x: [cp.norm2(x) <= 1]),
    }[kind]
    return domain, np.zeros(3), np.full(3, size), rules


def posed(set_kind, cost_kind, limited, seed):
    """A scenario in random units, a map back to x, and in x: the network's cost in each half, and the constraints."""
    rng = np.random.default_rng([SETS.index(set_kind), COSTS.index(cost_kind), seed])
    domain, origin, unit, rules = placed(set_kind, rng)
    outputs = 1 if cost_kind == "singular" else 3
    gains, goals = rng.normal(size=(2, outputs, 3)), rng.normal(size=(2, outputs))
    y_unit, worth = 10.0 ** rng.uniform(-6, 6, 2)
    y_origin, level = y_unit * 10.0 ** rng.uniform(0, 7, outputs), worth * 10.0 ** rng.uniform(0, 12)
    plants = [dpfoa.LinearPlant.static(y_unit * H / unit, y_origin - y_unit * H / unit @ origin) for H in gains]
    target = dpfoa.Switch(*(y_origin + y_unit * goals))
    shape = {
        "norm": lambda error, size: cp.norm(error),
        "kinked": lambda error, size: cp.norm1(error) + cp.norm(error, "inf"),
        "huber": lambda error, size: cp.sum(cp.huber(error, 0.5 * size)) / size,
    }.get(cost_kind, lambda error, size: cp.sum_squares(error) / size)
    cost = dpfoa.ConvexCost(lambda u, y, goal: worth / y_unit * shape(y - goal, y_unit) + level, goal=target)

    def network(x, half):
        if cost_kind == "linear":
            return 2 * worth * goals[half] @ x
        if cost_kind == "absolute":
            return 2 * unit @ cp.abs(x - goals[0])
        return worth * sum(shape(H @ x - goals[half], 1.0) for H in gains)

    if cost_kind in ("tracking", "singular"):
        cost = dpfoa.TrackingCost(0.0, worth / y_unit**2, target)
    elif cost_kind == "linear":
        cost = dpfoa.LinearCost(dpfoa.Switch(*(worth * goals / unit)))
    elif cost_kind == "absolute":
        cost, worth = dpfoa.AbsoluteCost(origin + unit * goals[0]), unit[domain.widths > 0].max()
    tops = (gains @ ((domain.centre - origin) / unit)).max(axis=0) + 0.05
    limits = Limits(output_upper=y_origin + y_unit * tops) if limited else None
    scenario = dpfoa.Scenario(PAIR, domain, plants, cost, dpfoa.Measurement("steady"), T, limits=limits)

    def constraints(x):
        return rules(x) + [H @ x <= tops for H in gains if limited]

    return scenario, lambda u: (u - origin) / unit, lambda x, half: network(x, half) / worth, worth, constraints


def scored(scenario, inputs, optimum):
    """Dynamic and static regret of inputs that are given, as an ordinary controller would barely move in some units."""

    class Script(dpfoa.Controller):
        takes_constraints = True

        def begin(self, w):
            return Playing(w, iter(inputs))

    class Playing:
        def __init__(self, w, rounds):
            self.w, self.rounds = w, rounds

        def explore(self, v, u):
            u[:] = next(self.rounds)[:, None]

        def observe(self, constraints):
            pass

        def update(self, t, v, cost, links, domain):
            pass

    return dpfoa.run(scenario, Script, optimum=optimum)


def check(set_kind, cost_kind, limited, seed, optimum):
    scenario, to_x, cost, worth, constraints = posed(set_kind, cost_kind, limited, seed)
    domain, rng, x = scenario.domain, np.random.default_rng(seed), cp.Variable(3)
    widths = np.where(domain.widths > 0, domain.widths, 1)
    inputs = [domain.centre + 0.7 * (domain.lmo(rng.normal(size=3) / widths) - domain.centre) for _ in range(T)]
    result = scored(scenario, inputs, optimum)

    def least(objective):
        problem = cp.Problem(cp.Minimize(objective), constraints(x))
        return problem.solve(cp.CLARABEL, tol_gap_abs=1e-9, tol_gap_rel=1e-9, tol_feas=1e-9)

    def paid(points):
        return sum(cost(cp.Constant(to_x(u)), 2 * t // T).value for t, u in enumerate(points))

    moving, fixed = (T / 2 * part for part in (least(cost(x, 0)) + least(cost(x, 1)), least(cost(x, 0) + cost(x, 1))))
    found = np.array([result.regret, result.static_regret, result.regret_if_idle]) / worth
    expected = [paid(inputs) - moving, paid(inputs) - fixed, paid([domain.centre] * T) - moving]
    assert_allclose(found, expected, rtol=1e-6, atol=1e-6 * np.abs(expected).max())
    assert not result.infeasible_inputs


@pytest.mark.parametrize("cost_kind", COSTS)
@pytest.mark.parametrize("set_kind", SETS)
def test_regret_has_no_units(set_kind, cost_kind):
    turn = SETS.index(set_kind) + COSTS.index(cost_kind)
    check(set_kind, cost_kind, turn % 3 == 0, 0, "certified" if cost_kind in COSTS[:3] and turn % 2 else "cvxpy")


def alone(domain, cost, plant=None):
    return dpfoa.run(dpfoa.Scenario(ALONE, domain, plant, cost, horizon=20), "anti-windup", record=1)


@pytest.mark.parametrize(
    "cost", [dpfoa.TrackingCost(target=[2e5, 0.09]), dpfoa.AbsoluteCost([2e5, 0.09])], ids=["smooth", "kinked"]
)
def test_an_input_with_a_tiny_share_of_the_cost_is_still_placed(cost):
    assert_allclose(alone(dpfoa.Box([0, 0], [1e6, 0.1]), cost).final_optimum, [2e5, 0.09], rtol=1e-9)


@pytest.mark.parametrize(
    "function",
    [lambda d: cp.sum_squares(d), lambda d: cp.norm(d), lambda d: cp.norm1(d), lambda d: cp.log_sum_exp(d)],
    ids=["squares", "norm", "norm1", "log_sum_exp"],
)
def test_a_convex_cost_whose_target_is_far_away(function):
    result = alone(dpfoa.Box([1e7, 2e7], [1e7 + 1, 2e7 + 1]), dpfoa.ConvexCost(lambda u, y: function(u - [0, 1e7])))
    assert_allclose(result.final_optimum, [1e7, 2e7], rtol=0, atol=1e-5)
    assert result.certificate.largest_gap < 1e-6


def test_a_price_that_all_shares_pay_alike_changes_nothing():
    slope = np.array([1.0, 0.25, 0.5])
    result = alone(dpfoa.Simplex(3, 5.0), dpfoa.LinearCost(1e7 + slope))
    assert_allclose(result.final_optimum, [0, 5, 0], atol=1e-8)
    assert result.regret == pytest.approx((result.trajectory.inputs @ slope).sum() - 20 * 1.25, rel=1e-6)


@pytest.mark.parametrize(
    "cost",
    [dpfoa.LinearCost([0.1] * 3), dpfoa.AbsoluteCost([7, 8, 9]), dpfoa.ConvexCost(lambda u, y: cp.sum(u) ** 2)],
    ids=["linear", "absolute", "convex"],
)
def test_a_cost_that_is_level_on_the_set_has_no_regret(cost):
    assert alone(dpfoa.Simplex(3), cost).regret == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("origin", "offset", "cost"),
    [
        (1e13, 0, dpfoa.TrackingCost(target=1e13 + 0.3)),
        (0, 1e13, dpfoa.TrackingCost(target=1e13 + 0.3)),
        (1e13, 0, dpfoa.ConvexCost(lambda u, y: cp.sum_squares(y - (1e13 + 0.3)))),
        (0, 1e11, dpfoa.ConvexCost(lambda u, y: cp.sum_squares(y - (1e11 + 0.3)))),
        (0, 0, dpfoa.ConvexCost(lambda u, y: cp.norm1(y - 1e20))),
    ],
)
def test_what_doubles_cannot_hold_is_refused(origin, offset, cost):
    with pytest.raises(dpfoa.InputError, match="double precision cannot hold"):
        alone(dpfoa.Box(origin, origin + 1), cost, dpfoa.LinearPlant.static([[1.0]], [offset]))
