"""A lower and an upper bound on each input."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.closed_form import BOX, closed_form
from dpfoa.problem.domains.scaling import power_of_two
from dpfoa.protocols import Oracle
from dpfoa.validation.arguments import Floats, array
from dpfoa.validation.labels import Axis, along

if TYPE_CHECKING:
    import cvxpy as cp


class Box(Domain):
    """{u : lower <= u <= upper}.

    An input whose two bounds are equal is pinned. The boundary, the inradius and the exploration are then taken over
    the other inputs.

    Args:
        lower: a bound for each input, or one number for all.
        upper: a bound for each input, or one number for all.

    >>> Box([0, -1], [4, 1]).lmo([-1, 1])
    array([ 4., -1.])
    """

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        self.input_labels = Axis()
        lower, upper = along(lower, self.input_labels), along(upper, self.input_labels)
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
        self._pinned = (width == 0) & width.any()  # a single point has nowhere to be explored but outside
        self.inradius, self.diameter = float(width[~self._pinned].min() / 2), float(np.linalg.norm(width))

    def __repr__(self) -> str:
        return f"Box({self.lower.tolist()}, {self.upper.tolist()})"

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.lower, self.upper

    @property
    def free_dim(self) -> int:
        return self.dim - int(self._pinned.sum())

    def keep_tangent(self, directions: Floats) -> None:
        directions[:, self._pinned] = 0.0

    def membership(self, lanes: int) -> tuple[Oracle, float]:
        rounding = 1e-9 * self.widths + 1e-12 * np.abs(self.centre)
        return closed_form(BOX, lanes, lower=self.lower - rounding, upper=self.upper + rounding), 0.0

    def in_own_units(self) -> tuple[Floats, Domain]:
        scale = power_of_two(self.widths / 2)
        return scale, Box((self.lower - self.centre) / scale, (self.upper - self.centre) / scale)

    def oracle(self, lanes: int) -> Oracle:
        return closed_form(BOX, lanes, lower=self.lower, upper=self.upper)

    def _shrunk(self, delta: float) -> Domain:
        smaller = Box(np.minimum(self.lower + delta, self.centre), np.maximum(self.upper - delta, self.centre))
        smaller._pinned = self._pinned  # a side that has shrunk to nothing leaves no room, and pins nothing
        smaller.inradius = float(smaller.widths[~self._pinned].min() / 2)
        return smaller

    def constraints(self, points: "cp.Expression") -> list[Any]:
        rows = (points.shape[0], 1)
        return [points >= np.tile(self.lower, rows), points <= np.tile(self.upper, rows)]
