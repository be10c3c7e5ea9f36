"""Remark III.2: the doubling trick."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from dpfoa import DPFOA, Domain, LinearCost, Network, Switch, sweep
from dpfoa.sweeps.table import Sweep
from verify.bounds.paper import RATE, STATIC, T, exponents, rho
from verify.checks import assume, fact, inequality, proof, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import batch
from verify.witnesses import growth, windup
from verify.witnesses.instances import SWITCH

HORIZONS = [2**k - 1 for k in (11, 15, 19)]


class Doubling(DPFOA):
    """Algorithm 1 when it is not told the horizon."""

    def __init__(self, domain: Domain, network: Network, horizon: int, seed: Sequence[int], **options: Any) -> None:
        super().__init__(domain, network, None, seed, **options)


def restarted(slope: list[float] | Switch, seed: int) -> Sweep:
    """Run the doubling trick on a linear cost over [-1, 1], to the ends of three epochs."""
    scenario = replace(SWITCH.scenario, cost=LinearCost(slope))
    return sweep(scenario, HORIZONS, Doubling, jobs=1, **batch(seed, growth.SEEDS))


@Claim(
    id="remark-III.2",
    title="The doubling trick keeps the rate",
    statement="Restarting with horizons $1, 2, 4, \\ldots$ gives the dynamic regret of Theorem III.1 without "
    "knowing $T$.",
    where="Remark III.2",
    order=40.5,
    published="refuted",
    importance="repairable",
    finding="The trick is sound, and keeps whatever rate the algorithm has. It does not create the dynamic one: a "
    "switch inside the last epoch still gives linear regret.",
    rests_on=["theorem-III.1"],
    facts=windup.FACTS,
)
def remark_iii_2(seed: int) -> Iterator[Evidence]:
    length, earlier, last = sp.symbols("L R_0 R_1", positive=True)
    share = windup.limit(SWITCH) / 2
    yield witness(
        "A switch in the last epoch",
        SWITCH.hypotheses(),
        *windup.argument(SWITCH),
        inequality(
            "That argument holds from any start, so for the last epoch, of $L$ rounds out of $T = 2L - 1$",
            share / 2 * (2 * length - 1),
            earlier + last,
            assume("For large $L$", share * length, last)
            + assume("No round has negative regret", 0, earlier)
            + share / 2,
        ),
        growth.fitted("this switch, with restarts", restarted(Switch([1.0], [-1.0], at=0.75), seed), "exceeds it"),
        instance="The switch witness of Theorem III.1, with the switch in the middle of the last epoch.",
    )


@Claim(
    id="remark-III.2/repaired",
    title="The doubling trick keeps the static rate",
    statement="Under the hypotheses of the repaired theorem, restarting with horizons $1, 2, 4, \\ldots$ gives static "
    "regret $O(T^{9/10})$ without knowing $T$.",
    where="Remark III.2",
    order=40.5,
    published="proved",
    finding="True, at the price of a factor below 2.2.",
    rests_on=["theorem-III.1/repaired"],
    facts=[
        "The repaired theorem holds from any start, and one fixed point serves as the comparator of every epoch.",
        r"On the shrunk set the first few epochs need a smaller $\delta$, and cost a constant.",
    ],
)
def remark_iii_2_repaired(seed: int) -> Iterator[Evidence]:
    ratio = 2**RATE
    factor = sp.Rational(11, 5)
    total, before = sp.symbols("R X", positive=True)
    yield proof(
        "An epoch of $L$ rounds costs at most a constant times $L^{9/10}$",
        fact("The bound rises with the rounds played, so it covers an unfinished epoch", bool(_rises())),
        fact("Its largest power is 9/10", max(exponents(STATIC)) == RATE),
        inequality(
            r"With $X = (L/2)^{9/10}$, the epochs up to one of $L \le T$ rounds cost at most $\frac{11}{5}L^{9/10}$",
            total + ratio * before,
            factor * ratio * before,
            assume("The epochs before it", total, factor * before) + ((factor - 1) * ratio - factor) * before,
        ),
    )
    yield growth.fitted("a constant linear cost, with restarts", restarted([1.0], seed), "within the bound")


def _rises() -> bool | None:
    odds = sp.Symbol("k", nonnegative=True)
    return sp.expand(STATIC.diff(T)).subs(rho, 1 / (1 + odds)).expand().is_nonnegative
