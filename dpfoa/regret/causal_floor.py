"""The dynamic regret that no causal algorithm avoids when the weights are redrawn each round."""

from dataclasses import replace

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.costs.builtin import BuiltinCost
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.builtin import BuiltinComparator
from dpfoa.regret.comparator import checkpoints
from dpfoa.regret.selection import comparator_for
from dpfoa.validation.arguments import Floats


def causal_floor(scenario: Scenario, horizon: int | None = None) -> Floats:
    """The regret, at each of a result's checkpoints, of playing argmin E f_t: all is known but this round's weights.

    The weights are independent of the past, so in expectation nothing that must choose u_t first does better. The
    floor is summed over the scenario's own draws, so subtracting it from a regret removes most of their noise.

    Args:
        scenario: with linear plants and a built-in cost. Under limits, both optima keep them.
        horizon: in place of the scenario's.
    """
    scenario = scenario.over(horizon)
    actual = comparator_for(scenario, "certified") if isinstance(scenario.cost, BuiltinCost) else None
    if not isinstance(actual, BuiltinComparator):
        raise InputError("the floor needs linear plants, a built-in cost and a domain that cvxpy knows")
    marks = checkpoints(scenario.horizon)
    floor, total = np.zeros(len(marks)), 0.0
    mean = replace(scenario, cost=scenario.cost.expected())
    if mean.cost is scenario.cost:
        return floor
    expected, agents = BuiltinComparator(mean, "certified"), scenario.network.local_agents
    blocks = scenario.spans(), scenario.cost.blocks(scenario, agents), mean.cost.blocks(mean, agents)
    for span, terms, mean_terms in zip(*blocks, strict=True):
        actual.solve(terms, span)
        expected.solve(mean_terms, span)
        running = total + np.cumsum(actual.problems.values(expected.x) - actual.values)
        inside = (marks >= span.start) & (marks < span.stop)
        floor[inside], total = running[marks[inside] - span.start], running[-1]
    actual.finish(), expected.finish()  # for cvxpy's audit
    return floor
