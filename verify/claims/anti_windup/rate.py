"""Step 11: the preset's steps turn the general bound into the rate T^(4/5) (1 + P)^(1/5)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import sympy as sp

from dpfoa import AntiWindupDPFOA, Box, Network
from verify.bounds.anti_windup import ANY, estimate_bound, preset_estimate_bound
from verify.checks import agreement, assume, fact, inequality, measurement, monitor, proof
from verify.claim import Claim
from verify.claims.anti_windup.theorem import SETTING
from verify.evidence import Evidence, Plot, Series
from verify.experiments import scale
from verify.runs.stress import constant_cost, stresses

HORIZONS = {"quick": (10**3, 10**4, 10**5), "full": (10**4, 10**5, 10**6, 10**7)}
LONG_HORIZON = {"quick": 4 * 10**6, "full": 10**8}


def _has_no_negative_term(expression: sp.Expr) -> bool:
    return all(term.is_nonnegative for term in sp.Add.make_args(sp.expand(expression)))


def _steps() -> Iterator[Evidence]:
    B = ANY
    p, V, b, k, room, rho = sp.symbols("p V b k r' rho", positive=True)
    j = sp.Symbol("j", nonnegative=True)
    at_most_one = assume(r"$k \le 1$", k, 1)
    yield inequality(
        r"$\beta \le b/k$, where $r' = \min(1, r/2)$",
        estimate_bound(p, B.M, V, B.D, k**2, B.delta),
        preset_estimate_bound(p, B.M, V, B.D, room) / k,
        p * (B.M * B.D * k**2 + V) / (B.delta * k * room) * assume(r"$\delta = \min(k, r/2)$", k * room, B.delta)
        + p * B.M * (2 + B.D * (1 + k) / room) / k * at_most_one,
    )
    yield inequality(r"$\lambda \le 1/k$", (1 - rho) / rho, 1 / k, 1 + assume(r"$\rho \ge k$", k, rho) / (k * rho))
    yield fact(
        r"The bound grows with $\beta$, $\lambda$ and $\delta$, so each may be raised to its limit",
        all(_has_no_negative_term(B.regret.diff(symbol)) for symbol in (B.beta, B.lam, B.delta)),
        "Every term of each derivative is non-negative.",
    )
    preset = replace(B, beta=b / k, lam=1 / k, delta=k, sigma=k**2, kappa=k**4, gamma=k**4 / 2)
    spare = sp.expand(k**4 * (preset.rate(b, k) - preset.regret))
    yield fact(
        r"At those limits it is at most $C_1 k T + (C_0 + C_2 P)/k^4$",
        _has_no_negative_term(sp.numer(sp.together(spare.subs(k, 1 / (1 + j))))),
        r"With $k = 1/(1 + j)$ and $j \ge 0$, the difference is a sum of non-negative terms over a power of $1 + j$.",
    )
    C0, C1, C2 = B.rate_constants(b)
    guess = sp.Symbol(r"(1+\hat{P})", positive=True)
    final = B.T ** sp.Rational(4, 5) * guess ** sp.Rational(1, 5) * (C1 + (C0 + C2 * B.P) / guess)
    yield fact(
        r"If $1 + \hat P \le T$, that is the stated rate",
        sp.expand(B.rate(b, (guess / B.T) ** sp.Rational(1, 5)) - final) == 0,
        r"Put $k = ((1 + \hat P)/T)^{1/5}$.",
    )
    yield fact(
        "Otherwise the rate is above the trivial bound MDT", _has_no_negative_term(C1 - B.M * B.D), r"$C_1 \ge MD$"
    )


def _library_steps() -> Iterator[tuple[str, np.ndarray, float]]:
    for T, guess, r in product((1, 30, 10**4, 10**9), (0, 2.5, 10**6), (0.01, 1, 50)):
        steps = AntiWindupDPFOA(Box(-r, r), Network([[1.0]]), T, preset="proved", path_length=guess).steps
        assert steps is not None
        k = min(1, ((1 + guess) / T) ** (1 / 5))
        taken = np.array([steps.delta, steps.sigma, steps.eta, steps.kappa, steps.rho])
        yield f"T = {T}", taken / [min(k, r / 2), k**2, k**4, k**4, 1], 1


def _hard_scenarios(seed: int) -> Iterator[Evidence]:
    horizons = HORIZONS[scale()]
    cases, details, series = [], [], []
    for name in stresses(horizons[0]):
        problems = [stresses(T)[name] for T in horizons]
        regrets = np.array([problem.regret(seed) for problem in problems])
        bounds = [problem.bounds.regret for problem in problems]
        scaled = regrets / [T**0.8 * (1 + problem.P) ** 0.2 for T, problem in zip(horizons, problems, strict=True)]
        cases.append((name, regrets, bounds))
        series.append(Series(name, horizons, scaled))
        details.append(
            f"{name}: regret over the rate {', '.join(f'{value:.3g}' for value in scaled)}; in the longest run, "
            f"{regrets[-1] / horizons[-1]:.3g} a round against a bound of {bounds[-1] / horizons[-1]:.3g}"
        )
    plot = Plot("horizon $T$", r"$R_T/(n\,T^{4/5}(1 + P)^{1/5})$", series, log_x=True, log_y=True)
    title = f"Hard scenarios at T = {', '.join(f'{T:,}' for T in horizons)}, against the bound of step 10"
    yield replace(monitor(title, cases, plot=plot), details=details)


def _where_the_bound_bites(seed: int) -> Evidence:
    problem = constant_cost(LONG_HORIZON[scale()])
    B = problem.bounds
    least, measured, bound, trivial = B.delta, problem.regret(seed) / B.T, B.regret / B.T, B.M * B.D
    return measurement(
        f"One agent, a constant cost and T = {B.T:,}: the bound is below the trivial one",
        least <= measured <= bound < trivial,
        f"regret a round {measured:.3g}, between delta = {least:.3g} and the bound {bound:.3g}; MD = {trivial:.3g}",
        numbers={"regret a round": measured, "bound a round": bound},
    )


@Claim(
    id="anti-windup/rate",
    title="The proved preset has sublinear regret on a sublinear path",
    statement=SETTING + r" Given $\hat P \ge 0$, take $k = \min(1, ((1 + \hat P)/T)^{1/5})$, $\delta = \min(k, r/2)$, "
    r"$\sigma = k^2$, $\eta = \kappa = k^4$ and $\rho \ge k$. Then $R_{i,T}/n \le T^{4/5}(1 + \hat P)^{1/5}"
    r"(C_1 + (C_0 + C_2P)/(1 + \hat P))$, with constants that depend on none of $T$, $P$ and $\hat P$.",
    where="docs/findings/repair-proof.md, step 11",
    order=11,
    published="proved",
    finding=r"With $\hat P = P$ the regret is $O(T^{4/5}(1 + P)^{1/5})$, and with $\hat P = 0$ it is "
    r"$O(T^{4/5}(1 + P))$. The constants are large: the bound gives the rate, not a forecast of the regret.",
    rests_on=["anti-windup/theorem"],
    facts=["Two points of the set differ in cost by at most $MD$."],
    group="repair",
)
def rate(seed: int) -> Iterator[Evidence]:
    yield proof("For every problem, horizon and guess", *_steps())
    yield agreement("The library takes these steps", _library_steps())
    yield from _hard_scenarios(seed)
    yield _where_the_bound_bites(seed)
