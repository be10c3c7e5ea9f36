"""A user's convex cost, written in cvxpy."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import cvxpy as cp
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.costs.base import Cost
from dpfoa.problem.costs.batched import batched
from dpfoa.problem.signals import Signal, as_signal
from dpfoa.protocols import Lanes
from dpfoa.validation.arguments import Floats
from dpfoa.validation.callables import named_by, require_signature

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


class ConvexCost(Cost):
    """Psi = function(u, y), a cvxpy expression, from which the exact optimum and the true regret follow.

    That needs the steady-state cost, so one of these must hold: the plants are linear; the cost ignores y; or
    ``steady_state`` is given. Otherwise a run warns, and reports costs only.

    Args:
        function: called with cvxpy vectors u and y, with each signal by name, and with ``agent`` (counted from 0)
            if it has a parameter of that name.
        steady_state: for nonlinear plants, y as a cvxpy expression of u (and ``agent``). It is checked against the
            plants, and no algorithm sees it.
        signals: vectors that change with the round, such as a ``Table`` of targets.

    >>> import dpfoa
    >>> cost = ConvexCost(lambda u, y, goal: cp.norm1(u) + cp.sum_squares(y - goal), goal=dpfoa.Switch([1], [-1]))
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        steady_state: Callable[..., Any] | None = None,
        **signals: Signal | ArrayLike,
    ) -> None:
        if "agent" in signals:
            raise InputError("a signal cannot be called 'agent': that name is kept for the agent's number")
        self.personal = bool(named_by(function, "agent"))
        require_signature("a convex cost", function, "u", "y", keywords=(*signals, *named_by(function, "agent")))
        if steady_state is not None:
            require_signature("steady_state", steady_state, "u", keywords=named_by(steady_state, "agent"))
        self.function, self.steady_state = function, steady_state
        self.signals = {name: as_signal(name, signal) for name, signal in signals.items()}

    def expression(self, u: Any, y: Any, parameters: Sequence[Any], agent: int) -> Any:
        """One agent's cost, as a scalar expression.

        Args:
            u: the input, as a cvxpy expression.
            y: the output, likewise.
            parameters: a cvxpy parameter for each signal.
            agent: counted from 0.
        """
        keywords = dict(zip(self.signals, parameters, strict=True)) | ({"agent": agent} if self.personal else {})
        made = require_expression("the cost", lambda: self.function(u, y, **keywords), [u, y, *parameters])
        if made.size != 1:
            raise InputError(f"the cost must be one number, but has shape {made.shape}: add it up with cp.sum")
        return cp.sum(made) if made.ndim else made

    def check(self, scenario: "Scenario") -> None:
        self._evaluator(scenario, scenario.network.local_agents[0])

    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[Any]:
        evaluators = [self._evaluator(scenario, int(agent)) for agent in (agents if self.personal else agents[:1])]
        signals = [signal.blocks(scenario.spans(), scenario.horizon) for signal in self.signals.values()]
        return (_Terms(evaluators, values) for _, *values in zip(scenario.spans(), *signals, strict=True))

    def _evaluator(self, scenario: "Scenario", agent: int) -> Callable[[Sequence[Floats]], Floats]:
        u, y = cp.Variable(scenario.domain.dim, name="u"), cp.Variable(scenario.outputs, name="y")
        parameters = [cp.Parameter(signal.width, name=name) for name, signal in self.signals.items()]
        return batched(self.expression(u, y, parameters, agent), [u, y, *parameters])


class _Terms:
    def __init__(self, evaluators: Sequence[Callable[[Sequence[Floats]], Floats]], signals: Sequence[Floats]) -> None:
        self.evaluators, self.signals = evaluators, signals

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        now = [values[:, k : k + 1] for values in self.signals]
        for place, evaluator in enumerate(self.evaluators):
            own = slice(place, None, len(self.evaluators))
            cost[own] = evaluator([u[:, own], y[:, own], *now])


def require_expression(role: str, build: Callable[[], Any], given: Sequence[Any]) -> Any:
    """What a user's function builds, if it is an expression of the given ones alone."""
    try:
        made = build()
    except Exception as error:  # cvxpy raises plain Exception for some misuses
        raise InputError(f"{role} cannot be built as a cvxpy expression: {error}") from error
    if not isinstance(made, cp.Expression):
        raise InputError(f"{role} must be a cvxpy expression, not {type(made).__name__}")
    known = {leaf.id for each in given for leaf in (*each.variables(), *each.parameters())}
    for leaf in (*made.variables(), *made.parameters()):
        if leaf.id not in known:
            raise InputError(
                f"{role} holds {leaf.name()}, a cvxpy {type(leaf).__name__} that is not among its arguments"
            )
    return made
