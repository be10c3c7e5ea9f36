"""Regret on a problem of the family, from closed forms. It is what ``sweep`` measures, at less cost."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import kernel
from dpfoa.errors import RunError
from dpfoa.methods import Method
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.builtin import charge_variation, network_problems
from dpfoa.regret.comparator import Totals, path_length
from dpfoa.simulation.loop import ClosedLoop
from dpfoa.validation.arguments import Floats

_LEAST_CURVATURE = 1e-60
"""Gives a linear cost a minimiser that is far away, and whose projection on the set is the linear oracle's answer."""


class Measured(NamedTuple):
    """Arrays are (seed, agent)."""

    dynamic: Floats
    static: Floats
    variation: Floats
    path_length: float
    left_the_set: bool


class _Summed(NamedTuple):
    """The network's cost in each round of a block: curvature |u|^2 + <slope, u> + kink_weight |u - kink|_1."""

    curvature: float
    slope: Floats  # (inputs, rounds)
    kink_weight: float
    kink: Floats

    def least(self, domain: Domain) -> tuple[Floats, float]:
        """Each round's minimiser, and the sum of the minima. With a kink the set must be a box."""
        kink, curvature = self.kink[:, None], max(self.curvature, _LEAST_CURVATURE)
        pull = -self.slope - 2 * curvature * kink
        free = kink + (pull - np.clip(pull, -self.kink_weight, self.kink_weight)) / (2 * curvature)
        points, total = np.empty_like(free), np.zeros(1)
        domain.oracle(free.shape[1]).project(free, points)
        _add_costs(self, 0, np.ascontiguousarray(points.T[..., None]), total)
        return points, float(total[0])


def measure(scenario: Scenario, method: Method, seeds: Sequence[int]) -> Measured:
    """One run of each seed."""
    assert scenario.steady_states is not None
    loop, domain = ClosedLoop(scenario, method, seeds), scenario.domain
    lanes, p = loop.controller.lanes, domain.dim
    totals = Totals(np.zeros(lanes), np.zeros(lanes), np.full((p, lanes), np.nan), np.empty((p, lanes)))
    (inside, tolerance), outside = domain.membership(lanes), 0
    slopes, moving, path, last = np.zeros((p, 1)), 0.0, 0.0, np.empty((p, 0))
    for span, terms in zip(
        scenario.spans(), scenario.cost.blocks(scenario, scenario.network.local_agents), strict=True
    ):
        Q, q, kink, kink_weight = network_problems(terms, *scenario.steady_states, len(span))
        costs = _Summed(float(Q[0, 0, 0]), q, float(np.max(kink_weight)), np.resize(kink, p))
        optima, least = costs.least(domain)
        path += path_length(np.hstack([last, optima]))
        slopes, moving, last = slopes + q.sum(axis=1, keepdims=True), moving + least, optima[:, -1:]
        for chunk in loop.run_block(terms, span):
            _add_costs(costs, chunk.offset, chunk.u, totals.regret)
            outside += inside.count_outside(chunk.u[-1], tolerance)
            charge_variation(terms, chunk.offset, chunk.w, loop.controller.delta, loop.sensors.lanes, totals)
    if not np.isfinite(totals[:2]).all():
        raise RunError(f"{method.name} diverged")
    fixed = scenario.horizon * costs._replace(slope=slopes / scenario.horizon).least(domain)[1]
    paid, varied = (values.reshape(len(seeds), -1) for values in totals[:2])
    return Measured(paid - moving, paid - fixed, varied, path, outside > 0)


@kernel
def _add_costs(costs: _Summed, offset: int, u: Floats, total: Floats) -> None:
    for t in range(u.shape[0]):
        for j in range(u.shape[1]):
            slope, kink = costs.slope[j, offset + t], costs.kink[j]
            for i in range(u.shape[2]):
                x = u[t, j, i]
                total[i] += (costs.curvature * x + slope) * x + costs.kink_weight * abs(x - kink)
