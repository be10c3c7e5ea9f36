"""Step 10: the regret bound for any constant steps."""

from verify.bounds.potential import STATED, c, q, star
from verify.checks import Derivation, at_most, cite, defined
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.comparator import LINEAR_REGRET
from verify.claims.anti_windup.linearisation import LINEARISED
from verify.claims.anti_windup.momentum import MOMENTUM
from verify.claims.anti_windup.tracking import TOTAL_LAG
from verify.claims.section_iii.eq_27_unbiased import UNBIASED
from verify.runs.anti_windup import trials
from verify.symbols import Average, average, excess, mean, named, total

SETTING = (
    "Let the costs be convex, $M$-Lipschitz, fixed in advance and measured at steady state, let them drift by at most "
    "$V$ a round, let the network mix, let the oracle be exact, and let the comparator be fixed in advance with a path "
    "of length at most $P$."
)
regret = named(r"{\bar{R}}", mean(excess(star)))
"""R_(i,T) / n."""
REGRET = at_most(regret, STATED.regret)


@Claim(
    id="anti-windup/theorem",
    title="Dynamic regret for any constant steps",
    statement=f"{SETTING} With {defined(regret)}, which is $R_{{i,T}}/n$, {REGRET}.",
    concludes=[REGRET],
    where="docs/findings/repair-proof.md, step 10",
    order=10,
    published="proved",
    finding="Every constant is explicit. The set need not hold the origin, and the costs need not be smooth.",
    rests_on=[
        *(f"anti-windup/{step}" for step in ("tracking", "comparator", "momentum", "linearisation")),
        "eq-27-unbiased",
    ],
    group="repair",
)
def theorem(seed: int) -> Checks:
    proof, lags = Derivation("Average step 9 over the agents, and sum it", trials(seed)), cite(TOTAL_LAG)
    estimated = shared_steps.estimate_for_gradient(proof, cite(UNBIASED), q, c)
    on_each_path = total(Average(cite(LINEARISED))) + STATED.M * (lags + 2 * average(lags)) + cite(MOMENTUM)
    proof.conclude("The steps add up", REGRET, mean(on_each_path) + total(average(estimated)) + cite(LINEAR_REGRET))
    yield from proof
