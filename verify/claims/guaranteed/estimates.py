"""Step 1: the estimates are small in mean square, and nearly unbiased."""

import sympy as sp

from verify.bounds import facts, potential, setting
from verify.bounds import guaranteed_setting as given
from verify.bounds.facts import rms
from verify.bounds.guaranteed_setting import STATED, error, noise, nu, omega, told
from verify.checks import Derivation, Premise, at_most, cite, earlier, equal, first, given_past, later, length, mean
from verify.claim import Checks, Claim
from verify.claims.section_ii.eq_12 import EXPLORES
from verify.claims.section_ii.lemma_1 import ONE_POINT
from verify.runs.guaranteed import every_path
from verify.symbols import D, M, V, delta, g, gradient, opening, p, u, v, vertex, w

ESTIMATE = at_most(rms(g), STATED.beta)
BIAS = at_most(length(given_past(g) - (1 - opening) * gradient), STATED.chi)
DRIFT = at_most(length(given_past(g)), STATED.mu)


def _next_estimate(proof: Derivation) -> Premise:
    """Return the slack of `ESTIMATE` a round later."""
    across, explores = STATED.sigma**2 * setting.diameter(vertex, w).squared, cite(EXPLORES)
    move = proof.step(
        "The move of $w$", at_most(length(later(w) - w), STATED.sigma * D), across, [potential.w_moves()], squared=True
    )
    apart = facts.triangle(later(u - w), later(w) - w, w - u) + later(explores) + move + explores
    errors = {sign: later(given.error_size(sign)) + given.error_size(-sign) for sign in (1, -1)}
    rise, fall = (setting.drift(k) + setting.lipschitz(*(later(u), u)[::k]) + M * apart + errors[k] for k in errors)
    steady = M * (move.right + 2 * delta) + V + 2 * omega
    on_each_path = proof.step(
        "Two measurements in a row",
        at_most(length(later(g)), p / delta * (steady + noise + later(noise))),
        (p / delta) ** 2 * (rise * fall + (later(told) - told) ** 2 * later(setting.unit().squared)),
        [later(given.estimate())],
        squared=True,
    )
    loud = given.noise_size()
    mild = proof.step("The noise", at_most(mean(noise), nu), facts.mean_square(mean, noise) + loud, squared=True)
    noises = 2 * steady * (mild + later(mild)) + 2 * (loud + later(loud)) + mean((noise - later(noise)) ** 2)
    certificate = mean(on_each_path.squared) + (p / delta) ** 2 * noises
    return proof.step("Its mean square", ESTIMATE.map(later), certificate, [given.meaning("beta")], squared=True)


@Claim(
    id="guaranteed/estimates",
    title="Noisy estimates are small in mean square, and nearly unbiased",
    statement=r"Let a measurement add to the cost a bias of size $\omega$ at most, and a noise of root mean square "
    rf"$\nu$ at most that is uncorrelated with the direction. With {given.meaning('beta').statement}, "
    f"{given.names(STATED.chi)} and {given.meaning('mu').statement}: {ESTIMATE}, {BIAS} and {DRIFT}.",
    concludes=[ESTIMATE, BIAS, DRIFT],
    where="docs/findings/guaranteed.md, step 1",
    order=21,
    published="proved",
    finding="The noise need not be bounded, and the bias may be of any kind.",
    rests_on=["guaranteed/recursion", "eq-12/repaired", "lemma-II.1"],
    group="repair",
)
def estimates(seed: int) -> Checks:
    proof, after_the_first = Derivation("For every set, cost and dimension", every_path(seed)), (1 - opening) ** 2
    onward = _next_estimate(proof)
    small = proof.induction("The estimate", ESTIMATE, STATED.beta, lambda _: onward, [first(given.estimate())])
    proof.conclude("$g$", ESTIMATE, small, near=0.5)
    leak: sp.Expr = given_past(error * v)
    unbiased = proof.step(
        "The earlier measurement is uncorrelated with the direction",
        equal(given_past(g), (1 - opening) * (gradient + p / delta * leak)),
        (1 - opening) * (cite(ONE_POINT) - p / delta * earlier(told) * facts.centred()),
        [given.estimate(), setting.line_12()],
    )
    weight = after_the_first * p / delta
    certificate = facts.triangle((weight, leak)) + weight * given.uncorrelated() + opening * STATED.chi
    bias = proof.conclude("The bias", BIAS, certificate, [unbiased], near=0.99)
    both = facts.triangle(BIAS.left.args[0], (after_the_first, gradient)) + after_the_first * facts.gentle(w)
    proof.conclude("The mean", DRIFT, both + bias + opening * M, [given.meaning("mu")], near=0.99)
    yield from proof
