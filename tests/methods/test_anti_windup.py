"""What the anti-windup variant promises: the paper's algorithm at kappa = 0, feasibility, and no units."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from dpfoa.methods.anti_windup import controller as anti_windup

NETWORK = dpfoa.Network.from_graph(nx.lollipop_graph(3, 2))
DOMAINS = {
    "l1": dpfoa.L1Ball(3, 2.0),
    "l2": dpfoa.L2Ball(3, 0.01),
    "box": dpfoa.Box([5, -2, 100], [6, 30, 100.5]),
    "simplex": dpfoa.Simplex(3),
    "polytope": dpfoa.Polytope([[-1, 0], [0, -1], [1, 3]], [0, 0, 3]),
    "nuclear": dpfoa.NuclearBall((2, 2), 1.0),
}


def drive(controller, cost, rounds):
    inputs = []
    for t in range(rounds):
        inputs.append(controller.ask())
        controller.tell(cost(t, inputs[-1]))
    return np.array(inputs)


def test_without_back_calculation_it_is_the_papers_algorithm():
    scenario = replace(dpfoa.builtin_scenario("paper"), network=NETWORK, horizon=500)
    steps = dpfoa.theorem_steps(500)._asdict()
    methods = {"paper": "dpfoa"} | {kappa: dpfoa.Method("anti-windup", kappa=kappa, **steps) for kappa in (0, 0.01)}
    inputs = {label: result.trajectory.inputs for label, result in dpfoa.compare(scenario, methods, record=1).items()}
    assert_allclose(inputs[0], inputs["paper"], atol=1e-12)
    assert np.abs(inputs[0.01] - inputs["paper"]).max() > 0.01


@pytest.mark.parametrize("options", [{}, {"preset": "proved"}], ids=["default", "proved"])
@pytest.mark.parametrize("name", DOMAINS)
def test_every_input_is_feasible_while_the_cost_pushes_outward(name, options):
    domain = DOMAINS[name]
    slopes = np.random.default_rng(0).standard_normal((3, domain.dim)) * [[1], [1e9], [1e-9]]
    controller = dpfoa.AntiWindupDPFOA(domain, NETWORK, 150, **options)
    inputs = drive(controller, lambda t, u: u @ slopes[t // 50], 150).reshape(-1, domain.dim)
    assert all(domain.contains(point) for point in inputs)
    assert np.ptp(inputs, axis=0).max() > domain.inradius / 2


def in_units(cost_unit=1.0, constant=0.0, input_unit=1.0, rounds=1500):
    """The inputs of 8 seeds that chase a jumping target, and their mean cost, both in the original units."""
    targets = np.repeat([[0.5, -0.3], [-2.0, 1.0]], rounds // 2, axis=0)
    controller = dpfoa.AntiWindupDPFOA(dpfoa.L1Ball(2, 2 * input_unit), NETWORK, seed=range(8))

    def cost(t, u):
        return cost_unit * ((u / input_unit - targets[t]) ** 2).sum(axis=1) + constant

    inputs = drive(controller, cost, rounds) / input_unit
    return inputs, ((inputs - targets[:, None]) ** 2).sum(axis=2).mean()


@pytest.mark.parametrize("units", [{"cost_unit": 2.0**20}, {"cost_unit": 2.0**-20}, {"input_unit": 2.0**10}], ids=str)
def test_units_that_round_nothing_change_no_bit(units):
    assert_array_equal(in_units(**units, rounds=400)[0], in_units(rounds=400)[0])


@pytest.mark.parametrize(
    "units", [{"cost_unit": 1e6}, {"cost_unit": 1e-6}, {"constant": 1e3}, {"input_unit": 1e3}], ids=str
)
def test_other_units_change_only_the_rounding(units):
    (inputs, cost), (usual_inputs, usual_cost) = in_units(**units), in_units()
    assert_allclose(inputs[:30], usual_inputs[:30], atol=1e-6)
    assert cost == pytest.approx(usual_cost, rel=0.02)


@pytest.mark.parametrize("value", [0.0, 7.0])
def test_equal_costs_leave_it_at_rest_and_ready(value):
    controller = dpfoa.AntiWindupDPFOA(dpfoa.Box(-1, 1), NETWORK)
    assert np.isfinite(drive(controller, lambda t, u: np.full(5, value), 500)).all()
    assert_allclose(controller.w, 0, atol=1e-12)
    inputs = drive(controller, lambda t, u: value + (u[:, 0] - 0.6) ** 2, 2000)
    assert inputs[1000:].mean() == pytest.approx(0.6, abs=0.02)


def test_a_given_delta_is_the_distance_in_the_users_units():
    controller = dpfoa.AntiWindupDPFOA(dpfoa.Box([0, 0], [500, 500]), NETWORK, delta=3.0)
    for _ in range(50):
        inputs = controller.ask()
        assert_allclose(np.linalg.norm(inputs - controller.w, axis=1), 3.0)
        controller.tell(inputs.sum(axis=1))


def test_it_does_not_go_deaf_with_age(monkeypatch):
    def rounds_to_turn(age):
        controller = dpfoa.AntiWindupDPFOA(dpfoa.Box(-1, 1), NETWORK)
        drive(controller, lambda t, u: u[:, 0], 1000)
        controller.advance(age)
        return np.argmax(drive(controller, lambda t, u: -u[:, 0], 1000).mean(axis=(1, 2)) > 0.5)

    monkeypatch.setattr(anti_windup, "MEMORY", 1000)
    assert 0 < rounds_to_turn(10**15) == rounds_to_turn(0)


def test_agents_with_costs_of_different_sizes_approach_the_optimum_of_the_sum():
    """Gossip lags, so a loud agent's scale is too large at first and its votes weigh too little."""
    sizes, targets = np.array([9.0, 1, 1, 1, 1]), np.array([0.8, -0.5, -0.5, -0.5, -0.5])
    controller = dpfoa.AntiWindupDPFOA(dpfoa.Box(-1, 1), NETWORK)
    inputs = drive(controller, lambda t, u: sizes * (u[:, 0] - targets) ** 2, 40_000)
    early, late = (np.average(targets, weights=sizes) - part.mean() for part in (inputs[2000:4000], inputs[20_000:]))
    assert 0 < late < early / 2 < 0.1


@pytest.mark.parametrize("name", ["switch-l1", "circle-inside", "circle-outside"])
def test_it_follows_what_the_papers_algorithm_cannot(name):
    results = dpfoa.compare(dpfoa.builtin_scenario(name), {"old": "dpfoa", "new": "anti-windup"}, horizon=10**5)
    assert results["old"].regret > 20 * results["new"].regret > 0
    assert results["new"].infeasible_inputs == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"preset": "proved"}, "needs a horizon"),
        ({"preset": "best"}, "preset"),
        ({"path_length": 1}, "belongs to preset='proved'"),
        ({"rho": 0.5}, "give eta too"),
        ({"eta": 0.1}, "give delta and kappa too"),
        ({"kappa": 1.5}, "kappa"),
        ({"delta": 1.5}, "delta"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        dpfoa.AntiWindupDPFOA(dpfoa.Box(-1, 1), NETWORK, **options)
