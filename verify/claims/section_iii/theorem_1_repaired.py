"""What survives of Theorem III.1: static regret at steady state. docs/findings/static-regret.md has the proof."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.paper import CONSENSUS, LEADER, MOMENTUM, RATE, STATIC, D, M, T, beta, delta, eta, exponents, rho
from verify.checks import assume, dot, fact, identity, inequality, monitor, proof, vectors
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import Run, norm, recorded_runs
from verify.runs.sums import excess, in_expectation, linear_regret, no_bias, value
from verify.witnesses import growth

TUNED = {delta: sp.Rational(1, 6), eta: sp.Rational(5, 6), rho: sp.Rational(1, 3)}


def _one_round() -> list[Evidence]:
    applied, at_i, best = sp.symbols("f(u_i) f(w_i) f(u)", real=True)
    smooth_i, smooth_j, smooth_best = sp.symbols(r"{f_\delta(w_i)} {f_\delta(w_j)} {f_\delta(u)}", real=True)
    far_i, far_j = sp.symbols("e_i e_j", nonnegative=True)
    gradient, w, leader, u, g, a = vectors(r"\nabla w_j \bar{w} u g a")
    following = (1 - rho) * a + rho * g
    return [
        inequality(
            r"Smoothing costs $2\delta M$",
            applied - best,
            smooth_i - smooth_best + 2 * delta * M,
            assume("Lipschitz", applied, at_i + delta * M)
            + assume("Jensen", at_i, smooth_i)
            + assume("(15)", smooth_best, best + delta * M),
        ),
        inequality(
            r"Linearise at $w_j$ and compare at $\bar w$; $e$ is an agent's distance from $\bar w$",
            smooth_i - smooth_best,
            dot(gradient, leader - u) + M * (far_i + 2 * far_j),
            assume("Lipschitz", smooth_i, smooth_j + M * (far_i + far_j))
            + assume("Convexity", smooth_j + dot(gradient, u - w), smooth_best)
            + assume("The gradient is no longer than $M$", dot(gradient, w - leader), M * far_j),
        ),
        identity("By (7), $g$ is the new $a$ plus a difference", g, following + (1 - rho) / rho * (following - a)),
    ]


def _all_rounds() -> list[Evidence]:
    a, earlier, x, before = vectors("a_T a_{T-1} x_T x_{T-1}")
    parts = sp.Symbol("B", real=True)
    regret, gradients, estimates, averaged, far_i, far_j = sp.symbols("R L_1 L_2 L_3 E_i E_j", real=True)
    lag = assume(r"$\rho \le 1$", rho, 1) / rho
    total = (
        assume("The first two steps", regret, gradients + 2 * delta * M * T + M * (far_i + 2 * far_j))
        + M * (assume("Consensus", far_i, CONSENSUS) + 2 * assume("Consensus", far_j, CONSENSUS))
        + assume(r"No bias from round 2, as the past decides $\bar w_t$", gradients, estimates + M * D)
        + assume("The third step", estimates, averaged + (1 - rho) / rho * parts)
        + lag * assume("The sum by parts", parts, MOMENTUM)
        + assume("Proposition III.3, repaired", averaged, LEADER)
    )
    step = eta * beta**2 / 2
    return [
        inequality(
            r"Sum the differences by parts: their sum $B$ against $x_t = \bar w_t - u$, one round further",
            parts + dot(a - earlier, x),
            dot(a, x) + T * step,
            assume("Induction, from $a_0 = 0$", parts, dot(earlier, before) + (T - 1) * step)
            + assume("The leader moves slowly", dot(earlier, before - x), step),
        ),
        inequality(
            "Close that sum",
            dot(a, x) + T * step,
            MOMENTUM,
            assume(r"$\|a\| \le \beta$, $\|x\| \le D$", dot(a, x), beta * D),
        ),
        inequality("Add up, in the mean and for each agent $j$ on average", regret, STATIC, total),
    ]


def _rates() -> list[Evidence]:
    found = {"the paper's": (exponents(STATIC), RATE), "tuned": (exponents(STATIC, TUNED), sp.Rational(5, 6))}
    return [
        fact(f"At {name} step sizes the largest power of $T$ is {rate}", max(powers) == rate, str(sorted(powers)))
        for name, (powers, rate) in found.items()
    ]


def _on_runs(seed: int) -> Iterator[Evidence]:
    smoothing, linearising, momentum = [], [], []
    for run in recorded_runs(seed) + recorded_runs(seed, "large"):
        u = run.w_bar[-1]
        smoothed = excess(run, run.w[:-1], u, smoothed=True)
        smoothing.append((run.label, excess(run, run.u, u) - smoothed, value(2 * delta * M * T, run)))
        far = norm(run.w - run.w_bar)[:-1].sum(axis=0)
        linearising.append(
            (run.label, smoothed - linear_regret(run.gradient, run.w_bar, u), run.M * (far[:, None] + 2 * far))
        )
        momentum.append((run.label, linear_regret(run.g - run.a, run.w_bar, u), value((1 - rho) / rho * MOMENTUM, run)))
    yield monitor("The price of smoothing", smoothing)
    yield monitor(r"The price of comparing at $\bar w$", linearising)
    yield no_bias(seed)
    yield monitor("The price of the momentum", momentum)

    def sides(run: Run, original: Run) -> tuple[np.ndarray, float]:
        u = original.w_bar[-1]
        bound = value(STATIC, run, beta=run.sure_beta, spread=np.sum(u**2) - np.sum(run.w_bar[0] ** 2))
        return excess(run, run.u, u).mean(axis=1), bound

    yield in_expectation("The whole bound", seed, sides)


@Claim(
    id="theorem-III.1/repaired",
    title="Sublinear static regret at steady state",
    statement=r"Add Assumption II.5, $\|A - 11^\top/n\|_2 < 1$ and steady-state measurement, and let the costs be "
    r"fixed in advance. Against any fixed point of the set in which $w$ moves, $R_{i,T}/n \le 2\delta MT + 3MC_T + MD "
    r"+ S/\eta + \eta\beta^2T/4 + \frac{1 - \rho}{\rho}(\beta D + \eta\beta^2T/2)$, where $S$ is the range of "
    r"$\|w\|^2$ on the set and $C_T$ is that of the repaired Proposition III.1. This is $O(T^{9/10})$ at the paper's "
    "step sizes.",
    where="Theorem III.1",
    order=36,
    published="proved",
    finding=r"The paper's rate holds for static regret, with no $D_T$. With $\delta = T^{-1/6}$, $\eta = T^{-5/6}$ and "
    r"$\rho \ge T^{-1/3}$ it improves to $T^{5/6}$. On the shrunk set, a comparator outside it adds $O(\delta T)$.",
    rests_on=[
        "lemma-II.1",
        "remark-II.4-cost/repaired",
        "lemma-III.1/repaired",
        "proposition-III.1/repaired",
        "eq-27-unbiased",
        "proposition-III.3-stability/repaired",
        "proposition-III.3/repaired",
    ],
    facts=[
        "Smoothing keeps a function convex and $M$-Lipschitz, and by Jensen's inequality does not lower it.",
        "Cauchy-Schwarz, the triangle inequality, and induction over the rounds.",
        "What the past decides comes out of an expectation given the past. The costs are fixed before the run.",
    ],
)
def static_regret(seed: int) -> Iterator[Evidence]:
    yield proof("For all step sizes, sets, networks and dimensions", *_one_round(), *_all_rounds(), *_rates())
    yield from _on_runs(seed)
    yield growth.fitted("a constant linear cost", growth.swept("linear", seed), "within the bound")


@Claim(
    id="eq-40/repaired",
    title="The printed rate, for static regret",
    statement="Under the hypotheses of the repaired theorem, (40) holds with a fixed point in place of $u_t^*$.",
    where="(40)",
    order=40,
    published="proved",
    finding="It comes from the repaired theorem, not from the repaired (39), which gives only $T^{19/20}$.",
    rests_on=["theorem-III.1/repaired"],
)
def eq_40_repaired(seed: int) -> Iterator[Evidence]:
    variation = sp.Symbol("D_T", nonnegative=True)
    printed = T**RATE * (1 + sp.sqrt(variation)) + T ** sp.Rational(7, 10)
    static = T ** max(exponents(STATIC))
    yield proof(
        "Compare the orders", inequality("The static one is no larger", static, printed, sp.expand(printed - static))
    )
