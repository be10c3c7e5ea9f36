"""Corollaries 1, 3 and 4: the preset's steps turn the theorem into the rate T^(3/4) (1 + P)^(1/4)."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import sympy as sp

from dpfoa import AntiWindupDPFOA, Box, Network
from verify.bounds import guaranteed_setting as given
from verify.bounds import setting
from verify.bounds.anti_windup import ROOM, guess, k, room
from verify.bounds.guaranteed_setting import PACE, PRESET, PROBLEM, STATED, B, meaning, mixes, nu, omega
from verify.checks import (
    Derivation,
    Instance,
    Premise,
    Statement,
    agreement,
    assume,
    at_most,
    cite,
    equal,
    holds,
    monitor,
)
from verify.checks.sampled import Case
from verify.claim import Checks, Claim
from verify.claims import long_runs
from verify.claims.anti_windup.theorem import regret
from verify.claims.guaranteed.theorem import REGRETS, SETTING
from verify.claims.guaranteed.tracking import SELDOM
from verify.runs.guaranteed import every_path, sampled
from verify.symbols import D, M, T, V, delta, n, p, sigma_2, total

bias = sp.Symbol("c", nonnegative=True)
H, J = sp.symbols("H J", positive=True)
FEW = 18
"""The J of few messages. Blocks of any length that keeps the rate allow it; the library's would allow 10."""

PACED, SLOW, WIDE, NARROW = equal(k, PACE), at_most(k, 1), at_most(k * room, delta), at_most(delta, k)
POWERS = [equal(*step) for step in PRESET.items()]
STEPS = [PACED, SLOW, WIDE, NARROW, *POWERS]
QUIET, SETTLED = [equal(nu, 0), equal(omega, 0)], at_most(omega, bias * k**2)
OFTEN, SHORT, LONG = equal(B, 1), at_most(B, 1 + 1 / k**2), at_most(1 / k**2, B)

RATE = at_most(regret, given.rate(), [*STEPS, OFTEN, *QUIET])
HOLDS = at_most(H * regret, H * given.rate(PROBLEM, bias, J), [*STEPS, OFTEN, SETTLED, at_most(1, J)])
FEW_MESSAGES = at_most(regret, given.rate(J=FEW), [*STEPS, SHORT, LONG, *QUIET])
EXCHANGES = at_most(total(mixes), sp.sqrt(T * (1 + guess)), [PACED, LONG])


