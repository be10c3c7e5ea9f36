"""Shares of a whole: the simplex."""

import copy
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.closed_form import SIMPLEX, closed_form
from dpfoa.protocols import Oracle
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, number, whole

if TYPE_CHECKING:
    import cvxpy as cp


class Simplex(Domain):
    """{u : u >= 0, sum(u) = total}.

    The set is flat, so the boundary, the inradius and the exploration are all taken within the plane of that sum.

    Args:
        dim: the number of shares, at least 2.
        total: what they sum to.

    >>> Simplex(3).lmo([0.2, -1.0, 0.5])
    array([0., 1., 0.])
    """

    def __init__(self, dim: int, total: float = 1.0) -> None:
        self.dim = whole("dim", dim, least=2, most=limits.DIMENSION)
        self.total = number("total", total)
        self.centre = np.full(self.dim, self.total / self.dim)
        self._resize(self.total)

    @property
    def determined_by(self) -> tuple[str, ...]:
        """What describes it. Stored files hold the description, so the usual total is left out."""
        return ("dim", "floor") if self.total == 1 else ("dim", "floor", "total")

    def _resize(self, mass: float) -> None:
        """Leave ``mass`` to be shared out freely; the rest is spread evenly, as a floor under every entry."""
        self._mass, self.floor = mass, (self.total - mass) / self.dim
        self.inradius, self.diameter = mass / math.sqrt(self.dim * (self.dim - 1)), mass * math.sqrt(2)

    def __repr__(self) -> str:
        total = "" if self.total == 1 else f", total={self.total:g}"
        return f"Simplex(dim={self.dim}{total})" + (f" with every entry at least {self.floor:g}" if self.floor else "")

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return np.full(self.dim, self.floor), np.full(self.dim, self.floor + self._mass)

    def _rescaled(self, scale: Floats) -> Domain:
        unit = copy.copy(self)
        unit.total, unit.centre = 0.0, np.zeros(self.dim)
        unit._resize(self._mass / scale[0])
        return unit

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
        return [points >= self.floor, points @ np.ones(self.dim) == self.total]
