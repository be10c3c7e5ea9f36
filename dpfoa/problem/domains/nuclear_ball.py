"""Matrices whose singular values sum to at most a radius."""

import copy
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from dpfoa.errors import InputError
from dpfoa.problem.domains.balls import L1Ball
from dpfoa.problem.domains.base import Domain, PointwiseDomain
from dpfoa.problem.domains.scaling import unit_scaled
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, number, whole

if TYPE_CHECKING:
    import cvxpy as cp

_LANCZOS_FROM = 200
"""The shorter side from which Lanczos iterations are quicker than LAPACK."""


class NuclearBall(PointwiseDomain):
    """{U : the singular values of U sum to at most radius}. A point is its matrix, row by row.

    The oracle needs only the top singular pair, where a projection needs a whole decomposition. The pair comes from
    LAPACK, or from seeded Lanczos iterations once both sides reach 200.

    Args:
        shape: the matrices' rows and columns.
        radius: the largest sum of singular values.

    >>> NuclearBall((2, 2), radius=3.0).lmo([1, 0, 0, -2]) + 0
    array([0., 0., 0., 3.])
    """

    def __init__(self, shape: tuple[int, int], radius: float = 1.0) -> None:
        try:
            rows, columns = shape
        except (TypeError, ValueError):
            raise InputError(f"shape must be a pair (rows, columns), not {shape!r}") from None
        self.shape = whole("the number of rows", rows), whole("the number of columns", columns)
        self.dim = whole("rows x columns", math.prod(self.shape), most=limits.DIMENSION)
        self.centre = np.zeros(self.dim)
        self._take_size(L1Ball(min(self.shape), number("radius", radius)))

    def _take_size(self, spectra: Any) -> None:
        """Distances between diagonal matrices are the extreme ones, so the singular values' l1 ball gives all sizes."""
        self._spectra = spectra
        self.radius, self.inradius, self.diameter = spectra.radius, spectra.inradius, spectra.diameter

    def __repr__(self) -> str:
        return f"NuclearBall(shape={self.shape}, radius={self.radius:g})"

    def _lmo(self, direction: Floats) -> Floats:
        scaled, largest = unit_scaled(direction)
        if not largest:
            return self.centre
        matrix = scaled.reshape(self.shape)
        left, right = _top_pair(matrix) if len(matrix) <= len(matrix.T) else _top_pair(matrix.T)[::-1]
        return np.outer(-self.radius * left, right).ravel()

    def _project(self, point: Floats) -> Floats:
        left, values, right = np.linalg.svd(point.reshape(self.shape), full_matrices=False)
        if values.sum() <= self.radius:
            return point
        values = self._spectra.project(values)
        rank = np.count_nonzero(values)
        return ((left[:, :rank] * values[:rank]) @ right[:rank]).ravel()

    def _violation(self, point: Floats) -> float:
        return float(np.linalg.norm(point.reshape(self.shape), "nuc")) - self.radius

    def _shrunk(self, delta: float) -> Domain:
        smaller = copy.copy(self)
        smaller._take_size(self._spectra.shrink(delta))
        return smaller

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.centre - self.radius, self.centre + self.radius

    def _rescaled(self, scale: Floats) -> Domain:
        unit = copy.copy(self)
        unit._take_size(self._spectra._rescaled(scale))
        return unit

    def constraints(self, points: "cp.Expression") -> list[Any]:
        import cvxpy as cp

        matrices = (cp.reshape(points[row], self.shape, order="C") for row in range(points.shape[0]))
        return [cp.normNuc(matrix) <= self.radius for matrix in matrices]


def _top_pair(wide: Floats) -> tuple[Floats, Floats]:
    """The top singular vectors of a non-zero matrix with no more rows than columns."""
    left = _by_lanczos(wide) if len(wide) >= _LANCZOS_FROM else _by_lapack(wide)
    right = left @ wide
    return left, right / np.linalg.norm(right)


def _by_lapack(wide: Floats) -> Floats:
    gram, last = wide @ wide.T, len(wide) - 1
    vectors = linalg.eigh(gram, subset_by_index=(last, last), check_finite=False)[1]
    # Asked for one eigenvalue of a tight cluster, LAPACK can return none.
    return (vectors if vectors.size else np.linalg.eigh(gram)[1])[:, -1]


def _by_lanczos(wide: Floats) -> Floats:
    gram = LinearOperator((len(wide), len(wide)), lambda x: wide @ (x @ wide), dtype=float)
    try:  # the seed fixes the start and any restarts, so that ties always fall the same way
        return eigsh(gram, k=1, which="LA", tol=1e-10, maxiter=50, rng=0)[1][:, 0]
    except ArpackError:  # the top singular values are too crowded to separate quickly
        return _by_lapack(wide)
