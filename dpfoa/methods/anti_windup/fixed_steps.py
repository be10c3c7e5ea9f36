"""Algorithm 1 with (8) replaced by back-calculation, at fixed steps: the form that the regret bounds are about."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled, direction, estimate, move_toward
from dpfoa.compiled import compiled_methods
from dpfoa.methods.options import Fraction, Gain, Radius, StepRange
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats


class AntiWindupSteps(NamedTuple):
    """The paper's three steps, the share of z's overhang that is given back each round, and the step of (11)."""

    rho: Fraction
    eta: Gain
    delta: Radius
    kappa: Annotated[float, StepRange(most=1, zero=True)]
    sigma: Fraction  # 0 stands for the paper's 1/sqrt(t)


def proved_steps(horizon: int, path_length: float, inradius: float) -> AntiWindupSteps:
    """The steps of the O(T^(4/5) (1 + P)^(1/5)) bound, for a comparator whose path is at most P long.

    >>> [round(step, 6) for step in proved_steps(100_000, 0.0, inradius=1.0)]
    [1.0, 0.0001, 0.1, 0.0001, 0.01]
    """
    k = min(1.0, ((1 + path_length) / horizon) ** 0.2)
    return AntiWindupSteps(rho=1.0, eta=k**4, delta=min(k, inradius / 2), kappa=k**4, sigma=k**2)


def pace(horizon: int, path_length: float) -> float:
    """The k of the guaranteed preset, whose regret a round is of that order."""
    return min(1.0, ((1 + path_length) / horizon) ** 0.25)


def guaranteed_steps(horizon: int, path_length: float, inradius: float) -> AntiWindupSteps:
    """The steps of the O(T^(3/4) (1 + P)^(1/4)) bound, for a comparator whose path is at most P long.

    >>> [round(step, 6) for step in guaranteed_steps(10_000, 0.0, inradius=1.0)]
    [1.0, 0.001, 0.1, 0.001, 0.01]
    """
    k = pace(horizon, path_length)
    return AntiWindupSteps(rho=1.0, eta=k**3, delta=min(k, inradius / 2), kappa=k**3, sigma=k**2)


@compiled_methods
class BackCalculationState(NamedTuple):
    """The fields of the paper's ``State``, with the longer steps."""

    steps: AntiWindupSteps
    p: int
    w: Floats
    last_cost: Floats
    d: Floats
    a: Floats
    g: Floats
    grad_F: Floats
    s: Floats
    message: Floats
    mixed: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        add_scaled(self.w, self.steps.delta, v, u)  # (12)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        self.write_message(t, v, cost)
        links.mix(self.message, self.mixed)
        self.take_step(t, domain)

    def write_message(self, t: int, v: Floats, cost: Floats) -> None:
        """The round up to its exchange."""
        rho, eta, delta, kappa, _ = self.steps
        estimate(t, self.p / delta, v, cost, self.last_cost, self.g)  # (6)
        move_toward(self.a, rho, self.g)  # (7)
        direction(eta, self.d, self.w, self.grad_F)  # (9)
        add_scaled(self.d, -kappa / eta, self.grad_F, self.message)  # the paper sends d itself

    def take_step(self, t: int, domain: Oracle) -> None:
        """The rest of the round, once ``mixed`` is filled."""
        sigma = self.steps.sigma
        add_scaled(self.mixed, 1.0, self.a, self.d)  # (8)
        domain.lmo(self.grad_F, self.s)  # (10)
        move_toward(self.w, sigma if sigma else 1 / math.sqrt(t), self.s)  # (11)


def back_calculation_state(steps: AntiWindupSteps, p: int, w: Floats) -> BackCalculationState:
    """d_1 = a_0 = 0, as in the paper."""
    return BackCalculationState(steps, p, w, np.zeros(w.shape[1]), *np.zeros((7, *w.shape)))
