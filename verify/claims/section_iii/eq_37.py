"""(37): the paper's bounds, put together on each path."""

from verify.bounds.powers import overhead
from verify.checks import Derivation, at_most, average, cite, holds, length, total
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_24 import SMOOTHING
from verify.claims.section_iii.eq_25 import LINEARISED
from verify.claims.section_iii.eq_26 import CHARGE
from verify.claims.section_iii.eq_35 import PARTS
from verify.claims.section_iii.proposition_1 import without_the_condition
from verify.runs.paper import instances
from verify.symbols import CONSENSUS, PRINTED_CONSENSUS, Average, D, against_leader, error, excess, optimum

charges = D * average(total(length(error))) + against_leader(optimum)
PRINTED_PATHWISE, PATHWISE = (
    at_most(excess(optimum), charges + overhead(bound)) for bound in (PRINTED_CONSENSUS, CONSENSUS)
)


@Claim(
    id="eq-37",
    title="The regret, path by path",
    statement=f"Divided by $n$, {PRINTED_PATHWISE}.",
    concludes=[PRINTED_PATHWISE],
    where="(37)",
    order=37,
    published="gap",
    importance="repairable",
    follows_from="proposition-III.1",
    finding=r"It adds up (24), (25) and (35) correctly. Two of them need a condition on $\eta$, and the theorem's "
    r"$\eta$ is larger than the one for which Remark III.1 secures it.",
    rests_on=["eq-24", "eq-25", "eq-26", "eq-35"],
)
def eq_37(seed: int) -> Checks:
    yield without_the_condition()
    yield holds(r"At the theorem's $\eta$", PRINTED_PATHWISE, instances(seed, "theorem"))


@eq_37.repaired(
    title="The regret, path by path, with the corrected consensus bound",
    statement=f"{PATHWISE}.",
    concludes=[PATHWISE],
    finding=r"True for every $\eta$ and every comparator.",
    rests_on=["eq-24", "eq-25/repaired", "eq-26", "eq-35/repaired"],
)
def eq_37_repaired(seed: int) -> Checks:
    proof = Derivation("For every agent", instances(seed))
    certificate = Average(cite(SMOOTHING) + cite(LINEARISED)) + cite(PARTS) + average(total(cite(CHARGE)))
    proof.conclude("Chain four bounds", PATHWISE, certificate)
    yield from proof
