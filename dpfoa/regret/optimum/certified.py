"""Optima for long horizons: found by compiled code, with the rounds side by side, and each one certified."""

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.regret.optimum.problems import Problems
from dpfoa.validation.arguments import Floats

GAP = 1e-9
"""The Frank-Wolfe gap, relative to the cost's size, below which an answer is certified."""

_STEPS_BETWEEN_CHECKS = (1, 4, 8, *[16] * 8, *[64] * 16)


def certified_optima(problems: Problems, domain: Domain, guess: Floats | None = None) -> tuple[Floats, Floats]:
    """Feasible points and their relative gaps. A badly conditioned problem may be left with a gap above ``GAP``."""
    size = problems.sizes(domain)
    points = np.empty_like(problems.q)
    oracle = domain.oracle(len(size))
    if guess is not None:
        oracle.project(guess, points)
    elif problems.Q.any():
        oracle.project(problems.unconstrained(), points)  # the answer, if it is inside or Q is a multiple of I
    else:
        oracle.lmo(problems.q, points)
    gaps = problems.gaps(domain, points) / size
    left = np.flatnonzero(gaps >= GAP)
    for steps in _STEPS_BETWEEN_CHECKS:
        if not len(left):
            break
        open_problems = problems.pick(left)
        points[:, left] = better = _descend(open_problems, domain, points.take(left, axis=1), steps)
        gaps[left] = open_problems.gaps(domain, better) / size[left]
        left = left[gaps[left] >= GAP]
    return points, gaps


def _descend(problems: Problems, domain: Domain, x: Floats, steps: int) -> Floats:
    """Accelerated projected gradient steps. Starting afresh at each call is what makes convergence linear."""
    oracle = domain.oracle(x.shape[1])
    curvature = 2 * np.abs(problems.Q).sum(axis=1).max(axis=0) + 1e-12 * problems.sizes(domain) / domain.diameter**2
    ahead = x
    for step in range(steps):
        last, x = x, np.empty_like(x)
        oracle.project(ahead - problems.gradients(ahead) / curvature, x)
        ahead = x + step / (step + 3) * (x - last)
    return x
