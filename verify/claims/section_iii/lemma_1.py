"""Lemma III.1: the estimates g and a are bounded."""

from typing import Any

import sympy as sp

from verify.bounds import constants, facts, setting
from verify.checks import Derivation, at_most, broken_step, cite, exceeds, holds, identity
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_ii.eq_12 import EXPLORES, MOVE
from verify.evidence import Evidence
from verify.runs.paper import instances
from verify.symbols import D, M, V, a, a_bar, average, beta, delta, g, later, length, p, t, w

HALF = sp.Rational(1, 2)
ESTIMATE = at_most(length(g), constants.estimate_bound(p, delta, M, D, V))
AVERAGED, AVERAGED_MEAN = at_most(length(a), beta), at_most(length(a_bar), beta)
BOUNDED = at_most(length(g), beta)
real = sp.Symbol("u", real=True)


def unbounded(cost: Any = t**2) -> Evidence:
    """Let a cost that ignores the input rise ever faster."""
    k = sp.Symbol("k", positive=True)
    estimate = (cost - cost.subs(t, t - 1)) / delta
    return broken_step(
        "The assumptions that the lemma lists do not bound the cost's change in time",
        interval_hypotheses((-1, 1)) | cost_hypotheses(cost, real, 1),
        exceeds(
            r"For any $\beta$, $|g_t|$ is above it in each round $t = \beta\delta + 1 + k$, $k > 0$",
            estimate.subs(t, beta * delta + 1 + k),
            beta,
        ),
        instance=r"$\Psi_t = t^2$ on $[-1, 1]$, whatever the input and output, so that $|g_t| = (2t - 1)/\delta$.",
    )


def widest_swing(radius: Any) -> sp.Expr:
    """Return |g_2| for the cost u on [-1, 1], when w goes from 1 to -1 and both explorations point outward."""
    return abs((-1 - radius) - (1 + radius)) / radius


def printed_constant_fails(slack: Any = HALF / 5) -> Evidence:
    """Exceed the proof's own beta on the set as printed, with V and C_y equal to `slack`."""
    return broken_step(
        r"The proof's $\beta = (p/\delta)(G(D + 2C_y) + V)$ takes the inputs to be in $\Omega$",
        interval_hypotheses((-1, 1), 1) | cost_hypotheses(real, real, 1) | {"$V$ and $C_y$ are positive": slack > 0},
        exceeds(r"$|g_2|$ is above that $\beta$", widest_swing(HALF), (2 + 2 * slack + slack) / HALF),
        instance=r"The constant cost $u$ on $[-1, 1]$, output 0, $V = C_y = 1/10$ and $\delta = 1/2$. From $w_1 = 1$ "
        "the algorithm goes to $w_2 = -1$, and with probability 1/4 the inputs are $3/2$ and $-3/2$.",
    )


@Claim(
    id="lemma-III.1",
    title="The estimates are bounded",
    statement=rf"Under Assumptions II.1 to II.3 there is a $\beta$ with {BOUNDED} and {AVERAGED}.",
    concludes=[BOUNDED, AVERAGED],
    where="Lemma III.1",
    order=16.5,
    published="gap",
    importance="wording",
    erratum=True,
    finding="True, as the paper makes Assumption II.5 throughout: the proof uses it, and the lemma only leaves it out "
    r"of its list. Unless the set is shrunk, the proof's constant needs $D + 2\delta$ in place of $D$.",
    rests_on=["eq-12"],
)
def lemma_iii_1(seed: int) -> Checks:
    yield unbounded()
    yield printed_constant_fails()
    runs = [run.reading({beta: ESTIMATE.right}) for run in instances(seed)]
    yield holds(r"$g$, with the corrected form's $\beta$", BOUNDED, runs, near=0.99)
    yield holds("$a$, with the same", AVERAGED, runs, near=0.99)


@lemma_iii_1.repaired(
    title="The estimates are bounded, with Assumption II.5",
    statement=rf"Let Assumptions II.2, II.3 and II.5 hold within $\delta$ of the set, and let the plant be at steady "
    rf"state. Then {ESTIMATE}. For any such bound $\beta$ on the estimates, {AVERAGED} and {AVERAGED_MEAN}.",
    concludes=[ESTIMATE, AVERAGED, AVERAGED_MEAN],
    finding=r"The order $1/\delta$ that the later proofs use is unchanged, and the constant is attained. On a plant "
    r"that has not settled, with outputs within $C_y$, the paper's steps give $(p/\delta)(G(D + 2\delta + 2C_y) + V)$.",
    rests_on=["eq-12/repaired"],
)
def lemma_iii_1_repaired(seed: int) -> Checks:
    proof = Derivation("Bound $g$ by the change of cost, and $a$ by induction", instances(seed))
    move = proof.step("The move of $w$", at_most(MOVE.left, D), setting.diameter(later(w), w))
    proof.conclude("$g$", ESTIMATE, shared_steps.estimate_bound(proof, move, cite(EXPLORES)), near=0.99)
    averaged = proof.conclude("$a$", AVERAGED, shared_steps.average_bound(proof, later(setting.bounded())), near=0.99)
    proof.conclude("Its mean over the agents", AVERAGED_MEAN, facts.jensen(average, a) + average(averaged), near=0.99)
    yield from proof
    attained = ESTIMATE.right.subs({p: 1, M: 1, D: 2, V: 0})
    yield identity(r"The cost $u$ on $[-1, 1]$ attains the bound on $g$", widest_swing(delta), attained)
