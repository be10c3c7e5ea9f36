"""Regret under the built-in costs. The network's cost sums to one quadratic a round, so a lane is charged O(p^2)."""

from typing import TYPE_CHECKING

import numpy as np

from dpfoa.compiled import kernel
from dpfoa.problem.costs.terms import BuiltinTerms
from dpfoa.problem.plants.bank import assign
from dpfoa.protocols import Chunk, Lanes
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints
from dpfoa.regret.optimum.problems import Problems
from dpfoa.regret.optimum.solver import Solver
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


class BuiltinComparator(Comparator):
    """See ``Comparator``."""

    def __init__(self, scenario: "Scenario", solver: str) -> None:
        assert scenario.steady_states is not None
        self.gains, self.offsets = scenario.steady_states
        self.solver = Solver(scenario.domain, scenario.horizon, solver)
        self.checkpoints = checkpoints(scenario.horizon)
        self._sums: list[Floats] = [np.zeros(1)] * 3  # of Q, q and the optimal value, over the rounds so far
        self._kept: list[list[Floats]] = []

    def solve(self, terms: BuiltinTerms, span: range) -> None:
        self.terms, self.problems = terms, network_problems(terms, self.gains, self.offsets, len(span))
        self.points = self.solver.solve(self.problems)
        self.values = self.problems.values(self.points)
        parts = self.problems.Q, self.problems.q, self.values
        for t in self.checkpoints[(self.checkpoints >= span.start) & (self.checkpoints < span.stop)]:
            rounds = t - span.start + 1
            self._kept.append([(s + x[..., :rounds].sum(axis=-1)) / t for s, x in zip(self._sums, parts, strict=True)])
        self._sums = [total + part.sum(axis=-1) for total, part in zip(self._sums, parts, strict=True)]

    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        _charge_regret(self.problems, self.values, chunk.offset, chunk.u, totals.scratch[0], totals.regret)
        _charge_variation(self.terms, chunk.offset, chunk.w, delta, lanes, totals)

    def finish(self) -> tuple[Floats, Certificate]:
        Q, q, moving = (np.stack(means, axis=-1) for means in zip(*self._kept, strict=True))
        averaged = self.problems._replace(Q=Q, q=q)
        fixed = averaged.values(self.solver.solve(averaged))
        return self.checkpoints * (fixed - moving.ravel()), self.solver.certificate()


def network_problems(terms: BuiltinTerms, gains: Floats, offsets: Floats, rounds: int) -> Problems:
    """The sum over agents of the costs at y = H u + e."""
    agents, _, p = gains.shape
    Q, q = np.zeros((p, p, rounds)), np.zeros((p, rounds))
    _add_tracking(terms, gains, offsets, Q, q)
    if len(terms.slope):
        q += agents * terms.slope
    if len(terms.output_slope):
        q += (terms.output_slope @ gains.sum(axis=0))[:, None]
    return Problems(Q, q, terms.kink, float(agents) if len(terms.kink) else 0.0)


@kernel
def _add_tracking(terms: BuiltinTerms, gains: Floats, offsets: Floats, Q: Floats, q: Floats) -> None:
    """Q += a I + b H'H and q += 2 b H'(e - target) for each agent, in tiles of rounds that stay in the cache."""
    p, rounds = q.shape
    for first in range(0, rounds, 256):
        tile = range(np.uint64(first), np.uint64(min(first + 256, rounds)))
        for i in range(len(terms.a)):
            for j in range(p):
                for t in tile:
                    Q[j, j, t] += terms.a[i, t]
                for k in range(j + 1):
                    product = 0.0
                    for row in range(gains.shape[1]):
                        product += gains[i, row, j] * gains[i, row, k]
                    for t in tile:
                        Q[j, k, t] += product * terms.b[i, t]
                for row in range(gains.shape[1]):
                    gain, offset = 2 * gains[i, row, j], offsets[i, row]
                    for t in tile:
                        q[j, t] += gain * terms.b[i, t] * (offset - terms.target[row, t])
        for j in range(p):
            for k in range(j):
                for t in tile:
                    Q[k, j, t] = Q[j, k, t]


@kernel
def _charge_regret(problems: Problems, optimal: Floats, offset: int, u: Floats, excess: Floats, regret: Floats) -> None:
    rounds, p, lanes = u.shape
    for t in range(rounds):
        now = np.uint64(offset + t)
        for i in range(lanes):
            excess[i] = -optimal[now]
        for j in range(p):
            square, linear = problems.Q[j, j, now], problems.q[j, now]
            for i in range(lanes):
                excess[i] += (square * u[t, j, i] + linear) * u[t, j, i]
            for k in range(j):
                cross = 2 * problems.Q[j, k, now]
                for i in range(lanes):
                    excess[i] += cross * u[t, j, i] * u[t, k, i]
        for j in range(len(problems.kink)):
            for i in range(lanes):
                excess[i] += problems.kink_weight * abs(u[t, j, i] - problems.kink[j])
        for i in range(lanes):
            regret[i] += excess[i]


@kernel
def _charge_variation(terms: BuiltinTerms, offset: int, w: Floats, delta: float, lanes: Lanes, totals: Totals) -> None:
    gradient, last = totals.scratch, totals.last_gradient
    for t in range(len(w)):
        terms.gradient(offset + t, w[t], delta, lanes, gradient)
        if np.isnan(last[0, 0]):  # D_T has no term for round 1
            assign(gradient, last)
        for j in range(gradient.shape[0]):
            for i in range(gradient.shape[1]):
                totals.variation[i] += (gradient[j, i] - last[j, i]) ** 2
                last[j, i] = gradient[j, i]
