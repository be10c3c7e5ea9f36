"""Compiled oracles and projections of the sets that have them in closed form.

One type with a tag serves them all, so the loop is compiled once for an algorithm and not once for each set too.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.validation.arguments import Floats

L1_BALL, L2_BALL, BOX, SIMPLEX = range(4)


@compiled_methods
class ClosedForm(NamedTuple):
    """|u|_1 <= radius; |u|_2 <= radius; lower <= u <= upper; or u >= lower with sum(u - lower) = radius."""

    kind: int
    radius: float
    lower: Floats
    upper: Floats
    scratch: Floats

    def lmo(self, direction: Floats, out: Floats) -> None:
        if self.kind == L1_BALL:
            _l1_lmo(self.radius, direction, self.scratch, out)
        elif self.kind == L2_BALL:
            _l2_rescale(-self.radius, False, direction, self.scratch, out)
        elif self.kind == BOX:
            _box_lmo(self.lower, self.upper, direction, out)
        else:
            _simplex_lmo(self.radius, self.lower, direction, out)

    def project(self, point: Floats, out: Floats) -> None:
        if self.kind == L1_BALL:
            _l1_project(self.radius, point, self.scratch, out)
        elif self.kind == L2_BALL:
            _l2_rescale(self.radius, True, point, self.scratch, out)
        elif self.kind == BOX:
            _box_project(self.lower, self.upper, point, out)
        else:
            _simplex_project(self.radius, self.lower, point, self.scratch, out)

    def count_outside(self, point: Floats, tolerance: float) -> int:
        return _count_outside(self.kind, self.radius, self.lower, self.upper, point, tolerance, self.scratch)


def closed_form(
    kind: int, lanes: int, radius: float = 0.0, lower: Floats | None = None, upper: Floats | None = None
) -> ClosedForm:
    """An oracle with room to work on this many lanes."""
    lower, upper = (np.empty(0) if bound is None else bound for bound in (lower, upper))
    return ClosedForm(kind, radius, lower, upper, np.empty((4, lanes)))


@kernel
def _l1_lmo(radius: float, direction: Floats, scratch: Floats, out: Floats) -> None:
    p, lanes = direction.shape
    largest, where = scratch[0], scratch[1]
    for i in range(lanes):
        largest[i], where[i] = abs(direction[0, i]), 0
    for k in range(1, p):
        for i in range(lanes):
            size = abs(direction[k, i])
            where[i] = max(where[i], k * (size > largest[i]))
            largest[i] = max(largest[i], size)
    for k in range(p):
        for i in range(lanes):
            vertex = radius if direction[k, i] < 0 else -radius
            out[k, i] = vertex if where[i] == k else 0.0


@kernel
def _l2_rescale(length: float, keep_shorter: bool, x: Floats, scratch: Floats, out: Floats) -> None:
    """length x/|x|, by way of x over its largest entry, so that no square overflows or vanishes."""
    p, lanes = x.shape
    largest, norm = scratch[0], scratch[1]
    for i in range(lanes):
        largest[i], norm[i] = 5e-324, 0.0
    for k in range(p):
        for i in range(lanes):
            largest[i] = max(largest[i], abs(x[k, i]))
    for k in range(p):
        for i in range(lanes):
            out[k, i] = x[k, i] / largest[i]
            norm[i] += out[k, i] ** 2
    for i in range(lanes):
        norm[i] = max(math.sqrt(norm[i]), 1.0)  # below 1 only for x = 0
    for k in range(p):
        for i in range(lanes):
            keep = keep_shorter and largest[i] * norm[i] <= length
            out[k, i] = x[k, i] if keep else length * out[k, i] / norm[i]


@kernel
def _box_lmo(lower: Floats, upper: Floats, direction: Floats, out: Floats) -> None:
    for k in range(direction.shape[0]):
        low, high = lower[k], upper[k]
        for i in range(direction.shape[1]):
            out[k, i] = high if direction[k, i] < 0 else low


@kernel
def _box_project(lower: Floats, upper: Floats, point: Floats, out: Floats) -> None:
    for k in range(point.shape[0]):
        low, high = lower[k], upper[k]
        for i in range(point.shape[1]):
            out[k, i] = min(max(point[k, i], low), high)


@kernel
def _simplex_lmo(mass: float, lower: Floats, direction: Floats, out: Floats) -> None:
    for i in range(direction.shape[1]):
        best = 0
        for k in range(direction.shape[0]):
            out[k, i] = lower[k]
            if direction[k, i] < direction[best, i]:
                best = k
        out[best, i] += mass


@kernel
def _water_fill(mass: float, x: Floats, scratch: Floats) -> None:
    """x <- max(x - level, 0), with the level at which that sums to mass (Michelot's iteration).

    Heights are measured from the largest entry, so that a huge x does not swallow the mass in rounding. Row 0 of
    scratch is left holding that entry, and row 1 the level measured from it.
    """
    p, lanes = x.shape
    top, level, total, count = scratch[0], scratch[1], scratch[2], scratch[3]
    for i in range(lanes):
        top[i], level[i] = x[0, i], -mass
    for k in range(1, p):
        for i in range(lanes):
            top[i] = max(top[i], x[k, i])
    rising = 1
    while rising:
        for i in range(lanes):
            total[i], count[i] = -mass, 0.0
        for k in range(p):
            for i in range(lanes):
                height = x[k, i] - top[i]
                above = height >= level[i]
                total[i] += height if above else 0.0
                count[i] += above
        rising = 0
        for i in range(lanes):
            new = total[i] / count[i]
            rising += new > level[i]
            level[i] = max(level[i], new)
    for k in range(p):
        for i in range(lanes):
            x[k, i] = max(x[k, i] - top[i] - level[i], 0.0)


@kernel
def _l1_project(radius: float, point: Floats, scratch: Floats, out: Floats) -> None:
    p, lanes = point.shape
    for k in range(p):
        for i in range(lanes):
            out[k, i] = abs(point[k, i])
    _water_fill(radius, out, scratch)
    for k in range(p):
        for i in range(lanes):
            inside = scratch[0, i] + scratch[1, i] <= 0
            out[k, i] = point[k, i] if inside else math.copysign(out[k, i], point[k, i])


@kernel
def _simplex_project(mass: float, lower: Floats, point: Floats, scratch: Floats, out: Floats) -> None:
    p, lanes = point.shape
    for k in range(p):
        for i in range(lanes):
            out[k, i] = point[k, i] - lower[k]
    _water_fill(mass, out, scratch)
    for k in range(p):
        for i in range(lanes):
            out[k, i] += lower[k]


@kernel
def _count_outside(
    kind: int, radius: float, lower: Floats, upper: Floats, point: Floats, tolerance: float, scratch: Floats
) -> int:
    p, lanes = point.shape
    size, breach = scratch[0], scratch[1]
    for i in range(lanes):
        size[i], breach[i] = 0.0, 0.0
    for k in range(p):
        if kind == L1_BALL:
            for i in range(lanes):
                size[i] += abs(point[k, i])
        elif kind == L2_BALL:
            for i in range(lanes):
                size[i] += point[k, i] ** 2
        elif kind == BOX:
            for i in range(lanes):
                breach[i] = max(breach[i], lower[k] - point[k, i], point[k, i] - upper[k])
        else:
            for i in range(lanes):
                size[i] += point[k, i] - lower[k]
                breach[i] = max(breach[i], lower[k] - point[k, i])
    most = (radius + tolerance) ** 2 if kind == L2_BALL else radius + tolerance
    least = radius - tolerance if kind == SIMPLEX else 0.0
    outside = 0
    for i in range(lanes):
        outside += (size[i] > most) | (size[i] < least) | (breach[i] > tolerance)
    return outside
