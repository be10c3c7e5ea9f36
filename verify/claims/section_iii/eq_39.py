"""(39): the regret for general powers of T."""

import sympy as sp

from verify.bounds.paper import (
    CONSENSUS,
    D_T,
    LEADER,
    PRINTED_CONSENSUS,
    PRINTED_LEADER,
    RATE,
    TRACKING,
    D,
    T,
    same_order,
)
from verify.bounds.powers import PRINTED_TRACKING, overhead
from verify.checks import Derivation, assume, at_most, cite, equal, identity, of_order
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_38 import MEAN, PRINTED_MEAN, leader
from verify.claims.section_iii.proposition_2 import CHOICE
from verify.claims.section_iii.proposition_3 import AGAINST_FIXED, AGAINST_MOVING
from verify.claims.section_iii.theorem_1 import dynamic_regret, outgrown
from verify.runs.paper import instances
from verify.symbols import comparator, mean, optimum
from verify.witnesses import windup
from verify.witnesses.instances import SWITCH

STAYS = equal(optimum, comparator)
PRINTED_GENERAL = at_most(dynamic_regret, D * PRINTED_TRACKING + PRINTED_LEADER + overhead(PRINTED_CONSENSUS))
GENERAL = at_most(dynamic_regret, D * TRACKING + LEADER + overhead(CONSENSUS), [STAYS])
GENERAL_RATE = of_order(dynamic_regret, T ** sp.Rational(19, 20) + T**RATE * sp.sqrt(D_T), [STAYS])


@Claim(
    id="eq-39",
    title="The regret for general b and c",
    statement=r"With $\eta = T^{-3/4}$, $\delta = T^{-b}$ and $\rho = T^{-c}$, divided by $n$, and up to the constants "
    f"that Proposition III.2 hides, {PRINTED_GENERAL}.",
    concludes=[PRINTED_GENERAL],
    where="(39)",
    order=39,
    published="refuted",
    importance="repairable",
    follows_from="proposition-III.3",
    finding="It follows from (38) and Proposition III.3, and falls with the latter, even at steady state.",
    rests_on=["eq-38", "proposition-III.3"],
    facts=windup.FACTS,
)
def eq_39(seed: int) -> Checks:
    joined = PRINTED_MEAN.right.xreplace({leader: AGAINST_MOVING.right})
    yield identity("It is (38) with Proposition III.3 put in", PRINTED_GENERAL.right, joined)
    yield outgrown(PRINTED_GENERAL, SWITCH, right=PRINTED_GENERAL.right.xreplace(CHOICE))


@eq_39.repaired(
    title="The paper's route, for static regret",
    statement=f"At steady state, {GENERAL}. At the theorem's step sizes, {GENERAL_RATE}.",
    concludes=[GENERAL, GENERAL_RATE],
    finding=r"Mending each step in place costs a little: the term $\beta C_T$ grows like $T^{19/20}$. The corrected "
    "theorem takes another route and keeps $T^{9/10}$.",
    rests_on=["eq-38/repaired", "proposition-III.3/repaired"],
)
def eq_39_repaired(seed: int) -> Checks:
    proof = Derivation("Against a fixed point", [run.reading({optimum: comparator}) for run in instances(seed)])
    bound = proof.conclude(
        "Put in the leader's regret", GENERAL, cite(MEAN) + mean(cite(AGAINST_FIXED)), [assume(STAYS)]
    )
    proof.conclude_order("The largest powers of $T$", GENERAL_RATE, bound, same_order)
    yield from proof
