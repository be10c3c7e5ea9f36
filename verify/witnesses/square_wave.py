"""Runs in which the estimates a form a chosen square wave: the witnesses against (23) and Proposition III.3."""

from dataclasses import dataclass
from functools import cache, cached_property
from math import isqrt

import numpy as np
import sympy as sp

from dpfoa import Network
from verify.bounds import constants
from verify.bounds import paper as bounds
from verify.checks import agreement, exceeds
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses, network_hypotheses
from verify.evidence import Evidence
from verify.runs.paper import replay
from verify.runs.recording import Run

UNIT = 2**80
WEIGHTS = sp.ones(2) / 2
REPLAYED = 5_000
"""The library repeats this many rounds of a wave, one ``ask`` and ``tell`` at a time."""


@dataclass(frozen=True, eq=False)
class Wave:
    """Two agents on [-1, 1] who start at 1 and both form the whole-number estimates `a`, of which the first is 0.

    Attributes:
        eta: The step of (9).
        a: The estimate of each round.
        words: `a` in words.
        sloped: Whether the cost has the slope a_t, so that its optimum is -a_t, or ignores the input.
    """

    eta: sp.Rational
    a: np.ndarray
    words: str = ""
    sloped: bool = False

    @property
    def instance(self) -> str:
        """The wave in words."""
        cost = "a_t u + c_t" if self.sloped else "c_t"
        return (
            rf"Two agents on $[-1, 1]$ with $w_1 = 1$, $\rho = \delta = 1$, $\eta = {self.eta}$ and $T$ = "
            f"{len(self.a):,}. The cost is ${cost}$, with $c_t$ such that (6) returns $a_t$ for one sequence of "
            f"directions, which has positive probability. Here {self.words}."
        )

    @property
    def w_bar(self) -> np.ndarray:
        """The minimiser (19), as d is the sum of the earlier estimates. It is exact if eta is a power of 2."""
        return np.clip(-float(self.eta) / 2 * (self.a.cumsum() - self.a), -1, 1)

    @cached_property
    def run(self) -> Run:
        """The library's run of the first `REPLAYED` rounds."""
        estimates = np.transpose([self.a[:REPLAYED]] * 2)
        return replay((-1, 1), Network(np.array(WEIGHTS, dtype=float)), estimates, eta=float(self.eta), start=1)

    @cached_property
    def lags(self) -> list[int]:
        """``w - w_bar`` in units of 1 / UNIT, each off by less than three units for each round so far.

        Step (11) does not magnify an error, so that holds as long as no error could change the oracle's answer.
        """
        w, d, lags = UNIT, 0, []
        numerator, denominator = self.eta.p * UNIT, 2 * self.eta.q
        for t, estimate in enumerate(self.a.tolist(), start=1):
            free = -numerator * d // denominator
            if abs(w - free) <= 3 * t:
                raise ArithmeticError(f"rounding could change the oracle's answer in round {t}")
            lags.append(w - max(-UNIT, min(UNIT, free)))
            w += isqrt(UNIT**2 // t) * ((UNIT if w < free else -UNIT) - w) // UNIT
            d += estimate
        return lags

    def hypotheses(self) -> dict[str, bool]:
        """Decide the assumptions, and that beta = 1 bounds the estimates."""
        u, largest = sp.Symbol("u", real=True), int(np.abs(self.a).max())
        return (
            interval_hypotheses((-1, 1), 1)
            | cost_hypotheses(self.sloped * largest * u + sp.Symbol("c_t"), u, 1)
            | network_hypotheses(WEIGHTS)
            | {r"$|a_t| \le \beta = 1$, so the cost changes by a bounded amount (II.5)": largest <= 1}
        )

    @property
    def constants(self) -> dict[sp.Expr, sp.Expr]:
        """The exact values of this run's constants."""
        alpha_prime = constants.alpha_prime(sp.sqrt(WEIGHTS.rows), min(WEIGHTS.eigenvals()))
        return {
            bounds.T: len(self.a),
            bounds.D: 2,
            bounds.eta: self.eta,
            bounds.beta: 1,
            bounds.alpha_prime: alpha_prime,
        }

    def realised(self) -> Evidence:
        """Check that the library forms these estimates, and has this w-bar."""
        a, w_bar = self.run.a[..., 0].T, self.run.w_bar[:-1, 0, 0]
        cases = [("a", a, self.a[:REPLAYED]), ("w-bar", w_bar, self.w_bar[:REPLAYED])]
        return agreement("The library's algorithm forms these estimates", cases)

    def beyond_consensus(self, title: str) -> list[Evidence]:
        """Check that the sum of ``|w - w_bar|`` is above the bound (23)."""
        least = sp.Rational(sum(map(abs, self.lags)) - 3 * len(self.a) ** 2, UNIT)
        measured = (self.run.w - self.run.w_bar)[:-1, :, 0].T
        exact = [lag / UNIT for lag in self.lags[:REPLAYED]]
        return [
            exceeds(title, least, bounds.PRINTED_CONSENSUS.subs(self.constants)),
            agreement(
                f"The library's algorithm has the same iterates for {len(exact):,} rounds", [("", measured, exact)]
            ),
        ]


def one_switch() -> Wave:
    """Return a wave of 21 rounds, whose optimum moves once."""
    words = "$a_t$ is 0, then 1 ten times, then $-1$ ten times"
    return Wave(sp.S.Half, np.repeat([0, 1, -1], [1, 10, 10]), words, sloped=True)


@cache
def swinging(eta: sp.Rational, stretch: int, horizon: int) -> Wave:
    """Return a wave whose w-bar crosses the set once every `stretch` rounds."""
    a = np.concatenate([[0], 1 - 2 * ((np.arange(horizon - 1) + stretch // 2) // stretch % 2)])
    return Wave(eta, a, f"$a_t$ is 0 once, 1 for {stretch // 2} rounds, and then changes sign every {stretch}")


def lagging() -> Wave:
    """Return a wave that swings w-bar faster than steps of ``1 / sqrt(t)`` can follow."""
    return swinging(sp.Rational(3, 20), 100, 20_000)
