"""A feeder's losses as a polynomial in its set-points and its load.

Regret asks what all ten feeders would lose at each agent's input and at the best one: millions of power flows a year.
The losses are smooth in four variables, so a polynomial fitted to a few thousand flows stands in for them.
"""

import functools
import itertools

import numpy as np

from dpfoa.cases.power_flow import losses
from dpfoa.compiled import kernel
from dpfoa.errors import RunError
from dpfoa.problem.domains.balls import L1Ball
from dpfoa.validation.arguments import Floats

BUDGET = L1Ball(dim=3, radius=1.0)
"""The three set-points share 1 Mvar."""

DEGREE = 7
_FITTED_FLOWS = 3000
_GAP = 1e-7  # kW a feeder
_DIFFERENCE = 1e-4  # Mvar
_CURVATURE = 200.0
"""Above every eigenvalue of the Hessian of a feeder's losses within the budget, in kW / Mvar^2."""


def load_powers(load: Floats) -> Floats:
    """The powers of the load, mapped from [0, 1] to [-1, 1], along a new last axis.

    The losses are linear in these, so their mean over feeders or rounds gives the mean losses.
    """
    return np.ascontiguousarray(np.polynomial.polynomial.polyvander(2 * load - 1, DEGREE))


@functools.cache
def coefficients() -> Floats:
    """The least-squares fit over the budget and loads up to the peak, in the order in which ``surface`` reads it."""
    random = np.random.default_rng(0)
    shares = random.dirichlet([0.5] * 4, _FITTED_FLOWS)[:, :3]  # dense near the faces, where a fit strays most
    setpoints, load = shares * random.choice([-1, 1], shares.shape), random.beta(0.5, 0.5, _FITTED_FLOWS)
    exponents = [each for each in itertools.product(range(DEGREE + 1), repeat=4) if sum(each) <= DEGREE]
    monomials = (np.column_stack([setpoints, 2 * load - 1])[:, None] ** np.array(exponents)).prod(axis=2)
    return np.linalg.lstsq(monomials, losses(setpoints, load))[0]


@kernel
def surface(fit: Floats, powers: Floats, first: float, second: float, third: float) -> float:
    """The losses in kW at three set-points, by Horner's rule from the last coefficient to the first."""
    place, total = len(fit), 0.0
    for i in range(DEGREE, -1, -1):
        plane = 0.0
        for j in range(DEGREE - i, -1, -1):
            line = 0.0
            for k in range(DEGREE - i - j, -1, -1):
                count = DEGREE + 1 - i - j - k
                place -= count
                line *= third
                for m in range(count):
                    line += fit[np.uint64(place + m)] * powers[np.uint64(m)]
            plane = plane * second + line
        total = total * first + plane
    return total


def fitted_losses(setpoints: Floats, powers: Floats) -> Floats:
    """``surface`` for each column of the set-points and row of the powers."""
    out = np.empty(len(powers))
    _each(coefficients(), powers, setpoints, out)
    return out


@kernel
def _each(fit: Floats, powers: Floats, setpoints: Floats, out: Floats) -> None:
    for t in range(len(out)):
        out[t] = surface(fit, powers[t], setpoints[0, t], setpoints[1, t], setpoints[2, t])


def best_setpoints(powers: Floats) -> tuple[Floats, float]:
    """The minimisers over the budget, a column for each row of the powers, and their largest Frank-Wolfe gap in kW."""
    oracle = BUDGET.oracle(len(powers))
    points, vertices = np.zeros((2, BUDGET.dim, len(powers)))
    shifts = _DIFFERENCE * np.eye(BUDGET.dim)[:, :, None]
    for _ in range(1000):
        rises = [fitted_losses(points + shift, powers) - fitted_losses(points - shift, powers) for shift in shifts]
        gradients = np.array(rises) / (2 * _DIFFERENCE)
        oracle.lmo(gradients, vertices)
        gap = float((gradients * (points - vertices)).sum(axis=0).max())
        if gap < _GAP:
            return points, gap
        oracle.project(points - gradients / _CURVATURE, points)
    raise RunError(f"the best set-points were not found: the Frank-Wolfe gap is still {gap:.3g} kW")
