"""Step 10: the regret bound for any constant steps."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.anti_windup import ANY
from verify.checks import agreement, assume, identity, inequality, monitor, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, every_path, trials

SETTING = (
    "Let the costs be convex, $M$-Lipschitz, fixed in advance and measured at steady state, let them drift by at most "
    "$V$ a round, let $s < 1$, let the oracle be exact, and let the comparator be fixed in advance with a path of "
    "length at most $P$."
)


def _expected_loss(x: Trial, slopes: np.ndarray) -> np.ndarray:
    return np.vecdot(slopes, x.q[:, :-1] - x.c)[:, 1:].mean(axis=0)


def _regret(x: Trial) -> tuple[str, np.ndarray, float]:
    return x.label, x.excess.sum(axis=1).mean(axis=(0, 2)), x.bounds.regret


@Claim(
    id="anti-windup/theorem",
    title="Dynamic regret for any constant steps",
    statement=SETTING + r" Then $R_{i,T}/n \le MD + (2 + D/r)M\delta T + (3M + \kappa D/\gamma)S + m^2T/(2\gamma) + "
    r"L(D + P)/\gamma + MP/\kappa + \lambda\beta(D + P + mT)$.",
    where="docs/findings/repair-proof.md, step 10",
    order=10,
    published="proved",
    finding="Every constant is explicit. The set need not hold the origin, and the costs need not be smooth.",
    rests_on=[f"anti-windup/{step}" for step in ("estimates", "tracking", "comparator", "momentum", "linearisation")],
    facts=[r"If $y$ is determined before round $t$, then $E\langle g_t, y\rangle = E\langle E_t g_t, y\rangle$."],
    group="repair",
)
def theorem(seed: int) -> Iterator[Evidence]:
    B = ANY
    regret, errors, by_gradient, by_g, by_a = sp.symbols(r"R/n E \Lambda_\nabla \Lambda_g \Lambda_a", real=True)
    yield proof(
        r"With $\Lambda_x = E\sum_t\langle\bar x_t, q_t - c_t\rangle$, and $E$ the expected sum of $e_t$",
        inequality(
            "The steps add up",
            regret,
            B.regret,
            assume("step 9, averaged and summed", regret, by_gradient + 3 * B.M * errors + B.bias * B.T)
            + assume("step 1, and at most MD in round 1", by_gradient, by_g + B.M * B.D)
            + assume("step 8", by_g, by_a + B.momentum)
            + assume("step 7", by_a, B.linear_regret)
            + 3 * B.M * assume("step 5", errors, B.S),
        ),
        identity(
            "That is the stated bound",
            B.regret,
            B.M * B.D
            + (2 + B.D / B.r) * B.M * B.delta * B.T
            + (3 * B.M + B.kappa * B.D / B.gamma) * B.S
            + B.m**2 * B.T / (2 * B.gamma)
            + B.L * (B.D + B.P) / B.gamma
            + B.M * B.P / B.kappa
            + B.lam * B.beta * (B.D + B.P + B.m * B.T),
        ),
    )
    paths = every_path(seed)
    yield agreement(
        "Over all possible draws: g stands for the gradient from round 2",
        ((x.label, _expected_loss(x, x.g), _expected_loss(x, x.gradient)) for x in paths),
    )
    yield monitor("Over all possible draws: the regret", map(_regret, paths))
    yield monitor("The mean regret of short runs", (_regret(x) for x in trials(seed) if not x.shove))
