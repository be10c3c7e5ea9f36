"""Step 9: from the costs that the agents pay to inner products at one common point."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.anti_windup import ANY
from verify.checks import assume, inequality, monitor, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, trials


def _linearised(x: Trial) -> tuple[str, np.ndarray, np.ndarray]:
    inner = np.vecdot(x.gradient, x.q[:, :-1] - x.c)
    return x.label, x.excess.max(axis=2) - inner, 3 * x.bounds.M * x.e[:, :-1] + x.bounds.bias


@Claim(
    id="anti-windup/linearisation",
    title="Costs are bounded by inner products",
    statement=r"$f_{j,t}(u_{i,t}) - f_{j,t}(u_t^\star) \le \langle\nabla f^\delta_{j,t}(w_{j,t}), q_t - c_t\rangle "
    r"+ 3Me_t + (2 + D/r)M\delta$.",
    where="docs/findings/repair-proof.md, step 9",
    order=9,
    published="proved",
    finding="It needs no smoothness of the costs, and the comparator ranges over the full set.",
    rests_on=["anti-windup/comparator", "lemma-II.1"],
    facts=[
        r"A convex $M$-Lipschitz function on a convex set extends to one on the whole space.",
        r"Its mean $f^\delta$ over a ball is convex, differentiable and $M$-Lipschitz, and $f \le f^\delta$.",
    ],
    group="repair",
)
def linearisation(seed: int) -> Iterator[Evidence]:
    B, e = ANY, sp.Symbol("e", nonnegative=True)
    paid, own, best, projected = sp.symbols(r"f(u_i) f(w_i) f(u^\star) f(c)", real=True)
    at_i, at_j, at_c = sp.symbols(r"{f^\delta(w_i)} {f^\delta(w_j)} {f^\delta(c)}", real=True)
    common, lag = sp.symbols(r"\nabla^\top(q-c) \nabla^\top(w_j-q)", real=True)
    yield proof(
        "For any convex Lipschitz cost",
        inequality(
            "The chain",
            paid - best,
            common + 3 * B.M * e + B.bias,
            assume("exploration", paid, own + B.M * B.delta)
            + assume("Jensen", own, at_i)
            + assume("both agents are within e of q", at_i, at_j + 2 * B.M * e)
            + assume("convexity", at_j, at_c + common + lag)
            + assume("the gradient is at most M long", lag, B.M * e)
            + assume("(15) of the paper", at_c, projected + B.M * B.delta)
            + assume("step 7", projected, best + B.M * B.shortfall),
        ),
    )
    yield monitor("Each round and pair of agents", map(_linearised, trials(seed)))
