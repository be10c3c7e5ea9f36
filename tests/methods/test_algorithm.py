"""ask/tell, the compiled loop and the literal transcription are one algorithm."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from methods.transcription import algorithm_1, box_oracle, l1_oracle, l2_oracle, literal_plant, stream
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from dpfoa import streams
from dpfoa.problem import scenario
from dpfoa.simulation import loop

T, DELTA, START = 150, 0.3, [0.2, -0.1, 0.3]
SETS = {
    "l1": (dpfoa.L1Ball(3, 2.0), l1_oracle(2 - DELTA * np.sqrt(3))),
    "l2": (dpfoa.L2Ball(3, 2.0), l2_oracle(2 - DELTA)),
    "box": (dpfoa.Box([-1, -2, -1], [1, 1, 3]), box_oracle([-0.7, -1.7, -0.7], [0.7, 0.7, 2.7])),
}


def matrices(states, seed):
    rng = np.random.default_rng(seed)
    shapes = (states, states), (states, 3), (2, states), (2, 3), (states,), (2,)
    return [0.15 * (1 + 2 * (k > 0)) * rng.standard_normal(shape) for k, shape in enumerate(shapes)]


def by_hand(problem, controller, seed):
    simulator, inputs, iterates = dpfoa.Simulator(problem, seed=seed), [], []
    for _ in range(problem.horizon):
        inputs.append(controller.ask())
        iterates.append(controller.w)
        controller.tell(simulator.measure(inputs[-1]))
    return np.array(inputs), np.array(iterates)


@pytest.mark.parametrize(
    ("graph", "kind", "timing", "hold"),
    [
        (nx.cycle_graph(5), "l1", "after", 1),
        (nx.star_graph(4), "l1", "before", 1),
        (nx.lollipop_graph(3, 3), "l2", "after", 3),
        (nx.path_graph(4), "box", "steady", 1),
        (nx.path_graph(2), "l2", "before", 2),
    ],
)
def test_three_paths_give_one_trajectory(graph, kind, timing, hold):
    (domain, oracle), network = SETS[kind], dpfoa.Network.from_graph(graph)
    kinds = [matrices(2, seed=1), matrices(3, seed=2)]
    cost = dpfoa.TrackingCost("uniform", "uniform", "paper")
    plants = [dpfoa.LinearPlant(*each) for each in kinds]
    problem = dpfoa.Scenario(network, domain, plants, cost, dpfoa.Measurement(timing, hold), T, instance=5)

    agents = range(network.size)
    respond = [literal_plant(*kinds[i % 2], timing, hold) for i in agents]
    a, b = ([stream(5, purpose, i).random(T) for i in agents] for purpose in (4, 5))
    c = [sum(np.sin(k / 100) / (10 * k) for k in range(1, t)) for t in range(T + 1)]

    def measure(i, t, u):
        return a[i][t - 1] * u @ u + b[i][t - 1] * np.sum((respond[i](u) - c[t]) ** 2)

    literal = algorithm_1(network.weights.toarray(), oracle, measure, START, T, T**-0.4, T**-0.75, DELTA, seed=7)
    asked = by_hand(problem, dpfoa.DPFOA(domain, network, T, seed=7, start=START, delta=DELTA), seed=7)
    compiled = dpfoa.run(problem, dpfoa.Method("dpfoa", start=START, delta=DELTA), seed=7, record=1).trajectory
    assert_array_equal(asked, [compiled.inputs[:, 0], compiled.iterates[:, 0]])
    # On the round ball, short directions amplify rounding; polytopes round it away.
    rounds = 25 if kind == "l2" else T
    assert_allclose(np.array(asked)[:, :rounds], np.array(literal)[:, :rounds], atol=1e-8)


@pytest.fixture
def busy():
    """The paper's scenario with every random stream in use."""
    noisy = dpfoa.Measurement(output_noise=0.1, cost_noise=0.1)
    return replace(dpfoa.builtin_scenario("paper"), measurement=noisy, link_loss=0.2, horizon=600)


def test_a_seed_gives_the_same_numbers_alone_or_beside_others(busy):
    together, alone, again = (dpfoa.run(busy, seeds=seeds) for seeds in (range(9), [4], [4]))
    for name in ("regret_curves", "static_regret_curves", "variation_curves", "cost_curves"):
        assert_array_equal(getattr(alone, name), getattr(again, name))
        assert_array_equal(getattr(alone, name)[:, 0], getattr(together, name)[:, 4])
    assert len(set(together.regret_curves[-1, :, 0])) == 9


def test_block_sizes_do_not_change_the_run(busy, monkeypatch):
    usual = dpfoa.run(busy, record=1)
    monkeypatch.setattr(scenario, "_BLOCK_ROUNDS", 171)
    monkeypatch.setattr(loop, "_CHUNK_NUMBERS", 30 * 23)
    monkeypatch.setattr(streams, "_BUFFER_ROUNDS", 37)
    cut = dpfoa.run(busy, record=1)
    assert_array_equal(cut.trajectory.inputs, usual.trajectory.inputs)
    assert_allclose(cut.static_regret_curves, usual.static_regret_curves, rtol=1e-8)


def test_the_order_of_algorithms_does_not_matter(busy):
    one, other = (
        dpfoa.compare(busy, {name: name for name in order}) for order in (["dpfoa", "desa"], ["desa", "dpfoa"])
    )
    assert one["dpfoa"].regret == other["dpfoa"].regret == dpfoa.run(busy).regret != one["desa"].regret


def test_noise_reaches_ask_and_tell_as_it_does_the_loop(busy):
    problem = replace(busy, link_loss=0, horizon=50)
    inputs, _ = by_hand(problem, dpfoa.DPFOA(problem.domain, problem.network, 50, seed=3), seed=3)
    assert_array_equal(inputs, dpfoa.run(problem, seed=3, record=1).trajectory.inputs[:, 0])


@pytest.mark.parametrize("kind", SETS)
def test_only_the_shrunk_set_keeps_inputs_feasible(kind):
    domain = SETS[kind][0]
    problem = dpfoa.Scenario(dpfoa.Network.from_graph(nx.path_graph(3)), domain, None, dpfoa.LinearCost([1, 2, -3]))
    for shrink in (True, False):
        result = dpfoa.run(problem, dpfoa.Method("dpfoa", shrink=shrink), horizon=300, record=1)
        outside = sum(not domain.contains(u) for u in result.trajectory.inputs.reshape(-1, 3))
        assert result.infeasible_inputs == outside
        assert (outside == 0) == shrink


def test_default_steps_are_the_theorems():
    controller = dpfoa.DPFOA(dpfoa.L1Ball(3, 2.0), dpfoa.Network([[1.0]]), horizon=10**10)
    assert_allclose(controller.steps, [1e-4, 10**-7.5, 0.1])


class Unbounded(dpfoa.DPFOA):
    def __init__(self, domain, network, horizon, seed):
        super().__init__(domain, network, None, seed)


def test_doubling_restarts_with_the_steps_of_each_epoch():
    problem = replace(dpfoa.builtin_scenario("quadratic"), horizon=2**11 - 1)
    controller = dpfoa.DPFOA(problem.domain, problem.network)
    inputs, iterates = by_hand(problem, controller, seed=0)
    assert controller.steps == dpfoa.theorem_steps(2**11)
    assert not controller.state.d.any()
    assert_allclose(iterates[-200:].mean(axis=(0, 1)), [0.5, -0.3], atol=0.05)
    result = dpfoa.run(problem, Unbounded, record=1)
    assert_array_equal(result.trajectory.inputs[:, 0], inputs)
    assert result.infeasible_inputs == 0
