"""(30): given the past, the estimate's error contracts by 1 - rho a round."""

from verify.bounds import setting
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_28 import IN_THE_MEAN
from verify.claims.section_iii.eq_28_expansion import NAMES, carried, fresh, moved
from verify.claims.section_iii.eq_29 import YOUNG
from verify.runs.paper import instances
from verify.symbols import given_past, norm2, rho, unmixed

inherited = (1 - rho) / rho * norm2(moved) + (1 - rho) * norm2(carried)
CARRIED = at_most((1 - rho) ** 2 * norm2(moved + carried), inherited)
CONTRACTS = at_most(given_past(norm2(unmixed)), rho**2 * given_past(norm2(fresh)) + inherited)


@Claim(
    id="eq-30",
    title="The error contracts, given the past",
    statement=f"{NAMES} Then {CARRIED}, and so {CONTRACTS}.",
    concludes=[CONTRACTS, CARRIED],
    where="(30)",
    order=30,
    published="proved",
    finding=r"True for every $\rho$ between 0 and 1.",
    rests_on=["eq-28", "eq-29"],
)
def eq_30(seed: int) -> Checks:
    proof, keep = Derivation("From (28)", instances(seed)), setting.momentum_at_most_1()
    certificate = 2 * keep**2 * cite(YOUNG) + keep * rho * (norm2(moved) + rho * norm2(carried))
    rounded = proof.conclude("Put in (29), and round the coefficients up", CARRIED, certificate, near=0.98)
    proof.conclude("Over all possible draws", CONTRACTS, cite(IN_THE_MEAN) + rounded, near=0.95)
    yield from proof
