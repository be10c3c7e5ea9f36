"""(24): from the true cost at the input to the smoothed cost at the iterate."""

from verify.bounds import setting
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims.section_ii.eq_12 import EXPLORES
from verify.claims.section_ii.lemma_1 import ABOVE, BELOW
from verify.runs.paper import instances
from verify.symbols import M, T, as_j, cost, delta, j, optimum, smoothed, total, u, w, x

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
def eq_24(seed: int) -> Checks:
    proof = Derivation("Each round", instances(seed))
    exploring = setting.lipschitz(u, w, j) + M * cite(EXPLORES)
    smoothing = as_j(cite(BELOW)).at({x: w}) + as_j(cite(ABOVE)).at({x: optimum})
    proof.conclude("Add three bounds", SMOOTHING, total(exploring + smoothing), near=0.5)
    yield from proof
