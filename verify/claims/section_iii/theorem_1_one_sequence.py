"""Theorem III.1 fails on one fixed sequence of costs. docs/findings/counterexamples.md has the argument."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from dpfoa import LinearCost, Method, Scenario, Table, builtin_scenario
from dpfoa.validation.arguments import Floats
from verify.bounds.paper import D_T, T
from verify.checks import at_most, concerning, exceeds, inequality, proof
from verify.claim import Claim
from verify.claims.section_iii.theorem_1 import LIBRARY, dynamic_regret
from verify.evidence import Evidence
from verify.witnesses import windup
from verify.witnesses.linear_regret import regret_above, swept, variation_below

SHORTEST = 10_240
HORIZONS = (SHORTEST, 2**14 - 1, 2**16 - 1)
CALM = at_most(D_T, 8 * sp.log(T))
LINEAR = at_most(T / 50, dynamic_regret, given=[at_most(SHORTEST, T)])


def slopes(rounds: int) -> Floats:
    """Return the cost's slope in each round."""
    return (-1) ** np.floor(np.log2(np.arange(1, rounds + 1)))


def doubling(rounds: int) -> Scenario:
    """Return the witness, with its costs for this many rounds."""
    return replace(builtin_scenario("switch"), cost=LinearCost(Table(slopes(rounds))))


def argument() -> Evidence:
    """Return the steps of the proof. Some block of the cost -u has 4 L rounds, where 5 L <= T < 20 L."""
    quarter = sp.Rational(SHORTEST, 5) + sp.Symbol("x", nonnegative=True)
    horizon, least = 20 * quarter, sp.Rational(5, 2)
    power = {tenths: horizon / least ** (10 - tenths) for tenths in (3, 4, 5, 7)}
    height, variance, step = horizon / 85, 7 * horizon, sp.Rational(1, 90)
    return proof(
        rf"In the first $L = {sp.latex(quarter)}$ rounds of a block of $4L$, at worst with $T = 20L$",
        exceeds(r"$T^{1/10}$ is above 5/2, so each lower power of $T$ is a small share of it", SHORTEST, least**10),
        concerning(CALM, exceeds(r"Each of $\log_2 T$ flips adds 4", CALM.right / sp.log(T) * sp.log(2), 4)),
        inequality("The variance of $d$", 3 * horizon + 24 * power[7] + 240 * power[3], variance),
        inequality("The mean of $d$ starts above $4L/3$, less a lag", height, 4 * quarter / 3 - quarter - power[4]),
        exceeds("The steps are short by then", step**2, 1 / (4 * sp.Rational(SHORTEST, 5))),
        concerning(
            LINEAR,
            inequality(
                "Each round loses 1, less the mean of $w$",
                LINEAR.left.subs(T, horizon),
                sp.cancel(quarter * (1 - step) - variance / height - power[5]),
            ),
        ),
    )


@Claim(
    id="theorem-III.1/one-sequence",
    title="One sequence of costs gives linear regret at every long horizon",
    statement=r"Identical agents on $[-1, 1]$ have the cost $u$, which changes sign in rounds 2, 4, 8 and so on. Take "
    rf"the theorem's $\sigma_t$, $\rho$ and $\delta$, and any $\eta$. Then {CALM}, and yet the dynamic regret over $n$ "
    f"is linear: {LINEAR}.",
    concludes=[CALM, LINEAR],
    where="Theorem III.1",
    order=36.2,
    published="proved",
    finding="The other witnesses change with $T$. This one does not, so the theorem fails even if its constant may "
    "depend on the sequence of costs.",
    rests_on=LIBRARY,
    facts=windup.FACTS,
)
def one_sequence(seed: int) -> Iterator[Evidence]:
    yield argument()
    # On the shrunk set, the price of exploring alone would pass the check.
    runs = swept(doubling(HORIZONS[-1]), HORIZONS, seed, Method("dpfoa", shrink=False))
    yield regret_above("Algorithm 1", LINEAR, runs)
    # At these horizons even a constant cost loses T/50. The argument's limit, 2/3 or more, tells the two apart.
    yield regret_above("the same runs, against a level of 1/2", at_most(T / 2, dynamic_regret), runs)
    yield variation_below(CALM, runs)
