"""Step 11: the preset's steps turn the general bound into the rate T^(4/5) (1 + P)^(1/5)."""

from dataclasses import replace
from itertools import accumulate, product

import numpy as np
import sympy as sp

from dpfoa import AntiWindupDPFOA, Box, Network
from verify.bounds import potential, setting
from verify.bounds.anti_windup import ANY, PACE, PRESET, ROOM, guess, k, preset_estimate_bound, room
from verify.bounds.potential import star
from verify.checks import (
    Derivation,
    Premise,
    agreement,
    assume,
    at_most,
    cite,
    defined,
    equal,
    inequality,
    measurement,
    monitor,
    of_order,
)
from verify.checks.normal_form import normal
from verify.claim import Checks, Claim
from verify.claims import long_runs
from verify.claims.anti_windup.theorem import REGRET, SETTING, regret
from verify.evidence import Evidence, Plot, Series
from verify.experiments import scale
from verify.runs.anti_windup import every_path
from verify.runs.stress import constant_cost, stresses
from verify.symbols import Average, D, M, T, V, delta, eta, j, mean, named, p, rho, total, u

HORIZONS = {"quick": (10**3, 10**4, 10**5), "full": (10**4, 10**5, 10**6, 10**7)}
LONG_HORIZON = {"quick": 4 * 10**6, "full": 10**8}

b = named("b", preset_estimate_bound(p, M, V, D, room))
C0, C1, C2 = (named(f"C_{index}", constant) for index, constant in enumerate(ANY.rate_constants(b)))
growth = T ** sp.Rational(4, 5) * (1 + guess) ** sp.Rational(1, 5)

POWERS = [equal(ANY.sigma, PRESET[ANY.sigma]), equal(ANY.kappa, PRESET[ANY.kappa]), equal(ANY.gamma, PRESET[eta] / 2)]
PACED, SLOW, HEAVY = equal(k, PACE), at_most(k, 1), at_most(k, rho)
WIDE, NARROW = at_most(k * room, delta), at_most(delta, k)
RATE = at_most(regret, growth * (C1 + (C0 + C2 * ANY.P) / (1 + guess)), [PACED, SLOW, *POWERS, WIDE, NARROW, HEAVY])
SHORT = at_most(regret, RATE.right, [at_most(T, 1 + guess)])
TOLD, UNTOLD = of_order(regret, growth.subs(guess, ANY.P)), of_order(regret, growth.subs(guess, 0) * (1 + ANY.P))


def _raised(bound: sp.Expr, *limits: Premise) -> tuple[sp.Expr, sp.Expr]:
    """Return a polynomial with some symbols at their upper limits, and a certificate that it has grown."""
    certificate, top = sp.S.Zero, sp.Dummy(positive=True)
    for limit in limits:
        powers = sp.Poly(bound, limit.left).terms()
        slope = sp.Add(*(weight * limit.left**i * top ** (n - 1 - i) for (n,), weight in powers for i in range(n)))
        certificate += limit * slope.subs(top, limit.right)
        bound = bound.subs(limit.left, limit.right)
    return bound, certificate


def _lower_powers_win(difference: sp.Expr, slow: Premise) -> sp.Expr:
    """Return a certificate for a sum of powers of k whose weights, from the lowest power up, never sum below 0."""
    weights = sp.collect(sp.expand(difference), k, evaluate=False)
    exponents = [power.as_coeff_exponent(k)[1] for power in weights]
    span = range(min(exponents), max(exponents) + 1)
    sums = list(accumulate(weights.get(k**n, sp.S.Zero) for n in span))
    return slow * sum(so_far * k**n for so_far, n in zip(sums, span, strict=True)) + sums[-1] * k**span.stop


def _at_the_pace(proof: Derivation) -> sp.Expr:
    """Return the certificate of `RATE`."""
    slow, powers, plain_b = assume(SLOW), [assume(power) for power in POWERS], sp.Symbol("b", positive=True)
    small = proof.step(
        "The estimates",
        at_most(ANY.beta, b / k),
        p * (M * D * k**2 + V) / (delta * k * room) * assume(WIDE) + p * M * (2 + D * (1 + k) / room) / k * slow,
        [potential.beta_is(), *powers],
    )
    odds = proof.step("The momentum", at_most(ANY.lam, 1 / k), 1 + assume(HEAVY) / (k * rho), [potential.odds_are()])
    at_steps = normal(REGRET.right).subs({power.left: power.right for power in POWERS})
    highest, grown = _raised(at_steps, small, odds, assume(NARROW))
    spare = _lower_powers_win((ANY.rate(b, k) - highest).subs(b, plain_b), slow).xreplace({plain_b: b})
    return proof.step(
        r"Raise $\beta$, $\lambda$ and $\delta$ to their limits, and each power of $k$ to $kT$ or $1/k^4$",
        at_most(regret, C1 * k * T + (C0 + C2 * ANY.P) / k**4),
        cite(REGRET) + grown + spare,
        powers,
    )