class _AtThePace:
    """Bounds each constant of the theorem by a power of k times a constant of the rate.

    An attribute named for a constant is the slack of its bound. Each certificate adds up the slacks of the constants
    in its definition, and multiples of `slow`, which is 1 - k, where a power of k is traded for a lower one.
    """

    def __init__(self, proof: Derivation, noisy: bool, factor: Any) -> None:
        self.proof, self.slow = proof, assume(SLOW)
        self.by = [assume(each) for each in (POWERS if noisy else POWERS + QUIET)]
        self.rate = R = given.PrintedRate(PROBLEM if noisy else given.NOISELESS, guess, room, bias * int(noisy), factor)
        slow, settled, c = self.slow, assume(SETTLED) if noisy else 0, R.bias
        wide = assume(WIDE) / (delta * k * room)  # the slack of 1/delta <= 1/(k room)

        # Step 1: an estimate's bias, its mean and its size.
        self.chi = self.raised("chi", p * c / room * k, p * c * k**2 * wide + p * settled / delta)
        mu = self.raised("mu", R.mu, self.chi + p * c / room * slow)
        lower_powers = 2 * p * M * slow / k + p / delta * ((M * D + 2 * c) * (1 + k) * slow + 2 * settled)
        beta = self.raised("beta", R.b / k, p * (M * D + V + 2 * c + 2 * nu) * wide + lower_powers)

        # Step 2: the noise in a move of z, how far z gets, and the drift in a move.
        self.m1 = self.raised("m1", k**2 * R.b / 2, k**3 / 2 * beta)
        noise = self.m1 / sp.sqrt(k) ** 3 + R.b / 2 * slow / (1 + sp.sqrt(k))
        self.leash = self.raised("leash", R.leash, mu / 2 + noise)
        self.m0 = self.raised("m0", k**3 * R.G, k**3 * (self.leash + mu / 2))

        self.long = proof.step("The horizon", at_most(1, k**4 * T), guess, [assume(PACED)])
        self.apart = sp.sqrt(n) / setting.mixes() * (R.G + R.b / 2)  # the constant in the bound on epsilon

    def raised(self, constant: str, bound: sp.Expr, certificate: Any, *by: Premise) -> Premise:
        """Bound one of the theorem's constants, with its definition and the preset's steps put in."""
        left, unfold = getattr(STATED, constant), [meaning(constant)] if constant in given.LETTERS else []
        return self.proof.step(f"${sp.latex(left)}$", at_most(left, bound), certificate, [*unfold, *by, *self.by])

    def often(self, spare: Any) -> sp.Expr:
        """Return the certificate of the rate for B = 1, where epsilon is of order k^2. `spare` is J - 1."""
        R, Q = self.rate, self.apart
        block = self.proof.step("Every round", at_most(B, 1), 0, [assume(OFTEN)])
        spread = self._spread(block, sp.S.One, k**2 * Q, k**2 * R.G * self.slow)
        cross_terms = 2 * D * spread + k**2 * (D * R.b + R.b * Q + Q**2)
        level = self._level(2 * D * STATED.spread, k * (D + R.b / 2 + Q), cross_terms)
        return self._regret("mean", T * level + spare * k * T * Q)

    def seldom(self) -> sp.Expr:
        """Return the certificate of the rate for few messages, where epsilon is of order k."""
        R, Q = self.rate, self.apart
        block = self.proof.step("A block", at_most(B, 2 / k**2), assume(SHORT) + self.slow * (1 + k) / k**2)
        spread = self._spread(block, 2 / k, 2 * k * Q, 0)
        level = self._level(0, k * (D + R.b / 2), k**2 * D * R.b)
        exchanges = 4 * STATED.spread * assume(LONG) / B
        return self._regret("own", T * (level + 5 * spread + exchanges + (R.J - 10) * k * Q))

    def _spread(self, block: Premise, root: sp.Expr, bound: sp.Expr, spare: Any) -> Premise:
        """Step 3: bound epsilon, given a bound on B and a number whose square is at least that."""
        lasting, tau = 1 / setting.mixes(), meaning("tau")
        squares = lasting**2 * (sp.expand(root**2 - block.right) + block + sigma_2 * B)
        roots = self.proof.step("The root", at_most(sp.sqrt(STATED.tau), root * lasting), squares, [tau], squared=True)
        drift = lasting * (block * STATED.m0 + block.right * self.m0 + spare)
        noise = lasting * root * self.m1 + roots * STATED.m1
        return self.raised("spread", bound, sp.sqrt(n) * (drift + noise), tau)

    def _level(self, disagreement: Any, bound: sp.Expr, cross_terms: sp.Expr) -> Premise:
        """Step 5: bound the level at which the tracking error settles."""
        level = sp.sqrt(STATED.sigma * D**2 + disagreement + STATED.m1**2 / STATED.sigma)
        certificate = cross_terms + self.m1.squared / k**2
        return self.proof.step("The level", at_most(level, bound), certificate, self.by, squared=True)

    def _regret(self, way: str, levels: sp.Expr) -> sp.Expr:
        """Step 10, for either way of step 5."""
        R, slow, L, P = self.rate, self.slow, PROBLEM.L, PROBLEM.P
        catching_up = 2 * (T * self.m0 + L * (self.long + k**3 * T * slow)) / k**2
        summed = "following_the_mean" if way == "mean" else "following_its_own"
        lags = self.raised(summed, k * T * R.S, levels + catching_up)
        exploring = (2 + D / PROBLEM.r) * M * T * assume(NARROW) + D * T * self.chi
        moving = (self.m0.squared + self.m1.squared) * T / k**3 + R.G**2 * k * T * slow * (1 + k)
        once = 2 * P * self.leash / k**3 + M * D * (self.long + k * T * (1 + k + k**2) * slow)
        return self.proof.step(
            "Each term is a multiple of $kT$ or of $1/k^3$",
            at_most(regret, R.C * k * T + 2 * (L * D + R.leash * P) / k**3),
            cite(REGRETS[way]) + (3 * M + 2 * D) * lags + exploring + moving + once,
            self.by,
        )


