"""A batch of problems min u'Qu + <q, u> + kink_weight |u - kink|_1, with the batch along the last axis."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpfoa.compiled import kernel
from dpfoa.problem.domains.base import Domain
from dpfoa.validation.arguments import Floats


class Problems(NamedTuple):
    """The whole network's steady-state costs, less their constants."""

    Q: Floats  # (p, p, count), symmetric and positive semidefinite
    q: Floats  # (p, count)
    kink: Floats  # (p,), or empty
    kink_weight: float

    def pick(self, which: NDArray[np.intp]) -> "Problems":
        """Some of the problems."""
        return self._replace(Q=self.Q.take(which, axis=2), q=self.q.take(which, axis=1))

    def gradients(self, points: Floats) -> Floats:
        """Of the smooth part, at a point for each problem."""
        out = np.empty_like(self.q)
        _gradients(self.Q, self.q, points, out)
        return out

    def values(self, points: Floats) -> Floats:
        """At a point for each problem."""
        smooth = np.einsum("kt,kt->t", self.gradients(points) + self.q, points) / 2
        return smooth + self.kink_weight * np.abs(points.T - self.kink).sum(axis=1) if len(self.kink) else smooth

    def sizes(self, domain: Domain) -> Floats:
        """About how much each cost varies over the domain: what a relative error is relative to."""
        reach = domain.diameter / 2
        slope = self.gradients(np.repeat(domain.centre[:, None], self.q.shape[1], axis=1))
        size = reach * (np.abs(slope).sum(axis=0) + self.kink_weight) + reach**2 * np.trace(self.Q)
        return np.where(size > 0, size, 1.0)

    def gaps(self, domain: Domain, points: Floats) -> Floats:
        """The Frank-Wolfe gap, max over s of <gradient, point - s>, which no error in value can exceed."""
        gradients, vertices = self.gradients(points), np.empty_like(points)
        domain.oracle(points.shape[1]).lmo(gradients, vertices)
        return np.einsum("kt,kt->t", gradients, points - vertices)

    def unconstrained(self) -> Floats:
        """The minimisers over all space, and 0 where Q is singular."""
        points = np.empty_like(self.q)
        _cholesky_solve(self.Q.copy(), self.q, points)
        return points

    def changes(self) -> NDArray[np.intp]:
        """The first problem, and each that differs from the one before it."""
        differs = np.ones(self.q.shape[1], bool)
        differs[1:] = (self.q[:, 1:] != self.q[:, :-1]).any(axis=0) | (self.Q[..., 1:] != self.Q[..., :-1]).any((0, 1))
        return np.flatnonzero(differs)


@kernel
def _gradients(Q: Floats, q: Floats, points: Floats, out: Floats) -> None:
    p, count = q.shape
    for j in range(p):
        for t in range(count):
            out[j, t] = q[j, t]
        for k in range(p):
            for t in range(count):
                out[j, t] += 2 * Q[j, k, t] * points[k, t]


@kernel
def _cholesky_solve(L: Floats, q: Floats, x: Floats) -> None:
    """Solve 2 Q x = -q, factorising Q in place. LAPACK takes the matrices one by one; this takes a vector of them."""
    p, count = q.shape
    for j in range(p):
        for t in range(count):
            x[j, t] = -q[j, t] / 2
    for j in range(p):
        for t in range(count):
            L[j, j, t] = 1 / math.sqrt(L[j, j, t])
            x[j, t] *= L[j, j, t]
        for k in range(j + 1, p):
            for t in range(count):
                L[k, j, t] *= L[j, j, t]
                x[k, t] -= L[k, j, t] * x[j, t]
            for m in range(j + 1, k + 1):
                for t in range(count):
                    L[k, m, t] -= L[k, j, t] * L[m, j, t]
    for j in range(p - 1, -1, -1):
        for k in range(j + 1, p):
            for t in range(count):
                x[j, t] -= L[k, j, t] * x[k, t]
        for t in range(count):
            x[j, t] *= L[j, j, t]
    for j in range(p):
        for t in range(count):
            x[j, t] = x[j, t] if abs(x[j, t]) < 1e100 else 0.0
