"""The l1 and l2 balls around the origin."""

import copy
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.closed_form import L1_BALL, L2_BALL, closed_form
from dpfoa.protocols import Oracle
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, number, whole

if TYPE_CHECKING:
    import cvxpy as cp


class _Ball(Domain):
    _kind: int
    _order: int

    def __init__(self, dim: int, radius: float = 1.0) -> None:
        self.dim = whole("dim", dim, most=limits.DIMENSION)
        self.centre = np.zeros(self.dim)
        self._resize(number("radius", radius))

    def _resize(self, radius: float) -> None:
        self.radius, self.diameter = radius, 2 * radius
        self.inradius = radius / math.sqrt(self.dim) if self._order == 1 else radius

    def __repr__(self) -> str:
        return f"{type(self).__name__}(dim={self.dim}, radius={self.radius:g})"

    def oracle(self, lanes: int) -> Oracle:
        return closed_form(self._kind, lanes, self.radius)

    def _shrunk(self, delta: float) -> Domain:
        smaller = copy.copy(self)  # not the constructor, which refuses the single point left at delta = inradius
        smaller._resize(self.radius * (1 - delta / self.inradius))
        return smaller

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.centre - self.radius, self.centre + self.radius

    def _rescaled(self, scale: Floats) -> Domain:
        unit = copy.copy(self)
        unit._resize(self.radius / scale[0])
        return unit

    def constraints(self, points: "cp.Expression") -> list[Any]:
        import cvxpy as cp

        return [cp.norm(points, self._order, axis=1) <= self.radius]


class L1Ball(_Ball):
    """{u : |u|_1 <= radius}.

    Args:
        dim: the number of inputs.
        radius: the largest norm.

    >>> L1Ball(dim=3, radius=2.0).lmo([1, -3, 2])
    array([0., 2., 0.])
    """

    _kind, _order = L1_BALL, 1


class L2Ball(_Ball):
    """{u : |u|_2 <= radius}.

    Args:
        dim: the number of inputs.
        radius: the largest norm.

    >>> L2Ball(dim=2, radius=5.0).lmo([3, -4])
    array([-3.,  4.])
    """

    _kind, _order = L2_BALL, 2
