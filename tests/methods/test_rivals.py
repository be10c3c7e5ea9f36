"""Each rival against its update written out in NumPy, and what all algorithms share."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from methods.transcription import stream
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from dpfoa.methods import ALGORITHMS

NETWORK = dpfoa.Network.from_graph(nx.lollipop_graph(3, 1))
A, BOX, START = NETWORK.weights.toarray(), dpfoa.Box([-1, -1], [1, 1]), [0.3, -0.1]
TARGETS = np.array([[0.5, 0.2], [2.0, -0.4], [1.1, 0.3], [0.9, -0.8]])
ROUNDS, ETA, DELTA = 40, 0.05, 0.2
NORMALS = np.stack([stream(0, 0, agent).standard_normal((ROUNDS, 2)) for agent in range(4)], axis=1)
SPHERE = NORMALS / np.linalg.norm(NORMALS, axis=2, keepdims=True)


def cost(u):
    return ((u - TARGETS) ** 2).sum(axis=1, keepdims=True)


def last_iterate(kind, **steps):
    controller = kind(BOX, NETWORK, ROUNDS, start=START, eta=ETA, **steps)
    for _ in range(ROUNDS):
        u = controller.ask()
        controller.tell(cost(u)[:, 0], 2 * (u - TARGETS) if controller.needs_gradients else None)
    return controller.w


@pytest.mark.parametrize("washout", [0, 0.2])
def test_desa(washout):
    w, baseline = np.tile(START, (4, 1)), 0
    for t, s in enumerate(np.sin(NORMALS), start=1):
        measured = cost(w + DELTA / np.sqrt(2) * s)
        if washout and t == 1:
            baseline = measured
        w = np.clip(A @ w - ETA * (measured - baseline) * s, DELTA - 1, 1 - DELTA)
        if washout:
            baseline = baseline + max(washout, 1 / t) * (measured - baseline)
    assert_allclose(last_iterate(dpfoa.DESA, delta=DELTA, washout=washout), w)


def test_residual_descent():
    w, last = np.tile(START, (4, 1)), None
    for v in SPHERE:
        measured = cost(w + DELTA * v)
        g = 0 if last is None else 2 / DELTA * (measured - last) * v
        w, last = np.clip(A @ w - ETA * g, DELTA - 1, 1 - DELTA), measured
    assert_allclose(last_iterate(dpfoa.ResidualDescent, delta=DELTA), w)


def test_block_bandit_conditional_gradient():
    w, z = np.tile(START, (4, 1)), np.zeros((4, 2))
    for block in SPHERE.reshape(-1, 5, 4, 2):
        z = A @ z + sum(2 / DELTA * cost(w + DELTA * v) * v for v in block)
        for _ in block:
            gradient = ETA * z + 2 * (w - START)
            edge = -(1 - DELTA) * np.sign(gradient) - w
            step = -(gradient * edge).sum(axis=1) / np.maximum(2 * (edge**2).sum(axis=1), 1e-300)
            w = w + np.clip(step, 0, 1)[:, None] * edge
    assert_allclose(last_iterate(dpfoa.DBBCG, delta=DELTA, block=5), w, atol=1e-9)


def test_online_conditional_gradient():
    w, d = np.tile(START, (4, 1)), np.zeros((4, 2))
    for t in range(1, ROUNDS + 1):
        w, d = w + (-np.sign(ETA * d + 2 * w) - w) / np.sqrt(t), A @ d + 2 * (w - TARGETS)
    assert_allclose(last_iterate(dpfoa.DOCG), w)


def test_restarts_are_the_papers_algorithm_until_the_period_ends():
    steps = {"rho": 0.5, "delta": DELTA}
    paper = last_iterate(dpfoa.DPFOA, **steps)
    assert_array_equal(last_iterate(dpfoa.RestartedDPFOA, period=ROUNDS, **steps), paper)
    assert np.abs(last_iterate(dpfoa.RestartedDPFOA, period=ROUNDS - 2, **steps) - paper).max() > 0.1


@pytest.mark.parametrize("name", sorted(set(ALGORITHMS) - {"d-ocg"}))
def test_ask_and_tell_is_the_compiled_loop_and_its_work_is_counted(name, monkeypatch):
    scenario = replace(dpfoa.builtin_scenario("quadratic"), network=NETWORK, horizon=100)
    controller, simulator = dpfoa.Method(name).build(scenario, [0]), dpfoa.Simulator(scenario)
    counted, inputs = {"lmo": 0, "project": 0, "mix": 0}, []

    def count(part, method):
        real = getattr(type(part), method)

        def counting(self, values, out):
            counted[method] += len(values) if method == "mix" else 1
            real(self, values, out)

        monkeypatch.setattr(type(part), method, counting)

    result = dpfoa.run(scenario, name, record=1, optimum="certified")
    for part, method in ((controller.oracle, "lmo"), (controller.oracle, "project"), (controller.links, "mix")):
        count(part, method)
    for _ in range(100):
        inputs.append(controller.ask())
        controller.tell(simulator.measure(inputs[-1]))
    assert_array_equal(inputs, result.trajectory.inputs[:, 0])
    assert list(counted.values()) == [result.oracle_calls, result.projections, result.numbers_sent]
    assert result.infeasible_inputs == 0


@pytest.mark.parametrize("name", ["desa", "residual", "d-bbcg", "dpfoa-restarts", "d-ocg"])
def test_no_rival_depends_on_the_origin(name):
    def inputs(origin):
        domain, cost = dpfoa.Box(origin - 1, origin + 1), dpfoa.TrackingCost(0, 1, origin + np.array([0.3, -0.2]))
        scenario = dpfoa.Scenario(NETWORK, domain, None, cost, horizon=60)
        return dpfoa.run(scenario, name, record=1, optimum="certified").trajectory.inputs - origin

    # In the first round every corner ties, and the rounding of the origin may break the tie: this one is exact.
    assert_allclose(inputs(np.array([32.0, -64.0])), inputs(np.zeros(2)), atol=1e-6)


@pytest.mark.parametrize(
    ("name", "step", "cause"),
    [
        ("desa", {"washout": 1.5}, "at most 1"),
        ("d-bbcg", {"block": 2.5}, "whole"),
        ("residual", {"eta": 0}, "positive"),
    ],
)
def test_a_step_outside_its_declared_range_is_refused(name, step, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        dpfoa.Method(name).controller(BOX, NETWORK, **step)


def test_the_block_method_exchanges_once_a_block():
    assert dpfoa.DBBCG(BOX, NETWORK, block=7).exchanges(30) == 4


def test_a_misspelt_step_is_refused():
    with pytest.raises(ValueError, match="washout"):
        dpfoa.DESA(BOX, NETWORK, washuot=0.1)
