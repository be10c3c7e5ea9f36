"""Proposition III.1: the consensus error, summed over the rounds."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds import constants
from verify.checks import assume, inequality, monitor, proof, witness
from verify.claim import Claim
from verify.claims.section_iii.lemma_5 import D, at_most_one, epsilon, h_next, next_sigma, recursion, sigma, so_far
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import Run, norm, recorded_runs
from verify.witnesses import square_wave


def summed_error(run: Run) -> np.ndarray:
    """Return the left side of (23) for each horizon and agent."""
    return norm(run.w - run.w_bar)[:-1].cumsum(axis=0)


@Claim(
    id="proposition-III.1",
    title="The summed consensus error",
    statement=r"Under Assumptions II.1, II.3 and II.4, $\sum_{t=1}^T \|w_{i,t} - \bar w_t\| \le \frac{8}{3} D T^{3/4} "
    r"+ \eta\alpha'\beta T$.",
    where="Proposition III.1, (23)",
    order=23,
    published="refuted",
    importance="repairable",
    finding=r"True under the condition on $\eta$ of Lemma III.5, which its proof uses. The statement has no such "
    r"condition, fails without one, and is later used at an $\eta$ for which the condition is not shown.",
    rests_on=["eq-20", "lemma-III.5"],
)
def proposition_iii_1(seed: int) -> Iterator[Evidence]:
    wave = square_wave.lagging()
    run, shown = wave.run, slice(99, None, 100)
    rounds = np.arange(1, len(run.a) + 1)[shown]
    bound = constants.consensus_sum(run.D, 0, 2 * run.eta * run.alpha_prime, rounds**0.25)
    series = [Series("left side", rounds, summed_error(run)[shown, 0]), Series("(23)", rounds, bound, dashed=True)]
    yield witness(
        "A square wave",
        wave.hypotheses(),
        *wave.beyond_consensus("The sum is above the bound"),
        instance=wave.instance,
        plot=Plot("horizon $T$", "summed consensus error", series),
    )


def gap_for_any_eta() -> Evidence:
    """Carry ``h <= 4 D^2 sigma + epsilon^2 t`` from one round to the next."""
    following = sp.Symbol("sigma_{t+1}", positive=True)
    remainder = 15 * (sigma - sp.Rational(7, 10)) ** 2 + sp.Rational(13, 20) + 9 * sigma**2 * at_most_one
    kept = (1 + at_most_one) / 2
    return proof(
        r"For any $\eta$, $h_t \le 4D^2\sigma_t + \epsilon^2 t$ from round 2 on",
        next_sigma(),
        inequality(
            r"$\sigma(4 - 3\sigma) \le (4 - 2\sigma)\sigma_{t+1}$, by squares",
            (sigma * (4 - 3 * sigma)) ** 2,
            (4 - 2 * sigma) ** 2 * sigma**2 / (1 + sigma**2),
            sigma**3 * remainder / (1 + sigma**2),
        ),
        inequality(
            r"The induction step, with $t = 1/\sigma^2$",
            h_next,
            4 * D**2 * following + epsilon**2 * (1 / sigma**2 + 1),
            epsilon**2
            + (
                recursion
                + so_far(4 * D**2 * sigma + epsilon**2 / sigma**2)
                + (sigma * sp.sqrt(h_next) - epsilon) ** 2 / (2 * sigma)
                + D**2 * assume("the last step", sigma * (4 - 3 * sigma), (4 - 2 * sigma) * following)
            )
            / kept,
        ),
    )


def summation() -> Evidence:
    """Show that each round's error fits in the growth of the bound."""
    x, spread = sp.symbols("x kappa", positive=True)
    y, error = sp.symbols("y e_t", nonnegative=True)
    term = 2 * D / x + epsilon * x**2
    return proof(
        r"Sum over rounds, with $x = t^{1/4}$, $y = (t - 1)^{1/4}$, $e_t = \|w_{i,t} - \bar w_t\|$ and $\kappa = "
        r"\eta\alpha'\beta$. Under the condition of Lemma III.5 the same steps hold with $\epsilon = 0$",
        inequality("The root of the bound on $h_t$, by squares", 4 * D**2 / x**2 + epsilon**2 * x**4, term**2),
        inequality(
            "Round 1 needs no bound on $h_1$",
            error,
            (term + spread / 2).subs(x, 1),
            assume("II.3", error, D) + D + epsilon + spread / 2,
        ),
        inequality(
            r"The first terms telescope, as $x^4 - y^4 = 1$",
            (x**4 - y**4) * 2 * D / x,
            8 * D * (x**3 - y**3) / 3,
            2 * D * (x - y) ** 2 * (x**2 + 2 * x * y + 3 * y**2) / (3 * x),
        ),
        inequality(
            "With (20), the whole bound grows by at least the round's error",
            (x**4 - y**4) * (term + spread / 2),
            constants.consensus_sum(D, epsilon, spread, x) - constants.consensus_sum(D, epsilon, spread, y),
            assume("the last step", (x**4 - y**4) * 2 * D / x, 8 * D * (x**3 - y**3) / 3)
            + epsilon * y**4 * (x + y) * assume("$t - 1 < t$", y, x),
        ),
    )


@Claim(
    id="proposition-III.1/repaired",
    title="The summed consensus error, for any step size",
    statement=r"With $s < 1$ and $\epsilon = \eta\alpha\beta$, for any $\eta$, $\sum_{t=1}^T \|w_{i,t} - \bar w_t\| "
    r"\le \frac{8}{3} D T^{3/4} + \epsilon T^{3/2} + \eta\alpha'\beta T/2$. Under the condition of Lemma III.5 the "
    "middle term can be dropped, and (23) holds as printed.",
    where="Proposition III.1, (23)",
    order=23,
    published="proved",
    finding=r"At the theorem's step sizes the new term is of order $T^{0.85}$: above $T^{3/4}$, but within $T^{0.9}$.",
    rests_on=["lemma-III.2/repaired", "eq-20/repaired", "eq-22", "lemma-III.5/repaired"],
)
def proposition_iii_1_repaired(seed: int) -> Iterator[Evidence]:
    yield gap_for_any_eta()
    yield summation()
    gaps, sums, printed = [], [], []
    for run in (*recorded_runs(seed), *recorded_runs(seed, "large")):
        scale = run.eta * norm(run.a).max()
        move, roots = scale * run.alpha, run.sigma[:-1] ** -0.5
        gaps.append((run.label, run.h, 4 * run.D**2 * run.sigma + (move / run.sigma) ** 2))
        sums.append(
            (run.label, summed_error(run), constants.consensus_sum(run.D, move, scale * run.alpha_prime, roots))
        )
    for run in recorded_runs(seed, "remark"):
        bound = constants.consensus_sum(run.D, 0, run.eta * run.alpha_prime * run.beta, run.sigma[:-1] ** -0.5)
        printed.append((run.label, summed_error(run), bound))
    yield monitor(r"The bound on $h_t$, at the theorem's $\eta$ and at $\eta = 1$", gaps)
    yield monitor("The sum up to every round, on the same runs", sums)
    yield monitor(r"The sum without the middle term, at the $\eta$ of Remark III.1", printed)
