"""The compiled form that all built-in costs share:

Psi(u, y) = a |u|^2 + b |y - target|^2 + <slope, u> + <output_slope, y> + |u - kink|_1.
"""

import math
from typing import NamedTuple

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.problem.plants.bank import add_product, assign
from dpfoa.protocols import Lanes
from dpfoa.validation.arguments import Floats


@compiled_methods
class BuiltinTerms(NamedTuple):
    """One block of rounds, which run along the last axis. A term that is absent has an array with no rows."""

    a: Floats  # (agents, rounds)
    b: Floats  # (agents, rounds)
    target: Floats  # (outputs, rounds)
    slope: Floats  # (inputs, rounds)
    output_slope: Floats  # (outputs,)
    kink: Floats  # (inputs,)

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        _evaluate(self, k, u, y, lanes, cost)

    def gradient(self, k: int, w: Floats, delta: float, lanes: Lanes, out: Floats) -> None:
        _gradient(self, k, w, delta, lanes, out)


@kernel
def _spread_weights(terms: BuiltinTerms, k: int, lanes: Lanes) -> tuple[Floats, Floats]:
    """Round k's a and b, a number a lane."""
    a, b = lanes.scratch[0], lanes.scratch[1]
    if len(terms.a):
        all_a, all_b = terms.a[:, k], terms.b[:, k]
        for i in range(len(a)):
            a[i], b[i] = all_a[lanes.agent[i]], all_b[lanes.agent[i]]
    return a, b


@kernel
def _evaluate(terms: BuiltinTerms, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
    a, b = _spread_weights(terms, k, lanes)
    count = len(cost)
    for i in range(count):
        cost[i] = 0.0
    for j in range(len(u) if len(terms.a) else 0):
        for i in range(count):
            cost[i] += a[i] * u[j, i] ** 2
    for j in range(len(terms.target)):
        target = terms.target[j, k]
        for i in range(count):
            cost[i] += b[i] * (y[j, i] - target) ** 2
    for j in range(len(terms.slope)):
        slope = terms.slope[j, k]
        for i in range(count):
            cost[i] += slope * u[j, i]
    for j in range(len(terms.output_slope)):
        for i in range(count):
            cost[i] += terms.output_slope[j] * y[j, i]
    for j in range(len(terms.kink)):
        for i in range(count):
            cost[i] += abs(u[j, i] - terms.kink[j])


@kernel
def _gradient(terms: BuiltinTerms, k: int, w: Floats, delta: float, lanes: Lanes, out: Floats) -> None:
    """Smoothing changes a quadratic by a constant, so only the kink feels delta."""
    a, b = _spread_weights(terms, k, lanes)
    p, count = w.shape
    for j in range(p):
        slope = terms.slope[j, k] if len(terms.slope) else 0.0
        for i in range(count):
            out[j, i] = 2 * a[i] * w[j, i] + slope
    if len(terms.target):
        y = lanes.scratch[2:]
        assign(lanes.offset, y)
        add_product(lanes.gain, w, y)
        for row in range(len(y)):
            target = terms.target[row, k]
            for j in range(p):
                for i in range(count):
                    out[j, i] += 2 * b[i] * (y[row, i] - target) * lanes.gain[row, j, i]
    for row in range(len(terms.output_slope)):
        for j in range(p):
            for i in range(count):
                out[j, i] += terms.output_slope[row] * lanes.gain[row, j, i]
    for j in range(len(terms.kink)):
        for i in range(count):
            out[j, i] += smoothed_sign(w[j, i] - terms.kink[j], delta, p)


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
