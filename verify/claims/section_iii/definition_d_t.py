"""The measure D_T: it counts the algorithm's own motion as well as the costs' change."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from dpfoa import builtin_scenario, fit_exponent
from dpfoa import run as simulate
from verify.checks import assume, exceeds, inequality, measurement, monitor, norm2, proof, vectors, witness
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses
from verify.claim import Claim
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import batch, norm, recorded_runs

HORIZONS = (1_000, 10_000, 100_000)
u = sp.Symbol("u", real=True)


def varies_without_change(cost: Any = None) -> Evidence:
    """Take the first step of Algorithm 1 on [-1, 1], under a cost that never changes."""
    cost = sp.sqrt(1 + u**2) if cost is None else cost
    start, delta = 1, sp.Rational(1, 2)
    # d is 0 in round 1 and sigma is 1, so w jumps to the end that minimises <2w, s>, whatever is measured.
    second = min((-1, 1), key=lambda s: 2 * start * s)
    gradient = (cost.subs(u, u + delta) - cost.subs(u, u - delta)) / (2 * delta)
    return witness(
        "A cost that never changes",
        interval_hypotheses((-1, 1), start)
        | cost_hypotheses(cost, u, 1)
        | {"the cost does not depend on the round": cost.free_symbols <= {u}},
        exceeds("The term of $D_T$ for round 2", (gradient.subs(u, second) - gradient.subs(u, start)) ** 2, 0),
        instance=r"The cost is $\sqrt{1 + u^2}$ on $[-1, 1]$, with $\delta = 1/2$ and $w_1 = 1$, so that $w_2 = -1$.",
    )


def growth_at_a_kink(seed: int, name: str = "nonsmooth") -> Evidence:
    """Fit the growth of D_T under the constant cost |u|, at the theorem's step sizes."""
    scenario = builtin_scenario(name)
    results = [simulate(scenario, horizon=horizon, **batch(seed, 8)) for horizon in HORIZONS]
    curves = [result.variation_curves for result in results]
    fit = fit_exponent(HORIZONS, [curve[-1] for curve in curves if curve is not None], seed)
    low, high = fit.interval or (np.nan, np.nan)
    threshold = fit.means[0] * (np.array(HORIZONS) / HORIZONS[0]) ** 0.2
    series = [
        Series("measured", HORIZONS, fit.means),
        Series("growth like $T^{0.2}$", HORIZONS, threshold, dashed=True),
    ]
    return measurement(
        "Under the constant cost $|u|$, $D_T$ outgrows $T^{0.2}$, beyond which the bound (36) is not sublinear",
        low > 0.2,
        f"exponent {fit.exponent:.3f}, 95% interval [{low:.3f}, {high:.3f}], over T = 1e3 to 1e5",
        details=[r"It cannot stay above 0.2 for ever, as $D_T$ is at most of order $T^{0.2}\ln T$ here."],
        numbers={"exponent": fit.exponent, "low": low, "high": high},
        plot=Plot("horizon $T$", "$D_T$", series, log_x=True, log_y=True),
    )


@Claim(
    id="definition-D_T",
    title="The variation measure reflects the problem's non-stationarity",
    statement=r"$D_T = \sum_t \|\nabla\tilde\Psi_{i,t,\delta}(w_{i,t}) - "
    r"\nabla\tilde\Psi_{i,t-1,\delta}(w_{i,t-1})\|^2$ measures the problem's change in time. We take that to ask, at "
    "the least, that it be 0 when nothing changes.",
    where="Section III, after (16)",
    order=16.1,
    published="refuted",
    importance="repairable",
    finding=r"The definition is sound, and for smooth costs it is their change plus only $O(\log T)$. But it is taken "
    "along one agent's random path, and for the constant cost $|u|$ it grew fast enough, over the horizons run, to "
    "make (36) say nothing.",
)
def definition(seed: int) -> Iterator[Evidence]:
    yield varies_without_change()
    yield growth_at_a_kink(seed)


@Claim(
    id="definition-D_T/repaired",
    title="The variation measure, bounded by the problem alone",
    statement=r"Let $V_T = \sum_{t \ge 2} \max_w \|\nabla\tilde\Psi_{i,t,\delta}(w) - "
    r"\nabla\tilde\Psi_{i,t-1,\delta}(w)\|^2$, and let the smoothed gradients be $L$-Lipschitz; $L = pM/\delta$ always "
    r"serves. Summed from $t = 2$, $D_T \le 2V_T + 2L^2D^2(1 + \ln T)$ on every path.",
    where="Section III, after (16)",
    order=16.1,
    published="proved",
    finding=r"This bound is not random. For nonsmooth costs its second term is of order $T^{0.2}\ln T$ at the "
    r"theorem's $\delta$.",
    rests_on=["lemma-II.1", "eq-12/repaired"],
    facts=[
        r"By (14), the smoothed gradient of an $M$-Lipschitz cost is $(pM/\delta)$-Lipschitz.",
        r"$1 + 1/2 + \dots + 1/T \le 1 + \ln T$.",
    ],
)
def definition_repaired(seed: int) -> Iterator[Evidence]:
    change, motion, w, s = vectors("c m w s")
    L, D, t = sp.symbols("L D t", positive=True)
    yield proof(
        "Split the term of round $t + 1$ into the change $c$ of cost at the new point, and the effect $m$ of the move",
        inequality(
            "Each term",
            norm2(change + motion),
            2 * norm2(change) + 2 * L**2 * D**2 / t,
            norm2(change - motion)
            + 2 * assume("Lipschitz gradient and (11)", norm2(motion), L**2 * norm2((s - w) / sp.sqrt(t)))
            + 2 * L**2 / t * assume("II.3", norm2(s - w), D**2),
        ),
    )
    cases = []
    for run in recorded_runs(seed):
        changes = norm(run.gradient[1:] - run.costs[:-1].gradient(run.w[1:-1], run.delta))
        moves = run.domain.dim * run.M / run.delta * run.D * run.sigma[:-2]
        cases.append((run.label, norm(np.diff(run.gradient, axis=0)) ** 2, 2 * changes**2 + 2 * moves**2))
    yield monitor("Each term of $D_T$", cases)
