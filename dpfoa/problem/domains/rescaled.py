"""Any set, seen from its centre with each input in a unit of its own."""

from typing import TYPE_CHECKING, Any

import numpy as np

from dpfoa.problem.domains.base import Domain, PointwiseDomain
from dpfoa.problem.domains.sample_points import spanning_points
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    import cvxpy as cp


class Rescaled(PointwiseDomain):
    """{x : centre + scale x is in the set}, for a set that has no such form of its own, as a user's has not."""

    def __init__(self, original: Domain, scale: Floats) -> None:
        self.original, self.scale, self.dim, self.centre = original, scale, original.dim, np.zeros(original.dim)
        self.inradius, self.diameter = original.inradius / scale.max(), float(np.linalg.norm(original.widths / scale))
        self.quick_projection = original.quick_projection
        self._rules = self._balanced()
        self.offers = original.offers - ({"project"} if np.ptp(scale) else set())
        self.offers |= {"contains"} if self._rules else set()

    def _lmo(self, direction: Floats) -> Floats:
        return (self.original.lmo(direction / self.scale) - self.original.centre) / self.scale

    def _project(self, point: Floats) -> Floats:
        return (self.original.project(self.original.centre + self.scale * point) - self.original.centre) / self.scale

    def _violation(self, point: Floats) -> float:
        if self._rules is None:  # only a solver could tell
            u = self.original.centre + self.scale * point
            return 0.0 if self.original.contains(u) else np.inf
        x, rules = self._rules
        x.value = point[None]
        return max(float(np.max(rule.violation())) for rule in rules)

    def _shrunk(self, delta: float) -> Domain:
        raise NotImplementedError("a rescaled set serves only to find optima")

    def constraints(self, points: "cp.Expression") -> list[Any]:
        if self._rules is None:
            return self._unbalanced(points)
        x, rules = self._rules
        return [rule.tree_copy({id(x): points[row : row + 1]}) for row in range(points.shape[0]) for rule in rules]

    def _unbalanced(self, points: "cp.Expression") -> list[Any]:
        centres = np.tile(self.original.centre, (points.shape[0], 1))
        return self.original.constraints(centres + points @ np.diag(self.scale))

    def _balanced(self) -> tuple[Any, list[Any]] | None:
        """The constraints on one point, each of size 1; None if they bring variables of their own."""
        import cvxpy as cp

        from dpfoa.problem.costs.balancing import balanced_rule

        x = cp.Variable((1, self.dim))
        rules = self._unbalanced(x)
        if any(variable is not x for rule in rules for variable in rule.variables()):
            return None
        samples = spanning_points(self).T[None]
        return x, [balanced_rule(rule, [x], [samples]) for rule in rules]
