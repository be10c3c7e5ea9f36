"""Regret under the built-in costs. The network's cost sums to one quadratic a round, so a lane is charged O(p^2)."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from dpfoa.compiled import kernel
from dpfoa.problem.costs.terms import BuiltinTerms
from dpfoa.problem.plants.bank import assign
from dpfoa.protocols import Chunk, Lanes
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints
from dpfoa.regret.cross_check import cross_check
from dpfoa.regret.invariants import ALLOWED_ERROR, require_unbeaten
from dpfoa.regret.optimum.problems import Problems
from dpfoa.regret.optimum.solver import Solver
from dpfoa.regret.region import Region, require_resolved
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


class BuiltinComparator(Comparator):
    """See ``Comparator``. Its ``problems``, their minimisers ``x`` and their ``values`` are in the region's units."""

    allowed_error: float

    def __init__(self, scenario: "Scenario", solver: str) -> None:
        assert scenario.steady_states is not None
        self.scenario, self.region = scenario, Region(scenario)
        self.gains, self.offsets = scenario.steady_states
        self.solver = Solver(self.region.unit, scenario.horizon, solver, self.region.rows)
        self.checkpoints, self.allowed_error = checkpoints(scenario.horizon), 0.0
        self._sums: list[Floats] = [np.zeros(1)] * 3  # of Q, q and the optimal value, over the rounds so far
        self._kept: list[list[Floats]] = []
        self._checked = np.zeros(2)  # the rounding and the variation of the rounds that were cross-checked

    @property
    def points(self) -> Floats:  # type: ignore[override]
        return self.region.inputs(self.x)

    def solve(self, terms: BuiltinTerms, span: range) -> None:
        region, self.terms, self.span = self.region, terms, span
        whole = network_problems(terms, self.gains, self.offsets, len(span), region.centre, region.scale)
        # A kink beyond the set only adds a constant there.
        self.problems = whole._replace(kink=np.clip(whole.kink, -2, 2)).within(region.unit)
        self.x = self.solver.solve(self.problems)
        slopes = whole.gradients(self.x)
        self.values = self.problems.values(self.x, slopes if self.problems.Q is whole.Q else None)
        self._allowed = np.empty(len(span))
        self.allowed_error += _allow(self.solver.sizes, slopes, float(np.sum(whole.kink_weight)), self._allowed)
        weights = np.zeros(len(whole.kink)) + whole.kink_weight
        self._charged = _Charged(region.centre, 1 / region.scale, self.x, slopes, whole.Q, whole.kink, weights)
        parts = self.problems.Q, self.problems.q, self.values
        marks = self.checkpoints[(self.checkpoints >= span.start) & (self.checkpoints < span.stop)]
        for t in marks:
            rounds = t - span.start + 1
            self._kept.append([(s + x[..., :rounds].sum(axis=-1)) / t for s, x in zip(self._sums, parts, strict=True)])
        self._block = [part.sum(axis=-1) for part in parts]
        self._sums = [total + part for total, part in zip(self._sums, self._block, strict=True)]
        if len(marks):
            self._cross_check(marks[[0, -1] if span.start == 1 else [-1]] - span.start)

    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        excess, allowed = np.empty(chunk.cost.shape), self._allowed[chunk.offset :]
        if _charge_regret(self._charged, chunk.offset, chunk.u, allowed, totals.scratch, excess, totals.regret):
            require_unbeaten(self.region, chunk.u, excess, allowed, self.span[chunk.offset])
        charge_variation(self.terms, chunk.offset, chunk.w, delta, lanes, totals)

    def idle_regret(self, starts: Floats, lanes: Lanes) -> Floats:
        (Q, q, optimal), x = self._block, (starts - self.region.centre[:, None]) / self.region.scale[:, None]
        return ((Q @ x + q[:, None]) * x).sum(axis=0) + len(self.span) * self.problems.kinked(x) - optimal

    def finish(self) -> tuple[Floats, Certificate]:
        Q, q, moving = (np.stack(means, axis=-1) for means in zip(*self._kept, strict=True))
        averaged = self.problems._replace(Q=Q, q=q).within(self.region.unit)
        fixed = averaged.values(self.solver.solve(averaged))
        return self.checkpoints * (fixed - moving.ravel()), self.solver.certificate()

    def _cross_check(self, rounds: np.ndarray) -> None:
        for k in rounds:
            problem = self.problems.pick(np.array([k]))
            rounding = cross_check(self.scenario, self.region, self.terms, k, problem, self.x[:, k : k + 1].copy())
            if variation := problem.variations(self.region.unit)[0]:
                self._checked += rounding, variation
        require_resolved(*self._checked)


