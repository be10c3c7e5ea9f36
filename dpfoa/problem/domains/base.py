"""The contract that every set meets."""

from abc import ABC, abstractmethod
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.domains.scaling import evened, power_of_two
from dpfoa.protocols import Oracle
from dpfoa.validation.arguments import Floats, array, number, real_array
from dpfoa.validation.labels import Axis, like

if TYPE_CHECKING:
    import cvxpy as cp


class Domain(ABC):
    """A compact convex set of flat vectors.

    A subclass sets the four attributes below and keeps each constructor argument under its own name, which is how a
    scenario is fingerprinted. ``oracle`` returns a ``ClosedForm``, or comes from ``PointwiseDomain``.
    """

    dim: int
    centre: Floats
    inradius: float  # of the largest ball around the centre, within the set's own hyperplane if it is flat
    diameter: float

    offers = frozenset({"project", "contains", "constraints"})
    """Which optional operations the set has. Regret needs ``constraints``; some rivals need ``project``."""

    quick_projection = True
    """Whether many projections cost less than one call of cvxpy, so that long horizons should use them."""

    input_labels: Axis | None = None
    """The inputs' names, if the set was given pandas objects."""

    @abstractmethod
    def oracle(self, lanes: int) -> Oracle:
        """The set's operations on arrays of shape (dim, lanes).

        Args:
            lanes: how many points each call takes.
        """

    @abstractmethod
    def _shrunk(self, delta: float) -> "Domain":
        """``shrink``, for 0 < delta <= inradius."""

    @abstractmethod
    def constraints(self, points: "cp.Expression") -> list[Any]:
        """cvxpy constraints that put each row of ``points`` in the set.

        Args:
            points: a cvxpy expression of shape (count, dim).
        """

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """The least and the greatest value of each input over the set."""
        axes = (np.eye(1, self.dim, k)[0] for k in range(self.dim))
        lower, upper = np.array([(self.lmo(axis) @ axis, self.lmo(-axis) @ axis) for axis in axes]).T
        return lower, upper

    @property
    def widths(self) -> Floats:
        """How far each input can move: the sides of the smallest box that holds the set."""
        lower, upper = self.bounds
        return upper - lower

    def in_own_units(self) -> tuple[Floats, "Domain"]:
        """A scale for each input, and the set of x = (u - centre) / scale, which lies within [-1, 1] in each."""
        lower, upper = self.bounds
        scale = power_of_two(evened(np.maximum(upper - self.centre, self.centre - lower)))
        return scale, self._rescaled(scale)

    def _rescaled(self, scale: Floats) -> "Domain":
        return resolve_name("dpfoa.problem.domains.rescaled:Rescaled")(self, scale)  # which is built on this class

    @property
    def free_dim(self) -> int:
        """The dimension of the smallest flat space that holds the set."""
        return self.dim

    def keep_tangent(self, directions: Floats) -> None:  # noqa: B027
        """Remove, in place, the part of each direction that leaves that flat space.

        Args:
            directions: of shape (rounds, dim, lanes).
        """

    @property
    def tolerance(self) -> float:
        """How far outside rounding may carry a point: relative to the set's size and its distance from 0."""
        return 1e-9 * self.diameter + 1e-12 * float(np.abs(self.centre).max())

    def membership(self, lanes: int) -> tuple[Oracle, float]:
        """An oracle and the tolerance for its ``count_outside``, which together forgive rounding and no more.

        A set whose inputs may differ in size forgives each by its own size, which no one tolerance can do.

        Args:
            lanes: how many points each call takes.
        """
        return self.oracle(lanes), self.tolerance

    def lmo(self, direction: ArrayLike) -> Floats:
        """The point of the set that minimises <direction, s>. Ties go to the lowest index.

        Args:
            direction: a vector of any size, which may be zero.
        """
        out = np.empty((self.dim, 1))
        self.oracle(1).lmo(self._column("direction", direction), out)
        return out.ravel()

    def project(self, point: ArrayLike) -> Floats:
        """The nearest point of the set.

        Args:
            point: a vector.
        """
        out = np.empty((self.dim, 1))
        self.oracle(1).project(self._column("point", point), out)
        return out.ravel()

    def contains(self, point: ArrayLike, tolerance: float | None = None) -> bool:
        """Whether the point is in the set.

        Args:
            point: a vector.
            tolerance: by how much it may break a constraint; None forgives rounding only.
        """
        if not np.isfinite(real_array("point", point)).all():
            return False
        oracle, slack = (
            self.membership(1) if tolerance is None else (self.oracle(1), number("tolerance", tolerance, zero=True))
        )
        return oracle.count_outside(self._column("point", point), slack) == 0

    def as_points(self, name: str, value: ArrayLike) -> Floats:
        """A caller's point, or a row for each of several, with pandas labels matched to the inputs' own.

        A point that only single precision has carried out of the set is put back.

        Args:
            name: what an error calls the value.
            value: it is not checked for its shape, nor for being in the set.
        """
        value = like(value, self.input_labels)
        points, given = array(name, value), np.asarray(value).dtype
        if given in (np.float16, np.float32) and points.shape[-1:] == (self.dim,) and "project" in self.offers:
            for point in points.reshape(-1, self.dim):
                nearest = point if self.contains(point) else self.project(point)
                if np.all(np.abs(nearest - point) <= np.finfo(given).eps * (np.abs(point) + self.widths)):
                    point[:] = nearest
        return points

    def _column(self, name: str, value: ArrayLike) -> Floats:
        return array(name, like(value, self.input_labels), (self.dim,)).reshape(-1, 1)

    def shrink(self, delta: float) -> "Domain":
        """The points at least delta from the boundary: the set of Remark II.4.

        Args:
            delta: a distance, at most the inradius.
        """
        delta = number("delta", delta, zero=True)
        if delta > self.inradius * (1 + 1e-12):
            raise InputError(
                f"delta = {delta:.6g} is too large for the domain: the largest that fits is {self.inradius:.6g}"
            )
        return self._shrunk(min(delta, self.inradius)) if delta else self


class PointwiseDomain(Domain):
    """A set whose operations are Python functions of one point."""

    @abstractmethod
    def _lmo(self, direction: Floats) -> Floats:
        """``lmo``, for a checked direction."""

    @abstractmethod
    def _project(self, point: Floats) -> Floats:
        """``project``, for a checked point."""

    @abstractmethod
    def _violation(self, point: Floats) -> float:
        """By how much the point breaks the set's constraints; at most 0 inside."""

    def oracle(self, lanes: int) -> Oracle:
        return _LaneByLane(self)


class _LaneByLane:
    def __init__(self, domain: PointwiseDomain) -> None:
        self.domain = domain

    def lmo(self, direction: Floats, out: Floats) -> None:
        out.T[:] = [self.domain._lmo(column) for column in direction.T.copy()]

    def project(self, point: Floats, out: Floats) -> None:
        out.T[:] = [self.domain._project(column) for column in point.T.copy()]

    def count_outside(self, point: Floats, tolerance: float) -> int:
        return sum(self.domain._violation(column) > tolerance for column in point.T.copy())
