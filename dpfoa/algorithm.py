"""Algorithm 1 of the paper, for all agents at once.

Arrays have a row a coordinate and a column a *lane*: one agent of one seed. This code runs behind ``ask`` and
``tell``, in the compiled loop and on an MPI rank; only ``links`` and ``domain`` differ.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.protocols import Exchange, Oracle
from dpfoa.step_sizes import Steps
from dpfoa.validation.arguments import Floats


@compiled_methods
class State(NamedTuple):
    """What the agents hold before round t. ``update`` changes the arrays in place."""

    steps: Steps
    p: int  # the dimension of the sphere's space: less than the number of rows only on a flat set
    w: Floats  # w_t
    d: Floats  # d_t
    a: Floats  # a_(t-1)
    g: Floats  # g_(t-1)
    last_cost: Floats  # Psi_(t-1), one number a lane
    grad_F: Floats
    s: Floats
    mixed: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        """Write the inputs u_t, given the unit vectors v_t."""
        add_scaled(self.w, self.steps.delta, v, u)  # (12)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        """Lines 3 to 5 of round t, given the costs measured at u_t."""
        rho, eta, delta = self.steps
        estimate(t, self.p / delta, v, cost, self.last_cost, self.g)  # (6)
        move_toward(self.a, rho, self.g)  # (7)
        direction(eta, self.d, self.w, self.grad_F)  # (9) reads d_t, so it comes before (8) overwrites that
        links.mix(self.d, self.mixed)
        add_scaled(self.mixed, 1.0, self.a, self.d)  # (8)
        domain.lmo(self.grad_F, self.s)  # (10)
        move_toward(self.w, 1 / math.sqrt(t), self.s)  # (11), with sigma_t = 1/sqrt(t)


def initial_state(steps: Steps, p: int, w: Floats) -> State:
    """Line 1: d_1 = a_0 = 0."""
    d, a, g, grad_F, s, mixed = np.zeros((6, *w.shape))
    return State(steps, p, w, d, a, g, np.zeros(w.shape[1]), grad_F, s, mixed)


@kernel
def estimate(t: int, gain: float, v: Floats, cost: Floats, last_cost: Floats, g: Floats) -> None:
    """g = gain (cost - last_cost) v, and 0 in round 1, which has no earlier cost. Remembers the cost."""
    if t == 1:
        gain = 0.0
    for k in range(v.shape[0]):
        for i in range(v.shape[1]):
            g[k, i] = gain * (cost[i] - last_cost[i]) * v[k, i]
    for i in range(v.shape[1]):
        last_cost[i] = cost[i]


@kernel
def direction(eta: float, d: Floats, w: Floats, out: Floats) -> None:
    """The gradient at w of F(w) = eta <d, w> + |w|^2."""
    for k in range(w.shape[0]):
        for i in range(w.shape[1]):
            out[k, i] = eta * d[k, i] + 2 * w[k, i]


@kernel
def move_toward(x: Floats, fraction: float, goal: Floats) -> None:
    """x <- (1 - fraction) x + fraction goal."""
    for k in range(x.shape[0]):
        for i in range(x.shape[1]):
            x[k, i] = (1 - fraction) * x[k, i] + fraction * goal[k, i]


@kernel
def add_scaled(x: Floats, factor: float, y: Floats, out: Floats) -> None:
    """out = x + factor y."""
    for k in range(x.shape[0]):
        for i in range(x.shape[1]):
            out[k, i] = x[k, i] + factor * y[k, i]