def at_the_pace(runs: Sequence[Instance]) -> list[Instance]:
    """A run at the pace k is the preset's for each horizon T, with the guess that gives k."""
    read = {k: sp.sqrt(STATED.sigma), room: delta / k, guess: k**4 * T - 1, bias: omega / k**2, H: 3, J: 1}
    return [run.reading(read) for run in runs]


def _library_steps(messages: str, *hypotheses: Statement) -> Checks:
    """Put the library's steps, for horizons and sets of all sizes, in the hypotheses."""
    same: list[Case] = []
    met: list[Case] = []
    for horizon, told, r in product((4, 30, 10**6, 10**9), (0, 2.5), (0.01, 1, 50)):
        options: dict[str, Any] = {"preset": "guaranteed", "path_length": told, "messages": messages}
        controller = AntiWindupDPFOA(Box(-r, r), Network([[1.0]]), horizon, **options)
        steps, label = controller.steps, f"T = {horizon}, a guess of {told}, r = {r}"
        assert steps is not None
        numbers = {k: ((1 + told) / horizon) ** 0.25, T: horizon, guess: told, B: controller.silent_rounds(1) + 1}
        numbers |= {room: min(1, r / 2), delta: steps.delta, STATED.gamma: steps.eta / 2}
        numbers |= {STATED.sigma: steps.sigma, STATED.kappa: steps.kappa}
        for each in (*STEPS, *hypotheses):
            ratio = float((each.left / each.right).xreplace(numbers))
            (same if each.relation == "=" else met).append((label, ratio, 1))
    hasty = AntiWindupDPFOA(Box(-1, 1), Network([[1.0]]), 4, preset="guaranteed", path_length=99).steps
    assert hasty is not None
    yield agreement("The library takes these steps", [*same, ("k is at most 1", hasty.sigma, 1)])
    yield monitor("They meet the other hypotheses", met)


def _preset(*hypotheses: Statement) -> str:
    return (
        rf"Given a guess $\hat P$ for $P$, the preset takes {equal(delta, sp.Min(k, PROBLEM.r / 2))} and the steps "
        f"below. Put {equal(room, ROOM)}. Then {' and '.join(map(str, hypotheses))}. Here "
        f"{given.names(hypotheses[0].right)}."
    )


@Claim(
    id="guaranteed/rate",
    title="The guaranteed preset has regret of order $T^{3/4}(1 + P)^{1/4}$, given $P$",
    statement=f"{SETTING} Let measurements be exact. {_preset(RATE)}",
    concludes=[RATE],
    where="docs/findings/guaranteed.md, corollary 1",
    order=25,
    published="proved",
    finding=r"Told $P$, regret is $O(T^{3/4}(1 + P)^{1/4})$. Told nothing, $\hat P = 0$ gives $O(T^{3/4}(1 + P))$. If "
    r"$k$ would exceed 1, the trivial bound $MDT$ is smaller. The constants are large: the bound gives the rate, not a "
    "forecast of the regret.",
    rests_on=["guaranteed/theorem"],
    group="repair",
)
def rate(seed: int) -> Checks:
    proof = Derivation("For every problem, horizon and guess", at_the_pace(every_path(seed)))
    proof.conclude("At the preset's pace", RATE, _AtThePace(proof, False, 1).often(0), [assume(PACED)])
    yield from proof
    yield from _library_steps("every-round", OFTEN)
    yield holds("On a longer run", RATE, at_the_pace(sampled(seed, "plain")))
    yield long_runs.has_its_exponent(RATE.right, long_runs.preset(), seed)


