"""The compiled form that all built-in costs share:

Psi(u, y) = a |u|^2 + b |y - target|^2 + <slope, u> + <output_slope, y> + kink_weight |u - kink|_1.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.problem.plants.bank import add_product, assign
from dpfoa.protocols import Lanes
from dpfoa.validation.arguments import Floats


@compiled_methods
class BuiltinTerms(NamedTuple):
    """One block of rounds, which run along the last axis. A term that is absent has an array with no rows.

    Where the agents' costs differ, ``target``, ``slope``, ``output_slope`` and ``kink_weight`` have their rows once
    for each agent, one agent after another. The type is the same, so nothing is compiled again.
    """

    a: Floats  # (agents, rounds)
    b: Floats  # (agents, rounds)
    target: Floats  # (outputs, rounds)
    slope: Floats  # (inputs, rounds)
    output_slope: Floats  # (outputs,)
    kink: Floats  # (inputs,)
    kink_weight: Floats  # (1,)

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        _evaluate(self, k, u, y, lanes, cost)

    def gradient(self, k: int, w: Floats, delta: float, lanes: Lanes, out: Floats) -> None:
        _gradient(self, k, w, delta, lanes, out)


@kernel
def _spread(values: Floats, entry: int, width: int, lanes: Lanes, out: Floats) -> None:
    """An entry of a vector that all agents share, or that each has its own of, as a number a lane."""
    if len(values) == width:
        for i in range(len(out)):
            out[i] = values[entry]
    else:
        for i in range(len(out)):
            out[i] = values[np.uint64(lanes.agent[i] * width + entry)]


@kernel
def _evaluate(terms: BuiltinTerms, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
    (p, count), outputs = u.shape, len(y)
    own, b = lanes.scratch[0], lanes.scratch[1]
    for i in range(count):
        cost[i] = 0.0
    if len(terms.a):
        _spread(terms.a[:, k], 0, 1, lanes, own)
        _spread(terms.b[:, k], 0, 1, lanes, b)
        for j in range(p):
            for i in range(count):
                cost[i] += own[i] * u[j, i] ** 2
        for j in range(outputs):
            _spread(terms.target[:, k], j, outputs, lanes, own)
            for i in range(count):
                cost[i] += b[i] * (y[j, i] - own[i]) ** 2
    for j in range(p if len(terms.slope) else 0):
        _spread(terms.slope[:, k], j, p, lanes, own)
        for i in range(count):
            cost[i] += own[i] * u[j, i]
    for j in range(outputs if len(terms.output_slope) else 0):
        _spread(terms.output_slope, j, outputs, lanes, own)
        for i in range(count):
            cost[i] += own[i] * y[j, i]
    if len(terms.kink):
        _spread(terms.kink_weight, 0, 1, lanes, own)
        for j in range(p):
            for i in range(count):
                cost[i] += own[i] * abs(u[j, i] - terms.kink[j])


@kernel
def _gradient(terms: BuiltinTerms, k: int, w: Floats, delta: float, lanes: Lanes, out: Floats) -> None:
    """Smoothing changes a quadratic by a constant, so only the kink feels delta."""
    (p, count), y = w.shape, lanes.scratch[2:]
    own, b = lanes.scratch[0], lanes.scratch[1]
    for j in range(p):
        if len(terms.slope):
            _spread(terms.slope[:, k], j, p, lanes, own)
            for i in range(count):
                out[j, i] = own[i]
        else:
            for i in range(count):
                out[j, i] = 0.0
    if len(terms.a):
        _spread(terms.a[:, k], 0, 1, lanes, own)
        _spread(terms.b[:, k], 0, 1, lanes, b)
        for j in range(p):
            for i in range(count):
                out[j, i] += 2 * own[i] * w[j, i]
        assign(lanes.offset, y)
        add_product(lanes.gain, w, y)
        for row in range(len(y)):
            _spread(terms.target[:, k], row, len(y), lanes, own)
            for j in range(p):
                for i in range(count):
                    out[j, i] += 2 * b[i] * (y[row, i] - own[i]) * lanes.gain[row, j, i]
    for row in range(len(y) if len(terms.output_slope) else 0):
        _spread(terms.output_slope, row, len(y), lanes, own)
        for j in range(p):
            for i in range(count):
                out[j, i] += own[i] * lanes.gain[row, j, i]
    if len(terms.kink):
        _spread(terms.kink_weight, 0, 1, lanes, own)
        for j in range(p):
            for i in range(count):
                out[j, i] += own[i] * smoothed_sign(w[j, i] - terms.kink[j], delta, p)


@kernel
def smoothed_sign(x: float, delta: float, p: int) -> float:
    """E sign(x + delta v_1), for v uniform in the unit ball of R^p."""
    if abs(x) >= delta:
        return 1.0 * (x > 0) - 1.0 * (x < 0)
    # v_1 has a density proportional to (1 - s^2)^(m/2) with m = p - 1. Integrating by parts raises m by 2.
    s = x / delta
    part, whole = (s, 1.0) if p % 2 else (math.asin(s), math.pi / 2)
    for m in range(1 + p % 2, p, 2):
        part, whole = (s * (1 - s * s) ** (m / 2) + m * part) / (m + 1), m * whole / (m + 1)
    return part / whole
