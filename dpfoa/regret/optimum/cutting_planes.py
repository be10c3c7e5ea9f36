"""Kelley's method with a line search. It sees a cost only through values and gradients, so no unit can mislead it."""

from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from dpfoa.regret.optimum.certified import GAP
from dpfoa.regret.optimum.exact import solve_tightly
from dpfoa.validation.arguments import Floats

STEPS = np.exp2(np.arange(-60, 1) / 2)
"""The shares of a segment at which a cost is tried."""


def cutting_planes(
    values: Callable[[Floats], Floats],
    gradient: Callable[[Floats], Floats | None],
    x: Any,
    inside: list[Any],
    size: float,
    noise: float,
    best: Floats,
    planes: int,
) -> tuple[Floats, float]:
    """Improve on the feasible point ``best``, and bound its error over ``size``, with at most so many planes.

    A convex cost lies above its tangent planes, so the least value of their maximum is a floor under the optimum.
    """
    enough, level = GAP * size + 8 * noise, values(best[:, None])[0]
    lowest, floor, point, height = level, -np.inf, best, level
    slopes, heights = [], []
    for _ in range(planes):
        if not np.isfinite(height) or (slope := gradient(point)) is None:
            break
        slopes.append(slope / size)
        heights.append((height - level - slope @ point) / size)
        model = cp.Problem(cp.Minimize(cp.max(np.array(slopes) @ x + np.array(heights))), inside)
        solve_tightly(model)
        floor = max(floor, level + size * model.value)
        line = best[:, None] + (x.value - best)[:, None] * STEPS
        along = values(line)
        if along.min() < lowest:
            best, lowest = line[:, along.argmin()], along.min()
        if lowest - floor <= enough:
            break
        # Just past the line's minimum the cost rises, so a plane there cuts off the model's minimiser.
        past = min(np.flatnonzero(along <= lowest + enough / 4).max(initial=-1) + 1, len(STEPS) - 1)
        point, height = line[:, past], along[past]
    return best, max(float(lowest - floor) / size, 0.0) if np.isfinite(floor) else np.inf


def gradient_of(expression: Any, x: Any, point: Floats) -> Floats | None:
    """A subgradient, or None where cvxpy has none."""
    x.value = point
    try:
        with np.errstate(all="ignore"):
            found = expression.grad.get(x)
    except NotImplementedError:
        return None
    if found is None:
        return None
    slope = np.ravel(found.toarray() if sparse.issparse(found) else found)
    return slope if np.isfinite(slope).all() else None
