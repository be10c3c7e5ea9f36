"""Optima for long horizons: found by compiled code, with the rounds side by side, and each one certified."""

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.box import Box
from dpfoa.regret.optimum.problems import Problems
from dpfoa.validation.arguments import Floats

GAP = 1e-9
"""The Frank-Wolfe gap, relative to the cost's variation, below which an answer is certified."""

_STEPS_BETWEEN_CHECKS = (1, 4, 8, *[16] * 8, *[64] * 16)


def certified_optima(
    problems: Problems, domain: Domain, guess: Floats | None = None, size: Floats | None = None
) -> tuple[Floats, Floats]:
    """Feasible points and their relative gaps. A badly conditioned problem may be left with a gap above ``GAP``."""
    size = problems.sizes(domain) if size is None else size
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
        points[:, left] = better = _descend(open_problems, domain, points.take(left, axis=1), size[left], steps)
        gaps[left] = open_problems.gaps(domain, better) / size[left]
        left = left[gaps[left] >= GAP]
    return points, gaps


def _descend(problems: Problems, domain: Domain, x: Floats, size: Floats, steps: int) -> Floats:
    """Accelerated projected gradient steps. Starting afresh at each call is what makes convergence linear."""
    oracle = domain.oracle(x.shape[1])
    curvature = 2 * np.abs(problems.Q).sum(axis=1).max(axis=0) + 1e-12 * size / domain.diameter**2
    ahead = x
    for step in range(steps):
        last, x = x, np.empty_like(x)
        oracle.project(ahead - problems.gradients(ahead) / curvature, x)
        ahead = x + step / (step + 3) * (x - last)
    return x


def settle_each_input(problems: Problems, box: Box, x: Floats) -> None:
    """Move each input in turn to its own best value. This places even one whose share of the cost is below any gap."""
    np.clip(x, box.lower[:, None], box.upper[:, None], out=x)
    if len(problems.kink):
        if not (problems.Q.any() or problems.q.any()):
            x[:] = np.clip(problems.kink, box.lower, box.upper)[:, None]
        return
    for j in [*range(box.dim)] * 3:
        slope = problems.q[j] + 2 * np.einsum("kt,kt->t", problems.Q[j], x)
        with np.errstate(all="ignore"):
            step = np.where(slope == 0, 0.0, slope / np.abs(2 * problems.Q[j, j]))
        x[j] = np.clip(x[j] - step, box.lower[j], box.upper[j])
