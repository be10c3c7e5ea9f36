"""DESA: distributed stochastic extremum seeking, the rival in the paper's Section IV.

The paper says only that it adds an average-consensus step to a centralised method, so this form is our reading.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled
from dpfoa.compiled import compiled_methods, kernel
from dpfoa.methods.controller import Work
from dpfoa.methods.options import Gain, Radius, StepRange
from dpfoa.methods.rivals.base import Rival
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats

DITHER_VARIANCE = (1 - math.exp(-2)) / 2
"""E sin(xi)^2 for a standard normal xi."""


class DESASteps(NamedTuple):
    eta: Gain
    delta: Radius  # the farthest that an input can be from w: sqrt(p) times the dither's amplitude
    # The rate of the running mean that is taken off the cost; 0 for no filter, which one search covers too.
    washout: Annotated[float, StepRange(most=1, off_below=0.01)]


@compiled_methods
class DESAState(NamedTuple):
    steps: DESASteps
    amplitude: float
    w: Floats
    baseline: Floats
    point: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        add_scaled(self.w, self.amplitude, v, u)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        links.mix(self.w, self.point)
        _demodulate(t, self.steps, v, cost, self.baseline, self.point)
        domain.project(self.point, self.w)


@kernel
def _demodulate(t: int, steps: DESASteps, s: Floats, cost: Floats, baseline: Floats, point: Floats) -> None:
    """point -= eta (cost - baseline) s. The filter starts as the mean of all costs, so it gives no first kick."""
    rate = max(steps.washout, 1 / t) if steps.washout else 0.0
    eta = 0.0 if steps.washout and t == 1 else steps.eta
    for k in range(s.shape[0]):
        for i in range(s.shape[1]):
            point[k, i] -= eta * (cost[i] - baseline[i]) * s[k, i]
    for i in range(s.shape[1]):
        baseline[i] += rate * (cost[i] - baseline[i])


class DESA(Rival):
    """u = w + a s with s = sin(xi) for standard normal xi, then w_i <- Proj(sum_j A_ij w_j - eta Psi_i s_i).

    Its arguments are those of ``Rival``, with the steps ``eta``; ``delta`` = a sqrt(p); and ``washout``, the rate of a
    high-pass filter on Psi_i (0.1; 0 for none).
    """

    step_type = DESASteps
    needs_projection = True

    def default_steps(self, horizon: int) -> DESASteps:
        delta = self.usual_delta(horizon)
        gain = DITHER_VARIANCE * delta / math.sqrt(self.domain.dim)  # E Psi s is the gradient times this
        eta = self.domain.diameter * horizon**-0.75 / gain if gain else 0.0
        return DESASteps(eta, delta, washout=0.1)

    def first_state(self, w: Floats) -> DESAState:
        amplitude = self.steps.delta / math.sqrt(self.domain.dim)
        return DESAState(self.steps, amplitude, w, np.zeros(self.lanes), np.zeros_like(w))

    def directions(self, rounds: int) -> Floats:
        s = np.sin(self.streams.take(rounds))
        self.domain.keep_tangent(s)
        return s

    def work(self, rounds: int) -> Work:
        return Work(oracle_calls=0, projections=rounds, numbers_sent=rounds * self.domain.dim)
