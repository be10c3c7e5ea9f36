"""A set that the user describes by its linear oracle."""

import copy
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain, PointwiseDomain
from dpfoa.problem.domains.scaling import unit_scaled
from dpfoa.validation.arguments import Floats, array, number

if TYPE_CHECKING:
    import cvxpy as cp

_PROBES = 4


class OracleDomain(PointwiseDomain):
    """A compact convex set known through functions of one point.

    The shrunk set is this one scaled toward the centre by 1 - delta/inradius. It lies within Remark II.4's, so
    exploration stays feasible. A few directions are tried at once, to catch a reversed sign or wrong sizes.

    Args:
        lmo: gives the point that MINIMISES <direction, s>. It sees only directions whose largest entry is 1 or -1.
        centre: a point inside the set.
        inradius: the radius of a ball around the centre that the set holds; an underestimate is safe.
        diameter: the set's diameter; an overestimate is safe.
        project: gives the nearest point of the set. The rivals that project need it.
        contains: says whether a point is in the set. With it or ``project``, infeasible inputs are counted.
        constraints: gives the list of cvxpy constraints that put one vector in the set. Regret needs it.

    >>> cube = OracleDomain(lambda g: np.where(g < 0, 1.0, -1.0), centre=[0, 0, 0], inradius=1, diameter=12**0.5)
    >>> cube.shrink(0.25).lmo([2, -1, 3])
    array([-0.75,  0.75, -0.75])
    """

    determined_by = ("_functions",)  # which are code, so that no stored result is ever taken for this set's
    quick_projection = False

    def __init__(
        self,
        lmo: Callable[[Floats], ArrayLike],
        *,
        centre: ArrayLike,
        inradius: float,
        diameter: float,
        project: Callable[[Floats], ArrayLike] | None = None,
        contains: Callable[[Floats], bool] | None = None,
        constraints: Callable[["cp.Expression"], list[Any]] | None = None,
    ) -> None:
        optional = {"project": project, "contains": contains, "constraints": constraints}
        self._functions: dict[str, Any] = {"lmo": lmo} | {name: f for name, f in optional.items() if f is not None}
        for name, function in self._functions.items():
            if not callable(function):
                raise InputError(f"{name} must be a function, not {type(function).__name__}")
        self.offers = frozenset(self._functions) - {"lmo"} | ({"contains"} if project else set())
        self.centre = array("centre", centre, (None,))
        self.dim = len(self.centre)
        if not self.dim:
            raise InputError("centre must have at least one entry")
        self.inradius, self.diameter = number("inradius", inradius, zero=True), number("diameter", diameter)
        self._scale = 1.0
        for direction in np.random.default_rng(0).standard_normal((_PROBES, self.dim)):
            self._probe(direction / np.linalg.norm(direction))

    def __repr__(self) -> str:
        return f"<OracleDomain in dimension {self.dim}>"

    def _probe(self, direction: Floats) -> None:
        low, high = self._lmo(direction), self._lmo(-direction)
        slack = 1e-6 * self.diameter  # the oracle may be a solver with tolerances of its own
        if direction @ (high - low) < -slack:
            raise InputError("lmo maximises <direction, s>, but it must minimise it: reverse its sign")
        reach = min(direction @ (self.centre - low), direction @ (high - self.centre))
        if reach < -slack:
            raise InputError("centre is outside the set that lmo describes")
        if reach < self.inradius - slack:
            raise InputError(
                f"inradius = {self.inradius:g} is too large: the set ends within {reach:.6g} of its centre"
            )
        if (span := np.linalg.norm(high - low)) > self.diameter + slack:
            raise InputError(f"diameter = {self.diameter:g} is too small: lmo gave two points {span:.6g} apart")

    def _function(self, name: str) -> Any:
        if name not in self._functions:
            raise InputError(f"this needs the set's {name!r}: pass that function to OracleDomain")
        return self._functions[name]

    def _answer(self, name: str, argument: Floats) -> Floats:
        """The point that a user's function gives, checked and carried into the shrunk set."""
        point = array(f"the point that {name} returns", self._function(name)(argument), (self.dim,))
        return self._scale * point + (1 - self._scale) * self.centre

    def _unshrunk(self, point: Any) -> Any:
        return (point - (1 - self._scale) * self.centre) / self._scale

    def _lmo(self, direction: Floats) -> Floats:
        scaled, largest = unit_scaled(direction)
        return self._answer("lmo", scaled) if largest else self.centre

    def _project(self, point: Floats) -> Floats:
        return self._answer("project", self._unshrunk(point)) if self._scale else self.centre

    def _violation(self, point: Floats) -> float:
        if "project" in self.offers or not self._scale:
            return float(np.linalg.norm(point - self._project(point)))
        # A yes-or-no test has no tolerance, so it is asked about a point a rounding error farther in.
        nudged = point + 1e-9 * (self.centre - point)
        return 0.0 if self._function("contains")(self._unshrunk(nudged)) else np.inf

    def _shrunk(self, delta: float) -> Domain:
        smaller, factor = copy.copy(self), 1 - delta / self.inradius
        smaller._scale, smaller.inradius, smaller.diameter = (
            factor * size for size in (self._scale, self.inradius, self.diameter)
        )
        return smaller

    def constraints(self, points: "cp.Expression") -> list[Any]:
        rows = (points[row] for row in range(points.shape[0]))
        if not self._scale:
            return [row == self.centre for row in rows]
        return [rule for row in rows for rule in self._function("constraints")(self._unshrunk(row))]
