"""(35): the linear regret in three parts."""

from verify.checks import Derivation, at_most, average, cite, holds, total
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_iii.eq_25 import linear_regret
from verify.claims.section_iii.eq_26 import charged
from verify.claims.section_iii.lemma_1 import AVERAGED
from verify.claims.section_iii.proposition_1 import SUM, without_the_condition
from verify.runs.paper import instances
from verify.symbols import CONSENSUS, PRINTED_CONSENSUS, Average, against_leader, beta, optimum, w, w_bar

parts = average(total(charged)) + against_leader(optimum)
PRINTED_PARTS, PARTS = (
    at_most(Average(linear_regret), parts + beta * bound) for bound in (PRINTED_CONSENSUS, CONSENSUS)
)


@Claim(
    id="eq-35",
    title="The linear regret in three parts",
    statement=f"Divided by $n$, {PRINTED_PARTS}.",
    concludes=[PRINTED_PARTS],
    where="(35)",
    order=35,
    published="gap",
    importance="repairable",
    follows_from="proposition-III.1",
    finding=r"It follows from (23), which needs a condition on $\eta$ that is not stated. The step adds no fault of "
    "its own.",
    rests_on=["proposition-III.1"],
)
def eq_35(seed: int) -> Checks:
    yield without_the_condition()
    yield holds(r"At the theorem's $\eta$", PRINTED_PARTS, instances(seed, "theorem"))


@eq_35.repaired(
    title="The three parts, with the corrected consensus bound",
    statement=f"{PARTS}.",
    concludes=[PARTS],
    finding=r"True for every $\eta$.",
    rests_on=["proposition-III.1/repaired", "lemma-III.1/repaired"],
)
def eq_35_repaired(seed: int) -> Checks:
    proof = Derivation("Two of the parts are kept as they are", instances(seed))
    certificate = total(shared_steps.within(w - w_bar, cite(AVERAGED))) + beta * cite(SUM)
    proof.conclude("The third is at most the consensus error", PARTS, average(certificate))
    yield from proof