def _beyond_the_horizon() -> sp.Expr:
    """Return the certificate of `SHORT`, from the trivial bound MDT."""
    low, high = T ** sp.Rational(1, 5), (1 + guess) ** sp.Rational(1, 5)
    roots = assume(SHORT.given[0]) / sum(low**i * high ** (4 - i) for i in range(5))
    trivial = mean(total(Average(setting.lipschitz(u, star, j) + M * potential.from_the_input())))
    spare = normal(C1 - M * D) + (C0 + C2 * ANY.P) / (1 + guess)
    return trivial + M * D * low**4 * roots + growth * spare


def _orders() -> Checks:
    """Check the two orders of growth, for any values of the constants."""
    constants = {named_one: sp.Symbol(f"C_{index}", positive=True) for index, named_one in enumerate((C0, C1, C2))}
    for title, given, order in (("Told $P$", ANY.P, TOLD), ("Told 0", 0, UNTOLD)):
        bound = RATE.right.xreplace(constants).subs(guess, given)
        yield inequality(f"{title}, {order}", bound, sum(constants.values()) * order.right)


def _library_steps() -> Checks:
    """Compare the library's steps with the preset's, and put them in the hypotheses of `RATE`."""
    same, met = [], []
    for horizon, told, r in product((1, 30, 10**4, 10**9), (0, 2.5, 10**6), (0.01, 1, 50)):
        steps = AntiWindupDPFOA(Box(-r, r), Network([[1.0]]), horizon, preset="proved", path_length=told).steps
        assert steps is not None
        problem = {k: min(1, PACE.xreplace({T: horizon, guess: sp.Float(told)})), ANY.r: r}
        taken = {symbol: getattr(steps, symbol.name) for symbol in PRESET}
        label = f"T = {horizon}, a guess of {told}, r = {r}"
        same += [(label, taken[symbol] / float(step.xreplace(problem)), 1) for symbol, step in PRESET.items()]
        numbers = problem | taken | {room: ROOM.xreplace(problem)}
        met += [(label, float((each.left / each.right).xreplace(numbers)), 1) for each in (SLOW, WIDE, NARROW, HEAVY)]
    yield agreement("The library takes these steps", same)
    yield monitor("They meet the hypotheses", met)


def _hard_scenarios(seed: int) -> Checks:
    horizons = HORIZONS[scale()]
    cases, details, series = [], [], []
    for name in stresses(horizons[0]):
        problems = [stresses(T)[name] for T in horizons]
        regrets = np.array([problem.regret(seed) for problem in problems])
        bounds = [problem.bounds.value(REGRET.right) for problem in problems]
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
    least, measured, bound, trivial = B.delta, problem.regret(seed) / B.T, B.value(REGRET.right) / B.T, B.M * B.D
    return measurement(
        f"One agent, a constant cost and T = {B.T:,}: the bound is below the trivial one",
        least <= measured <= bound < trivial,
        f"regret a round {measured:.3g}, between delta = {least:.3g} and the bound {bound:.3g}; MD = {trivial:.3g}",
        numbers={"regret a round": measured, "bound a round": bound},
    )


@Claim(
    id="anti-windup/rate",
    title="The proved preset has sublinear regret on a sublinear path",
    statement=rf"{SETTING} Given a guess $\hat P$ for $P$, the preset takes {equal(k, sp.Min(1, PACE))} and "
    rf"{', '.join(str(equal(*step)) for step in PRESET.items())}. Put {equal(room, ROOM)}. Then {RATE}, all of which "
    rf"the preset meets unless $\hat P$ is as large as the horizon; and {SHORT}. Here {defined(b, C0, C1, C2)}.",
    concludes=[RATE, SHORT],
    where="docs/findings/repair-proof.md, step 11",
    order=11,
    published="proved",
    finding=rf"{TOLD} needs $P$ in advance. Without it, $\hat P = 0$ gives {UNTOLD}. Beside the one more term, all "
    r"four of the paper's step sizes change: $\rho$, $\eta$, $\delta$ and $\sigma$. The constants are large: the bound "
    "gives the rate, not a forecast of the regret.",
    rests_on=["anti-windup/theorem"],
    group="repair",
)
def rate(seed: int) -> Checks:
    # A run at the pace k is the preset's for each horizon T, with the guess that gives k.
    preset = {k: sp.sqrt(ANY.sigma), room: delta / k, guess: k**5 * T - 1}
    runs = [run.reading(meanings) for run in every_path(seed) for meanings in (preset, preset | {guess: T})]
    proof = Derivation("For every problem, horizon and guess", runs)
    proof.conclude("At the preset's pace", RATE, _at_the_pace(proof), [assume(PACED)])
    proof.conclude("With a guess beyond the horizon", SHORT, _beyond_the_horizon())
    proof.add(*_orders())
    yield from proof
    yield from _library_steps()
    yield from _hard_scenarios(seed)
    yield _where_the_bound_bites(seed)
    yield long_runs.has_its_exponent(RATE.right, long_runs.preset("proved"), seed)
