"""Lemma III.5: the optimality gap falls like sigma, if eta is small enough."""

import numpy as np
import sympy as sp

from dpfoa import Network
from verify.bounds import setting
from verify.checks import Derivation, agreement, assume, at_most, cite, defined, violates, witness
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses, network_hypotheses
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_22 import RECURSION
from verify.claims.section_iii.lemma_2 import SLOW
from verify.claims.section_iii.lemma_5_induction import FALLS, SIMPLIFIED, limit
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import instances, replay
from verify.symbols import D, alpha, beta, eta, first, h, later, length, norm2, sigma, t, w, w_hat

epsilon = eta * alpha * beta
CONDITION = at_most(epsilon * sp.sqrt(later(h)), sigma**2 * D**2)
PRINTED_GAP = at_most(h, limit, [CONDITION])
GAP = at_most(later(h), later(limit), [CONDITION])
NEAR_THE_ORIGIN = at_most(length(first(w)), D)
FIRST_GAP = at_most(first(h), D**2, [NEAR_THE_ORIGIN])


def recursion() -> sp.Expr:
    """Return a certificate of (22), with Lemma III.2 for the move of d."""
    return cite(RECURSION) + eta * sp.sqrt(later(h)) * cite(SLOW)


def far_from_the_origin(lower: int = 2, upper: int = 3) -> Evidence:
    """Start at the far end of an interval of positive numbers, under a cost of 0."""
    omega, real = sp.Interval(lower, upper), sp.Symbol("u", real=True)
    # d stays 0, so F is w^2, and the oracle returns the near end from round 1 on.
    start, rest = (end**2 - sp.minimum(real**2, real, omega) for end in (upper, lower))
    run = replay((lower, upper), Network(np.full((2, 2), 0.5)), np.zeros((3, 2)), eta=1, start=upper)
    return witness(
        "A set far from the origin",
        interval_hypotheses((lower, upper), upper)
        | cost_hypotheses(sp.S.Zero, real, 1)
        | network_hypotheses(sp.ones(2) / 2)
        | {r"the condition on $\eta$ holds, as $h_{t+1} = 0$ in every round": rest == 0},
        violates("$h_1$ is above its bound", PRINTED_GAP, {h: start, t: 1, D: omega.measure}),
        agreement("The library's algorithm gives the same gaps", [("h", run.h[:, 0], [start, rest, rest, rest])]),
        instance=r"Two agents with cost 0 start at $w_1 = 3$ on $[2, 3]$.",
    )


def _plot(seed: int) -> Plot:
    runs = instances(seed, "remark")
    rounds = np.arange(1, runs[0].rounds + 1)
    largest = np.max([run.value(h / D**2).max(axis=2).ravel() for run in runs], axis=0)
    bound = Series("bound (21)", rounds, runs[0].value(limit / D**2).ravel(), dashed=True)
    return Plot("round $t$", "gap $h_t/D^2$", [Series("largest of the runs", rounds, largest), bound], True, True)


@Claim(
    id="lemma-III.5",
    title="The optimality gap falls like the step size",
    statement=f"Under Assumptions II.1, II.3 and II.4, with {defined(sigma)}, {PRINTED_GAP}.",
    concludes=[PRINTED_GAP],
    where="Lemma III.5, (21)",
    order=21,
    published="refuted",
    importance="wording",
    erratum=True,
    finding="True from round 2 on, and in round 1 if the set holds 0. The base case bounds a difference of squared "
    "norms by the diameter, which fails for a set far from the origin; no later result needs that round.",
    rests_on=["lemma-III.2/repaired", "eq-22", "lemma-III.5-induction"],
)
def lemma_iii_5(seed: int) -> Checks:
    yield far_from_the_origin()


@lemma_iii_5.repaired(
    title="The optimality gap falls like the step size, from round 2",
    statement=f"{GAP}. Also {FIRST_GAP}, as when the set holds 0.",
    concludes=[GAP, FIRST_GAP],
    finding=r"The first step has $\sigma_1 = 1$ and forgets the start, so the induction needs no base case.",
    rests_on=["lemma-III.2/repaired", "eq-22", "lemma-III.5-induction"],
)
def lemma_iii_5_repaired(seed: int) -> Checks:
    proof = Derivation("The condition gives the recursion that the induction needs", instances(seed))
    simplified = proof.step("The recursion", SIMPLIFIED, recursion() + assume(CONDITION))
    proof.conclude("From round 2", GAP, cite(FALLS, simplified), near=0.3, plot=_plot(seed))
    start = assume(NEAR_THE_ORIGIN).squared + norm2(first(w_hat))
    proof.conclude("Round 1, where $d = 0$", FIRST_GAP, start, [setting.d_starts()], near=0.99)
    yield from proof
