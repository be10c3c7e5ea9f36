"""The bound of Theorem III.1 holds once (8) has the anti-windup term and the steps are changed."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import sympy as sp
from scipy.signal import lfilter

from dpfoa import AntiWindupDPFOA, Box, LinearCost, Method, Network, Wave, builtin_scenario, sweep
from verify.bounds import guaranteed_setting as given
from verify.bounds.anti_windup import guess, room
from verify.bounds.guaranteed import Rate
from verify.checks import agreement, concerning, fact, identity, inequality, monitor, of_order, proof
from verify.claim import Claim
from verify.claims.section_iii.theorem_1 import dynamic_regret, step_sizes
from verify.evidence import Evidence
from verify.runs.paper import batch
from verify.symbols import D_T, RATE, D, M, T, rho
from verify.witnesses import growth

GUESS = T ** sp.Rational(3, 5) - 1
_TENTHS = {"delta": 1, "sigma": 2, "eta": 3, "kappa": 3}
POWERS = {sp.Symbol(step): sp.Rational(tenths, 10) for step, tenths in _TENTHS.items()}
AS_PRINTED, SHARPER = (of_order(dynamic_regret, T**RATE * (1 + sp.root(D_T, root))) for root in (2, 4))
METHOD = Method("anti-windup", preset="guaranteed", path_length="T**0.6")
SLOW_WAVE = replace(builtin_scenario("wave"), cost=LinearCost(Wave([1], frequency=1, power=0.5)), name="slow wave")
"""Here D_T stays below 1. Regret is linear without the term, and also with the term and the paper's sigma_t."""

theta, changes = sp.symbols("theta Delta", positive=True)
PRICE = D * (M + changes) / theta
"""What the running mean with the share theta loses to the comparator, if the mean gradient travels `changes` in all."""


def _by_parts() -> Evidence:
    """In each coordinate, the loss of a round is a difference, plus the gradient's change."""
    slope, next_slope, running, comparator = sp.symbols("m m' c u")
    moved = running + theta * (comparator - running)
    right = slope * running - next_slope * moved + (next_slope - slope) * moved
    return identity("The running mean's loss sums by parts", theta * slope * (running - comparator), right)


def _has_the_order() -> Evidence:
    """Add the price to the preset's bound against the running mean, at the share that balances the two."""
    x = sp.Symbol("x", positive=True)  # It stands for 1 + D_T^(1/4), so that D_T is at most x^4.
    problem = replace(given.NOISELESS, P=theta * D * T, s=1 - sp.Symbol("gap", positive=True))
    preset = given.PACE * T * Rate(problem, guess, room).constant
    bound = (preset + PRICE).subs({guess: GUESS, changes: sp.sqrt(T) * x**2, theta: x / T ** sp.Rational(2, 5)})
    terms = sp.expand(bound / SHARPER.right.subs(sp.root(D_T, 4), x - 1)).args
    powers = {each: [each * term.diff(each) / term for term in terms] for each in (T, x)}
    level = all(all(power.is_Number for power in found) and max(found) == 0 for found in powers.values())
    return concerning(SHARPER, fact("The sum has just this order", level, SHARPER.formula))


def _within_the_printed() -> Evidence:
    gap = T**RATE * ((1 - sp.root(D_T, 4)) ** 2 + 3 * sp.sqrt(D_T) + 1) / 2
    return concerning(AS_PRINTED, inequality("It is within the printed one", SHARPER.right, 2 * AS_PRINTED.right, gap))


def _prices() -> Evidence:
    """Hold the price against linear costs on [-1, 1], whose optimum jumps whenever the slope changes sign."""
    rounds, cases = np.arange(4000), []
    slopes = {"one switch": np.sign(2000.5 - rounds), "a wave": np.cos(rounds / 60), "a flicker": (-1.0) ** rounds}
    for (name, slope), share in product(slopes.items(), (0.003, 0.1, 1.0)):
        optimum = -np.sign(slope)
        running = optimum[0] + lfilter([0, share], [1, share - 1], optimum - optimum[0])
        price = PRICE.subs({D: 2, M: 1, theta: share, changes: np.abs(np.diff(slope)).sum()})
        cases.append((f"{name}, with the share {share}", slope @ (running - optimum), float(price)))
    return monitor("The running mean loses no more than its price", cases)


def _library_steps() -> Evidence:
    cases = []
    for horizon in (10, 10**6):
        told = float(GUESS.subs(T, horizon))
        steps = AntiWindupDPFOA(Box(-2, 2), Network([[1.0]]), horizon, preset="guaranteed", path_length=told).steps
        powers = POWERS | {rho: 0}
        cases += [(str(step), getattr(steps, str(step)), horizon ** -float(power)) for step, power in powers.items()]
    return agreement("The library takes these steps", cases)


@Claim(
    id="theorem-III.1/smallest-repair",
    title="With the anti-windup term and other step sizes, the paper's bound holds",
    statement=r"Under the hypotheses of theorem-III.1/repaired, add the anti-windup term to (8), and take "
    rf"{step_sizes(POWERS)} and $\rho = 1$. Cap $\delta$ at half the set's inradius. Let $D_T$ be the paper's, in "
    f"the mean over draws and agents. Against any comparator, however far it moves, {AS_PRINTED}, and even {SHARPER}.",
    concludes=[AS_PRINTED, SHARPER],
    where="docs/findings/smallest-repair.md",
    order=36.2,
    published="proved",
    finding=r"The term alone is not enough, as $\sigma_t = 1/\sqrt t$ is too small to follow a slow wave. To run the "
    "repair, give the guaranteed preset the path length $T^{3/5}$. $D_T$ is taken along the iterates, so on curved "
    "costs it can grow enough to make the bound empty.",
    rests_on=["guaranteed/rate"],
    facts=[
        "The proof of guaranteed/theorem lets the comparator be exchanged for its running mean, at the price of the "
        "loss under the mean gradient.",
        r"By the Cauchy-Schwarz inequality, the mean gradient travels at most $\sqrt{T D_T}$.",
        "If the running mean's share would exceed 1, the trivial bound $MDT$ is within the order.",
    ],
    group="repair",
)
def smallest_repair(seed: int) -> Iterator[Evidence]:
    yield proof("Exchange the comparator for its running mean", _by_parts(), _has_the_order(), _within_the_printed())
    yield _prices()
    yield _library_steps()
    runs = sweep(SLOW_WAVE, growth.HORIZONS[:-1], METHOD, jobs=1, **batch(seed, growth.SEEDS))
    yield growth.fitted("a slow wave", runs, "within the bound")
