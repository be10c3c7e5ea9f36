"""(31): in the mean, the estimate's error contracts by 1 - rho a round."""

from verify.bounds import facts
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_28_expansion import NAMES, fresh
from verify.claims.section_iii.eq_30 import CONTRACTS, inherited
from verify.runs.paper import instances
from verify.symbols import mean, norm2, rho, unmixed

CONTRACTS_IN_THE_MEAN = at_most(mean(norm2(unmixed)), rho**2 * mean(norm2(fresh)) + mean(inherited))


@Claim(
    id="eq-31",
    title="The error contracts, in the mean",
    statement=f"{NAMES} Then {CONTRACTS_IN_THE_MEAN}.",
    concludes=[CONTRACTS_IN_THE_MEAN],
    where="(31)",
    order=31,
    published="proved",
    finding="True: it is the mean of (30).",
    rests_on=["eq-30"],
    facts=[
        "All that it adds to (30) is that the mean of a conditional mean is the mean, which is tested, not derived."
    ],
)
def eq_31(seed: int) -> Checks:
    proof = Derivation("Take the mean of (30)", instances(seed))
    certificate = mean(cite(CONTRACTS)) + facts.tower(norm2(unmixed)) - rho**2 * facts.tower(norm2(fresh))
    proof.conclude("Over all possible draws", CONTRACTS_IN_THE_MEAN, certificate, near=0.95)
    yield from proof
