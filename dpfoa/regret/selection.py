"""Which comparator scores a scenario."""

from dpfoa.problem.costs.base import Cost
from dpfoa.problem.costs.builtin import BuiltinCost
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.builtin import BuiltinComparator
from dpfoa.regret.comparator import Comparator
from dpfoa.validation.arguments import choice

SOLVERS = ("auto", "cvxpy", "certified")

_LARGEST_QUADRATIC = 1000
"""Beyond this many inputs, the p x p matrix of each round makes the exact optimum impractical."""


def comparator_for(scenario: Scenario, solver: str = "auto") -> Comparator | None:
    """What finds u_t* and charges regret, or None where the truth cannot be known. A cost may bring its own."""
    return scenario.cost.comparator(scenario, choice("optimum", solver, SOLVERS))


def standard_comparator(cost: Cost, scenario: Scenario, solver: str) -> Comparator | None:
    """The library's comparator for a cost of this type."""
    if not isinstance(cost, BuiltinCost):
        from dpfoa.regret.convex import ConvexCost, convex_comparator  # which loads cvxpy

        return convex_comparator(cost, scenario, solver) if isinstance(cost, ConvexCost) else None
    known = "constraints" in scenario.domain.offers and scenario.steady_states is not None
    if known and scenario.domain.dim <= _LARGEST_QUADRATIC:
        return BuiltinComparator(scenario, solver)
    return None
