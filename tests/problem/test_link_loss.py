"""Links that fail at random, as the closed loop applies them."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import dpfoa
from dpfoa.simulation.loop import ClosedLoop

LOLLIPOP = dpfoa.Network.from_graph(nx.lollipop_graph(4, 2))


def scenario(name, loss):
    """Each agent gets an output offset of its own, so that their optima differ."""
    plant = dpfoa.LinearPlant.static(np.eye(2), offset="normal")
    return replace(dpfoa.builtin_scenario(name), plants=plant, link_loss=loss)


def weights_by_round(loss, rounds=300, seeds=(0, 1)):
    """The matrix that each round mixed with, over the lanes of all seeds, read from the exchange itself."""
    problem = replace(scenario("quadratic", loss), network=LOLLIPOP, horizon=rounds)
    loop = ClosedLoop(problem, dpfoa.Method("dpfoa"), seeds)
    terms = next(problem.cost.blocks(problem, range(6)))
    matrices = np.empty((rounds, 6 * len(seeds), 6 * len(seeds)))
    for t, matrix in enumerate(matrices, start=1):
        list(loop.run_block(terms, range(1, t + 1)))
        loop.controller.links.mix(np.eye(len(matrix)), matrix)
    return matrices


@pytest.mark.parametrize("loss", [0.2, 0.7])
def test_weights_stay_doubly_stochastic_and_links_fail_independently_at_the_rate(loss):
    matrices, whole = weights_by_round(loss), np.kron(np.eye(2), LOLLIPOP.weights.toarray())
    np.testing.assert_allclose(matrices.sum(axis=1), 1)
    np.testing.assert_array_equal(matrices, matrices.swapaxes(1, 2))
    between = ~np.eye(12, dtype=bool)
    assert np.all((matrices == 0) | (matrices == whole), where=between)
    down = matrices[:, np.triu(whole, 1) > 0] == 0
    assert down.mean() == pytest.approx(loss, abs=4 * np.sqrt(loss * (1 - loss) / down.size))
    assert np.abs(np.triu(np.corrcoef(down.T), 1)).max() < 4 / np.sqrt(len(down))


def test_with_every_link_down_an_agent_runs_as_if_alone():
    together = dpfoa.run(scenario("quadratic", 1.0), horizon=200)
    alone = dpfoa.run(replace(scenario("quadratic", 0.0), network=dpfoa.Network([[1.0]])), horizon=200)
    np.testing.assert_allclose(together.final_iterates[0, 0], alone.final_iterates[0, 0], atol=1e-12)


def test_a_seed_loses_the_same_links_whatever_runs_beside_it():
    lossy = scenario("quadratic", 0.5)
    beside, single = (dpfoa.run(lossy, horizon=200, seeds=seeds).regret_curves for seeds in ([4, 7], [7]))
    np.testing.assert_array_equal(beside[:, 1], single[:, 0])
    assert not np.array_equal(single, dpfoa.run(replace(lossy, link_loss=0), horizon=200, seeds=[7]).regret_curves)


def test_agents_still_agree_with_half_the_links_down_and_not_with_all():
    half, none = (dpfoa.run(scenario("quadratic", loss), "anti-windup", horizon=5000) for loss in (0.5, 1.0))
    assert np.abs(half.final_iterates - half.final_optimum).max() < 0.3
    assert np.abs(none.final_iterates - none.final_optimum).max() > 1
