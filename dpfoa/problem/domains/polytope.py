"""A bounded set given by linear inequalities."""

import copy
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls
from scipy.spatial import HalfspaceIntersection, QhullError
from scipy.spatial.distance import pdist

from dpfoa.errors import InputError, RunError
from dpfoa.problem.domains.base import Domain, PointwiseDomain
from dpfoa.problem.domains.linear_program import LinearProgram
from dpfoa.problem.domains.scaling import unit_scaled
from dpfoa.validation.arguments import Floats, array

if TYPE_CHECKING:
    import cvxpy as cp

_LISTED_VERTICES = 2000
_FAR = 1e8
"""In diameters. From farther away, the vertex that faces a point is as near as its projection, to rounding."""

_FLAT = (
    "the polytope is flat: it has no interior to explore in. "
    "Eliminate each equality by a change of variables, or use a Simplex"
)


class Polytope(PointwiseDomain):
    """{u : A u <= b}, which must be bounded and have an interior.

    ``centre`` is that of a largest ball inside. The oracle is a linear program, solved by HiGHS; a polytope with few
    vertices has them listed once and looks its answers up. ``diameter`` is then exact. Otherwise it is the diagonal of
    the bounding box, which is at most sqrt(dim) times too large: the true value is NP-hard to find.

    >>> triangle = Polytope([[-1, 0], [0, -1], [3, 4]], [0, 0, 12])
    >>> triangle.lmo([-1, -1]).round(9) + 0, round(triangle.inradius, 9), round(triangle.diameter, 9)
    (array([4., 0.]), 1.0, 5.0)
    """

    quick_projection = False

    def __init__(self, A: ArrayLike, b: ArrayLike) -> None:
        self.A = array("A", A, (None, None))
        self.b = array("b", b, (len(self.A),))
        self.dim = self.A.shape[1]
        if not self.A.any():
            raise InputError("A must have an entry that is not zero")
        self._lengths = np.hypot.reduce(np.abs(self.A), axis=1)
        faces = self._lengths > 0
        if (impossible := np.flatnonzero(~faces & (self.b < 0))).size:
            raise InputError(f"the polytope is empty: row {impossible[0]} asks for 0 <= {self.b[impossible[0]]:g}")
        self._normals = self.A[faces] / self._lengths[faces, None]
        offsets = self.b[faces] / self._lengths[faces]
        self.centre = _deepest_point(self._normals, offsets)
        clearances = offsets - self._normals @ self.centre
        depth, rounding = float(clearances.min()), 1e-13 * float(np.abs(self.centre).max())
        if depth < -rounding:
            raise InputError(f"the polytope is empty: every point lies at least {-depth:.3g} beyond one of its faces")
        if depth <= rounding:
            raise InputError(_FLAT)
        self._unit = depth
        self._place_faces(clearances / depth)
        if self.inradius < 1e-9 * self.diameter:
            raise InputError(_FLAT)

    def _place_faces(self, clearances: Floats) -> None:
        """Solvers see x = (u - centre)/unit, where the set is normals x <= clearances whatever its place and size."""
        self._clearances = clearances
        self._program = LinearProgram(self._normals, clearances)
        widths = [self._solve(-axis) @ axis - self._solve(axis) @ axis for axis in np.eye(self.dim)]
        diagonal = float(np.linalg.norm(widths))
        self._vertices = _few_vertices(self._normals, clearances) if clearances.min() > 1e-6 * diagonal else None
        self.inradius = self._unit * float(clearances.min())
        self.diameter = self._unit * (diagonal if self._vertices is None else float(pdist(self._vertices).max()))

    def __repr__(self) -> str:
        return f"<Polytope of {len(self.b)} inequalities in dimension {self.dim}>"

    def _solve(self, direction: Floats) -> Floats:
        x = self._program.minimise(direction)
        if x is None:
            k = int(np.abs(direction).argmax())
            raise InputError(
                f"the polytope is unbounded: u[{k}] has no {'lower' if direction[k] > 0 else 'upper'} limit"
            )
        return x

    def _lmo(self, direction: Floats) -> Floats:
        scaled, _ = unit_scaled(direction)
        x = self._solve(scaled) if self._vertices is None else self._vertices[(self._vertices @ scaled).argmin()]
        return self.centre + self._unit * x

    def _project(self, point: Floats) -> Floats:
        if self._violation(point) <= 0:
            return point
        if np.abs(point - self.centre).max() >= _FAR * self.diameter:
            return self._lmo(self.centre - point)
        x = (point - self.centre) / self._unit
        rounding = 1e-13 * (1 + self.diameter / self._unit)
        # A step's error is in proportion to its length, so a second one mends the first from far away.
        for _ in range(4):
            excess = self._normals @ x - self._clearances
            if excess.max() <= rounding:
                return self.centre + self._unit * x
            x = x + _shortest_step(self._normals, excess - rounding / 2, float(np.linalg.norm(x)))
        raise RunError("the projection on the polytope did not converge; its faces may be nearly parallel")

    def _violation(self, point: Floats) -> float:
        return float((self._normals @ (point - self.centre) - self._unit * self._clearances).max())

    def _shrunk(self, delta: float) -> Domain:
        smaller = copy.copy(self)
        smaller.b = self.b - delta * self._lengths
        smaller._place_faces(np.maximum(self._clearances - delta / self._unit, 0))
        return smaller

    def constraints(self, points: "cp.Expression") -> list[Any]:
        offsets = self._normals @ self.centre + self._unit * self._clearances
        return [points @ self._normals.T <= np.tile(offsets, (points.shape[0], 1))]


def _deepest_point(normals: Floats, offsets: Floats) -> Floats:
    """The point whose least clearance from a face is largest. That clearance is negative if the set is empty."""
    point = np.zeros(normals.shape[1])
    with_depth = np.column_stack([normals, np.ones(len(normals))])
    for _ in range(2):  # the second pass sees a small set that lies far from the origin at its own scale
        clearances = offsets - normals @ point
        sizes = np.sort(np.abs(clearances[clearances != 0]))
        unit = sizes[min(len(point), len(sizes) - 1)] if sizes.size else 1.0
        best = LinearProgram(with_depth, clearances / unit).minimise(np.append(np.zeros_like(point), -1.0))
        if best is None:
            raise InputError("the polytope is unbounded: it holds balls of every size. Add limits on each input")
        point = point + unit * best[:-1]
    return point


def _few_vertices(normals: Floats, clearances: Floats) -> Floats | None:
    """The vertices in lexical order, if McMullen's upper bound theorem promises few and Qhull can tell them apart."""
    faces, dim = normals.shape
    most = math.comb(faces - (dim + 1) // 2, dim // 2) + math.comb(faces - dim // 2 - 1, (dim - 1) // 2)
    if not 2 <= dim <= 10 or most > _LISTED_VERTICES:
        return None
    try:
        corners = HalfspaceIntersection(np.column_stack([normals, -clearances]), np.zeros(dim)).intersections
    except QhullError:
        return None
    return np.unique(corners, axis=0)


def _shortest_step(normals: Floats, excess: Floats, reach: float) -> Floats:
    """The shortest s with normals s + excess <= 0, by Lawson and Hanson's reduction to non-negative least squares.

    ``reach`` bounds |s|. Measuring in that unit keeps the last residual, which is divided by, away from zero.
    """
    system = np.vstack([-normals.T, excess / reach])
    goal = np.append(np.zeros(normals.shape[1]), 1.0)
    residual = system @ nnls(system, goal, maxiter=30 * len(excess))[0] - goal
    return -reach * residual[:-1] / residual[-1]
