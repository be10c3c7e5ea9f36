"""Performance estimation: the worst case over every convex set and every dimension, as a semidefinite program.

Points x_k with outward normals n_k fit some convex set exactly when <n_k, x_l - x_k> <= 0 for all k and l: take their
convex hull. The search is therefore exact, not a relaxation.
"""

from itertools import combinations, permutations

import cvxpy as cp
import numpy as np

from dpfoa.validation.arguments import Floats
from verify.checks import Gram


class ConvexSetSearch(Gram):
    """A search over a convex set, points in it and free vectors, with `unknowns` vectors in all.

    How far can projecting stretch a vector of length 1?

    >>> from verify.checks import solve
    >>> search = ConvexSetSearch(unknowns=4)
    >>> x, shift = search.vector(), search.vector(norm=1)
    >>> moved = search.project(x + shift) - search.project(x)
    >>> round(solve(search.maximise(search.norm2(moved))), 6)
    1.0
    """

    def __init__(self, unknowns: int, diameter: float | None = None) -> None:
        super().__init__(unknowns)
        self.origin = np.zeros(unknowns)
        self._unused = list(self.basis)
        self._diameter = diameter
        self._points: list[tuple[Floats, Floats]] = []
        self._lengths: list[cp.Constraint] = []

    def vector(self, norm: float | None = None) -> Floats:
        """Return a new vector, no longer than `norm`."""
        x = self._unused.pop()
        if norm is not None:
            self._lengths.append(self.norm2(x) <= norm**2)
        return x

    def include(self, x: Floats, normal: Floats | None = None) -> Floats:
        """Require that `x` lie in the set, with `normal` in the normal cone there, and return it."""
        self._points.append((x, self.origin if normal is None else normal))
        return x

    def project(self, z: Floats) -> Floats:
        """Return the point of the set nearest to `z`."""
        x = self.vector()
        return self.include(x, z - x)

    def lmo(self, direction: Floats) -> Floats:
        """Return a point of the set that minimises <direction, s>."""
        return self.include(self.vector(), -direction)

    def maximise(self, objective: cp.Expression) -> cp.Problem:
        """Return the program that maximises a sum of inner products over all that was declared."""
        convex = [self.dot(normal, y - x) <= 0 for (x, normal), (y, _) in permutations(self._points, 2) if normal.any()]
        if self._diameter is not None:
            convex += [self.norm2(x - y) <= self._diameter**2 for (x, _), (y, _) in combinations(self._points, 2)]
        return cp.Problem(cp.Maximize(objective), self._lengths + convex)
