"""Step 1: the gradient estimates are bounded, and their means are no longer than a gradient."""

import numpy as np

from verify.bounds import facts, potential, setting
from verify.bounds.anti_windup import ANY
from verify.checks import Derivation, at_most, cite, equal, expectation
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_ii.eq_12 import EXPLORES, INSIDE
from verify.claims.section_iii.eq_27_unbiased import UNBIASED
from verify.runs.anti_windup import trials
from verify.symbols import a, dot, e, first, g, gradient, later, length, mean, vertex, w

ESTIMATE, AVERAGED = at_most(length(g), ANY.beta), at_most(length(a), ANY.beta)
EXPECTED = at_most(length(mean(a)), ANY.M)


@Claim(
    id="anti-windup/estimates",
    title="The estimates are bounded, and their means are small",
    statement=f"With $b$ the support function of the shrunk set, {INSIDE}. With {potential.beta_is().statement}, "
    f"{ESTIMATE}, {AVERAGED} and {EXPECTED}.",
    concludes=[ESTIMATE, AVERAGED, EXPECTED, INSIDE],
    where="docs/findings/repair-proof.md, step 1",
    order=1,
    published="proved",
    finding=r"An estimate can be of order $1/\delta$, but its mean is no larger than a gradient.",
    rests_on=["anti-windup/recursion", "eq-12/repaired", "eq-27-unbiased"],
    group="repair",
)
def estimates(seed: int) -> Checks:
    proof, sigma, moves = (
        Derivation("For every set, cost and dimension", trials(seed)),
        ANY.sigma,
        [potential.w_moves()],
    )
    inside = proof.induction(
        "The update keeps $w$ in each half-space",
        INSIDE,
        facts.half_space(e, first(w)),
        lambda so_far: potential.at_most_1(sigma) * so_far + sigma * facts.half_space(e, vertex),
        moves,
    )
    proof.conclude("$w$ is in the shrunk set", INSIDE, inside, near=0.99)
    across = sigma**2 * setting.diameter(vertex, w).squared
    move = proof.step("The move of $w$", at_most(length(later(w) - w), sigma * ANY.D), across, moves, squared=True)
    bound = shared_steps.estimate_bound(proof, move, cite(EXPLORES))
    small = proof.conclude("$g$", ESTIMATE, bound, [potential.beta_is()], near=0.99)
    proof.conclude("$a$", AVERAGED, shared_steps.average_bound(proof, later(small)), near=0.99)
    unbiased = proof.step(
        "From round 2, $g$ has the mean of the gradient",
        equal(mean(later(g)), mean(later(gradient))),
        later(facts.tower(g) + mean(cite(UNBIASED))),
    )
    gentle = later(facts.jensen(mean, gradient) + mean(facts.gentle(w)))
    onward = proof.step("The mean of $g$", at_most(length(mean(later(g))), ANY.M), gentle, [unbiased])
    proof.conclude("The mean of $a$", EXPECTED, shared_steps.average_bound(proof, onward, mean), near=0.99)
    yield from proof
    # The gradient is known before v is drawn, so these terms are uncorrelated from round to round.
    along = later(dot(g - gradient, gradient)) / (ANY.M * ANY.beta)
    fair = [run for run in trials(seed) if not run.draws and " cost, " in run.label and "adversarial" not in run.label]
    errors = np.concatenate([run.value(along)[:, :-1].ravel() for run in fair])
    yield expectation("With random directions, the error of $g$ along the gradient", errors, "==", 0)
