"""Remark III.1: a step size that meets the condition of Lemma III.5."""

import sympy as sp

from verify.bounds import constants, setting
from verify.checks import Derivation, Premise, assume, at_most, cite, equal, identity
from verify.claim import Checks, Claim
from verify.claims.section_iii.lemma_5 import CONDITION, GAP, epsilon, recursion
from verify.claims.section_iii.lemma_5_induction import NEXT_STEP, from_round_2, limit
from verify.runs.paper import instances
from verify.symbols import D, T, alpha, beta, eta, h, in_horizon, later, n, remark_eta, sigma, sigma_2, t

root_n = sp.sqrt(n)
SMALL = at_most(epsilon, D / (2 * t ** sp.Rational(3, 4)))
CHOICE = equal(remark_eta(root_n, sigma_2) * alpha * beta, SMALL.right.subs(t, T))
MEETS = at_most(CONDITION.left, CONDITION.right, [SMALL])


@Claim(
    id="remark-III.1",
    title="A step size that meets the condition of Lemma III.5",
    statement=rf"The remark's {equal(eta, remark_eta(root_n, sigma_2))} gives $\eta\alpha\beta$ the value {CHOICE}. "
    f"Up to round $T$ that is small enough: {MEETS}.",
    concludes=[MEETS, CHOICE],
    where="Remark III.1",
    order=22.2,
    published="proved",
    finding=r"True, with $\sigma_2(A)$ read as the singular value. But Theorem III.1 takes $\eta = T^{-3/4}$, which "
    r"is $2\alpha\beta/D$ times as large, a factor of order $T^{1/10}$; so the remark does not show that the theorem "
    "meets the condition.",
    rests_on=["lemma-III.2/repaired", "eq-22", "lemma-III.5-induction"],
)
def remark_iii_1(seed: int) -> Checks:
    runs = [run for run in instances(seed) if run.meanings[beta] > 0]
    proof, root, most = Derivation("By induction together with (21)", runs), sp.sqrt(later(h)), 2 * D * sp.sqrt(sigma)
    proof.conclude(r"The value of $\eta\alpha\beta$", CHOICE, by=[setting.alpha_is()])
    small, met = assume(SMALL), []

    def advance(so_far: Premise) -> Premise:
        divisor = root + small + D * sp.sqrt(sigma) * (3 + setting.step_left) / 2
        certificate = (recursion() + so_far + most * small + 2 * sigma**2 * D**2) / divisor
        bounded = proof.step("The next gap, without using the condition", at_most(root, most), certificate)
        met.append(proof.step("So the condition holds in this round", MEETS, epsilon * bounded + most * small))
        return proof.step("And (21) in the next", GAP, recursion() + met[-1] + so_far + 4 * D**2 * cite(NEXT_STEP))

    from_round_2(proof, limit, advance)
    proof.conclude("The condition, in every round", MEETS, met[-1], near=0.1)
    yield from proof
    ratio = in_horizon(eta) / remark_eta(root_n, sigma_2)
    yield identity(r"The theorem's $\eta$ over the remark's", ratio, 2 * constants.alpha(root_n, sigma_2) * beta / D)
