"""Proposition III.2: how closely the estimate a follows the gradient."""

import sympy as sp

from verify.bounds import facts, setting
from verify.bounds.paper import D_T, PAPER_POWERS, TRACKING, M, T, beta, delta, exponents, rho
from verify.bounds.powers import PRINTED_POWERS, PRINTED_TRACKING, b, c
from verify.checks import Derivation, Premise, at_most, cite, concerning, fact, of_order, witness
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_iii.eq_27_unbiased import UNBIASED
from verify.claims.section_iii.eq_28_expansion import carried, moved
from verify.claims.section_iii.eq_30 import CARRIED, inherited
from verify.claims.section_iii.eq_32_summed import squares
from verify.claims.section_iii.eq_33 import SHIFTED
from verify.claims.section_iii.eq_34 import ROOT, errors
from verify.runs.paper import instances
from verify.symbols import error, first, gradient, later, mean, norm2, opening, total, w
from verify.witnesses import bias
from verify.witnesses.instances import TIMING

PRINTED_FOLLOWS = of_order(errors, PRINTED_TRACKING)
FOLLOWS = at_most(errors, TRACKING)
CHOICE = {b: PAPER_POWERS[delta], c: PAPER_POWERS[rho]}


@Claim(
    id="proposition-III.2",
    title="The estimate follows the gradient",
    statement=r"With $\rho = T^{-c}$ and $\delta = T^{-b}$, " + f"{PRINTED_FOLLOWS}.",
    concludes=[PRINTED_FOLLOWS],
    where="Proposition III.2",
    order=34.5,
    published="refuted",
    importance="changes-the-result",
    outside_model=True,
    finding="Its proof drops a factor $T$, and with that restored gives nothing. Within the steady-state model (1) "
    "this is only a gap: the rates hold, by another proof. The witness is outside (1). It uses the real-time "
    "measurements of Remark II.3 and Section IV, under which the estimate can settle at minus the gradient.",
    rests_on=["eq-34-roots"],
    facts=["The mean of a norm is at least the norm of the mean."],
)
def proposition_iii_2(seed: int) -> Checks:
    promised = max(exponents(PRINTED_FOLLOWS.right.subs(CHOICE).subs(D_T, TIMING.variation)))
    least = bias.least_error(TIMING)
    outgrows = fact(
        "At the theorem's $b$ and $c$ the sum grows faster than its bound",
        bool(max(exponents(least), default=0) > promised),
        f"at least ${sp.latex(least)}$, against $O(T^{{{promised}}})$",
    )
    yield witness(
        "Timing",
        TIMING.hypotheses(),
        *bias.argument(TIMING),
        concerning(PRINTED_FOLLOWS, outgrows),
        TIMING.realised(seed),
        bias.measured(TIMING, seed),
        instance=TIMING.instance,
    )


def one_round(proof: Derivation) -> Premise:
    """Show (31) for the real estimate. Round 1, where it is 0, adds a term of its own."""
    unbiased = later(cite(UNBIASED))
    variance = mean(later(setting.bounded().squared + norm2(gradient)))
    crossed = shared_steps.uncorrelated(unbiased, later(rho * gradient + (1 - rho) * (moved + carried)))
    lines = [later(setting.line_7()), first(setting.line_7()), setting.a_starts(), first(setting.line_6())]
    return proof.induction(
        "The error contracts",
        at_most(mean(norm2(error)), rho**2 * beta**2 + mean(inherited) + opening * rho * M**2),
        rho**2 * beta**2 + rho * mean(first(facts.gentle(w).squared)),
        lambda _: rho**2 * variance - 2 * rho * crossed + mean(later(cite(CARRIED))),
        [*lines, setting.gradient_before_the_start()],
    )


@proposition_iii_2.repaired(
    title="The estimate follows the gradient at steady state",
    statement=f"If each measured cost is the steady-state cost, and $D_T$ is taken in the mean, {FOLLOWS}.",
    concludes=[FOLLOWS],
    finding="At steady state $g$ is itself unbiased, so the mismatch term never arises and the printed rates hold.",
    rests_on=["lemma-III.1/repaired", "eq-27-unbiased", "eq-30", "eq-33/repaired", "eq-34"],
)
def proposition_iii_2_repaired(seed: int) -> Checks:
    proof, keep = Derivation("As for (33), with the real estimate", instances(seed)), setting.momentum_at_most_1()
    solved = proof.step(
        "Sum, and solve for $S$",
        at_most(squares, M**2 / rho + T * rho * beta**2 + D_T / rho**2),
        (total(one_round(proof)) + keep * (cite(SHIFTED) + setting.variation() / rho) + D_T) / rho,
    )
    products = sp.expand(FOLLOWS.right**2 - T * solved.right)
    proof.conclude(
        "By (34), take the root", FOLLOWS, cite(ROOT).squared + T * solved + products, squared=True, near=0.2
    )
    found = exponents(FOLLOWS.right, {delta: b, rho: c})
    proof.add(
        fact(
            "The powers of $T$ are the printed ones, or smaller",
            all(any((printed - power).is_nonnegative for printed in PRINTED_POWERS) for power in found),
            ", ".join(sorted(f"${sp.latex(power)}$" for power in found)),
        )
    )
    yield from proof
