"""Distributed projected descent on the estimate (6): what an engineer would otherwise write.

The estimate is the one-point residual feedback of Y. Zhang, Y. Zhou, K. Ji and M. M. Zavlanos, "A New One-Point
Residual-Feedback Oracle for Black-Box Learning and Control", arXiv:2006.10820.
"""

from typing import NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled, estimate
from dpfoa.compiled import compiled_methods
from dpfoa.methods.controller import Work
from dpfoa.methods.options import Gain, Radius
from dpfoa.methods.rivals.base import Rival
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats


class ResidualSteps(NamedTuple):
    eta: Gain
    delta: Radius


@compiled_methods
class ResidualState(NamedTuple):
    steps: ResidualSteps
    p: int
    w: Floats
    last_cost: Floats
    g: Floats
    mixed: Floats
    point: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        add_scaled(self.w, self.steps.delta, v, u)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        estimate(t, self.p / self.steps.delta, v, cost, self.last_cost, self.g)
        links.mix(self.w, self.mixed)
        add_scaled(self.mixed, -self.steps.eta, self.g, self.point)
        domain.project(self.point, self.w)


class ResidualDescent(Rival):
    """w_i <- Proj(sum_j A_ij w_j - eta g_i), with g_i from (6).

    Its arguments are those of ``Rival``, with the steps ``eta`` and ``delta``.
    """

    step_type = ResidualSteps
    needs_projection = True

    def default_steps(self, horizon: int) -> ResidualSteps:
        return ResidualSteps(eta=self.domain.diameter * horizon**-0.75, delta=self.usual_delta(horizon))

    def first_state(self, w: Floats) -> ResidualState:
        return ResidualState(self.steps, self.domain.free_dim, w, np.zeros(self.lanes), *np.zeros((3, *w.shape)))

    def work(self, rounds: int) -> Work:
        return Work(0, projections=rounds, numbers_sent=rounds * self.domain.dim)
