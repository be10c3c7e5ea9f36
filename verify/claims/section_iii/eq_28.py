"""(28): the expansion in the mean."""

from verify.checks import Derivation, cite, equal
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_27_unbiased import AUXILIARY_UNBIASED
from verify.claims.section_iii.eq_28_expansion import EXPANSION, NAMES, carried, fresh, moved
from verify.runs.paper import instances
from verify.symbols import dot, given_past, norm2, rho, unmixed

IN_THE_MEAN = equal(
    given_past(norm2(unmixed)), rho**2 * given_past(norm2(fresh)) + (1 - rho) ** 2 * norm2(moved + carried)
)


@Claim(
    id="eq-28",
    title="The expansion in the mean",
    statement=f"{NAMES} Given the past, {IN_THE_MEAN}.",
    concludes=[IN_THE_MEAN],
    where="(28)",
    order=28,
    published="proved",
    finding="True, with the expectation read as conditional on the past. The misprinted coefficient drops out.",
    rests_on=["eq-27-unbiased", "eq-28-expansion/repaired"],
)
def eq_28(seed: int) -> Checks:
    proof = Derivation("As $x$ has mean zero, and the past decides $y$ and $z$", instances(seed))
    cross = 2 * rho * (1 - rho) * dot(moved + carried, cite(AUXILIARY_UNBIASED))
    proof.conclude("Over all possible draws", IN_THE_MEAN, given_past(cite(EXPANSION)) - cross)
    yield from proof
