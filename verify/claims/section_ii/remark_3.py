"""Remark II.3: the cost measured in real time, in place of the steady-state cost."""

from dataclasses import replace

import numpy as np
import sympy as sp

from dpfoa import LinearPlant, Measurement, Simulator
from verify.bounds import facts, setting
from verify.checks import Derivation, agreement, assume, at_most, exceeds, vectors
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import delta, dot, given_past, length, p, scalar, v
from verify.witnesses.instances import TIMING

POLE, DELTA = 0.75, 0.5
G, unsettled = sp.symbols("G e", positive=True)
mismatch = scalar(r"\Delta")
SMALL = (at_most(mismatch, G * unsettled), at_most(-mismatch, G * unsettled))
BIAS = at_most(length(given_past(p / delta * mismatch * v)), p * G * unsettled / delta, SMALL)


def mean_estimate(hold: int) -> float:
    """Return the exact mean of (6) at w = 0 for the timing witness's cost, on the plant x+ = 0.75 x + 0.25 u."""
    plant = LinearPlant(POLE, 1 - POLE, 1)
    scenario = replace(TIMING.scenario, plants=plant, measurement=Measurement("after", hold))
    v = np.resize([1.0, -1.0], scenario.network.size)  # equal agents take the two directions from the same state
    return float(np.mean(Simulator(scenario, 1).measure(DELTA * v[:, None]) * v / DELTA))


@Claim(
    id="remark-II.3",
    title="The real-time cost is not the steady-state cost",
    statement=r"The estimate (6) uses the cost $\Psi_t(u_t, y_t)$ measured in real time. The plant's dynamics make "
    r"that differ from the steady-state cost $\tilde\Psi_t(u_t)$.",
    where="Remark II.3",
    order=15.3,
    published="supported",
    finding=r"True. The remark does not say that the difference is harmless, and it need not be: (6) divides by "
    r"$\delta$, so on a plant that has not settled the estimate can have the wrong sign however small $\delta$ is.",
    rests_on=["remark-II.2"],
)
def remark_ii_3(seed: int) -> Checks:
    holds = np.array([1, 2, 5, 10, 30])
    yield agreement(
        r"Under the cost $2y - u$ and $x_{t+1} = 0.75x_t + 0.25u_t$, a hold of $K$ gives (6) the mean $1 - 2 \cdot "
        "0.75^K$, where the gradient is 1",
        [("the library's plant", [mean_estimate(hold) for hold in holds.tolist()], 1 - 2 * POLE**holds)],
    )
    yield TIMING.realised(seed)
    yield exceeds("There the mean of (6) times the gradient is negative", 0, TIMING.pulls[0] * TIMING.gradients[0])


@remark_ii_3.repaired(
    title="The difference matters little once the plant has settled",
    statement=r"Let $\Delta$ be the measured cost less the steady-state one; Assumption II.1 bounds it by $Ge$ if the "
    f"output is within $e$ of its steady state. It adds little to the mean of (6): {BIAS}.",
    concludes=[BIAS],
    finding=r"On an exponentially stable plant, holding each input for a number of steps of order $\log(1/\delta)$ "
    r"makes $e$ of order $\delta^2$, and so the bias of order $\delta$.",
)
def remark_ii_3_repaired(seed: int) -> Checks:
    (axis,) = vectors("n")
    worst = {G: 2, unsettled: 0.1, mismatch: G * unsettled * dot(axis, v)}
    runs = [run.reading(worst | {axis: np.eye(1, int(run.meanings[p]))}) for run in instances(seed) if run.draws]
    proof, added = Derivation("In every dimension", runs), p / delta * mismatch * v
    small = (p / delta) ** 2 * (assume(SMALL[0]) * assume(SMALL[1]) + mismatch**2 * setting.unit().squared)
    each = proof.step("On each path", at_most(length(added), p * G * unsettled / delta), small, squared=True)
    proof.conclude("In the mean", BIAS, facts.jensen(given_past, added) + given_past(each), near=0.99)
    yield from proof
