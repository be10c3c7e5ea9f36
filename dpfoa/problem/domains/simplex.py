"""Shares of a whole: the probability simplex."""

import copy
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.closed_form import SIMPLEX, closed_form
from dpfoa.protocols import Oracle
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, whole

if TYPE_CHECKING:
    import cvxpy as cp


class Simplex(Domain):
    """{u : u >= 0, sum(u) = 1}.

    The set is flat, so the boundary, the inradius and the exploration are all taken within the plane sum(u) = 1.

    >>> Simplex(3).lmo([0.2, -1.0, 0.5])
    array([0., 1., 0.])
    """

    determined_by = ("dim", "floor")

    def __init__(self, dim: int) -> None:
        self.dim = whole("dim", dim, least=2, most=limits.DIMENSION)
        self.centre = np.full(self.dim, 1 / self.dim)
        self._resize(1.0)

    def _resize(self, mass: float) -> None:
        """Leave ``mass`` to be shared out freely; the rest is spread evenly, as a floor under every entry."""
        self._mass, self.floor = mass, (1 - mass) / self.dim
        self.inradius, self.diameter = mass / math.sqrt(self.dim * (self.dim - 1)), mass * math.sqrt(2)

    def __repr__(self) -> str:
        return f"Simplex(dim={self.dim})" + (f" with every entry at least {self.floor:g}" if self.floor else "")

    @property
    def free_dim(self) -> int:
        return self.dim - 1

    def keep_tangent(self, directions: Floats) -> None:
        # Summed row by row: NumPy's own order of summation changes with the number of lanes.
        directions -= (sum(directions.swapaxes(0, 1)) / self.dim)[:, None]  # type: ignore[index]

    def oracle(self, lanes: int) -> Oracle:
        return closed_form(SIMPLEX, lanes, self._mass, lower=np.full(self.dim, self.floor))

    def _shrunk(self, delta: float) -> Domain:
        smaller = copy.copy(self)
        smaller._resize(self._mass * (1 - delta / self.inradius))
        return smaller

    def constraints(self, points: "cp.Expression") -> list[Any]:
        return [points >= self.floor, points @ np.ones(self.dim) == 1]