@Claim(
    id="guaranteed/holds",
    title="Holding each input for about $\\log T$ steps keeps the rate on a slow, noisy plant",
    statement=f"{SETTING} Let a round be a hold of $H$ plant steps, within which the costs are constant, and let $T$ "
    r"count holds. Let the cost measured at a hold's end be within $c\lambda^H$ of the settled one, apart from noise; "
    rf"the library's hold makes that a bias of $ck^2$ at most. $H\bar R$ is the regret over all $HT$ plant steps, and "
    f"$J$ may be 1. {_preset(HOLDS)}",
    concludes=[HOLDS],
    where="docs/findings/guaranteed.md, corollary 3",
    order=27,
    published="proved",
    finding=r"In plant steps the rate gains the factor $H^{1/4}$, of order $(\log T)^{1/4}$. Regret charges each "
    "input's settled cost, as (16) does, and not what is paid while the plant settles. A fixed hold stalls.",
    rests_on=["guaranteed/theorem"],
    facts=["A comparator that moves within holds is $H$ comparators, one for each place in a hold."],
    group="repair",
)
def holding(seed: int) -> Checks:
    proof = Derivation("For every problem, horizon and guess", at_the_pace(every_path(seed)))
    certificate = _AtThePace(proof, True, J).often(assume(at_most(1, J)))
    proof.conclude("At the preset's pace", HOLDS, H * certificate, [assume(PACED)])
    yield from proof
    cases = []
    for decay, horizon, told in product((0.1, 0.9, 0.999), (10**4, 10**9), (0, 5)):
        options: dict[str, Any] = {"preset": "guaranteed", "path_length": told, "decay": decay}
        controller = AntiWindupDPFOA(Box(-9, 9), Network([[1.0]]), horizon, **options)
        hold, pace = controller.rounds_held, controller.delta
        cases.append((f"decay {decay}, {horizon} steps", decay**hold / pace**2, 1))
        cases.append((f"decay {decay}, its pace", pace**4 * math.ceil(horizon / hold) / (1 + told), 1))
    yield monitor("The library's hold is long enough", cases)
    yield holds("On a longer run", HOLDS, at_the_pace(sampled(seed, "noise and bias")))
    yield long_runs.has_its_exponent(HOLDS.right, long_runs.preset(hold="auto"), seed, long_runs.SLOW)


@Claim(
    id="guaranteed/few-messages",
    title=r"About $\sqrt{T(1 + P)}$ exchanges keep the rate",
    statement=rf"{SETTING} Let measurements be exact, and let the agents mix in every $B$-th round, in which "
    rf"$\vartheta_t$ is 1. {_preset(FEW_MESSAGES, EXCHANGES)}",
    concludes=[FEW_MESSAGES, EXCHANGES],
    where="docs/findings/guaranteed.md, corollary 4",
    order=28,
    published="proved",
    finding="Only the constant grows. Without $P$ the order is again $T^{3/4}(1 + P)$.",
    rests_on=["guaranteed/theorem", "guaranteed/tracking"],
    group="repair",
)
def few_messages(seed: int) -> Checks:
    proof, paced = Derivation("For every problem, horizon and guess", at_the_pace(every_path(seed))), [assume(PACED)]
    proof.conclude("At the preset's pace", FEW_MESSAGES, _AtThePace(proof, False, FEW).seldom(), paced)
    proof.conclude("The exchanges", EXCHANGES, cite(SELDOM) + k**2 * T * assume(LONG) / B, paced, near=0.99)
    yield from proof
    yield from _library_steps("few", SHORT, LONG)
    yield holds("On a longer run", FEW_MESSAGES, at_the_pace(sampled(seed, "few messages")))
    yield long_runs.has_its_exponent(FEW_MESSAGES.right, long_runs.preset(messages="few"), seed)
