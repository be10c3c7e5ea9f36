"""(22): what one conditional-gradient step does to the optimality gap h."""

from collections.abc import Iterator
from itertools import product

import cvxpy as cp
import numpy as np
import sympy as sp

from verify.checks import assume, dot, inequality, monitor, norm2, proof, vectors, worst_case
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Claim
from verify.claims.section_iii.eq_19 import eta, regularised
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs


def derivation() -> Evidence:
    """Derive (22) from the oracle's optimality and strong convexity."""
    d, change, w, s, best, next_best = vectors(r"d c w s \hat{w} \hat{w}'")
    sigma, D, length, distance, h_next = sp.symbols("sigma D ell r h_{t+1}", positive=True)
    gradient, moved = eta * d + 2 * w, w + sigma * (s - w)
    return proof(
        r"$c = d_{t+1} - d_t$ has length $\ell$; the next minimiser $\hat w'$ is at distance $r$ from $w_{t+1}$",
        inequality(
            "The next gap, written out",
            regularised(d + change, moved) - regularised(d + change, next_best),
            (1 - sigma) * (regularised(d, w) - regularised(d, best)) + sigma**2 * D**2 + eta * length * sp.sqrt(h_next),
            assume(r"$\hat w$ is optimal", regularised(d, best), regularised(d, next_best))
            + sigma * (assume("(10)", dot(gradient, s), dot(gradient, best)) + norm2(w - best))
            + sigma**2 * assume("II.3", norm2(s - w), D**2)
            + eta * assume("Cauchy-Schwarz", dot(change, moved - next_best), length * distance)
            + eta * length * assume("(20)", distance, sp.sqrt(h_next)),
        ),
    )


def one_step(sigma: float, move: float) -> tuple[ConvexSetSearch, cp.Expression, cp.Expression]:
    """Return a search over sets of diameter 1 with ``eta |d' - d| <= move``, and its gaps before and after a step.

    F is the squared distance from ``z = -eta d / 2`` up to a constant, so w can be put at the origin.
    """
    search = ConvexSetSearch(unknowns=5 if move else 3, diameter=1)
    w, z = search.include(search.origin), search.vector(norm=2)
    best, moved = search.project(z), sigma * search.lmo(w - z)
    next_z = z + move / 2 * search.vector(norm=1) if move else z
    next_best = search.project(next_z) if move else best
    before = search.norm2(w - z) - search.norm2(best - z)
    return search, before, search.norm2(moved - next_z) - search.norm2(next_best - next_z)


def still_target(sigma: float) -> cp.Problem:
    """Maximise ``h' - (1 - sigma) h`` when d does not move."""
    search, before, after = one_step(sigma, 0)
    return search.maximise(after - (1 - sigma) * before)


def moving_target(sigma: float, move: float, h: float) -> tuple[cp.Problem, float]:
    """Return the program for the largest next gap from a gap of at most h, and the largest that (22) allows."""
    search, before, after = one_step(sigma, move)
    program = search.maximise(after)
    allowed = (move / 2 + np.sqrt(move**2 / 4 + (1 - sigma) * h + sigma**2)) ** 2
    return cp.Problem(program.objective, [*program.constraints, before <= h]), allowed


@Claim(
    id="eq-22",
    title="The recursion for the optimality gap",
    statement=r"$h_{i,t+1} \le (1 - \sigma_t) h_{i,t} + \sigma_t^2 D^2 + \eta\|d_{i,t+1} - d_{i,t}\|\sqrt{h_{i,t+1}}$.",
    where="Proof of Lemma III.5, (22)",
    order=22,
    published="proved",
    finding=r"True for every step size, set and dimension. The term $\sigma_t^2 D^2$ cannot be lowered.",
    rests_on=["eq-20/repaired"],
    facts=["The Cauchy-Schwarz inequality."],
)
def eq_22(seed: int) -> Iterator[Evidence]:
    yield derivation()
    yield worst_case(
        r"With $d$ still and $D = 1$, the largest $h_{t+1} - (1 - \sigma) h_t$ is $\sigma^2$",
        {rf"$\sigma = {sigma}$": (still_target(sigma), sigma**2) for sigma in (0.1, 0.5, 1.0)},
        tight=True,
    )
    yield worst_case(
        r"The largest $h_{t+1}$ over all sets of diameter 1, for $\eta\|d_t\| \le 4$ and $w_t = 0$",
        {
            rf"$\sigma = {sigma}$, $\eta\ell = {move}$, $h_t \le {h}$": moving_target(sigma, move, h)
            for sigma, move, h in product((0.1, 0.7), (0.02, 0.5), (0.01, 1.0))
        },
    )
    cases = []
    for run in (*recorded_runs(seed), *recorded_runs(seed, "large")):
        sigma, pull = run.sigma[:-1], run.eta * norm(np.diff(run.d, axis=0))
        cases.append((run.label, run.h[1:], (1 - sigma) * run.h[:-1] + (sigma * run.D) ** 2 + pull * run.h[1:] ** 0.5))
    yield monitor(r"(22) at the theorem's $\eta$ and at $\eta = 1$", cases)
