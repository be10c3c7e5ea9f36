"""Take as a cost what a user already has."""

from dpfoa.errors import InputError
from dpfoa.problem.costs.base import Cost
from dpfoa.problem.costs.function import FunctionCost


def as_cost(given: object) -> Cost:
    """A black-box cost from a function of u and y."""
    if type(given).__module__.startswith("cvxpy"):
        raise InputError("give a cvxpy expression as a function of u and y: dpfoa.ConvexCost(lambda u, y: ...)")
    if not callable(given) or isinstance(given, type):
        raise InputError(f"cost must be a dpfoa.Cost or a function of u and y, not {given!r:.60}")
    return FunctionCost(given)
