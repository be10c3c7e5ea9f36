"""A wrong optimum, however it is planted, ends the run with an error."""

from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest

import dpfoa
from dpfoa.problem.domains.balls import L1Ball
from dpfoa.regret import builtin
from dpfoa.regret.comparator import Certificate, Comparator, checkpoints
from dpfoa.regret.optimum.convex_solver import ConvexSolver
from dpfoa.regret.optimum.solver import Solver

pytestmark = pytest.mark.filterwarnings("ignore:.*worse than holding")
QUADRATIC = dpfoa.builtin_scenario("quadratic").over(20)
CONVEX = replace(QUADRATIC, cost=dpfoa.ConvexCost(lambda u, y: cp.sum_squares(y - [0.5, -0.3])))


def plant_in_solver(monkeypatch, wrong):
    solve = Solver.solve
    monkeypatch.setattr(Solver, "solve", lambda self, problems: wrong(solve(self, problems)))


def test_a_feasible_input_may_not_beat_the_optimum(monkeypatch):
    plant_in_solver(monkeypatch, lambda x: -x)
    with pytest.raises(dpfoa.RunError, match="optimum of round 1 is wrong"):
        dpfoa.run(QUADRATIC)


def test_nor_that_of_a_convex_cost(monkeypatch):
    monkeypatch.setattr(ConvexSolver, "solve", lambda self, mixture: (np.array([-0.3, 0.2]), 1.0, 0.0))
    with pytest.raises(dpfoa.RunError, match="optimum of round 1 is wrong"):
        dpfoa.run(CONVEX)


def test_an_input_outside_the_set_may():
    scenario = replace(dpfoa.builtin_scenario("switch"), cost=dpfoa.LinearCost([1]), horizon=20)
    result = dpfoa.run(scenario, dpfoa.Method("dpfoa", shrink=False, start=[-1]), record=1)
    assert result.infeasible_inputs == (np.abs(result.trajectory.inputs) > 1 + 1e-8).sum() > 0


def test_static_regret_may_not_exceed_dynamic(monkeypatch):
    plant_in_solver(monkeypatch, lambda x: 0.99 * x if x.shape[1] == 20 else x)
    with pytest.raises(dpfoa.RunError, match="one fixed input costs"):
        dpfoa.run(dpfoa.builtin_scenario("linear"), horizon=20)


def test_a_mistake_in_scaling_the_cost_is_caught(monkeypatch):
    scaled = builtin.network_problems
    monkeypatch.setattr(builtin, "network_problems", lambda *given: scaled(*given[:-1], 1.001 * given[-1]))
    with pytest.raises(dpfoa.RunError, match="a cost or a set that is off"):
        dpfoa.run(QUADRATIC)


def test_a_mistake_in_scaling_the_set_is_caught(monkeypatch):
    monkeypatch.setattr(L1Ball, "_rescaled", lambda self, scale: L1Ball(2, 0.999))
    with pytest.raises(dpfoa.RunError, match="a cost or a set that is off"):
        dpfoa.run(dpfoa.builtin_scenario("linear"), horizon=20)


@pytest.mark.parametrize("answer", [None, [0.2, -0.1], [0.251, -0.15]])
def test_cutting_planes_mend_a_conic_solver_that_fails_or_errs(monkeypatch, answer):
    monkeypatch.setattr(ConvexSolver, "_conic", lambda *_: answer and np.array(answer))
    result = dpfoa.run(CONVEX)
    assert result.regret == pytest.approx(dpfoa.run(QUADRATIC).regret, rel=1e-7)
    assert result.certificate.largest_gap < 1e-8


class Own(dpfoa.LinearCost):
    """The cost u on [-1, 1], with a comparator that claims its least value."""

    def comparator(self, scenario, solver):
        return Claimed(self.least, scenario.horizon)


class Claimed(Comparator):
    def __init__(self, least, horizon):
        self.least, self.horizon = least, horizon

    def solve(self, terms, span):
        self.points = np.full((1, len(span)), self.least)

    def charge(self, chunk, lanes, delta, totals):
        totals.regret[:] += 10 * (chunk.u[:, 0] - self.least).sum(axis=0)

    def finish(self):
        return np.zeros(len(checkpoints(self.horizon))), Certificate("mine", None)


def test_a_users_comparator_is_checked_too_and_gives_the_idle_regret():
    cost = Own([1])
    scenario, cost.least = replace(dpfoa.builtin_scenario("switch"), cost=cost, horizon=12_000), -1.0
    assert dpfoa.run(scenario, dpfoa.Method("dpfoa", start=[0.25])).regret_if_idle == 12.5 * 12_000
    cost.least = 0.5
    with pytest.raises(dpfoa.RunError, match="feasible inputs cost"):
        dpfoa.run(scenario)
