"""Algorithm 1 itself has static regret of order T^(3/4), at other step sizes."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from dpfoa import Method
from verify.bounds import facts, setting
from verify.bounds.paper import CONSENSUS, STATIC, D, M, T, alpha_prime, beta, delta, eta, rho, same_order
from verify.bounds.quantities import a_bar, d_bar, lag, opening, regularised, sigma, target, vertex, w, w_bar
from verify.checks import (
    Derivation,
    Premise,
    as_j,
    assume,
    at_most,
    cite,
    defined,
    dot,
    equal,
    first,
    later,
    length,
    mean,
    norm2,
    of_order,
    total,
)
from verify.checks.terms import Average, j, t
from verify.claim import Claim
from verify.claims import long_runs, shared_steps
from verify.claims.section_iii.eq_27_unbiased import UNBIASED
from verify.claims.section_iii.lemma_1 import AVERAGED_MEAN
from verify.claims.section_iii.lemma_3 import TOGETHER
from verify.claims.section_iii.lemma_5_induction import NEXT_STEP
from verify.claims.section_iii.proposition_3_average import KEEPS_THE_MEAN
from verify.claims.section_iii.theorem_1 import static_bound, static_regret, step_sizes
from verify.evidence import Evidence
from verify.runs.paper import instances

POWERS = {delta: sp.Rational(1, 4), eta: sp.Rational(3, 4)}
NO_MOMENTUM = equal(rho, 1)
THREE_QUARTERS = of_order(static_regret, T ** sp.Rational(3, 4), [NO_MOMENTUM])
METHOD = Method("dpfoa", rho=1, **{str(step): f"T**-{float(power)}" for step, power in POWERS.items()})

# The mean gap stays below the sum of these, which come from the step, the network, and the estimate's mean and noise.
missed = D * eta * alpha_prime * beta
LEVELS = (4 * D**2 * sigma, 4 * missed / 3, 4 * (eta * M) ** 2 * t / 3, (eta * beta) ** 2 * sp.sqrt(t) / 3)


def gap(at: sp.Expr) -> sp.Expr:
    """Return how much more than its minimum the F of (19) is at a point."""
    return regularised(d_bar, at) - regularised(d_bar, w_bar)


def _one_round(proof: Derivation) -> Premise:
    """Bound the next mean gap. The estimate's mean adds to a distance, but its noise only to a square."""
    ahead, moves = later(w) - w_bar, [setting.line_11()]
    inexact = eta * shared_steps.product(cite(TOGETHER), setting.diameter(w_bar, vertex))
    stepped = proof.step(
        "The oracle aims at the agent's own $d$",
        at_most(gap(later(w)), (1 - sigma) * gap(w) + sigma**2 * D**2 + sigma * missed),
        sigma * (setting.line_10(w_bar) + norm2(w - w_bar) + inexact + sigma * setting.diameter(vertex, w).squared),
        moves,
    )
    moved = proof.step(
        "The mean of $d$ moves",
        at_most(later(gap(w)), gap(later(w)) + eta * dot(a_bar, ahead) + (eta * beta) ** 2 / 4),
        2 * facts.projection(target(d_bar), later(w_bar))
        + norm2(later(w_bar) - w_bar + eta / 2 * a_bar)
        + eta**2 / 4 * cite(AVERAGED_MEAN).squared,
        [cite(KEEPS_THE_MEAN)],
    )
    decided = w + sigma * (vertex - w) - w_bar
    # Round 1 has no estimate. 1 - opening is 0 or 1, and is written as its square to show its sign.
    small = (1 - opening) ** 2 * shared_steps.within(decided, facts.gentle(as_j(w), j)) + opening * M * length(decided)
    drift = proof.step(
        "The next $w$ is decided before the draw",
        at_most(mean(dot(a_bar, ahead)), M * mean(length(ahead))),
        Average(mean(small) + shared_steps.uncorrelated(as_j(cite(UNBIASED)), decided)),
        [*moves, as_j(setting.line_7()), assume(NO_MOMENTUM)],
    )
    young = (sigma * length(ahead) / 2 - eta * M) ** 2 / sigma + sigma / 2 * facts.projection(target(d_bar), later(w))
    added = (eta * M) ** 2 / sigma + (eta * beta) ** 2 / 4
    return proof.step(
        "One round, in the mean",
        at_most(mean(later(gap(w))), (1 + sigma / 4) * mean(stepped.right) + added),
        mean(moved + young + (1 + sigma / 4) * stepped) + eta * drift,
    )


