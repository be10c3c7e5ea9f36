"""One agent's first rounds as a semidefinite program over all convex sets, dimensions, starts and estimates."""

from typing import Literal

import cvxpy as cp

from verify.bounds.anti_windup import Bounds
from verify.bounds.potential import potential
from verify.checks import solve
from verify.checks.performance_estimation import ConvexSetSearch

ROUNDS = 4
# The optima are degenerate, so the solver stalls short of its default 1e-8. None is within 1% of its bound.
ACCURACY = dict.fromkeys(("tol_feas", "tol_gap_abs", "tol_gap_rel"), 1e-6)


def settings() -> dict[str, Bounds]:
    """Return sets near 0 and far from it, each with large and with small steps."""
    return {
        rf"$L = {L}$, $\gamma = {gamma}$, $\kappa = {kappa}$, $\sigma = {sigma}$": Bounds(
            N=0, M=1, D=1, L=L, r=0.5, P=0, T=ROUNDS, beta=1, gamma=gamma, delta=0, lam=0, sigma=sigma, kappa=kappa
        )
        for L in (1, 5)
        for gamma, kappa, sigma in ((1.0, 0.9, 0.8), (0.01, 0.01, 0.3), (0.001, 0.001, 1.0))
    }


def worst(bounds: Bounds, quantity: Literal["distance", "potential"]) -> float:
    """Maximise the last round's |z - w_1|^2 or 2 Phi(z, w), by running the algorithm on unknown vectors."""
    search = ConvexSetSearch(2 * ROUNDS + 2, bounds.D)
    z = search.origin
    w = start = search.include(search.vector())
    points = [start]
    for _ in range(ROUNDS):
        points.append(search.lmo(w - z))
        z = z + bounds.kappa * (w - z) - bounds.gamma * search.vector(bounds.beta)
        w = w + bounds.sigma * (points[-1] - w)
    points.append(search.project(z))
    last = search.norm2(z - start) if quantity == "distance" else 2 * potential(z, points[-1], w, search.dot)
    problem = search.maximise(last)
    near_origin = [search.norm2(x) <= bounds.L**2 for x in points]
    return solve(cp.Problem(problem.objective, problem.constraints + near_origin), cp.CLARABEL, **ACCURACY)
