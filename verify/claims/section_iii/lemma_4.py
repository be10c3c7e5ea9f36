"""Lemma III.4: the regularised minimiser is Lipschitz in the dual variable."""

import cvxpy as cp

from verify.bounds import facts
from verify.checks import Derivation, at_most, worst_case
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import eta, length, named, nearest, norm2, target, x, y

at_x, at_y = (named(r"\Pi_\eta", nearest(target(dual)), dual) for dual in (x, y))
LIPSCHITZ = at_most(length(at_x - at_y), eta * length(x - y))
LIPSCHITZ_SHARP = at_most(LIPSCHITZ.left, eta / 2 * length(x - y))
NONEXPANSIVE = at_most(length(nearest(x) - nearest(y)), length(x - y))


def largest_move(size: float) -> cp.Problem:
    """Maximise |x - y|^2 over all convex sets and dimensions, for minimisers x, y of dual variables 1 apart."""
    search = ConvexSetSearch(unknowns=4)
    dual, shift = search.vector(), search.vector(norm=1)
    return search.maximise(search.norm2(search.project(-size / 2 * dual) - search.project(-size / 2 * (dual + shift))))


@Claim(
    id="lemma-III.4",
    title="The regularised minimiser is Lipschitz",
    statement=rf"Let $\Pi_\eta(x)$ minimise $\eta\langle x, w\rangle + \|w\|^2$ over $\Omega$. Then {LIPSCHITZ}. More "
    rf"sharply, {LIPSCHITZ_SHARP}, as the projection $\Pi$ has {NONEXPANSIVE}.",
    concludes=[LIPSCHITZ, LIPSCHITZ_SHARP, NONEXPANSIVE],
    where="Lemma III.4",
    order=18.5,
    published="proved",
    importance="wording",
    erratum=True,
    finding=r"True. The paper's left side has a stray $w$, which is read as its $u$. The best constant is $\eta/2$.",
)
def lemma_iii_4(seed: int) -> Checks:
    proof = Derivation("For every convex set", instances(seed))
    obtuse = facts.projection(x, nearest(y)) + facts.projection(y, nearest(x))
    certificate = 2 * obtuse + norm2(x - y - nearest(x) + nearest(y))
    shortens = proof.conclude("The projection", NONEXPANSIVE, certificate, squared=True, near=0.99)
    sharp = proof.conclude("The best constant", LIPSCHITZ_SHARP, shortens.at({x: target(x), y: target(y)}), near=0.99)
    proof.conclude("The printed constant", LIPSCHITZ, sharp + eta / 2 * length(x - y), near=0.49)
    yield from proof
    best = LIPSCHITZ_SHARP.right / length(x - y)
    cases = {rf"$\eta = {size}$": (largest_move(size), float(best.subs(eta, size)) ** 2) for size in (0.1, 1.0, 3.0)}
    yield worst_case("Over all convex sets, the best constant is attained", cases, tight=True)
