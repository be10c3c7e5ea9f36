"""Proposition III.1: the consensus error, summed over the rounds."""

import sympy as sp

from verify.bounds import facts, setting
from verify.checks import Derivation, Premise, at_most, broken_step, cite, first, holds, later, total
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_20 import DISTANCE
from verify.claims.section_iii.lemma_5 import CONDITION, GAP, epsilon, recursion
from verify.claims.section_iii.lemma_5_induction import from_round_2, limit
from verify.evidence import Evidence
from verify.runs.paper import instances
from verify.symbols import CONSENSUS, PRINTED_CONSENSUS, D, T, alpha_prime, beta, eta, h, lag, sigma, t, w, w_bar
from verify.witnesses import square_wave

PRINTED_SUM = at_most(total(lag), PRINTED_CONSENSUS)
CONDITIONAL_SUM = at_most(total(lag), PRINTED_CONSENSUS, [CONDITION])
SUM = at_most(total(lag), CONSENSUS)
ANY_GAP = at_most(later(h), later(limit + epsilon**2 * t))


def without_the_condition() -> Evidence:
    """Show that (23) cannot be used at just any eta."""
    wave = square_wave.lagging()
    return broken_step(
        r"It uses (21) or (23), which need the condition on $\eta$ of Lemma III.5",
        wave.hypotheses(),
        *wave.beyond_consensus("Without it the sum can be above (23)"),
        instance=wave.instance + r" This $\eta$ is about 250 times the theorem's.",
    )


@Claim(
    id="proposition-III.1",
    title="The summed consensus error",
    statement=f"Under Assumptions II.1, II.3 and II.4, {PRINTED_SUM}.",
    concludes=[PRINTED_SUM],
    where="Proposition III.1, (23)",
    order=23,
    published="gap",
    importance="repairable",
    erratum=True,
    finding=r"True under the condition on $\eta$ of Lemma III.5, which its proof uses and its statement leaves out. "
    r"The theorem uses it at an $\eta$ for which the condition is not shown. We found no violation there.",
    rests_on=["eq-20", "lemma-III.5"],
)
def proposition_iii_1(seed: int) -> Checks:
    yield without_the_condition()
    yield holds(r"At the theorem's $\eta$", PRINTED_SUM, instances(seed, "theorem"))


def gap_for_any_eta(proof: Derivation) -> Premise:
    """Carry the bound on h from one round to the next, with no condition on eta."""
    left = setting.step_left
    remainder = 15 * (sigma - sp.Rational(7, 10)) ** 2 + sp.Rational(13, 20) + 9 * sigma**2 * left
    slower = proof.step(
        "The step sizes",
        at_most(sigma * (4 - 3 * sigma), (2 + 2 * left) * later(sigma)),
        sigma**3 * remainder / (1 + sigma**2),
        squared=True,
    )

    def advance(so_far: Premise) -> Premise:
        young = (sigma * sp.sqrt(later(h)) - epsilon) ** 2 / (2 * sigma)
        certificate = epsilon**2 + 2 * (recursion() + so_far + young + D**2 * slower) / (1 + left)
        return proof.step("The next gap", ANY_GAP, certificate)

    return proof.conclude("The gap", ANY_GAP, from_round_2(proof, limit + epsilon**2 * t, advance), near=0.3)


def summed(proof: Derivation, gap: Premise, growth_rate: sp.Expr) -> sp.Expr:
    """Return a certificate of the sum's bound, from a bound on the next h whose second term has this factor."""
    own, rising = 2 * D * sp.sqrt(sigma), growth_rate * sp.sqrt(t)
    root = proof.step(
        "The gap's root", at_most(sp.sqrt(later(h)), later(own + rising)), gap + 2 * later(own * rising), squared=True
    )
    each = proof.induction(
        "Each round's error, where the first needs no bound on $h$",
        at_most(lag, own + rising + eta * alpha_prime * beta / 2),
        first(setting.diameter(w, w_bar)) + D + growth_rate + eta * alpha_prime * beta / 2,
        lambda _: later(cite(DISTANCE)) + root,
    )
    return total(each) + 2 * D * facts.power_sum(-sp.Rational(1, 4)) + growth_rate * facts.power_sum(sp.S.Half)


@proposition_iii_1.repaired(
    title="The summed consensus error, for any step size",
    statement=rf"For any $\eta$, {ANY_GAP} and {SUM}. Call that bound $C_T$. And (23) holds under the condition of "
    f"Lemma III.5: {CONDITIONAL_SUM}.",
    concludes=[SUM, CONDITIONAL_SUM, ANY_GAP],
    finding=r"At the theorem's step sizes the new term is of order $T^{0.85}$: above $T^{3/4}$, but within $T^{0.9}$.",
    rests_on=["lemma-III.2/repaired", "eq-20/repaired", "eq-22", "lemma-III.5/repaired"],
)
def proposition_iii_1_repaired(seed: int) -> Checks:
    proof = Derivation("Bound the gap, take its root, and sum", instances(seed))
    proof.conclude(r"For any $\eta$", SUM, summed(proof, gap_for_any_eta(proof), epsilon), near=0.37)
    spare = eta * alpha_prime * beta * T / 2
    proof.conclude("Under the condition", CONDITIONAL_SUM, summed(proof, cite(GAP), sp.S.Zero) + spare, near=0.37)
    yield from proof
