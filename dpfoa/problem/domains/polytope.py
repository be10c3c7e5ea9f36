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
from dpfoa.problem.domains.interior import FLAT, faces_in_units, interior_point, largest_ball
from dpfoa.problem.domains.linear_program import LinearProgram
from dpfoa.problem.domains.scaling import evened, unit_scaled
from dpfoa.protocols import Oracle
from dpfoa.validation.arguments import Floats, array
from dpfoa.validation.labels import Axis, along

if TYPE_CHECKING:
    import cvxpy as cp

_LISTED_VERTICES = 2000
_FAR = 1e8
"""In diameters. From farther away, the vertex that faces a point is as near as its projection, to rounding."""


class Polytope(PointwiseDomain):
    """{u : A u <= b}, which must be bounded and have an interior.

    With 2 to 10 inputs and at most 2,000 possible vertices, the oracle looks up a vertex and ``diameter`` is exact.
    Otherwise, or if the set is a million times longer than wide, the oracle is a linear program, solved by HiGHS. The
    exact diameter is NP-hard, so it is then the bounding box's diagonal, at most sqrt(dim) times too large.

    ``centre`` is that of a largest ball inside, and may lie at one end of a long polytope. Building or shrinking solves
    2 dim linear programs. A flat polytope is refused: one whose inradius is below 1e-9 of its diameter, with each input
    in its own units.

    Args:
        A: a row for each inequality, and a column for each input.
        b: a number for each inequality.

    >>> triangle = Polytope([[-1, 0], [0, -1], [3, 4]], [0, 0, 12])
    >>> triangle.lmo([-1, -1]).round(9) + 0, round(triangle.inradius, 9), round(triangle.diameter, 9)
    (array([4., 0.]), 1.0, 5.0)
    """

    quick_projection = False

    def __init__(self, A: ArrayLike, b: ArrayLike) -> None:
        face_labels, self.input_labels = Axis(), Axis()
        self.A = array("A", along(A, face_labels, self.input_labels), (None, None))
        self.b = array("b", along(b, face_labels), (len(self.A),))
        self.dim = self.A.shape[1]
        if not self.A.any():
            raise InputError("A must have an entry that is not zero")
        self._lengths = np.hypot.reduce(np.abs(self.A), axis=1)
        faces = self._lengths > 0
        if (impossible := np.flatnonzero(~faces & (self.b < 0))).size:
            raise InputError(f"the polytope is empty: row {impossible[0]} asks for 0 <= {self.b[impossible[0]]:g}")
        self._normals = self.A[faces] / self._lengths[faces, None]
        offsets = self.b[faces] / self._lengths[faces]
        self.centre, shape = interior_point(self._normals, offsets)
        self._measure(shape, offsets - self._normals @ self.centre)
        if self._clearances.min() < 1e-9 * np.linalg.norm(self.widths / self._scale):
            raise InputError(FLAT)
        shape = evened(self.widths)
        self.centre = largest_ball(self._normals, offsets, self.centre, shape)
        self._measure(shape, offsets - self._normals @ self.centre)

    def _measure(self, shape: Floats, distances: Floats) -> None:
        """Solvers see x = (u - centre)/scale, where the set is faces x <= clearances whatever its place and units.

        The scale is in proportion to ``shape``, and puts the nearest face at 1.
        """
        self._faces, stretch = faces_in_units(self._normals, shape)
        depth = (distances / stretch).min()
        self._scale, self._stretch = depth * shape, depth * stretch
        self._place_faces(distances / self._stretch)

    def _place_faces(self, clearances: Floats) -> None:
        self._clearances = clearances
        self._program = LinearProgram(self._faces, clearances)
        ends = np.array([(self._solve(axis) @ axis, self._solve(-axis) @ axis) for axis in np.eye(self.dim)])
        self._ends, sides = ends.T, ends[:, 1] - ends[:, 0]
        roomy = clearances.min() > 1e-6 * np.linalg.norm(sides)
        self._vertices = _few_vertices(self._faces, clearances) if roomy else None
        self._take_sizes()

    def _take_sizes(self) -> None:
        self.inradius = float((self._stretch * self._clearances).min())
        listed = self._vertices is not None
        self.diameter = float(pdist(self._vertices * self._scale).max() if listed else np.linalg.norm(self.widths))

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.centre + self._scale * self._ends[0], self.centre + self._scale * self._ends[1]

    def _rescaled(self, scale: Floats) -> Domain:
        unit = copy.copy(self)
        unit.centre, unit._scale = np.zeros(self.dim), self._scale / scale
        unit._normals, lengths = faces_in_units(self._faces, 1 / unit._scale)
        unit._stretch = 1 / lengths
        unit.A, unit.b, unit._lengths = unit._normals, self._clearances / lengths, np.ones(len(lengths))
        unit._take_sizes()
        return unit

    def membership(self, lanes: int) -> tuple[Oracle, float]:
        padded = copy.copy(self)
        rounding = np.abs(self._normals) @ (1e-9 * self.widths + 1e-12 * np.abs(self.centre))
        padded._clearances = self._clearances + rounding / self._stretch
        return padded.oracle(lanes), 0.0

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
        scaled, _ = unit_scaled(unit_scaled(direction)[0] * (self._scale / self._scale.max()))
        x = self._solve(scaled) if self._vertices is None else self._vertices[(self._vertices @ scaled).argmin()]
        return self.centre + self._scale * x

    def _project(self, point: Floats) -> Floats:
        if self._violation(point) <= 0:
            return point
        if np.abs(point - self.centre).max() >= _FAR * self.diameter:
            return self._lmo(self.centre - point)
        x, distances = point - self.centre, self._stretch * self._clearances
        rounding = 1e-13 * (self._stretch + np.abs(self._normals) @ self.widths)
        # A step's error is in proportion to its length, so a second one mends the first from far away.
        for _ in range(8):
            excess = self._normals @ x - distances
            if (excess <= rounding).all():
                return self.centre + x
            beyond = excess > rounding
            share = float((excess[beyond] / (excess + distances)[beyond]).max())  # of the way to the centre
            x = x + _shortest_step(self._normals, excess - rounding / 2, share * float(np.linalg.norm(x)))
        # With inputs of very different sizes, the last of the excess is lost in the largest one's rounding.
        reached = self._normals @ x
        if (inward := float((distances[reached > 0] / reached[reached > 0]).min())) > 1 - 1e-6:
            return self.centre + min(inward, 1.0) * x
        raise RunError(
            "the projection on the polytope did not converge: its faces may be nearly parallel, "
            "or its inputs of very different sizes"
        )

    def _violation(self, point: Floats) -> float:
        return float((self._normals @ (point - self.centre) - self._stretch * self._clearances).max())

    def _shrunk(self, delta: float) -> Domain:
        smaller = copy.copy(self)
        smaller.b = self.b - delta * self._lengths
        smaller._place_faces(np.maximum(self._clearances - delta / self._stretch, 0))
        return smaller

    def constraints(self, points: "cp.Expression") -> list[Any]:
        offsets = self._normals @ self.centre + self._stretch * self._clearances
        return [points @ self._normals.T <= np.tile(offsets, (points.shape[0], 1))]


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
