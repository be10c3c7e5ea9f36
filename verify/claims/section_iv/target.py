"""The moving target."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

import dpfoa
from verify.checks import assume, fact, identity, inequality, monitor, proof, witness
from verify.claim import Claim
from verify.evidence import Evidence, Plot, Series


def first_step(start: int) -> Evidence:
    """Take the recursion's step in round `start`."""
    t = sp.Integer(start)
    return witness(
        "The first step",
        {"the recursion starts at this round": t == 0},
        fact("The step has no value", sp.sin(t / 100) / (10 * t) is sp.nan),
        instance=f"$t = {t}$.",
    )


@Claim(
    id="section-IV-target",
    title="The target's recursion defines it",
    statement=r"$c_0 = 0$ and $c_{t+1} = c_t + \sin(t/100)/(10t)$ define a target for every round.",
    where="Section IV, after (42)",
    order=42.2,
    published="refuted",
    importance="wording",
    finding=r"The first step is $0/0$. Starting at $c_1 = 0$, or taking the limit $1/1000$, mends it.",
)
def target(seed: int) -> Iterator[Evidence]:
    yield first_step(0)


def tail_bound() -> Evidence:
    """Sum the steps after round t by parts."""
    t, x = sp.symbols("t x", positive=True)
    C, C_next, R, R_next = sp.symbols("C_t C_{t+1} R_t R_{t+1}", real=True)
    remainder = R_next - C_next / (t * (t + 1))
    return proof(
        r"With $C_t = \cos((t - 1/2)x)$, write $2\sin(x/2)\sum_{k \ge t}\sin(kx)/k$ as $C_t/t + R_t$. Each bound holds "
        "with the signs turned too",
        identity(
            "A term is a difference", 2 * sp.sin(x / 2) * sp.sin(t * x), sp.cos(t * x - x / 2) - sp.cos(t * x + x / 2)
        ),
        identity("So $R_t$ follows from $R_{t+1}$", (C - C_next) / t + C_next / (t + 1) + R_next, C / t + remainder),
        inequality(
            "It stays within $1/t$",
            remainder,
            1 / t,
            assume("induction", R_next, 1 / (t + 1)) + assume("a cosine", -1, C_next) / (t * (t + 1)),
        ),
        inequality(
            "The whole tail", C / t + R, 2 / t, assume("a cosine", C, 1) / t + assume("the last step", R, 1 / t)
        ),
    )


@Claim(
    id="section-IV-target/repaired",
    title="From round 1 the target converges",
    statement=r"From $c_1 = 0$, $|c_t - (\pi - 0.01)/20| \le 1/(10\,t \sin(1/200))$.",
    where="Section IV, after (42)",
    order=42.3,
    published="proved",
    finding="The target all but stops after a few thousand rounds: what keeps changing is the weights.",
    facts=[r"$\sum_{k \ge 1} \sin(kx)/k = (\pi - x)/2$ for $0 < x < 2\pi$.", "Induction, backwards from a late round."],
)
def target_repaired(seed: int) -> Iterator[Evidence]:
    yield tail_bound()
    t = np.arange(1, 10**6 + 1)
    c, limit = dpfoa.PaperTarget().values(len(t))[:, 0], (np.pi - 0.01) / 20
    shown = slice(0, 5000, 10)
    series = [Series("target", t[shown], c[shown]), Series("limit", [1, 5000], [limit, limit], dashed=True)]
    yield monitor(
        "The bound, for the library's target",
        [("a million rounds", np.abs(c - limit), 1 / (10 * t * np.sin(1 / 200)))],
        plot=Plot("round", "target", series),
    )
