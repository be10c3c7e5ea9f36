"""Proposition III.3: the regret of w-bar on the linear losses a-bar."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np
import sympy as sp

from dpfoa import Box, Network
from verify.bounds.paper import PRINTED_LEADER, D, T, beta, eta
from verify.checks import (
    assume,
    dot,
    exceeds,
    inequality,
    measurement,
    monitor,
    norm2,
    proof,
    vectors,
    witness,
    worst_case,
)
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Claim
from verify.claims.section_iii.lemma_4 import OPTIMALITY
from verify.evidence import Evidence, Plot, Series
from verify.runs.known_costs import KnownCosts
from verify.runs.paper import norm, record, recorded_runs
from verify.runs.sums import linear_regret, value
from verify.witnesses import square_wave

STABILITY = sp.Rational(1, 4)
"""The repaired bound's coefficient of ``eta |a_t|^2``."""


def largest_regret(horizon: int, step: float) -> cp.Problem:
    """Maximise the regret of w-bar over all losses no longer than 1, and all sets of diameter 1 that hold 0."""
    search = ConvexSetSearch(2 * horizon, diameter=1)
    losses = [search.vector(norm=1) for _ in range(horizon)]
    leaders = [search.include(search.origin), *(search.project(-step / 2 * d) for d in np.cumsum(losses[:-1], axis=0))]
    best = search.include(search.vector())
    return search.maximise(sum(search.dot(a, w - best) for a, w in zip(losses, leaders, strict=True)))


def at_theorem_steps(seed: int, horizon: int = 20_000, later_slope: float = -1.0) -> Evidence:
    """Run the switch witness with nothing prescribed, and with the larger beta that Lemma III.1 gives."""
    slopes = np.repeat([1.0, later_slope], horizon // 2)[:, None, None]
    run = record("switch", Box(-1, 1), Network([[1.0]]), KnownCosts.linear(slopes), seed, shrink=False)
    lemma_beta = (run.D + 2 * (1 + run.delta) + 2) / run.delta  # G = 1, C_y = 1 + delta, V = 2
    left, right = linear_regret(run.a, run.w_bar, -slopes).item(), value(PRINTED_LEADER, run, beta=lemma_beta)
    return measurement(
        r"It also fails on the switch witness, at the theorem's step sizes and Lemma III.1's $\beta$",
        left > right,
        f"${left:.0f} > {right:.0f}$ at $T$ = {horizon:,}",
        numbers={"left": left, "right": right},
    )


@Claim(
    id="proposition-III.3",
    title="The leader's regret against the moving optimum",
    statement=r"$\sum_t \langle\bar a_t, \bar w_t - w_t^*\rangle \le D^2/\eta + \eta T\beta^2$.",
    where="Proposition III.3",
    order=35.6,
    published="refuted",
    importance="changes-the-result",
    finding="True for a fixed comparator in a set that holds 0. Against the moving optimum, one switch of "
    "the cost makes the left side grow like $T$. This is the step that the theorem falls with.",
    rests_on=[
        "lemma-III.6",
        *(f"proposition-III.3-{step}" for step in ("comparator", "average", "radius", "stability")),
    ],
)
def proposition_iii_3(seed: int) -> Iterator[Evidence]:
    wave = square_wave.one_switch()
    regret = np.cumsum(wave.a * wave.w_bar + np.abs(wave.a))
    rounds = np.arange(1, len(regret) + 1)
    line = sp.lambdify(T, PRINTED_LEADER.subs({D: 2, eta: wave.eta, beta: 1}))
    series = [Series("left side", rounds, regret), Series("claimed bound", rounds, line(rounds), dashed=True)]
    yield witness(
        "One switch",
        wave.hypotheses(),
        exceeds(r"With $w_t^* = -a_t$", sp.Rational(regret[-1]), wave.value(PRINTED_LEADER)),
        wave.realised(),
        instance=wave.instance,
        plot=Plot("round", "regret so far", series),
    )
    yield at_theorem_steps(seed)


@Claim(
    id="proposition-III.3/repaired",
    title="The leader's regret against a fixed point",
    statement=r"For every fixed $u \in \Omega$, $\sum_t \langle\bar a_t, \bar w_t - u\rangle \le "
    r"(\|u\|^2 - \min_\Omega\|w\|^2)/\eta + \frac{\eta}{4}\sum_t\|\bar a_t\|^2$.",
    where="Proposition III.3",
    order=35.6,
    published="proved",
    finding="True for every convex set, and no smaller constants will do.",
    rests_on=["proposition-III.3-average"],
    facts=[
        OPTIMALITY,
        r"The rises of $\bar F_t(\bar w_t)$ telescope, from $\min_\Omega\|w\|^2$ to at most $\bar F_{T+1}(u)$.",
    ],
)
def proposition_iii_3_repaired(seed: int) -> Iterator[Evidence]:
    d, a, w, following, u = vectors("d a w w' u")
    rise = eta * dot(d + a, following) + norm2(following) - eta * dot(d, w) - norm2(w)
    yield proof(
        "In every dimension",
        inequality(
            r"A round's loss is paid for by the rise of $\bar F_t(\bar w_t)$",
            dot(a, w),
            rise / eta + STABILITY * eta * norm2(a),
            (assume("$w$ is optimal", 0, dot(eta * d + 2 * w, following - w)) + norm2(following - w + eta * a / 2))
            / eta,
        ),
        inequality(
            r"The last value is at most that at $u$, where $d$ is now the sum of all $\bar a_t$",
            eta * dot(d, w) + norm2(w),
            eta * dot(d, u) + norm2(u),
            assume("$w$ is optimal", 0, dot(eta * d + 2 * w, u - w)) + norm2(u - w),
        ),
    )
    steps = {horizon: 2 / horizon**0.5 for horizon in (2, 3, 5)}
    cases = {
        f"$T = {horizon}$": (largest_regret(horizon, step), 1 / step + float(STABILITY) * step * horizon)
        for horizon, step in steps.items()
    }
    yield worst_case(r"At $\eta = 2/\sqrt T$ the worst case over sets and losses is the bound", cases, tight=True)
    sides = []
    for run in recorded_runs(seed) + recorded_runs(seed, "large"):
        losses, leaders = run.a.mean(axis=1), run.w_bar[:, 0]
        regret = np.vecdot(losses, leaders[:-1]).cumsum() - np.vecdot(losses.cumsum(axis=0), leaders[1:])
        penalty = (norm(leaders[1:]) ** 2 - norm(leaders[0]) ** 2) / run.eta
        sides.append((run.label, regret, penalty + float(STABILITY) * run.eta * (norm(losses) ** 2).cumsum()))
    yield monitor("At every horizon, with the comparator that is worst for the bound", sides)
