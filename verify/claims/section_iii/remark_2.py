"""Remark III.2: the doubling trick."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from dpfoa import DPFOA, Domain, LinearCost, Network, Switch, sweep
from dpfoa.sweeps.table import Sweep
from verify.bounds import facts
from verify.checks import Derivation, Instance, assume, at_most, equal, fact, inequality, suppose, witness
from verify.claim import Checks, Claim
from verify.claims.section_iii.theorem_1 import DYNAMIC_RATE, STATIC_BOUND, sublinear
from verify.runs.paper import batch
from verify.symbols import NONE, RATE, T, exponents, first, last, later, rho, scalar, t, total
from verify.witnesses import growth, windup
from verify.witnesses.instances import SWITCH

HORIZONS = [2**k - 1 for k in (11, 15, 19)]
epoch = scalar("X", agent=NONE, fixed=True, nonnegative=True)
DOUBLES = equal(later(epoch), 2**RATE * epoch)
EPOCHS = at_most(total(epoch), sp.Rational(11, 5) * last(epoch), [DOUBLES])


class Doubling(DPFOA):
    """Algorithm 1 when it is not told the horizon."""

    def __init__(self, domain: Domain, network: Network, horizon: int, seed: Sequence[int], **options: Any) -> None:
        super().__init__(domain, network, None, seed, **options)


def restarted(slopes: list[float] | Switch, seed: int) -> Sweep:
    """Run the doubling trick on a linear cost over [-1, 1], to the ends of three epochs."""
    scenario = replace(SWITCH.scenario, cost=LinearCost(slopes))
    return sweep(scenario, HORIZONS, Doubling, jobs=1, **batch(seed, growth.SEEDS))


@Claim(
    id="remark-III.2",
    title="The doubling trick keeps the rate",
    statement=rf"Restarting with horizons $1, 2, 4, \ldots$ gives {DYNAMIC_RATE} without knowing $T$.",
    concludes=[DYNAMIC_RATE],
    follows_from="theorem-III.1",
    where="Remark III.2",
    order=40.5,
    published="refuted",
    importance="repairable",
    finding="The trick is sound, and keeps whatever rate the algorithm has. It does not create the dynamic one: a "
    "switch inside the last epoch still gives linear regret.",
    rests_on=["theorem-III.1"],
    facts=windup.FACTS,
)
def remark_iii_2(seed: int) -> Checks:
    span, before, final = sp.symbols("L R_0 R_1", positive=True)
    share = windup.limit(SWITCH) / 2
    yield witness(
        "A switch in the last epoch",
        SWITCH.hypotheses(),
        *windup.argument(SWITCH),
        inequality(
            "That argument holds from any start, so for the last epoch, of $L$ rounds out of $T = 2L - 1$",
            share / 2 * (2 * span - 1),
            before + final,
            suppose("For large $L$", share * span, final)
            + suppose("No round has negative regret", 0, before)
            + share / 2,
        ),
        sublinear(DYNAMIC_RATE, SWITCH),
        growth.fitted("this switch, with restarts", restarted(Switch([1.0], [-1.0], at=0.75), seed), "exceeds it"),
        instance="The switch witness of Theorem III.1, with the switch in the middle of the last epoch.",
    )


@remark_iii_2.repaired(
    title="The doubling trick keeps the static rate",
    statement=r"Under the hypotheses of the corrected theorem, restarting with horizons $1, 2, 4, \ldots$ keeps its "
    f"order without knowing the horizon. With $X_t$ the bound for epoch $t$ of $T$, {EPOCHS}.",
    concludes=[EPOCHS],
    finding="True, at the price of a factor below 2.2.",
    rests_on=["theorem-III.1/repaired"],
    facts=[
        "The corrected theorem holds from any start, and one fixed point serves as the comparator of every epoch.",
        r"On the shrunk set the first few epochs need a smaller $\delta$, and cost a constant.",
    ],
)
def remark_iii_2_repaired(seed: int) -> Checks:
    ratio, epochs = 2**RATE, Instance("thirty epochs", 30, {epoch: 2 ** (RATE * t)})
    proof = Derivation("An epoch of $L$ rounds costs at most a constant times $L^{9/10}$", [epochs])
    proof.add(
        fact("The bound rises with the rounds played, so it covers an unfinished epoch", bool(_rises())),
        fact("Its largest power is 9/10", max(exponents(STATIC_BOUND.right)) == RATE),
    )
    geometric = facts.telescope(epoch) - total(assume(DOUBLES)) + last(assume(DOUBLES)) + first(epoch)
    spare = (EPOCHS.right / last(epoch) - ratio / (ratio - 1)) * last(epoch)
    proof.conclude("A geometric series", EPOCHS, geometric / (ratio - 1) + spare, near=0.97)
    yield from proof
    yield growth.fitted("a constant linear cost, with restarts", restarted([1.0], seed), "within the bound")


def _rises() -> bool | None:
    odds = sp.Symbol("k", nonnegative=True)
    return sp.expand(STATIC_BOUND.right.diff(T)).subs(rho, 1 / (1 + odds)).expand().is_nonnegative
