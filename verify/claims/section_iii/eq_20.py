"""(20): an iterate's distance from the minimiser for the mean dual variable."""

from typing import Any

import sympy as sp

from verify.bounds import facts
from verify.checks import Derivation, at_most, broken_step, cite, defined, exceeds, holds
from verify.checks.assumptions import interval_hypotheses
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_19 import MINIMISERS_SHARP
from verify.evidence import Evidence
from verify.runs.paper import instances
from verify.symbols import alpha_prime, beta, d, eta, h, lag, length, norm2, regularised, target, w, w_bar, w_hat, x_in

PRINTED_DISTANCE = at_most(lag, sp.sqrt(h) + eta * alpha_prime * beta)
DISTANCE = at_most(lag, sp.sqrt(h) + eta * alpha_prime * beta / 2)
GROWTH = at_most(norm2(x_in - w_hat), regularised(d, x_in) - regularised(d, w_hat))
OWN_DISTANCE = at_most(length(w - w_hat), sp.sqrt(h))


def gradient_does_not_vanish(pull: Any = 4) -> Evidence:
    """Minimise ``pull w + w^2`` on [-1, 1]."""
    minimiser = sp.Max(-1, sp.Min(1, -sp.S(pull) / 2))
    return broken_step(
        r"The reason given, $\nabla F_{i,t}(\hat w_{i,t}) = 0$",
        interval_hypotheses((-1, 1)),
        exceeds("The gradient's length at the minimiser", abs(pull + 2 * minimiser), 0),
        instance=r"With $\eta d = 4$ on $[-1, 1]$, the minimiser is the end $-1$.",
    )


@Claim(
    id="eq-20",
    title="The consensus error, by the optimality gap",
    statement=rf"With {defined(h)}, {PRINTED_DISTANCE}, because $F$ is 2-strongly convex and its gradient vanishes at "
    r"$\hat w$.",
    concludes=[PRINTED_DISTANCE],
    where="Section III, (20)",
    order=20,
    published="gap",
    importance="wording",
    erratum=True,
    finding="The inequality is true. The gradient need not vanish at a constrained minimiser, but the optimality "
    "condition gives the same result.",
    rests_on=["eq-19"],
)
def eq_20(seed: int) -> Checks:
    yield gradient_does_not_vanish()
    yield holds("The distance, in every round", PRINTED_DISTANCE, instances(seed), near=0.9)


@eq_20.repaired(
    title="The consensus error, by the optimality condition",
    statement=f"For every $x$ in the set, {GROWTH}. So {OWN_DISTANCE} and {DISTANCE}.",
    concludes=[DISTANCE, GROWTH, OWN_DISTANCE],
    finding="Only the reason changes; the second term can also be halved.",
    rests_on=["eq-19", "eq-12/repaired"],
)
def eq_20_repaired(seed: int) -> Checks:
    proof = Derivation("For every convex set", instances(seed))
    grows = proof.conclude(
        "The gap bounds the squared distance", GROWTH, 2 * facts.projection(target(d), x_in), near=0.99
    )
    own = proof.conclude("At the iterate", OWN_DISTANCE, grows.at({x_in: w}), squared=True, near=0.99)
    both = facts.triangle(w - w_hat, w_hat - w_bar) + own + cite(MINIMISERS_SHARP)
    proof.conclude("Add the two distances", DISTANCE, both, near=0.9)
    yield from proof
