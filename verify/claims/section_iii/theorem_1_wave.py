"""A second fault in Theorem III.1, apart from wind-up. docs/findings/counterexamples.md has the argument."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from dpfoa import Method, Simulator, builtin_scenario
from verify.bounds.paper import D_T, T
from verify.checks import agreement, at_most, concerning, expectation, identity, inequality, proof
from verify.claim import Claim
from verify.claims.section_iii.theorem_1 import LIBRARY, dynamic_regret
from verify.evidence import Evidence
from verify.witnesses.linear_regret import regret_above, swept, variation_below

FREQUENCY, SHORTEST, LONGEST = 20, 400, 40_000
CALM = at_most(D_T, 400)
LINEAR = at_most(T / 4, dynamic_regret, given=[at_most(SHORTEST, T)])
# With no sigma given, it takes the paper's.
ANTI_WINDUP = {"eta": 10.0, "kappa": 0.5, "delta": 1.0, "shrink": False}
# On the set as printed, exploring a linear cost is free. On the shrunk set its price alone could pass the check.
METHODS = {
    "Algorithm 1": Method("dpfoa", shrink=False),
    "Algorithm 1 on the shrunk set": Method("dpfoa"),
    "Algorithm 1 with the anti-windup term": Method("anti-windup", **ANTI_WINDUP),
}


def argument() -> Evidence:
    """Return the steps of the proof, for every horizon from the shortest on."""
    x, half = sp.symbols("x h", real=True)
    root = sp.sqrt(SHORTEST) + sp.Symbol("r", nonnegative=True)
    omega = FREQUENCY / root
    swing = sp.Rational(6, 5) / omega
    best, travel = root**2 / 2 - swing / 2, 4 * root
    return proof(
        rf"For $\sqrt T = {sp.latex(root)}$, on every path of the iterate",
        identity(
            r"With $h = \omega/2$, the slopes are the increments of $C_t = \sin(\omega t + h)/(2 \sin h)$",
            sp.cos(x),
            sp.expand_trig(sp.sin(x + half) - sp.sin(x - half)) / (2 * sp.sin(half)),
        ),
        inequality(r"As $\omega \le 1$, $|C_t|$ is at most $6/(5\omega)$", omega, 1),
        concerning(CALM, inequality(r"A slope changes by at most $\omega$ a round", (omega * root) ** 2, CALM.right)),
        concerning(
            LINEAR,
            inequality(
                r"The optimum gains nearly $T/2$, and by parts the iterate gains at most $\max|C_t|(2 + 4\sqrt T)$",
                LINEAR.left.subs(T, root**2),
                best - swing * (2 + travel),
            ),
        ),
    )


def realised(seed: int) -> Evidence:
    """Check that the built-in scenario has the costs that the proof speaks of."""
    scenario = builtin_scenario("wave")
    simulator = Simulator(scenario, SHORTEST, seed)
    inputs = np.random.default_rng(seed).uniform(-1, 1, (SHORTEST, scenario.network.size))
    slopes = np.cos(FREQUENCY * np.arange(1, SHORTEST + 1) / np.sqrt(SHORTEST))
    measured = [simulator.measure(row[:, None]) for row in inputs]
    return agreement("The built-in scenario 'wave' is this instance", [("", measured, slopes[:, None] * inputs)])


@Claim(
    id="theorem-III.1/wave",
    title="A slow wave gives linear regret",
    statement=rf"Identical agents on $[-1, 1]$ have the cost $u \cos \omega t$, with $\omega = {FREQUENCY}/\sqrt T$. "
    rf"Take $\sigma_t = 1/\sqrt t$, any $\rho$, $\eta$ and $\delta$, and the anti-windup term or none. Then {CALM}, "
    f"and yet the dynamic regret over $n$ is linear: {LINEAR}.",
    concludes=[CALM, LINEAR],
    where="Theorem III.1",
    order=36.1,
    published="proved",
    finding=r"Theorem III.1 has a second fault, apart from wind-up. $D_T$ sums squares, so it hardly sees a slow "
    r"swing, and the steps $1/\sqrt t$ are too short to follow one. No change to (6) to (10) alone saves the theorem.",
    rests_on=LIBRARY,
    facts=[
        r"Summation by parts, $\sin x \ge 5x/6$ on $[0, 1]$, and $|\cos x| \ge (1 + \cos 2x)/2$.",
        r"The exploration has mean zero, and by (11) the iterate travels at most $4\sqrt T$ in all.",
    ],
)
def wave(seed: int) -> Iterator[Evidence]:
    yield argument()
    yield realised(seed)
    for name, method in METHODS.items():
        runs = swept(builtin_scenario("wave"), (SHORTEST, LONGEST), seed, method)
        yield regret_above(name, LINEAR, runs)
    yield variation_below(CALM, runs)
    control = swept(builtin_scenario("wave"), (LONGEST,), seed, Method("anti-windup", sigma=0.5, **ANTI_WINDUP))
    shares = control.regrets[0] / (LONGEST * control.regrets.shape[2])
    yield expectation(r"The step is the cause: with $\sigma = 1/2$, $R_T/(nT)$ falls", shares, "<=", 1 / 4)
