"""A lower and an upper bound on each input."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.closed_form import BOX, closed_form
from dpfoa.protocols import Oracle
from dpfoa.validation.arguments import array

if TYPE_CHECKING:
    import cvxpy as cp


class Box(Domain):
    """{u : lower <= u <= upper}. A single number bounds every input alike.

    >>> Box([0, -1], [4, 1]).lmo([-1, 1])
    array([ 4., -1.])
    """

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        low, high = array("lower", lower, (None,)), array("upper", upper, (None,))
        self.dim = len(high) if np.ndim(lower) == 0 else len(low)
        if self.dim == 0 or (np.ndim(upper) and len(high) != self.dim):
            raise InputError(f"lower and upper must have one positive length, not {len(low)} and {len(high)}")
        self.lower, self.upper = np.resize(low, self.dim), np.resize(high, self.dim)
        width = self.upper - self.lower
        if width.min() < 0:
            k = int(width.argmin())
            raise InputError(
                f"the box is empty: lower[{k}] = {self.lower[k]:g} is above upper[{k}] = {self.upper[k]:g}"
            )
        self.centre = self.lower + width / 2
        self.inradius, self.diameter = float(width.min() / 2), float(np.linalg.norm(width))

    def __repr__(self) -> str:
        return f"Box({self.lower.tolist()}, {self.upper.tolist()})"

    def oracle(self, lanes: int) -> Oracle:
        return closed_form(BOX, lanes, lower=self.lower, upper=self.upper)

    def _shrunk(self, delta: float) -> Domain:
        return Box(np.minimum(self.lower + delta, self.centre), np.maximum(self.upper - delta, self.centre))

    def constraints(self, points: "cp.Expression") -> list[Any]:
        rows = (points.shape[0], 1)
        return [points >= np.tile(self.lower, rows), points <= np.tile(self.upper, rows)]