def network_problems(
    terms: BuiltinTerms,
    gains: Floats,
    offsets: Floats,
    rounds: int,
    centre: Floats | None = None,
    scale: Floats | None = None,
) -> Problems:
    """The sum over agents of the costs at y = H u + e, as a function of x = (u - centre) / scale."""
    agents, outputs, p = gains.shape
    centre, scale = np.zeros(p) if centre is None else centre, np.ones(p) if scale is None else scale
    Q, q = np.zeros((p, p, rounds)), np.zeros((p, rounds))
    _add_tracking(terms, gains * scale, offsets + gains @ centre, centre, scale, Q, q)
    if len(terms.slope):
        slopes = terms.slope.reshape(-1, p, rounds)
        q += agents / len(slopes) * scale[:, None] * slopes.sum(axis=0)
    if len(terms.output_slope):
        q += ((terms.output_slope.reshape(-1, outputs, 1) * gains).sum(axis=(0, 1)) * scale)[:, None]
    if len(terms.kink):
        return Problems(Q, q, (terms.kink - centre) / scale, agents * terms.kink_weight.mean() * scale)
    return Problems(Q, q, terms.kink, 0.0)


class _Charged(NamedTuple):
    """A block's costs as seen from their optima, so that a small regret is not a difference of large values."""

    centre: Floats
    inverse_scale: Floats
    optima: Floats
    slopes: Floats  # at the optima
    Q: Floats
    kink: Floats
    kink_weights: Floats


@kernel
def _add_tracking(
    terms: BuiltinTerms, gains: Floats, offsets: Floats, centre: Floats, scale: Floats, Q: Floats, q: Floats
) -> None:
    """Add a |centre + scale x|^2 + b |H x + e - target|^2 for each agent, in tiles of rounds that stay in the cache."""
    (p, rounds), outputs = q.shape, gains.shape[1]
    for first in range(0, rounds, 256):
        tile = range(np.uint64(first), np.uint64(min(first + 256, rounds)))
        for i in range(len(terms.a)):
            own = i * outputs if len(terms.target) > outputs else 0
            for j in range(p):
                square, linear = scale[j] ** 2, 2 * scale[j] * centre[j]
                for t in tile:
                    Q[j, j, t] += square * terms.a[i, t]
                if linear:
                    for t in tile:
                        q[j, t] += linear * terms.a[i, t]
                for k in range(j + 1):
                    product = 0.0
                    for row in range(outputs):
                        product += gains[i, row, j] * gains[i, row, k]
                    for t in tile:
                        Q[j, k, t] += product * terms.b[i, t]
                for row in range(outputs):
                    gain, offset, target = 2 * gains[i, row, j], offsets[i, row], terms.target[own + row]
                    for t in tile:
                        q[j, t] += gain * terms.b[i, t] * (offset - target[t])
        for j in range(p):
            for k in range(j):
                for t in tile:
                    Q[k, j, t] = Q[j, k, t]


@kernel
def _allow(sizes: Floats, slopes: Floats, kink_weight: float, out: Floats) -> float:
    """By how much an input may beat each optimum: the solver's error, and what rounding past the boundary gains."""
    for t in range(len(out)):
        out[t] = ALLOWED_ERROR * sizes[t] + 1e-8 * kink_weight
    for j in range(len(slopes)):
        for t in range(len(out)):
            out[t] += 1e-8 * abs(slopes[j, t])
    total = 0.0
    for t in range(len(out)):
        total += out[t]
    return total


@kernel
def _charge_regret(
    costs: _Charged, offset: int, u: Floats, allowed: Floats, d: Floats, excess: Floats, regret: Floats
) -> int:
    """Fill ``excess`` and add it up. Returns how many inputs beat their optimum."""
    rounds, p, lanes = u.shape
    beaten = 0
    for t in range(rounds):
        now = np.uint64(offset + t)
        for j in range(p):
            centre, inverse, optimum = costs.centre[j], costs.inverse_scale[j], costs.optima[j, now]
            square, slope = costs.Q[j, j, now], costs.slopes[j, now]
            for i in range(lanes):
                step = d[j, i] = (u[t, j, i] - centre) * inverse - optimum
                excess[t, i] = (square * step + slope) * step + (excess[t, i] if j else 0.0)
            for k in range(j):
                cross = 2 * costs.Q[j, k, now]
                for i in range(lanes):
                    excess[t, i] += cross * d[j, i] * d[k, i]
        for j in range(len(costs.kink)):
            apart = costs.optima[j, now] - costs.kink[j]
            side, weight = 1.0 if apart >= 0 else -1.0, costs.kink_weights[j]
            for i in range(lanes):  # |apart + d| - |apart|, however far off the kink is
                excess[t, i] += weight * max(side * d[j, i], -side * d[j, i] - 2 * abs(apart))
        least = -allowed[t]
        for i in range(lanes):
            regret[i] += excess[t, i]
            beaten += excess[t, i] < least
    return beaten


@kernel
def charge_variation(terms: BuiltinTerms, offset: int, w: Floats, delta: float, lanes: Lanes, totals: Totals) -> None:
    gradient, last = totals.scratch, totals.last_gradient
    for t in range(len(w)):
        terms.gradient(offset + t, w[t], delta, lanes, gradient)
        if np.isnan(last[0, 0]):  # D_T has no term for round 1
            assign(gradient, last)
        for j in range(gradient.shape[0]):
            for i in range(gradient.shape[1]):
                totals.variation[i] += (gradient[j, i] - last[j, i]) ** 2
                last[j, i] = gradient[j, i]
