"""What an agent tells its neighbours: its model, with a price on each of its constraints.

Each agent adds the change in its own part to what it last heard. Mixing keeps the sum, even over links that fail, so
every agent's view tends to the network's mean (dynamic average consensus).
"""

import math
from typing import Any

from dpfoa.compiled import kernel, subroutine
from dpfoa.methods.model_descent.algebra import add, clear, dot, put
from dpfoa.methods.model_descent.model import covariance
from dpfoa.methods.model_descent.quadratic import GRADIENT, predict, recentre

HEADER = 4
RISE, SPREAD, GAIN, SCALE = range(HEADER)
"""A message begins with the cost's rise since home, a reading's variance, what a visit home gained, and the cost's
scale. Then come the gradient at the frame's origin, so that the anchors need not agree, and the Hessian. It ends
with the anchor and home, which are mixed as they are."""

ROWS = 9
ANCHOR, HOME, APPLIED, FORMER, WANTED, MOMENTUM, SAMPLE, CURVATURE, CONTEXT = range(ROWS)
"""The rows of ``points``."""

STIFFNESS = 10.0
"""The curvature of a constraint's penalty, over the cost's."""


@subroutine
def penalty(state: Any, i: int, measured: bool) -> float:
    """What breaking its constraints adds to an agent's cost: at the anchor, or as just measured."""
    total, count = 0.0, state.limits.shape[1]
    for j in range(count):
        limit = state.limits[i, j]
        excess = max(limit.reading if measured else state.models.mean[i * (1 + count) + 1 + j, 0], 0.0)
        total += excess * (2 * limit.price + limit.stiffness * excess)
    return total


@kernel
def compose(state: Any) -> None:
    """The augmented Lagrangian of each agent's models, at the context that it has just measured."""
    models, pairs, q, count = state.models, state.models.pairs, state.axes.shape[1], state.limits.shape[1]
    size, coordinates = models.mean.shape[1], state.points.shape[2]
    first, inputs = GRADIENT + coordinates, state.entries
    own, other, d = state.room[0, 0, :size], state.room[0, 1, :size], state.room[0, 2, :coordinates]
    for i in range(len(state.lanes)):
        lane, points, k = state.lanes[i], state.points[i], i * (1 + count)
        for a in range(coordinates):
            d[a] = 0.0 if a < q else points[APPLIED, a] - points[ANCHOR, a]
        put(own, 1.0, models.mean[k])
        recentre(pairs, d, own)
        for j in range(count):
            limit, slope = state.limits[i, j], other[GRADIENT : GRADIENT + q]
            put(other, 1.0, models.mean[k + 1 + j])
            recentre(pairs, d, other)
            value = predict(pairs, points[WANTED], other)
            steepness = dot(slope, slope)
            for a in range(GRADIENT, GRADIENT + q):
                steepness += covariance(models.parts[k + 1 + j], a, a)
            if not steepness > 0:
                continue
            # The margin is the usual swing of the value, so that most exploring inputs keep the constraint too.
            limit.margin += 0.05 * (min(abs(value - limit.usual), 0.1 * math.sqrt(steepness)) - limit.margin)
            limit.usual += 0.3 * (value - limit.usual)
            limit.stiffness = STIFFNESS * state.agents * (lane.scale or 1.0) / steepness
            rise = limit.stiffness * (value + limit.margin)
            limit.price = max(limit.price + rise / state.period, 0.0)
            if limit.price:
                add(own[GRADIENT:first], limit.stiffness * (other[0] + limit.margin), other[GRADIENT:])
                add(own[GRADIENT:], limit.price, other[GRADIENT:])
                for e in range(inputs):
                    own[first + e] += limit.stiffness * slope[pairs[e, 0]] * slope[pairs[e, 1]]
        clear(d)
        put(d[:q], -1.0, points[ANCHOR])
        recentre(pairs, d, own)
        part, status = state.room[0, 4], models.status[k]
        part[RISE] = models.mean[k, 0] + penalty(state, i, False) - lane.record
        part[SPREAD], part[GAIN], part[SCALE] = status.spread, lane.gain, status.scale
        put(part[HEADER : HEADER + q], 1.0, own[GRADIENT:])
        put(part[HEADER + q : HEADER + q + inputs], 1.0, own[first:])
        for row in range(HEADER + q + inputs):
            state.message[row, i] = state.shared[row, i] - state.sent[row, i] + part[row]
            state.sent[row, i] = part[row]
        for a in range(q):
            state.message[a - 2 * q, i], state.message[a - q, i] = points[ANCHOR, a], points[HOME, a]


@subroutine
def network_model(state: Any, i: int, gradient: Any, hessian: Any) -> None:
    """The network's gradient at the agent's anchor, and its Hessian."""
    q, pairs = len(gradient), state.models.pairs
    for a in range(q):
        clear(hessian[a, :q])
    for e in range(state.entries):
        a, b = pairs[e, 0], pairs[e, 1]
        hessian[a, b] = hessian[b, a] = state.shared[HEADER + q + e, i]
    for a in range(q):
        gradient[a] = state.shared[HEADER + a, i] + dot(hessian[a, :q], state.points[i, ANCHOR])