def _mean_gap(proof: Derivation) -> Premise:
    """Bound the mean gap from round 2 on. As 1 - sigma is 0 in round 1, nothing is asked of the start."""
    one_round, (_, network, drift, noise) = _one_round(proof), LEVELS
    grows = proof.step("The root grows", at_most(sp.sqrt(t), sp.sqrt(t + 1)), 1, squared=True)
    spare = 4 * D**2 * cite(NEXT_STEP) + drift / t + noise * sigma * grows
    spare += sigma**2 * (3 * D**2 * sigma / 4 + network / 16 + (drift + noise) / 4)

    def advance(so_far: Premise) -> Premise:
        bounded = at_most(mean(later(gap(w))), later(sum(LEVELS)))
        return proof.step("The next mean gap", bounded, one_round + (1 + sigma / 4) * so_far + spare)

    carried = at_most((1 - sigma) * mean(gap(w)), (1 - sigma) * sum(LEVELS))
    return advance(proof.induction("The mean gap", carried, 0, lambda known: later(setting.step_left) * advance(known)))


def _lags(proof: Derivation) -> Premise:
    """Bound the sum of the mean distances from an iterate to the minimiser (19)."""
    roots = [sp.sqrt(level.subs(sigma, sigma.args[1])) for level in LEVELS]
    distance = facts.mean_square(mean, later(lag)) + 2 * mean(later(facts.projection(target(d_bar), w)))
    cross = later(sp.expand(sum(roots) ** 2 - sum(root**2 for root in roots)))
    bounded = at_most(mean(lag), sum(roots))
    onward = proof.step("The distance", bounded.map(later), distance + _mean_gap(proof) + cross, squared=True)
    start = mean(first(setting.diameter(w, w_bar))) + first(sum(roots)) - D
    each = proof.induction("In every round", bounded, start, lambda _: onward)
    sums = [(size, facts.power_sum(power)) for size, power in (root.as_coeff_exponent(t) for root in roots)]
    return proof.step(
        "Sum it",
        at_most(total(mean(lag)), sum(size * summed.right for size, summed in sums)),
        total(each) + sum(size * summed for size, summed in sums),
    )


@Claim(
    id="static/three-quarters",
    title="With other step sizes, Algorithm 1 has static regret of order $T^{3/4}$",
    statement=f"Under the hypotheses of theorem-III.1/repaired, take {defined(sigma)}, {step_sizes(POWERS)}. Against "
    f"any fixed point $u$, {THREE_QUARTERS}.",
    concludes=[THREE_QUARTERS],
    where="docs/findings/static-regret.md",
    order=36.1,
    published="proved",
    finding=r"No line of Algorithm 1 changes, nor do $\sigma_t$ and $\eta$. It drops the momentum and explores less.",
    rests_on=[
        "lemma-II.1",
        "eq-12/repaired",
        "remark-II.4-cost/repaired",
        "lemma-III.1/repaired",
        "lemma-III.3/repaired",
        "lemma-III.5-induction",
        "eq-27-unbiased",
        "proposition-III.3-average",
        "proposition-III.3-stability/repaired",
        "proposition-III.3/repaired",
    ],
)
def three_quarters(seed: int) -> Iterator[Evidence]:
    proof = Derivation("Track (19) in mean square", instances(seed))
    lags = _lags(proof)
    bound = at_most(static_regret, STATIC + 3 * M * (lags.right - CONSENSUS))
    whole = proof.step("Add up, as for the corrected theorem", bound, static_bound(proof, lags))
    proof.conclude_order("At these steps", THREE_QUARTERS, whole, partial(same_order, powers=POWERS | {rho: 0}))
    yield from proof
    yield long_runs.has_its_exponent(THREE_QUARTERS.right, METHOD, seed, long_runs.AT_REST, ["static_regret"])
