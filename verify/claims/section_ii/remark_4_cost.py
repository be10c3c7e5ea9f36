"""Remark II.4, second part: what the shrunk set costs."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from verify.checks import assume, dot, exceeds, inequality, monitor, norm2, proof, vectors, witness
from verify.claim import Claim
from verify.claims.section_ii.eq_12 import HALF_SPACES, SHRUNK_HALF_SPACES
from verify.evidence import Evidence
from verify.runs.known_costs import sphere
from verify.runs.paper import at_each_point, norm, project, recorded_runs


def empty_when_shrunk(height: Any = 0) -> Evidence:
    """Shrink the rectangle [-1, 1] x [0, height]."""
    delta = sp.Symbol("delta", positive=True)
    return witness(
        "A set with no interior",
        {r"$\Omega$ is a rectangle, so convex and compact (II.3)": 0 <= sp.S(height) < sp.oo},
        exceeds(
            r"For every $\delta > 0$, the least second coordinate that $\Omega_\delta$ allows is above the greatest",
            delta,
            height - delta,
        ),
        instance=r"$\Omega = [-1, 1] \times \{0\}$ in the plane. Every point is on the boundary, as in any set with an "
        "equality constraint, such as a simplex.",
    )


@Claim(
    id="remark-II.4-cost",
    title="Shrinking the set changes no result",
    statement=r"For any set that meets Assumption II.3, $w$ can be restricted to $\Omega_\delta$ with no effect on the "
    "algorithm's structure or on the results.",
    where="Remark II.4",
    order=15.5,
    published="refuted",
    importance="wording",
    finding=r"True to the order of the bounds if the set holds a ball of radius above $\delta$. Assumption II.3 does "
    "not ask for one, and without it the shrunk set can be empty.",
)
def shrinking_is_free(seed: int) -> Iterator[Evidence]:
    yield empty_when_shrunk()


@Claim(
    id="remark-II.4-cost/repaired",
    title="The price of the shrunk set",
    statement=r"If $\Omega$ holds a ball of radius $r \ge \delta$, each of its points is within $\delta D/r$ of "
    r"$\Omega_\delta$. Regret against $\Omega$ exceeds regret against $\Omega_\delta$ by at most $nMT\delta D/r$.",
    where="Remark II.4",
    order=15.5,
    published="proved",
    finding=r"The price is of the same order, $\delta T$, as that of smoothing, so the exponents are unchanged.",
    facts=[HALF_SPACES, SHRUNK_HALF_SPACES],
)
def price_of_shrinking(seed: int) -> Iterator[Evidence]:
    e, u, centre = vectors("e u c")
    delta, r, D, M, n, T, distance = sp.symbols("delta r D M n T ell", positive=True)
    b, loss = sp.symbols("b Delta", real=True)
    moved = u + delta / r * (centre - u)
    yield proof(
        r"Move a point $u$ of the set the fraction $\delta/r$ of the way to the ball's centre $c$",
        inequality(
            "It lands in the shrunk set",
            dot(e, moved),
            b - delta,
            assume("given", delta, r) / r * assume(r"$u \in \Omega$", dot(e, u), b)
            + delta / r * assume("the ball is in the set", dot(e, centre), b - r),
        ),
        inequality(
            r"It moves a distance $\ell \le \delta D/r$",
            norm2(moved - u),
            (delta * D / r) ** 2,
            (delta / r) ** 2 * assume("II.3", norm2(centre - u), D**2),
        ),
        inequality(
            r"Each of the $nT$ costs rises by at most $\Delta$",
            n * T * loss,
            n * M * T * delta * D / r,
            n * T * (assume("II.2", loss, M * distance) + M * assume("the last step", distance, delta * D / r)),
        ),
    )
    rng = np.random.default_rng(seed)
    cases = []
    for run in recorded_runs(seed):
        if run.feasible is not run.domain:
            corners = at_each_point(run.domain, "lmo", sphere(rng, 20, run.domain.dim))
            lost = norm(corners - project(run.feasible, corners))
            cases.append((run.label, lost, run.delta * run.domain.diameter / run.domain.inradius))
    yield monitor("The distance from extreme points to the library's shrunk sets", cases)
