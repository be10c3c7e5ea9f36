"""Remark II.4, second part: what the shrunk set costs."""

from typing import Any

import numpy as np
import sympy as sp

from verify.bounds import setting
from verify.checks import Derivation, Instance, assume, at_most, defined, exceeds, vectors, witness
from verify.claim import Checks, Claim
from verify.evidence import Evidence
from verify.runs.paper import recorded_runs
from verify.runs.recording import Run, at_each_point
from verify.symbols import M, cost, delta, dot, e, length, named, support

r, D = sp.symbols(r"r D_\Omega", positive=True)
corner, centre = vectors("u o")
moved = named(r"\tilde{u}", corner + delta / r * (centre - corner))
level = support(e, whole=True)
ROOM, IN_SET, BALL = at_most(delta, r), at_most(dot(e, corner), level), at_most(dot(e, centre) + r * length(e), level)
DIAMETER = at_most(length(centre - corner), D)
LANDS = at_most(dot(e, moved) + delta * length(e), level, [ROOM, IN_SET, BALL])
PRICE = at_most(cost(moved) - cost(corner), M * delta * D / r, [DIAMETER])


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
    erratum=True,
    finding=r"True to the order of the bounds if the set holds a ball of radius above $\delta$. Assumption II.3 does "
    "not ask for one, and without it the shrunk set can be empty.",
)
def shrinking_is_free(seed: int) -> Checks:
    yield empty_when_shrunk()


def at_a_corner(run: Run) -> Instance:
    """Take for u the extreme point that is best for agent 1's first cost."""
    domain = run.domain
    best = at_each_point(domain, "lmo", run.gradient[0, 0])
    points = {corner: best.reshape(1, 1, 1, 1, -1), centre: domain.centre.reshape(1, 1, 1, 1, -1)}
    return run.instance.reading(points | {r: domain.inradius, D: np.linalg.norm(best - domain.centre)})


@shrinking_is_free.repaired(
    title="The price of the shrunk set",
    statement=rf"Let $\Omega$, with the support function $b_\Omega$, hold $u$ and the ball of radius $r$ about $o$, "
    rf"and let {defined(moved)}. That point is in the shrunk set: {LANDS}. A round there costs little more: {PRICE}.",
    concludes=[PRICE, LANDS],
    finding=r"The price is of the same order, $\delta T$, as that of smoothing, so the exponents are unchanged.",
)
def price_of_shrinking(seed: int) -> Checks:
    proof = Derivation("For each half-space of the set", [at_a_corner(run) for run in recorded_runs(seed)[:8]])
    inside = (assume(ROOM) * assume(IN_SET) + delta * assume(BALL)) / r
    proof.conclude("It lands in the shrunk set", LANDS, inside, near=0.99)
    proof.conclude("The price", PRICE, setting.lipschitz(moved, corner) + M * delta / r * assume(DIAMETER), near=0.99)
    yield from proof
