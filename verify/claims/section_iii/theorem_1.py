"""Theorem III.1 as printed, and what survives. docs/findings/counterexamples.md and static-regret.md argue them."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from dpfoa import Method
from verify.bounds.paper import (
    D_T,
    PAPER_POWERS,
    PRINTED_RATE,
    RATE,
    STATIC,
    M,
    T,
    beta,
    delta,
    eta,
    exponents,
    rho,
    same_order,
)
from verify.bounds.quantities import comparator, excess, optimum, sigma, w_bar, x
from verify.checks import (
    Derivation,
    Statement,
    as_j,
    at_most,
    average,
    cite,
    concerning,
    defined,
    fact,
    mean,
    of_order,
    total,
    witness,
)
from verify.checks.terms import Average
from verify.claim import Claim
from verify.claims import long_runs, shared_steps
from verify.claims.section_ii.eq_12 import EXPLORES
from verify.claims.section_ii.lemma_1 import ABOVE
from verify.claims.section_iii.eq_27_unbiased import UNBIASED
from verify.claims.section_iii.lemma_1 import AVERAGED_MEAN
from verify.claims.section_iii.proposition_1 import SUM
from verify.claims.section_iii.proposition_3 import AGAINST_FIXED
from verify.claims.section_iii.proposition_3_stability import STABLE
from verify.evidence import Evidence
from verify.runs.paper import instances
from verify.witnesses import growth, windup
from verify.witnesses.instances import SWITCH, TIMING, Witness
from verify.witnesses.linear_regret import regret_above

TUNED = {delta: sp.Rational(1, 6), eta: sp.Rational(5, 6), rho: sp.Rational(1, 3)}
dynamic_regret, static_regret = mean(excess(optimum)), mean(excess(comparator))
DYNAMIC_RATE = of_order(dynamic_regret, PRINTED_RATE)
STATIC_BOUND = at_most(static_regret, STATIC)
STATIC_RATE, TUNED_RATE = (of_order(static_regret, T**power) for power in (RATE, sp.Rational(5, 6)))
LIBRARY = ["library/algorithm-1", "library/step-sizes", "library/regret"]


def step_sizes(powers_of: dict[sp.Symbol, Any]) -> str:
    """Return step sizes that are powers of the horizon, to print."""
    return ", ".join(f"${sp.latex(size)} = T^{{-{power}}}$" for size, power in powers_of.items())


def outgrown(statement: Statement, instance: Witness, *runs: Evidence, right: sp.Expr | None = None) -> Evidence:
    """Refute a bound on the dynamic regret by the windup argument, with any checks on `runs` beside it.

    `right` is the statement's right side at the theorem's step sizes, if it has others.
    """
    steps = (*windup.argument(instance), sublinear(statement, instance, right), *runs)
    return witness(instance.name.capitalize(), instance.hypotheses(), *steps, instance=instance.instance)


def sublinear(statement: Statement, instance: Witness, right: sp.Expr | None = None) -> Evidence:
    """Check that a statement's bound grows more slowly than T on a witness."""
    power = max(exponents((statement.right if right is None else right).subs(D_T, instance.variation)))
    return concerning(statement, fact("But the right side is sublinear", bool(power < 1), f"$O(T^{{{power}}})$"))


@Claim(
    id="theorem-III.1",
    title="Sublinear dynamic regret",
    statement=f"Under Assumptions II.1 to II.4, with {defined(sigma)}, {step_sizes(PAPER_POWERS)}, the dynamic regret "
    f"over $n$ is {DYNAMIC_RATE}.",
    concludes=[DYNAMIC_RATE],
    where="Theorem III.1, (36)",
    order=36,
    published="refuted",
    importance="changes-the-result",
    finding="The rate is right for static regret at steady state. The dynamic regret can grow like $T$ within the "
    r"paper's own model (1), for two reasons: the dual variable winds up, and the steps $1/\sqrt t$ are too short to "
    "follow a slow wave. After one switch of a linear cost it is at least $nT/4$, from $T$ = 1,000 on. Outside that "
    "model, a plant measured in real time gives linear regret even under a constant cost.",
    rests_on=["eq-40", *LIBRARY],
    facts=windup.FACTS,
)
def theorem_iii_1(seed: int) -> Iterator[Evidence]:
    for instance in (SWITCH, TIMING):
        yield outgrown(DYNAMIC_RATE, instance, instance.realised(seed), growth.above_lower_bound(instance, seed))
        yield growth.fitted(f"the {instance.name} witness", growth.swept(instance.name, seed), "exceeds it")
    yield regret_above("Algorithm 1 on the switch", at_most(T / 4, dynamic_regret), growth.swept("switch", seed))
    yield growth.fitted("the paper's scenario", growth.swept("paper", seed), "bound vacuous")


def static_bound(proof: Derivation, lags: sp.Expr) -> sp.Expr:
    """Return a certificate of the static bound, given one of a bound on the mean sum of the lags."""
    small = cite(AVERAGED_MEAN)
    close = as_j(cite(ABOVE)).at({x: comparator})
    linearised = shared_steps.linearised(proof, w_bar, comparator, cite(EXPLORES), close)
    estimated = shared_steps.estimate_for_gradient(proof, cite(UNBIASED), w_bar, comparator)
    travel = at_most(total(STABLE.left), eta * beta * T / 2)
    move = proof.step("The leader's path", travel, total(cite(STABLE) + eta / 2 * small))
    momentum = shared_steps.momentum_bound(proof, w_bar, comparator, small, move)
    consensus = M * (lags + 2 * average(lags))
    return mean(total(Average(linearised)) + momentum + cite(AGAINST_FIXED)) + total(average(estimated)) + consensus


@Claim(
    id="theorem-III.1/repaired",
    title="Sublinear static regret at steady state",
    statement=r"Add Assumption II.5, a network that mixes and steady-state measurement, and let the costs be fixed in "
    rf"advance. Against any fixed point $u$ of the set in which $w$ moves, {STATIC_BOUND}, where $S$ is the range of "
    rf"$\|w\|^2$ on the set. At the paper's step sizes {STATIC_RATE}, and at {step_sizes(TUNED)} it is {TUNED_RATE}.",
    concludes=[STATIC_BOUND, STATIC_RATE, TUNED_RATE],
    where="Theorem III.1",
    order=36,
    published="proved",
    finding=r"The paper's rate holds for static regret, with no $D_T$. On the shrunk set, a comparator outside it adds "
    r"$O(\delta T)$. The claim static/three-quarters has better steps.",
    rests_on=[
        "lemma-II.1",
        "eq-12/repaired",
        "remark-II.4-cost/repaired",
        "lemma-III.1/repaired",
        "proposition-III.1/repaired",
        "eq-27-unbiased",
        "proposition-III.3-stability/repaired",
        "proposition-III.3/repaired",
    ],
)
def theorem_iii_1_repaired(seed: int) -> Iterator[Evidence]:
    proof = Derivation("For all step sizes, sets, networks and dimensions", instances(seed))
    bound = proof.conclude(
        "Add up, in the mean and over the agents $j$", STATIC_BOUND, static_bound(proof, mean(cite(SUM)))
    )
    proof.conclude_order("At the paper's step sizes", STATIC_RATE, bound, same_order)
    proof.conclude_order("At the tuned ones", TUNED_RATE, bound, lambda ours, order: same_order(ours, order, TUNED))
    yield from proof
    yield long_runs.has_its_exponent(STATIC_RATE.right, Method("dpfoa"), seed, long_runs.AT_REST, ["static_regret"])
