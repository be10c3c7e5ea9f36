"""Lemma III.1: the estimates g and a are bounded."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from verify.bounds import constants
from verify.checks import (
    agreement,
    assume,
    average_stays_within,
    broken_step,
    exceeds,
    identity,
    inequality,
    monitor,
    proof,
)
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs

u = sp.Symbol("u", real=True)
t = sp.Symbol("t", integer=True, positive=True)
HALF = sp.Rational(1, 2)


def unbounded(cost: Any = t**2) -> Evidence:
    """Let a cost that ignores the input rise ever faster."""
    beta, delta, later = sp.symbols("beta delta k", positive=True)
    estimate = (cost - cost.subs(t, t - 1)) / delta
    return broken_step(
        "The assumptions that the lemma lists do not bound the cost's change in time",
        interval_hypotheses((-1, 1)) | cost_hypotheses(cost, u, 1),
        exceeds(
            r"For any $\beta$, $|g_t|$ is above it in each round $t = \beta\delta + 1 + k$, $k > 0$",
            estimate.subs(t, beta * delta + 1 + later),
            beta,
        ),
        instance=r"$\Psi_t = t^2$ on $[-1, 1]$, whatever the input and output, so that $|g_t| = (2t - 1)/\delta$.",
    )


def widest_swing(delta: Any) -> sp.Expr:
    """Return |g_2| for the cost u on [-1, 1], when w goes from 1 to -1 and both explorations point outward."""
    return abs((-1 - delta) - (1 + delta)) / delta


def printed_constant_fails(slack: Any = HALF / 5) -> Evidence:
    """Exceed the proof's own beta on the set as printed, with V and C_y equal to `slack`."""
    return broken_step(
        r"The proof's $\beta = (p/\delta)(G(D + 2C_y) + V)$ takes the inputs to be in $\Omega$",
        interval_hypotheses((-1, 1), 1) | cost_hypotheses(u, u, 1) | {"$V$ and $C_y$ are positive": slack > 0},
        exceeds(r"$|g_2|$ is above that $\beta$", widest_swing(HALF), (2 + 2 * slack + slack) / HALF),
        instance=r"The constant cost $u$ on $[-1, 1]$, output 0, $V = C_y = 1/10$ and $\delta = 1/2$. From $w_1 = 1$ "
        "the algorithm goes to $w_2 = -1$, and with probability 1/4 the inputs are $3/2$ and $-3/2$.",
    )


def on_runs(seed: int) -> Evidence:
    """Monitor g and a against the steady-state beta."""
    cases = ((run.label, norm(np.stack([run.g, run.a])), run.sure_beta) for run in recorded_runs(seed))
    return monitor(r"$\|g\|$ and $\|a\|$ against $\beta$", cases)


@Claim(
    id="lemma-III.1",
    title="The estimates are bounded",
    statement=r"Under Assumptions II.1 to II.3 there is a $\beta$ with $\|g_{i,t}\| \le \beta$ and "
    r"$\|a_{i,t}\| \le \beta$ for all $i$ and $t$.",
    where="Lemma III.1",
    order=16.5,
    published="gap",
    importance="wording",
    finding="True, as the paper makes Assumption II.5 throughout: the proof uses it, and the lemma only leaves it out "
    r"of its list. On the set as printed, the proof's constant needs $D + 2\delta$ in place of $D$.",
    rests_on=["eq-12"],
)
def lemma_iii_1(seed: int) -> Iterator[Evidence]:
    yield unbounded()
    yield printed_constant_fails()
    yield on_runs(seed)


def derivation() -> Evidence:
    """Bound g by the change of cost, and a by induction."""
    p, delta, G, M, D, V, C, beta = sp.symbols("p delta G M D V C_y beta", positive=True)
    change, space, time, inputs, outputs = sp.symbols("Delta Delta_s Delta_t ell_u ell_y", nonnegative=True)
    split = assume("triangle inequality", change, space + time) + assume("II.5", time, V)
    apart = assume(r"inputs are within $\delta$ of the set", inputs, D + 2 * delta)
    measured = assume("II.1", space, G * (inputs + outputs)) + G * assume("bounded outputs", outputs, 2 * C)
    return proof(
        r"$\|g\| = p\Delta/\delta$, where the cost's change $\Delta$ has parts $\Delta_s$ in space and $\Delta_t$ in "
        r"time; $\ell_u$ and $\ell_y$ are the distances between consecutive inputs and outputs",
        inequality(
            "With bounded outputs",
            p / delta * change,
            p / delta * (G * (D + 2 * delta + 2 * C) + V),
            p / delta * (split + measured + G * apart),
        ),
        inequality(
            "At steady state",
            p / delta * change,
            constants.estimate_bound(p, delta, M, D, V),
            p / delta * (split + assume("II.2", space, M * inputs) + M * apart),
        ),
        average_stays_within("The average (7) stays bounded, from $a_0 = 0$", beta),
    )


@Claim(
    id="lemma-III.1/repaired",
    title="The estimates are bounded, with Assumption II.5",
    statement=r"Let Assumptions II.1 to II.3 and II.5 hold within $\delta$ of $\Omega$, and let $\|y_{i,t}\| \le C_y$. "
    r"Then $\|g_{i,t}\|$ and $\|a_{i,t}\|$ are at most $(p/\delta)(G(D + 2\delta + 2C_y) + V)$. With steady-state "
    r"measurement they are at most $\beta = (p/\delta)(M(D + 2\delta) + V)$.",
    where="Lemma III.1",
    order=16.5,
    published="proved",
    finding=r"The order $1/\delta$ that the later proofs use is unchanged, and the steady-state constant is attained.",
    rests_on=["eq-12/repaired"],
    facts=["The triangle inequality."],
)
def lemma_iii_1_repaired(seed: int) -> Iterator[Evidence]:
    yield derivation()
    delta = sp.Symbol("delta", positive=True)
    yield identity(
        r"The cost $u$ on $[-1, 1]$ attains $\beta$", widest_swing(delta), constants.estimate_bound(1, delta, 1, 2, 0)
    )
    lengths = []
    for run in recorded_runs(seed):
        p = run.domain.dim
        lengths.append((run.label, norm(run.g[1:]), p / run.delta * np.abs(np.diff(run.costs.value(run.u), axis=0))))
    yield agreement(r"$\|g\| = p\Delta/\delta$ in the library", lengths)
    yield on_runs(seed)
