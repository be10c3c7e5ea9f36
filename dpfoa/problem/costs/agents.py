"""Built-in costs that differ from agent to agent."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.costs.builtin import AbsoluteCost, BuiltinCost, LinearCost, TrackingCost
from dpfoa.problem.costs.terms import BuiltinTerms
from dpfoa.validation.arguments import number
from dpfoa.validation.formulas import Formula

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


class AgentCosts(BuiltinCost):
    """Built-in costs that are dealt to the agents in turn, each multiplied by its weight.

    Args:
        costs: tracking, linear and absolute costs. The absolute ones must share their point.
        weights: for each cost a positive number, or a formula in the horizon such as ``"T**-0.25"``; by default 1.
    """

    def __init__(self, costs: Sequence[BuiltinCost], weights: Sequence[float | str] | None = None) -> None:
        self.costs = list(costs) if isinstance(costs, list | tuple) else []
        if not self.costs or not all(isinstance(cost, TrackingCost | LinearCost | AbsoluteCost) for cost in self.costs):
            raise InputError("the agents' costs must be a list of one or more tracking, linear or absolute costs")
        given = [1.0] * len(self.costs) if weights is None else weights
        if np.shape(given) != (len(self.costs),):
            raise InputError(f"weights must be a list of {len(self.costs)}, one for each cost, not {weights!r}")
        self.weights = [
            Formula("weight", each, ["T"]).text if isinstance(each, str) else number("weight", each) for each in given
        ]
        points = {tuple(cost.point) for cost in self.costs if isinstance(cost, AbsoluteCost)}
        if len(points) > 1:
            raise InputError("absolute costs must share their point; for kinks at several, use a ConvexCost")
        self._kink = np.array(points.pop() if points else (), float)

    def expected(self) -> "AgentCosts":
        means = [cost.expected() for cost in self.costs]
        return self if means == self.costs else AgentCosts(means, self.weights)

    def check(self, scenario: "Scenario") -> None:
        if len(self.costs) > scenario.network.size:
            raise InputError(f"there are {len(self.costs)} costs for {scenario.network.size} agents")
        for cost in self.costs:
            cost.check(scenario)
        self._weights_at(scenario.horizon)

    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[BuiltinTerms]:
        count, p, outputs = len(agents), scenario.domain.dim, scenario.outputs
        places = [np.flatnonzero(np.array(agents) % len(self.costs) == k).tolist() for k in range(len(self.costs))]
        sources = [cost.blocks(scenario, [agents[i] for i in at]) for cost, at in zip(self.costs, places, strict=True)]
        weights = self._weights_at(scenario.horizon)
        for span, *parts in zip(scenario.spans(), *sources, strict=True):
            rounds = len(span)
            shapes = {"a": (rounds,), "b": (rounds,), "target": (outputs, rounds), "slope": (p, rounds)}
            merged = {}
            for name, shape in (shapes | {"output_slope": (outputs,), "kink_weight": ()}).items():
                given = [getattr(part, name) for part in parts]
                rows = np.zeros((count if any(map(len, given)) else 0, *shape))
                for values, at, weight in zip(given, places, weights, strict=True):
                    if len(values):
                        rows[at] = values if name == "target" else weight * values
                merged[name] = rows.reshape(-1, rounds) if name in shapes else rows.ravel()
            yield BuiltinTerms(kink=self._kink, **merged)

    def _weights_at(self, horizon: int) -> list[float]:
        return [
            number(f"the weight {each} at T = {horizon:,}", float(Formula("weight", each, ["T"])(T=horizon)))
            if isinstance(each, str)
            else each
            for each in self.weights
        ]
