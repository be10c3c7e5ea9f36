"""Agents who own their inputs: the relay keeps to the links, and the team finds the joint optimum."""

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from dpfoa.methods.own_inputs.product import Product
from dpfoa.methods.own_inputs.relay import Relay

GRAPHS = {
    "one": (nx.path_graph(1), 0),
    "pair": (nx.path_graph(2), 1),
    "path": (nx.path_graph(7), 5),
    "ring": (nx.cycle_graph(8), 7),
    "grid": (nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 5)), 5),
    "complete": (nx.complete_graph(5), 1),
}
PATH = dpfoa.Network.from_graph(nx.path_graph(4))
SETS = [dpfoa.Box(-1, 1), dpfoa.L2Ball(2, 1.0), dpfoa.Simplex(2), dpfoa.Box(0, 2)]
BEST = np.array([0.3, -0.2, 0.4, 0.7, 0.3, 1.2])
METHODS = {
    "model-descent": {"method": "model-descent"},
    "self-scaling": {"method": "anti-windup"},
    "guaranteed": {"method": "anti-windup", "preset": "guaranteed", "horizon": 4000},
}


def play(team, rounds):
    """Each agent's cost depends only on the next agent's input, so none can do without the others' readings."""
    inputs = []
    for _ in range(rounds):
        inputs.append(np.concatenate(team.ask()))
        errors = np.add.reduceat((inputs[-1] - BEST) ** 2, [0, 1, 3, 5])
        team.tell(np.roll(errors, 1), missing=[False, team.round % 17 == 0, False, False])
    return np.array(inputs)


@pytest.mark.parametrize("name", GRAPHS)
def test_all_agents_get_the_same_exact_sum_after_the_delay(name):
    graph, delay = GRAPHS[name]
    relay, readings = Relay(dpfoa.Network.from_graph(graph)), np.random.default_rng(0).normal(size=(30, len(graph)))
    totals = np.array([relay.pass_on(t, row) for t, row in enumerate(readings, 1)])
    assert relay.delay == delay and relay.messages == 30 * 2 * (len(graph) - 1)
    assert_allclose(totals[delay:, 0], readings.sum(axis=1)[: 30 - delay], atol=1e-12)
    assert (totals[delay:] == totals[delay:, :1]).all()


@pytest.mark.parametrize("name", GRAPHS)
def test_a_reading_travels_at_most_one_link_a_round(name):
    graph = GRAPHS[name][0]
    for source in graph:
        relay, hops = Relay(dpfoa.Network.from_graph(graph)), nx.shortest_path_length(graph, source)
        for t in range(1, relay.delay + 2):
            totals = relay.pass_on(t, np.where(np.arange(len(graph)) == source, np.nan, 0))
            reached = np.isnan(np.vstack([*relay.held, totals])).any(axis=0)
            assert all(hops[agent] <= t for agent in np.flatnonzero(reached))
        assert reached.all()


@pytest.mark.parametrize("name", METHODS)
def test_the_team_finds_the_joint_optimum_within_each_agents_set(name):
    team = dpfoa.OwnInputs(SETS, PATH, **METHODS[name])
    inputs = play(team, 500 if name == "model-descent" else 4000)
    assert np.abs(np.concatenate(team.best) - BEST).max() < (0.01 if name == "model-descent" else 0.2)
    assert Product(SETS).oracle(500).count_outside(inputs[:500].T.copy(), 1e-9) == 0
    assert team.messages == 6 * len(inputs)


@pytest.mark.parametrize("name", METHODS)
def test_separate_copies_agree_with_one_and_both_survive_a_restart(name, tmp_path):
    options = {"start": [0.5, [0, 0.1], [0.5, 0.5], [1]], "seed": 3, "delay": 1, **METHODS[name]}
    one, separate = (dpfoa.OwnInputs(SETS, PATH, separate=each, **options) for each in (False, True))
    expected, found = play(one, 80), play(separate, 35)
    separate.ask()
    separate.save(tmp_path / "team.npz")
    resumed = dpfoa.OwnInputs(SETS, PATH, separate=True, **options)
    resumed.restore(tmp_path / "team.npz")
    assert_array_equal([*found, *play(resumed, 45)], expected)
    assert len(resumed.controllers) == 4 and resumed.messages == one.messages and np.ptp(expected, axis=0).min() > 0.01
    assert all(np.array_equal(each.ask(), one.controllers[0].ask()) for each in resumed.controllers)


def test_another_tree_cannot_restore(tmp_path):
    dpfoa.OwnInputs(SETS, PATH, "anti-windup").save(tmp_path / "team.npz")
    other = dpfoa.OwnInputs(SETS, dpfoa.Network.from_graph(nx.path_graph([1, 0, 2, 3])), "anti-windup")
    with pytest.raises(dpfoa.InputError, match="another tree of the relay"):
        other.restore(tmp_path / "team.npz")


def test_the_product_works_set_by_set():
    product, point = Product(SETS), np.array([2.0, 0.0, -3.0, 1.0, 0.0, 1.0])
    assert_allclose(product.project(point), [1, 0, -1, 1, 0, 1])
    assert_allclose(product.shrink(0.25).lmo(point)[[0, 1, 2, 5]], [-0.75, 0, 0.75, 0.25])
    assert product.contains(BEST) and not product.contains(point)
    assert (product.free_dim, product.diameter) == (5, pytest.approx(14**0.5))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"domains": SETS[:3]}, "an entry for each of the 4 agents"),
        ({"domains": SETS[0]}, "an entry for each of the 4 agents"),
        ({"domains": [1, 2, 3, 4]}, "sets such as"),
        ({"network": nx.path_graph(4)}, "dpfoa.Network"),
        ({"method": "dpfoa"}, "unknown method"),
        ({"seed": [0, 1]}, "seed must be a whole number"),
        ({"start": [0, [0, 0], [1, 1], 0]}, r"start\[2\] = .* is outside"),
        ({"start": [0, 0, [1, 0], 0]}, r"start\[1\] must have shape \(2,\)"),
        ({"context": dpfoa.Box(0, 1)}, "no context"),
        ({"max_mov": 1}, "did you mean 'max_move'"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        dpfoa.OwnInputs(**{"domains": SETS, "network": PATH} | arguments)


@pytest.mark.parametrize(
    ("told", "cause"),
    [
        ({"costs": [0, 0, np.nan, 0]}, "agent 2 in round 11 is NaN"),
        ({"costs": [0, 0]}, r"shape \(4,\)"),
        ({"costs": [0, 0, 0, 0], "applied": BEST}, "cannot learn from other inputs"),
    ],
)
def test_a_refusal_leaves_the_round_open(told, cause):
    upset, calm = (dpfoa.OwnInputs(SETS, PATH, "anti-windup") for _ in range(2))
    play(upset, 10)
    with pytest.raises(dpfoa.InputError, match="before ask"):
        upset.tell([0, 0, 0, 0])
    upset.ask()
    with pytest.raises(ValueError, match=cause):
        upset.tell(**told)
    assert_array_equal(play(upset, 10), play(calm, 20)[10:])
