"""The network's steady-state cost (3) as one cvxpy expression of u, shown to be convex."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cvxpy as cp
import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.costs.batched import batched
from dpfoa.problem.costs.convex import ConvexCost, require_expression
from dpfoa.problem.domains.sample_points import sample_points
from dpfoa.problem.plants.base import Measurement
from dpfoa.validation.callables import named_by

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


def reduced_costs(cost: "ConvexCost", scenario: "Scenario", u: Any, parameters: Sequence[Any]) -> Any | None:
    """The sum over agents of Psi(u, h(u)); None, with a warning, where the optimum cannot be known."""
    if "constraints" not in scenario.domain.offers:
        warnings.warn("no regret is reported, as the domain has no cvxpy form", stacklevel=4)
        return None
    personal = cost.personal or bool(named_by(cost.steady_state, "agent"))
    # Agents with the same plant and the same cost share one term.
    firsts: dict[Any, int] = {}
    counts: Counter[int] = Counter()
    for agent in map(int, scenario.network.local_agents):
        affine = scenario.plant_of(agent).steady_state()
        plant = agent % len(scenario.plants) if affine is None else tuple(part.tobytes() for part in affine)
        counts[firsts.setdefault(agent if personal else plant, agent)] += 1
    terms = []
    for agent, count in counts.items():
        y = _steady_output(cost, scenario, u, agent)
        term = cost.expression(u, y, parameters, agent)
        if any(variable is not u for variable in term.variables()):
            warnings.warn(
                "no regret is reported, as the plant's steady state is unknown: give ConvexCost a steady_state",
                stacklevel=4,
            )
            return None
        _require_convex(term, agent)
        terms.append(count * term)
    return sum(terms[1:], terms[0])


def reduced_limits(cost: "ConvexCost", scenario: "Scenario", u: Any) -> Any:
    """Every agent's constraints at y = h(u), as one vector that is wanted at or below 0."""
    assert scenario.limits is not None
    C, d = scenario.limits.rows(scenario.outputs)
    outputs = [_steady_output(cost, scenario, u, int(agent)) for agent in scenario.network.local_agents]
    sides = list(zip(C.sum(axis=1), np.abs(C).argmax(axis=1), d, strict=True))
    return cp.hstack([sign * y[k] - bound for y in outputs for sign, k, bound in sides])


def _steady_output(cost: "ConvexCost", scenario: "Scenario", u: Any, agent: int) -> Any:
    """h(u); a free variable if it is unknown."""
    plant, claimed = scenario.plant_of(agent), cost.steady_state
    if (affine := plant.steady_state()) is not None:
        return affine[0] @ u + affine[1]
    if claimed is None:
        return cp.Variable(scenario.outputs)
    y = require_expression("steady_state", lambda: claimed(u, **dict.fromkeys(named_by(claimed, "agent"), agent)), [u])
    if y.size != scenario.outputs:
        raise InputError(f"steady_state has {y.size} entries, but the plants have {scenario.outputs} outputs")
    y = y if y.ndim == 1 else cp.vec(y, order="C")
    points, settle = sample_points(scenario.domain, 8), plant.start(Measurement("steady"))
    measured = np.array([settle(point) for point in points])
    for point, truth, stated in zip(points, measured, batched(y, [u])([points.T]).T, strict=False):
        if not np.abs(truth - stated).max() <= 1e-6 * np.abs(measured).max():
            raise InputError(
                f"steady_state gives {stated} at u = {point}, but agent {agent}'s plant settles at {truth}"
            )
    return y


def _require_convex(term: Any, agent: int) -> None:
    if term.is_convex():
        return
    while broken := [argument for argument in term.args if not argument.is_dcp()]:
        term = broken[0]
    cause = "is concave" if term.is_concave() else "breaks cvxpy's rules of composition (DCP)"
    raise InputError(f"the steady-state cost of agent {agent} is not shown to be convex: {term} {cause}")
