"""What every controller offers beside costs: constraints, a count of exchanges and a best input."""

from dataclasses import replace

import numpy as np
import pytest

import dpfoa
from dpfoa.errors import CostError, InputError
from dpfoa.methods.controller import Controller
from dpfoa.problem.output_limits import Limits
from dpfoa.simulation.loop import ClosedLoop

PAIR = dpfoa.Network([[0.5, 0.5], [0.5, 0.5]])


class Tally:
    def __init__(self, w, count):
        self.w, self.total = w, np.zeros((count, w.shape[1]))

    def explore(self, v, u):
        u[:] = self.w + 0.1 * v

    def observe(self, constraints):
        self.total += constraints

    def update(self, t, v, cost, links, domain):
        pass


class Tallying(Controller):
    takes_constraints = True

    def begin(self, w):
        return Tally(w, self.constraint_count)


def told(controller, constraints):
    controller.ask()
    controller.tell([0.0, 0.0], constraints=constraints)
    return controller


def test_constraints_reach_the_state_and_survive_a_restart(tmp_path):
    values = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])
    told(Tallying(dpfoa.Box(-1, 1), PAIR), values).save(tmp_path / "state.npz")
    resumed = Tallying(dpfoa.Box(-1, 1), PAIR)
    resumed.restore(tmp_path / "state.npz")
    assert np.array_equal(told(resumed, values).state.total, 2 * values.T)


@pytest.mark.parametrize(
    ("constraints", "error", "message"),
    [
        (None, InputError, "round 2 has 0 constraints an agent, but earlier rounds had 1"),
        ([[0, 0], [0, 0]], InputError, "has 2 constraints"),
        ([0, 0], InputError, r"shape \(2, m\)"),
        ([[0], [np.nan]], CostError, "constraint 0 of agent 1 in round 2 is NaN"),
    ],
)
def test_refused_constraints_leave_the_round_open(constraints, error, message):
    controller = told(Tallying(dpfoa.Box(-1, 1), PAIR), [[1], [1]])
    with pytest.raises(error, match=message):
        told(controller, constraints)
    controller.tell([0, 0], constraints=[[1], [1]])
    assert controller.round == 3 and controller.state.total.tolist() == [[2, 2]]


def test_an_algorithm_that_cannot_keep_limits_says_so():
    with pytest.raises(InputError, match="DPFOA cannot keep output limits"):
        told(dpfoa.DPFOA(dpfoa.Box(-1, 1), PAIR), [[0], [0]])


def test_exchanges_and_best_default_to_every_round_and_w():
    controller = dpfoa.DPFOA(dpfoa.Box(-1, 1), PAIR, start=[0.25])
    assert controller.exchanges(7) == 7 and controller.best.tolist() == [[0.25], [0.25]]
    controller.best = "a subclass's own attribute"
    assert controller.best == "a subclass's own attribute"


def test_the_loop_and_the_simulator_measure_the_scenarios_limits():
    scenario = replace(dpfoa.builtin_scenario("switch"), horizon=20, limits=Limits(-0.5, 0.25))
    loop, simulator = ClosedLoop(scenario, dpfoa.Method(Tallying), [0]), dpfoa.Simulator(scenario)
    (chunk,) = loop.run_block(next(iter(scenario.cost.blocks(scenario, range(10)))), range(1, 21))
    assert np.allclose(loop.controller.state.total, [(-0.5 - chunk.y[:, 0]).sum(0), (chunk.y[:, 0] - 0.25).sum(0)])
    simulator.measure(np.ones((10, 1)))
    assert np.array_equal(simulator.constraints, scenario.limits.values(simulator.outputs))
    with pytest.raises(InputError, match="DPFOA cannot keep output limits"):
        dpfoa.run(scenario)
