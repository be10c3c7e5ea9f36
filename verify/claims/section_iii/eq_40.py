"""(40): the theorem again."""

from verify.checks import Derivation, cite, of_order
from verify.claim import Checks, Claim
from verify.claims.section_iii.theorem_1 import DYNAMIC_RATE, STATIC_BOUND, outgrown, static_regret
from verify.runs.paper import instances
from verify.symbols import PRINTED_RATE, same_order
from verify.witnesses import windup
from verify.witnesses.instances import SWITCH

STATIC_AS_PRINTED = of_order(static_regret, PRINTED_RATE)


@Claim(
    id="eq-40",
    title="The rate at b = 1/10 and c = 2/5",
    statement=f"Divided by $n$, {DYNAMIC_RATE}.",
    concludes=[DYNAMIC_RATE],
    where="(40)",
    order=40,
    published="refuted",
    importance="repairable",
    follows_from="theorem-III.1",
    finding="It is the theorem again. It follows from (39), and falls with it.",
    rests_on=["eq-39", "eq-39-exponents"],
    facts=windup.FACTS,
)
def eq_40(seed: int) -> Checks:
    yield outgrown(DYNAMIC_RATE, SWITCH)


@eq_40.repaired(
    title="The printed rate, for static regret",
    statement=f"Under the hypotheses of the corrected theorem, against a fixed point $u$, {STATIC_AS_PRINTED}.",
    concludes=[STATIC_AS_PRINTED],
    finding="It comes from the corrected theorem, not from the corrected (39), which gives only $T^{19/20}$.",
    rests_on=["theorem-III.1/repaired"],
)
def eq_40_repaired(seed: int) -> Checks:
    proof = Derivation("Compare the orders", instances(seed))
    proof.conclude_order("The static bound has the printed order", STATIC_AS_PRINTED, cite(STATIC_BOUND), same_order)
    yield from proof
