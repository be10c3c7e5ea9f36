"""Step 8: averaging the estimates costs little."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.anti_windup import ANY
from verify.bounds.potential import NORM
from verify.checks import assume, cauchy, dot, identity, inequality, monitor, proof, vectors, within
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import over_agents, trials


@Claim(
    id="anti-windup/momentum",
    title="Momentum costs little",
    statement=r"With $\lambda = (1 - \rho)/\rho$, $\sum_t\langle\bar g_t - \bar a_t, q_t - c_t\rangle \le "
    r"\lambda\beta(D + P + mT)$.",
    where="docs/findings/repair-proof.md, step 8",
    order=8,
    published="proved",
    finding=r"The bound gains nothing from momentum, so the preset takes $\rho = 1$.",
    rests_on=["anti-windup/consensus", "anti-windup/estimates"],
    facts=[NORM, "Sums telescope.", "The projection on a convex set does not lengthen distances."],
    group="repair",
)
def momentum(seed: int) -> Iterator[Evidence]:
    B = ANY
    old, g, y, y_old = vectors("a_{t-1} g y_t y_{t-1}")
    rho, length = 1 / (1 + B.lam), sp.Symbol("ell", positive=True)
    a = (1 - rho) * old + rho * g
    last, travel = sp.symbols(r"\|y_T\| Y", nonnegative=True)
    yield proof(
        r"With $y_t = q_t - c_t$, whose path has length $Y$",
        identity(
            "Summation by parts, one round",
            dot(g - a, y),
            B.lam * (dot(a, y) - dot(old, y_old) - dot(old, y - y_old)),
        ),
        inequality(
            "Each product that is left",
            dot(old, y),
            B.beta * length,
            cauchy(old, B.beta, within("step 1", old, B.beta), y, length, within("the other factor", y, length)),
        ),
        inequality(
            "The sum",
            B.lam * B.beta * (last + travel),
            B.momentum,
            B.lam * B.beta * (assume("the diameter", last, B.D) + assume("step 3", travel, B.P + B.m * B.T)),
        ),
    )
    yield monitor(
        "The sum up to each round",
        (
            (x.label, np.vecdot(over_agents(x.g - x.a), x.q[:, :-1] - x.c).cumsum(axis=1), x.bounds.momentum)
            for x in trials(seed)
        ),
    )
