"""(24): from the true cost at the input to the smoothed cost at the iterate."""

from collections.abc import Iterator

from verify.bounds import setting
from verify.bounds.paper import M, T, delta
from verify.bounds.quantities import cost, optimum, smoothed, u, w, x
from verify.checks import Derivation, as_j, at_most, cite, total
from verify.checks.terms import j
from verify.claim import Claim
from verify.claims.section_ii.eq_12 import EXPLORES
from verify.claims.section_ii.lemma_1 import ABOVE, BELOW
from verify.evidence import Evidence
from verify.runs.paper import instances

smoothed_regret = total(smoothed(w, j) - smoothed(optimum, j))
SMOOTHING = at_most(total(cost(u, j) - cost(optimum, j)), smoothed_regret + 3 * delta * M * T)


@Claim(
    id="eq-24",
    title="The price of exploring and smoothing",
    statement=f"{SMOOTHING}.",
    concludes=[SMOOTHING],
    where="(24)",
    order=24,
    published="proved",
    finding="True, round by round and for any comparator. By convexity 2 would do in place of 3.",
    rests_on=["lemma-II.1", "eq-12/repaired"],
)
def eq_24(seed: int) -> Iterator[Evidence]:
    proof = Derivation("Each round", instances(seed))
    exploring = setting.lipschitz(u, w, j) + M * cite(EXPLORES)
    smoothing = as_j(cite(BELOW)).at({x: w}) + as_j(cite(ABOVE)).at({x: optimum})
    proof.conclude("Add three bounds", SMOOTHING, total(exploring + smoothing), near=0.5)
    yield from proof
