"""Remark II.3: the cost measured in real time, in place of the steady-state cost."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from dpfoa import LinearPlant, Measurement, Simulator
from verify.checks import agreement, assume, exceeds, inequality, monitor, norm2, proof, vectors, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.witnesses.instances import TIMING

POLE, DELTA = 0.75, 0.5


def mean_estimate(hold: int) -> float:
    """Return the exact mean of (6) at w = 0 for the timing witness's cost, on the plant x+ = 0.75 x + 0.25 u."""
    plant = LinearPlant(POLE, 1 - POLE, 1)
    scenario = replace(TIMING.scenario, plants=plant, measurement=Measurement("after", hold))
    v = np.resize([1.0, -1.0], scenario.network.size)  # equal agents take the two directions from the same state
    return float(np.mean(Simulator(scenario, 1).measure(DELTA * v[:, None]) * v / DELTA))


@Claim(
    id="remark-II.3",
    title="The real-time cost stands in for the steady-state cost",
    statement=r"The cost $\Psi_t(u_t, y_t)$, measured in real time on a stable plant, approximates "
    r"$\tilde\Psi_t(u_t)$ well enough for (6) to estimate its gradient.",
    where="Remark II.3, with the paragraph after Algorithm 1",
    order=15.3,
    published="refuted",
    importance="repairable",
    finding=r"The remark is right that the two costs differ, and they can be within $O(\delta)$ of each other. But (6) "
    r"divides by $\delta$, so the estimate can have the wrong sign however small $\delta$ is.",
    rests_on=["remark-II.2"],
)
def remark_ii_3(seed: int) -> Iterator[Evidence]:
    yield witness(
        "Timing",
        TIMING.hypotheses(),
        exceeds(
            r"For every $\delta$, the mean of (6) times the gradient is negative",
            0,
            TIMING.pulls[0] * TIMING.gradients[0],
        ),
        TIMING.realised(seed),
        instance=TIMING.instance,
    )


@Claim(
    id="remark-II.3/repaired",
    title="It does once the plant has settled",
    statement=r"If $\|y_t - h(u_t, d)\| \le e$, the mean of (6) given the past is within $pGe/\delta$ of "
    r"$\nabla\tilde\Psi_{t,\delta}(w_t)$.",
    where="Remark II.3",
    order=15.3,
    published="proved",
    finding=r"By Remark II.2, holding each input for a number of steps of order $\log(1/\delta)$ makes $e$ of order "
    r"$\delta^2$, and so the bias of order $\delta$.",
    rests_on=["lemma-II.1"],
    facts=[
        "The earlier cost in (6) is settled before $v_t$ is drawn, so it adds nothing to the mean.",
        "The norm of a mean is at most the mean of the norm.",
    ],
)
def remark_ii_3_repaired(seed: int) -> Iterator[Evidence]:
    (v,) = vectors("v")
    p, G, e, delta = sp.symbols("p G e delta", positive=True)
    mismatch = sp.Symbol("Delta", real=True)
    small = assume("II.1", mismatch, G * e) * assume("II.1", -G * e, mismatch)
    yield proof(
        r"With $\Delta$ the measured cost less the steady-state one",
        inequality(
            "What it adds to the unbiased estimate of (14)",
            norm2(p / delta * mismatch * v),
            (p * G * e / delta) ** 2,
            (p / delta) ** 2 * (small + mismatch**2 * assume("$v$ is on the sphere", norm2(v), 1)),
        ),
    )
    holds = np.array([1, 2, 5, 10, 30])
    means, unsettled = np.array([mean_estimate(hold) for hold in holds.tolist()]), POLE**holds
    yield agreement(
        r"Under the cost $2y - u$ and $x_{t+1} = 0.75x_t + 0.25u_t$, a hold of $K$ gives the mean $1 - 2 \cdot 0.75^K$",
        [("the library's plant", means, 1 - 2 * unsettled)],
    )
    yield monitor(
        "Its bias, against the bound for $G = 2$ and $e = 0.75^K$",
        [("the same plant", abs(means - 1), 2 * unsettled / DELTA)],
    )
