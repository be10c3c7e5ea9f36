"""Anti-windup with steps that set themselves: the self-scaling preset. No regret bound covers it.

Costs enter only as differences divided by their own running size, and every length is a multiple of the set's
diameter or of a distance that w has moved, so no constant below has a unit. The dual variable is kept as
z = -eta d/2, the point that w chases, measured from the set's centre.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.methods.line_search import step_exactly
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats

BASELINE_RATE = 0.1  # the paper's rate of 1, the last cost alone, doubles the variance of measurement noise
SCALE_RATE = 8.0  # in units of the rate 1/sqrt(t)
RESTING_STEP = 0.1  # in units of diameter/sqrt(t)
TREND_STEP = 1.2
FLUCTUATION_RADIUS = 8.0
PRESSURE_RADIUS = 0.25


class Settings(NamedTuple):
    """What stays fixed during a run."""

    diameter: float
    memory: int  # the round after which the rate stops falling
    least_delta: float
    most_delta: float
    pull: float  # w is x moved toward the centre by the fraction pull * delta
    kappa: float  # negative: equal to the rate


@compiled_methods
class SelfScalingState(NamedTuple):
    """What the agents hold before round t. Vectors are (p, lanes); the rest hold one number a lane."""

    settings: Settings
    centre: Floats
    w: Floats
    x: Floats  # w before it is pulled inward: the iterate that the oracle moves
    z: Floats
    average: Floats  # running mean of w - centre
    trend: Floats  # running mean of w's lead over that mean
    overhang: Floats  # running mean of z - w; a single round's is mostly the zigzag of the oracle's steps
    fluctuation: Floats  # running mean length of the lead's part that is not trend
    step_length: Floats  # the typical length of a step of z
    delta: Floats
    baseline: Floats  # running mean of the cost
    scale: Floats  # the network's running mean length of a gradient estimate, over p
    slope: Floats  # this round's estimate is p * slope * v
    message: Floats  # (p + 1, lanes)
    mixed: Floats
    grad_F: Floats
    s: Floats
    scratch: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        _perturb(self.w, self.delta, v, u)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        rate = 1 / math.sqrt(min(t, self.settings.memory) + SCALE_RATE**2)
        kappa = rate if self.settings.kappa < 0 else self.settings.kappa
        _measure(self, t, rate, cost)
        _back_calculate(self, kappa)
        _watch(self, rate, kappa)
        links.mix(self.message, self.mixed)
        _descend(self, rate, v)
        domain.lmo(self.grad_F, self.s)
        step_exactly(self.x, self.grad_F, self.s, self.scratch)
        _pull_inward(self)


def self_scaling_state(settings: Settings, centre: Floats, w: Floats) -> SelfScalingState:
    """The state before round 1, in which a delta that is free is 0: the start itself is applied, as a baseline."""
    p, lanes = w.shape
    z = w - centre[:, None]
    trend, overhang, grad_F, s = np.zeros((4, p, lanes))
    fluctuation, step_length, baseline, scale, slope = np.zeros((5, lanes))
    message, mixed = np.zeros((2, p + 1, lanes))
    vectors = (w, w.copy(), z, z.copy(), trend, overhang)
    numbers = (fluctuation, step_length, np.full(lanes, settings.least_delta), baseline, scale, slope)
    return SelfScalingState(
        settings, centre.copy(), *vectors, *numbers, message, mixed, grad_F, s, np.zeros((3, lanes))
    )


@kernel
def _perturb(w: Floats, delta: Floats, v: Floats, u: Floats) -> None:
    for k in range(w.shape[0]):
        for i in range(w.shape[1]):
            u[k, i] = w[k, i] + delta[i] * v[k, i]


@kernel
def _measure(state: SelfScalingState, t: int, rate: float, cost: Floats) -> None:
    """(6) with a running mean in place of the last cost. The message's last row takes the agent's vote on the scale."""
    baseline, slope, scale, vote = state.baseline, state.slope, state.scale, state.message[-1]
    if t == 1:
        for i in range(len(cost)):
            baseline[i] = cost[i]
        return
    for i in range(len(cost)):
        surprise = cost[i] - baseline[i]
        baseline[i] += BASELINE_RATE * surprise
        slope[i] = surprise / state.delta[i]
        vote[i] = scale[i] + SCALE_RATE * rate * (abs(slope[i]) - scale[i])


@kernel
def _back_calculate(state: SelfScalingState, kappa: float) -> None:
    """The message (1 - kappa) z + kappa w, and the gradient at x of F(x) = |x - z before the pull|^2."""
    p, lanes = state.w.shape
    z, stretch = state.z, state.scratch[0]
    for i in range(lanes):
        stretch[i] = 1 / (1 - state.settings.pull * state.delta[i])
    for k in range(p):
        centre = state.centre[k]
        for i in range(lanes):
            state.message[k, i] = z[k, i] + kappa * (state.w[k, i] - centre - z[k, i])
            state.grad_F[k, i] = 2 * (state.x[k, i] - centre - stretch[i] * z[k, i])


@kernel
def _watch(state: SelfScalingState, rate: float, kappa: float) -> None:
    """Set the step length and the next delta from how w has been moving.

    A steady trend means that the optimum is far or moving, so the step grows. Fluctuation without trend is the price
    of noise, which a larger delta lowers, so delta follows it. Where z presses w against the boundary, exploring costs
    in proportion to the gradient there, so the pressure caps delta.
    """
    p, lanes = state.w.shape
    settings, average, trend, overhang = state.settings, state.average, state.trend, state.overhang
    drift, jitter, push = state.scratch[0], state.scratch[1], state.scratch[2]
    for i in range(lanes):
        drift[i], jitter[i], push[i] = 0.0, 0.0, 0.0
    for k in range(p):
        centre = state.centre[k]
        for i in range(lanes):
            offset = state.w[k, i] - centre
            lead = offset - average[k, i]
            average[k, i] += rate * lead
            trend[k, i] += rate * (lead - trend[k, i])
            overhang[k, i] += SCALE_RATE * rate * (state.z[k, i] - offset - overhang[k, i])
            drift[i] += trend[k, i] ** 2
            jitter[i] += (lead - trend[k, i]) ** 2
            push[i] += overhang[k, i] ** 2
    for i in range(lanes):
        state.fluctuation[i] += rate * (math.sqrt(jitter[i]) - state.fluctuation[i])
        step_length = RESTING_STEP * settings.diameter * rate + TREND_STEP * math.sqrt(rate * drift[i])
        pressure = kappa * math.sqrt(push[i]) / step_length  # the outward share of a step
        wanted = FLUCTUATION_RADIUS * state.fluctuation[i]
        delta = step_length + wanted / (1 + wanted * pressure / (PRESSURE_RADIUS * step_length))
        state.step_length[i], state.delta[i] = step_length, min(max(delta, settings.least_delta), settings.most_delta)


@kernel
def _descend(state: SelfScalingState, rate: float, v: Floats) -> None:
    """(8): z is the mixed message less the gradient estimate, scaled so that its mean length is step_length."""
    p, lanes = v.shape
    step = state.scratch[0]
    for i in range(lanes):
        state.scale[i] = state.mixed[p, i]
        # The agent's own vote bounds the step even if it gives itself no weight; the last term keeps 0/0 away.
        step[i] = state.step_length[i] * (state.slope[i] / max(state.scale[i], rate * abs(state.slope[i]), 1e-300))
    for k in range(p):
        for i in range(lanes):
            state.z[k, i] = state.mixed[k, i] - step[i] * v[k, i]


@kernel
def _pull_inward(state: SelfScalingState) -> None:
    """With pull = 1/inradius, w + delta v is a convex combination of x and a point of the inscribed ball."""
    for k in range(state.w.shape[0]):
        centre = state.centre[k]
        for i in range(state.w.shape[1]):
            state.w[k, i] = state.x[k, i] - state.settings.pull * state.delta[i] * (state.x[k, i] - centre)
