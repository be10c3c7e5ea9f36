"""A cost that can only be measured."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from dpfoa.errors import CostError
from dpfoa.problem.costs.base import Cost
from dpfoa.protocols import Lanes
from dpfoa.validation.arguments import Floats, real_array
from dpfoa.validation.callables import named_by, require_signature

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


class FunctionCost(Cost):
    """Psi = function(u, y), a black box. A run reports its costs and no regret, as the optimum is unknown.

    A function with a parameter named ``t`` is told the round, counted from 1, and one with ``agent`` the agent,
    counted from 0.

    Args:
        function: of one agent's input and output; it returns a number.

    >>> cost = FunctionCost(lambda u, y, t: abs(y[0] - t / 1000))
    """

    def __init__(self, function: Callable[..., float]) -> None:
        self.function, self.wants = function, named_by(function, "t", "agent")
        require_signature("a cost", function, "u", "y", keywords=self.wants)

    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[Any]:
        return (_Calls(self, span, agents) for span in scenario.spans())


class _Calls:
    def __init__(self, cost: FunctionCost, span: range, agents: Sequence[int]) -> None:
        self.cost, self.span, self.agents = cost, span, agents

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        for lane, (place, inputs, outputs) in enumerate(zip(lanes.agent, u.T.copy(), y.T.copy(), strict=True)):
            known = {"t": self.span[k], "agent": int(self.agents[place])}
            value = self.cost.function(inputs, outputs, **{name: known[name] for name in self.cost.wants})
            cost[lane] = value if isinstance(value, float) else _one_number(value, **known)


def _one_number(value: Any, t: int, agent: int) -> float:
    where = f"the cost of agent {agent} in round {t}"
    if type(value).__module__.startswith("cvxpy"):
        raise CostError(f"{where} is a cvxpy expression: give the function as dpfoa.ConvexCost(function)")
    numbers = real_array(where, value)
    if value is None or numbers.size != 1:
        raise CostError(f"{where} must be one number, not {'None' if value is None else f'{numbers.size} numbers'}")
    return numbers.item()
