"""(38): the regret in the mean."""

import sympy as sp

from verify.bounds.powers import PRINTED_TRACKING, overhead
from verify.checks import Derivation, at_most, average, cite, inequality, mean, suppose
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_37 import PATHWISE
from verify.claims.section_iii.proposition_2 import CHOICE, FOLLOWS
from verify.claims.section_iii.theorem_1 import dynamic_regret, outgrown
from verify.evidence import Evidence
from verify.runs.paper import instances
from verify.symbols import CONSENSUS, PRINTED_CONSENSUS, TRACKING, D, T, against_leader, beta, optimum, rho
from verify.witnesses import windup
from verify.witnesses.instances import TIMING

leader = mean(against_leader(optimum))
PRINTED_MEAN = at_most(dynamic_regret, D * PRINTED_TRACKING + leader + overhead(PRINTED_CONSENSUS))
MEAN = at_most(dynamic_regret, D * TRACKING + leader + overhead(CONSENSUS))


def leader_loses_little() -> list[Evidence]:
    """Bound the leader's regret on the timing witness by ``2 beta sqrt(rho)`` a round."""
    pull, scatter, distance, variance = sp.symbols("m xi x V", real=True)
    size = sp.Symbol("s", positive=True)
    return [
        inequality(
            r"Write $a_t = m + \xi$ and $x = \bar w_t - u_t^*$. The leader's loss is at most $2|\xi|$",
            (pull + scatter) * distance,
            2 * size,
            suppose(r"$u_t^* = -1$", 0, distance)
            * (suppose("The mean of $a_t$", pull, 0) + suppose(r"$s = |\xi|$", scatter, size))
            + size * suppose("The diameter", distance, 2),
        ),
        inequality(
            r"The variance of $a_t$ stays under $\rho\beta^2$, so the mean of $|\xi|$ is at most $\beta\sqrt\rho$",
            (1 - rho) ** 2 * variance + rho**2 * beta**2,
            rho * beta**2,
            windup.rest**2 * suppose("A round earlier", variance, rho * beta**2) + windup.rest * rho**2 * beta**2,
        ),
    ]


@Claim(
    id="eq-38",
    title="The regret in the mean",
    statement=f"Divided by $n$, and up to the constants that Proposition III.2 hides, {PRINTED_MEAN}.",
    concludes=[PRINTED_MEAN],
    where="(38)",
    order=38,
    published="refuted",
    importance="repairable",
    follows_from="proposition-III.2",
    outside_model=True,
    finding="It follows from (37) and Proposition III.2, and is false where the latter is: on a plant measured in real "
    "time, outside the model (1). At steady state only the gap of (37) remains.",
    rests_on=["eq-37", "proposition-III.2"],
    facts=windup.FACTS,
)
def eq_38(seed: int) -> Checks:
    right = PRINTED_MEAN.right.xreplace({leader: 2 * beta * sp.sqrt(rho) * T} | CHOICE)
    yield outgrown(PRINTED_MEAN, TIMING, *leader_loses_little(), right=right)


@eq_38.repaired(
    title="The regret in the mean, at steady state",
    statement=f"At steady state, with the agents' largest mean $D_T$, {MEAN}.",
    concludes=[MEAN],
    finding="True for every comparator. What remains is the leader's regret.",
    rests_on=["eq-37/repaired", "proposition-III.2/repaired"],
)
def eq_38_repaired(seed: int) -> Checks:
    proof = Derivation("For every agent", instances(seed))
    proof.conclude("Take the mean", MEAN, mean(cite(PATHWISE)) + D * average(cite(FOLLOWS)))
    yield from proof
