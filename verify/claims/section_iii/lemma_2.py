"""Lemma III.2: how fast d moves."""

import sympy as sp

from verify.bounds import constants, facts, setting
from verify.bounds.worst_consensus import step
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims.section_iii.lemma_1 import AVERAGED
from verify.claims.section_iii.lemma_3 import EIGENVALUE, FINDING, SINGULAR, SPREAD, wider_root, worst_cases
from verify.runs.paper import instances
from verify.symbols import a, alpha, beta, d, d_bar, later, length, mix, n, sigma_2
from verify.witnesses import alternating

SLOW = at_most(length(later(d) - d), alpha * beta)
SLOW_SHARP = at_most(SLOW.left, constants.alpha(sp.sqrt(n - 1), sigma_2) * beta)


@Claim(
    id="lemma-III.2",
    title="The dual variable moves slowly",
    statement=f"{EIGENVALUE} Then {SLOW}, where {setting.alpha_is().statement}.",
    concludes=[SLOW],
    where="Lemma III.2, (17)",
    order=17,
    published="refuted",
    importance="wording",
    erratum=True,
    finding=FINDING,
    rests_on=["remark-II.1"],
)
def lemma_iii_2(seed: int) -> Checks:
    yield from alternating.witnesses(step, SLOW)


@lemma_iii_2.repaired(
    title="The dual variable moves slowly, with the singular value",
    statement=f"{SINGULAR} Then {SLOW}, where {setting.alpha_is().statement}. More sharply, {SLOW_SHARP}.",
    concludes=[SLOW, SLOW_SHARP],
    finding=r"One word changes. The later claims are judged with this reading of $\sigma_2(A)$.",
    rests_on=["lemma-III.1/repaired", "lemma-III.3/repaired"],
)
def lemma_iii_2_repaired(seed: int) -> Checks:
    proof = Derivation("An agent's $d$ is near the mean both before mixing and after", instances(seed))
    deviations = facts.one_agent(mix(d)) + facts.one_agent(d)
    spreads = sp.sqrt(n - 1) * (facts.contraction(d) + (1 + sigma_2) * cite(SPREAD))
    certificate = facts.triangle(mix(d) - d_bar, d_bar - d, a) + deviations + spreads + cite(AVERAGED)
    sharp = proof.conclude("The sharp bound", SLOW_SHARP, certificate, [setting.line_8()], near=0.99)
    proof.conclude("(17)", SLOW, sharp + (1 + sigma_2) * wider_root(proof), [setting.alpha_is()], near=0.7)
    yield from proof
    yield from worst_cases(seed, step, SLOW_SHARP)
