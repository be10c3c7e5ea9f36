"""Faults at any age, limits that cannot be met, and a short form of the soak."""

import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import dpfoa
from benchmarks.plants.soak import Setting, soak

ALONE = dpfoa.Network([[1.0]])
RING = dpfoa.Network.from_graph(nx.cycle_graph(4))
SQUARE = dpfoa.Box([0, 0], [1, 1])
GOAL = np.array([0.7, 0.3])


def bowl(u, goal=GOAL):
    return 1 + ((u - goal) ** 2).sum(axis=-1)


@pytest.mark.parametrize(
    "setting", [Setting(6, limit=True, delay=2), Setting(3, agents=3, context=True)], ids=["alone", "ring"]
)
def test_a_short_soak(setting):
    excess, off_limit, lost = soak(setting, rounds=4000)
    assert excess[-1].mean() < 1.5 * excess[1].mean() and off_limit.max() < 0.03 and lost.max() < 0.25


@pytest.mark.parametrize("faulty", [[1], [2], [3], [1, 2, 3, 4], range(4, 54), [*range(100, 160), *range(200, 360)]])
def test_overload_codes_at_any_age_leave_no_trace(faulty):
    controller = dpfoa.ModelDescent(SQUARE, RING)
    for t in range(1, 500):
        costs = bowl(controller.ask(), GOAL if t < 400 else 1 - GOAL)
        costs[0] = 1e37 if t in faulty else costs[0]
        controller.tell(costs)
    assert np.abs(controller.best - (1 - GOAL)).max() < 0.02


def test_a_network_gets_over_garbage_that_lasted_long_enough_to_be_believed():
    controller, random = dpfoa.ModelDescent(SQUARE, RING), np.random.default_rng(0)
    for t in range(600):
        costs = bowl(controller.ask(), GOAL if t < 250 else 1 - GOAL)
        costs[0] = random.normal(1e37, 1e35) if 100 <= t < 250 else costs[0]
        controller.tell(costs)
    assert np.abs(controller.best - (1 - GOAL)).max() < 0.02


def test_it_does_not_wander_while_an_early_fault_lasts():
    controller, inputs = dpfoa.ModelDescent(SQUARE, ALONE, seed=range(5), start=[0.2, 0.2]), []
    for t in range(50):
        inputs.append(controller.ask())
        controller.tell(bowl(inputs[-1]) if t < 3 else np.full(5, 1e37))
    assert np.ptp(inputs[3:], axis=0).max() < 0.2


def test_an_overload_in_the_context_is_survived():
    controller, random = dpfoa.ModelDescent(SQUARE, RING, context=dpfoa.Box(0, 1)), np.random.default_rng(0)
    for t in range(400):
        load = random.uniform(0.5, 0.6, (4, 1))
        u = controller.ask(load + 1e37 * (t == 50))
        controller.tell(bowl(u, GOAL if t < 200 else 1 - GOAL) + 0.1 * load[:, 0] + random.normal(0, 1e-3, 4))
    assert np.abs(controller.best - (1 - GOAL)).max() < 0.05


LIMITS = {
    "exact and fixed": lambda u, upset: u[:, :1] - 0.6,
    "out of reach for a while": lambda u, upset: u[:, :1] - 0.6 + 0.8 * upset,
    "stuck for a while": lambda u, upset: np.where(upset, 1.0, u[:, :1] - 0.6),
}


@pytest.mark.parametrize("name", LIMITS)
def test_every_seed_is_at_its_limit_and_stays_there(name):
    controller = dpfoa.ModelDescent(SQUARE, ALONE, seed=range(8))
    for t in range(1200):
        u = controller.ask()
        controller.tell(bowl(u) - 1, constraints=LIMITS[name](u, 100 <= t < 300))
        assert t < 600 or np.abs(controller.best - [0.6, 0.3]).max() < 0.02


def test_it_runs_as_plain_python_for_a_debugger():
    program = """
import dpfoa
controller = dpfoa.ModelDescent(dpfoa.Box(0, 1), dpfoa.Network([[1.0]]), delay=1)
last = controller.best
for _ in range(50):
    u = controller.ask()
    controller.tell((last[:, 0] - 0.9) ** 2, constraints=last - 0.7)
    last = u
assert abs(controller.best - 0.7) < 0.02
"""
    subprocess.run([sys.executable, "-c", program], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, check=True)
