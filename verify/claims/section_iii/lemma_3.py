"""Lemma III.3: how far the agents' copies of d differ."""

import sympy as sp

from verify.bounds import constants, facts, setting
from verify.bounds.worst_consensus import Quantity, deviation, row_norm_sum, worst_sequence
from verify.checks import Derivation, Statement, at_most, cite, spread, worst_case
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_iii.lemma_1 import AVERAGED
from verify.runs.paper import instances, networks
from verify.symbols import alpha_prime, beta, d, d_bar, length, n, sigma_2
from verify.witnesses import alternating

ROUNDS = 60
SINGULAR = r"Under Assumption II.4, let $s = \|A - \mathbf{1}\mathbf{1}^\top/n\|_2$ be below 1."
EIGENVALUE = r"Under Assumption II.4, let $\beta$ bound $a$, and let $s$ be the second largest eigenvalue of $A$."
FINDING = (
    r"True if $\sigma_2(A)$ is the second largest singular value and is below 1. With the second largest eigenvalue, "
    "as printed, it fails even for Metropolis weights."
)
TOGETHER = at_most(length(d - d_bar), alpha_prime * beta)
TOGETHER_SHARP = at_most(TOGETHER.left, constants.alpha_prime(sp.sqrt(n - 1), sigma_2) * beta)
SPREAD = at_most(spread(d), beta / (1 - sigma_2))


def worst_cases(seed: int, quantity: Quantity, sharp: Statement) -> Checks:
    """Find the worst sequence on each network, and hold it against the closed form and the bound."""
    closed_form, bounded = {}, {}
    for name, network in networks(seed).items():
        if network.size > 1:
            weights = network.weights.toarray()
            sums = row_norm_sum(weights, quantity, ROUNDS)
            worst = worst_sequence(weights, quantity, ROUNDS, int(sums.argmax()))
            closed_form[name] = (worst, sums.max())
            bounded[name] = (worst, float(sharp.right.subs({n: network.size, sigma_2: network.sigma2, beta: 1})))
    yield worst_case(
        f"The worst sequence of {ROUNDS} rounds gives a sum of row norms of powers of $A$", closed_form, tight=True
    )
    yield worst_case(r"It is within the bound with $\sqrt{n - 1}$", bounded)


def wider_root(proof: Derivation) -> sp.Expr:
    """Return a certificate of what the printed constants lose, by having n for n - 1."""
    roots = proof.step("The printed root is the larger", at_most(sp.sqrt(n - 1), sp.sqrt(n)), 1, squared=True)
    return roots * beta / setting.mixes()


@Claim(
    id="lemma-III.3",
    title="The dual variables stay together",
    statement=f"{EIGENVALUE} Then {TOGETHER}, where {setting.alpha_prime_is().statement}.",
    concludes=[TOGETHER],
    where="Lemma III.3, (18)",
    order=18,
    published="refuted",
    importance="wording",
    follows_from="lemma-III.2",
    finding=FINDING,
    rests_on=["remark-II.1"],
)
def lemma_iii_3(seed: int) -> Checks:
    yield from alternating.witnesses(deviation, TOGETHER)


@lemma_iii_3.repaired(
    title="The dual variables stay together, with the singular value",
    statement=f"{SINGULAR} Then {TOGETHER}, where {setting.alpha_prime_is().statement}. More sharply, {SPREAD} and "
    f"{TOGETHER_SHARP}.",
    concludes=[TOGETHER, TOGETHER_SHARP, SPREAD],
    finding=r"One word changes. Two agents attain the bound with $\sqrt{n - 1}$ in place of $\sqrt{n}$.",
    rests_on=["remark-II.1/repaired", "lemma-III.1/repaired"],
)
def lemma_iii_3_repaired(seed: int) -> Checks:
    proof = Derivation("Mixing shrinks the spread, and each estimate adds to it", instances(seed))
    bound = shared_steps.spread_bound(proof, d, cite(AVERAGED), setting.d_starts(), setting.line_8())
    narrow = proof.conclude("The spread of $d$", SPREAD, bound, near=0.99)
    sharp = proof.conclude("One agent", TOGETHER_SHARP, facts.one_agent(d) + sp.sqrt(n - 1) * narrow, near=0.99)
    proof.conclude("(18)", TOGETHER, sharp + wider_root(proof), [setting.alpha_prime_is()], near=0.7)
    yield from proof
    yield from worst_cases(seed, deviation, TOGETHER_SHARP)
