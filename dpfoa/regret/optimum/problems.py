"""A batch of problems min u'Qu + <q, u> + <kink_weight, |u - kink|>, with the batch along the last axis."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpfoa.compiled import kernel
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.sample_points import spanning_points
from dpfoa.regret.violation import Rows
from dpfoa.validation.arguments import Floats

_FEW_INPUTS = 10
"""Beyond this, matrix products are quicker than a loop that runs along the rounds."""


class Problems(NamedTuple):
    """The whole network's steady-state costs, less their constants."""

    Q: Floats  # (p, p, count), symmetric and positive semidefinite
    q: Floats  # (p, count)
    kink: Floats  # (p,), or empty
    kink_weight: Floats | float  # for each input, or for all

    def pick(self, which: NDArray[np.intp]) -> "Problems":
        """Some of the problems."""
        return self._replace(Q=self.Q.take(which, axis=2), q=self.q.take(which, axis=1))

    def gradients(self, points: Floats) -> Floats:
        """Of the smooth part, at a point for each problem."""
        out = np.empty_like(self.q)
        _gradients(self.Q, self.q, points, out)
        return out

    def values(self, points: Floats, gradients: Floats | None = None) -> Floats:
        """At a point for each problem; the gradients there save time if they are known."""
        smooth = (
            np.einsum("kt,kt->t", (self.gradients(points) if gradients is None else gradients) + self.q, points) / 2
        )
        return smooth + self.kinked(points) if len(self.kink) else smooth

    def kinked(self, points: Floats) -> Floats:
        """The kink's part of the value at each column, which is the same for all the problems."""
        return (self.kink_weight * np.abs(points.T - self.kink)).sum(axis=1) if len(self.kink) else 0 * points[0]

    def within(self, domain: Domain) -> "Problems":
        """The same on a flat set through 0, without the slope and curvature across it, which may dwarf the rest."""
        if domain.free_dim == domain.dim:
            return self
        Q, q = self.Q.copy(), self.q.copy()
        for directions in (Q, Q.swapaxes(0, 1), q[None]):
            domain.keep_tangent(directions)
        for left, whole, axes in ((Q, self.Q, (0, 1)), (q, self.q, 0)):
            left *= np.abs(left).max(axis=axes) > 1e-15 * np.abs(whole).max(axis=axes)  # or only rounding is left
        return self._replace(Q=Q, q=q)

    def variations(self, domain: Domain) -> Floats:
        """How far apart each cost's values are at points that span the set: at most its whole variation there."""
        points, count = spanning_points(domain), self.q.shape[1]
        kinked = self.kinked(points.T)
        if np.ptp(kinked) <= 1e-14 * kinked.max():
            kinked[:] = 0.0
        if domain.dim > _FEW_INPUTS:
            smooth = np.einsum("njt,nj->nt", np.tensordot(points, self.Q, 1) + self.q, points)
            return np.ptp(smooth + kinked[:, None], axis=0)
        value, least, most = np.empty(count), np.full(count, np.inf), np.full(count, -np.inf)
        _extremes(self.Q, self.q, points, kinked, value, least, most)
        return most - least

    def sizes(self, domain: Domain) -> Floats:
        """What a relative error is relative to: the variation, unless there is none."""
        variations = self.variations(domain)
        return np.where(variations > 0, variations, np.max(self.kink_weight) or 1.0)

    def gaps(
        self,
        domain: Domain,
        points: Floats,
        rows: Rows | None = None,
        prices: Floats | None = None,
        subgradients: Floats | None = None,
    ) -> Floats:
        """The Frank-Wolfe gap, max over s of <gradient, point - s>, which no error in value can exceed.

        With limits or a kink it is the Lagrangian's, a bound for any multipliers: the better they are, the smaller.
        """
        gradients, vertices, slack = self.gradients(points), np.empty_like(points), 0.0
        if rows is not None and prices is not None and len(prices):
            prices = np.maximum(prices, 0)
            gradients += rows.G.T @ prices
            slack += (prices * (rows.h[:, None] - rows.G @ points)).sum(axis=0)
        if len(self.kink):
            signs = np.sign(points.T - self.kink) if subgradients is None else subgradients.T / self.kink_weight
            pulls = np.clip(signs, -1, 1) * self.kink_weight
            gradients += pulls.T
            slack += self.kinked(points) - (pulls * (points.T - self.kink)).sum(axis=1)
        domain.oracle(points.shape[1]).lmo(gradients, vertices)
        return np.einsum("kt,kt->t", gradients, points - vertices) + slack

    def unconstrained(self) -> Floats:
        """The minimisers over all space, with 0 for each input that a singular Q leaves open."""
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
def _extremes(Q: Floats, q: Floats, points: Floats, start: Floats, value: Floats, least: Floats, most: Floats) -> None:
    p, count = q.shape
    for n in range(len(points)):
        for t in range(count):
            value[t] = start[n]
        for j in range(p):
            x = points[n, j]
            for t in range(count if x else 0):
                value[t] += (Q[j, j, t] * x + q[j, t]) * x
            for k in range(j):
                product = 2 * x * points[n, k]
                for t in range(count if product else 0):
                    value[t] += product * Q[j, k, t]
        for t in range(count):
            least[t], most[t] = min(least[t], value[t]), max(most[t], value[t])


@kernel
def _cholesky_solve(L: Floats, q: Floats, x: Floats) -> None:
    """Solve 2 Q x = -q, factorising Q in place. LAPACK takes the matrices one by one; this takes a vector of them."""
    p, count = q.shape
    for j in range(p):
        for t in range(count):
            x[j, t] = -q[j, t] / 2
    for j in range(p):
        for t in range(count):
            L[j, j, t] = 1 / math.sqrt(L[j, j, t]) if L[j, j, t] > 0 else 0.0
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
