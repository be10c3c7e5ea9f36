"""Lemma II.1: the one-point estimate and the smoothed cost."""

import numpy as np

from verify.bounds import facts
from verify.checks import Derivation, at_most, equal, expectation
from verify.claim import Checks, Claim
from verify.evidence import Evidence
from verify.runs.cones import cones
from verify.runs.known_costs import KnownCosts, sphere
from verify.runs.paper import instances
from verify.symbols import M, cost, delta, given_past, p, slope, smoothed, v, w, x

SAMPLES = 100_000
ONE_POINT = equal(given_past(p / delta * cost(w + delta * v) * v), slope(w))
ABOVE, BELOW = at_most(smoothed(x) - cost(x), M * delta), at_most(cost(x) - smoothed(x), M * delta)


def sampled_gradient(p: int, rng: np.random.Generator) -> Evidence:
    """Compare the left side of (14) with the closed-form gradient, near the kink of a nonsmooth cost."""
    costs = KnownCosts.draw("nonsmooth", (1, 1, p), rng)[0]
    delta = 0.5
    w, v = 0.2 * sphere(rng, 1, p), sphere(rng, SAMPLES, p)
    estimates = p / delta * costs.value(w + delta * v)[:, None] * v
    return expectation(f"(14) at a kink, with $p = {p}$", estimates, "==", costs.gradient(w, delta)[0])


@Claim(
    id="lemma-II.1",
    title="Smoothing and the one-point estimate",
    statement=rf"Let $f$ be $M$-Lipschitz, $f^\delta$ its mean over a ball, and $v$ uniform on the unit sphere. Then "
    f"{ONE_POINT}, {ABOVE} and {BELOW}.",
    concludes=[ABOVE, BELOW, ONE_POINT],
    where="Lemma II.1, (14) and (15)",
    order=15,
    published="proved",
    finding=r"True. The best constant in (15) is $M\delta p/(p + 1)$, which $M\|u\|$ attains at 0.",
    facts=[
        "The lemma is the divergence theorem and the mean length of a point of a ball. Both are tested, not derived."
    ],
)
def lemma_ii_1(seed: int) -> Checks:
    proof = Derivation("From two standard facts", [*instances(seed), *cones(100)])
    proof.conclude("(14), over all possible draws", ONE_POINT, p / delta * facts.divergence())
    proof.conclude("(15), from above", ABOVE, facts.ball_mean(x, 1) + M * delta / (p + 1), near=0.98)
    proof.conclude("(15), from below", BELOW, facts.ball_mean(x, -1) + M * delta / (p + 1), near=0.98)
    yield from proof
    rng = np.random.default_rng(seed)
    yield from (sampled_gradient(dimension, rng) for dimension in (1, 3, 8))
