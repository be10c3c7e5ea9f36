"""Lemma III.4: the regularised minimiser is Lipschitz in the dual variable."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np
import sympy as sp

from verify.checks import assume, dot, inequality, monitor, norm2, proof, vectors, worst_case
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs

OPTIMALITY = r"A minimiser $x$ of a smooth $F$ on a convex set has $\langle\nabla F(x), y - x\rangle \ge 0$ on the set."


def largest_move(eta: float) -> cp.Problem:
    """Maximise |x - y|^2 over all convex sets and dimensions, for minimisers x, y of dual variables 1 apart."""
    search = ConvexSetSearch(unknowns=4)
    u, change = search.vector(), search.vector(norm=1)
    return search.maximise(search.norm2(search.project(-eta / 2 * u) - search.project(-eta / 2 * (u + change))))


@Claim(
    id="lemma-III.4",
    title="The regularised minimiser is Lipschitz",
    statement=r"Let $\Pi(u)$ minimise $\eta\langle u, w\rangle + \|w\|^2$ over $\Omega$. "
    r"Then $\|\Pi(u) - \Pi(v)\| \le \eta\|u - v\|$.",
    where="Lemma III.4",
    order=18.5,
    published="proved",
    importance="wording",
    finding=r"True, once the $w$ on its left side is read as $u$. The best constant is $\eta/2$.",
    facts=[OPTIMALITY],
)
def lemma_iii_4(seed: int) -> Iterator[Evidence]:
    u, v, x, y = vectors("u v x y")
    eta = sp.Symbol("eta", positive=True)
    optimal = assume(r"$x = \Pi(u)$", 0, dot(eta * u + 2 * x, y - x)) + assume(
        r"$y = \Pi(v)$", 0, dot(eta * v + 2 * y, x - y)
    )
    yield proof(
        r"The constant $\eta/2$, for every convex set",
        inequality(
            "Both are optimal", norm2(x - y), eta**2 / 4 * norm2(u - v), optimal + norm2(x - y + eta * (u - v) / 2)
        ),
    )
    cases = {rf"$\eta = {eta}$": (largest_move(eta), eta**2 / 4) for eta in (0.1, 1.0, 3.0)}
    yield worst_case(r"The largest $\|\Pi(u) - \Pi(v)\|^2$ at $\|u - v\| = 1$ is $\eta^2/4$", cases, tight=True)
    yield monitor(
        r"The constant $\eta/2$, between consecutive rounds",
        (
            (run.label, norm(np.diff(run.w_hat, axis=0)), run.eta / 2 * norm(np.diff(run.d, axis=0)))
            for run in recorded_runs(seed)
        ),
    )
