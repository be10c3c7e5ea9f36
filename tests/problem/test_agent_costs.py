"""Costs that differ from agent to agent, and waves, against their formulas written out in numpy."""

import numpy as np
import pytest

import dpfoa
from dpfoa.files.scenario.load import read_scenario
from dpfoa.problem.costs.agents import AgentCosts

FILE = """
horizon = 400
network = { graph = "path", agents = 5 }
domain = { kind = "box", lower = -1, upper = 1, dim = 2 }
measurement = { timing = "steady" }

[[cost]]
kind = "linear"
slope = { kind = "wave", amplitude = [1, 0], frequency = 2, power = 0.5, centre = [0, 0.25] }
output_slope = [0.5, 0]

[[cost]]
kind = "tracking"
input_weight = 0.5
output_weight = 2
target = [0.5, -0.25]
weight = "T**-0.5 * 4"

[[cost]]
kind = "absolute"
point = [0.25, 0.5]
weight = 0.3
"""
ROUNDS = np.arange(1, 401)[:, None]


def load(folder, text=FILE):
    (folder / "own.toml").write_text(text)
    return dpfoa.load_scenario(folder / "own.toml")


def by_input(u):
    """Each agent's cost, apart for each input: u is (rounds, points, 2), and the answer has an axis before these."""
    slope = np.array([1, 0]) * np.cos(ROUNDS / 10)[..., None] + [0.5, 0.25]
    kinds = slope * u, 0.2 * (0.5 * u**2 + 2 * (u - [0.5, -0.25]) ** 2), 0.3 * np.abs(u - [0.25, 0.5])
    return np.array([kinds[agent % 3] for agent in range(5)])


def test_costs_regret_and_variation_are_those_of_each_agents_own_formula(tmp_path):
    result = dpfoa.compare(load(tmp_path), {"": "dpfoa"}, record=1)[""]
    u, w = result.trajectory.inputs[:, 0], result.trajectory.iterates[:, 0]
    costs = by_input(u).sum(axis=-1)
    assert result.trajectory.costs[:, 0] == pytest.approx(np.einsum("iti->ti", costs))

    grid = by_input(np.tile(np.linspace(-1, 1, 801)[:, None], (400, 1, 2))).sum(axis=0)
    paid = costs.sum(axis=(0, 1))
    assert result.regret_curves[-1, 0] == pytest.approx(paid - grid.min(axis=1).sum(), abs=1e-3)
    assert result.static_regret_curves[-1, 0] == pytest.approx(paid - grid.sum(axis=0).min(axis=0).sum(), abs=1e-3)

    slopes = np.einsum("itij->tij", by_input(w + 1e-4) - by_input(w - 1e-4)) / 2e-4
    smooth = [0, 1, 3, 4]
    variation = (np.diff(slopes, axis=0) ** 2).sum(axis=(0, 2))
    assert result.variation_curves[-1, 0, smooth] == pytest.approx(variation[smooth])


def test_a_list_of_one_cost_runs_as_that_cost():
    paper = dpfoa.builtin_scenario("paper").over(200)
    listed = dpfoa.Scenario(paper.network, paper.domain, paper.plants, [paper.cost], horizon=200)
    runs = [dpfoa.compare(scenario, {"": "dpfoa"}, optimum="certified")[""] for scenario in (paper, listed)]
    assert runs[0].regret_curves == pytest.approx(runs[1].regret_curves)
    assert dpfoa.causal_floor(listed)[-1] == pytest.approx(dpfoa.causal_floor(paper)[-1]) != 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("weight = 0.3", "weight = -1", "weight must be positive"),
        ("T**-0.5 * 4", "T^2", r"a power is written \*\*"),
        ("T**-0.5 * 4", "100 - T", "100 - T at T = 400 must be positive"),
        ("agents = 5", "agents = 2", "3 costs for 2 agents"),
        ("point =", "pont =", r"cost\[3\].*did you mean 'point'"),
        ("power = 0.5", "power = 2", "table 1.*power must be at most 1"),
    ],
)
def test_a_fault_in_a_table_is_named(tmp_path, old, new, message):
    with pytest.raises(dpfoa.InputError, match=message):
        load(tmp_path, FILE.replace(old, new))


def test_the_costs_are_dealt_again_to_another_number_of_agents(tmp_path):
    load(tmp_path)
    scenario, _ = read_scenario(tmp_path / "own.toml", agents=7)
    costs = dpfoa.Simulator(scenario).measure(np.ones((7, 2)))
    assert costs == pytest.approx(by_input(np.ones((400, 1, 2)))[[0, 1, 2, 0, 1, 2, 0], 0, 0].sum(axis=-1))


def test_kinks_at_two_points_are_refused():
    with pytest.raises(dpfoa.InputError, match="share their point"):
        AgentCosts([dpfoa.AbsoluteCost([0]), dpfoa.AbsoluteCost([1])])


def test_the_wave_keeps_its_variation_small_and_a_quarter_of_the_horizon_as_regret():
    result = dpfoa.compare(dpfoa.builtin_scenario("wave"), {"": "dpfoa"}, horizon=2500, optimum="certified")[""]
    assert result.gradient_variation == pytest.approx((np.diff(np.cos(0.4 * np.arange(1, 2501))) ** 2).sum())
    assert result.gradient_variation <= 400
    assert result.regret >= 10 * 2500 / 4
