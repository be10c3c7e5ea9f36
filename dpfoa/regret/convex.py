"""Regret under a cost given in cvxpy: one solve for each value that the signals take."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cvxpy as cp
import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.costs.batched import batched
from dpfoa.problem.costs.convex import ConvexCost
from dpfoa.problem.domains.sample_points import sample_points
from dpfoa.problem.signals import Signal
from dpfoa.protocols import Chunk, Lanes
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints
from dpfoa.regret.optimum.exact import solve_tightly
from dpfoa.regret.steady_cost import reduced_costs
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario

_STATIC_TERMS = 16
"""The best fixed input needs a term for each different cost so far; with more than this it is not sought."""

Setting = tuple[float, ...]
"""The signals' values in one round, end to end."""


class ConvexComparator(Comparator):
    """See ``Comparator``. D_T is left unknown: it needs the smoothed gradient, which has no closed form here."""

    def __init__(self, scenario: "Scenario", total: Any, u: Any, parameters: Sequence[Any]) -> None:
        self.domain, self.total, self.u, self.parameters = scenario.domain, total, u, parameters
        self.evaluate = batched(total, [u, *parameters])
        self.checkpoints = checkpoints(scenario.horizon)
        self._problem: Any = None
        self._optima: dict[Setting, Floats] = {}
        self._rounds: Counter[Setting] = Counter()
        self._fixed_excess: list[float] = []

    def solve(self, terms: Any, span: range) -> None:
        self.signals = terms.signals
        settings = list(map(tuple, np.vstack([np.empty((0, len(span))), *self.signals]).T.tolist()))
        if self._problem is None:
            # The solver's tolerances are absolute, so it is given a cost that varies by about 1.
            points, sample = sample_points(self.domain, 8).T, settings[:: 1 + len(span) // 16]
            self._size = max(float(np.ptp(self._costs(points, setting))) for setting in sample)
            self._problem = self._pose(self.total)
        if len(self._rounds) > _STATIC_TERMS:
            self._optima.clear()
        for setting in dict.fromkeys(settings):
            if setting not in self._optima:
                self._optima[setting] = self._optimum(setting)
        self.points = np.array([self._optima[setting] for setting in settings]).T
        self.values = np.broadcast_to(self.evaluate([self.points, *self.signals]), len(span))
        for t, setting in zip(span, settings, strict=True):
            if len(self._rounds) <= _STATIC_TERMS:
                self._rounds[setting] += 1
            if t == self.checkpoints[len(self._fixed_excess)]:
                self._fixed_excess.append(self._excess_of_best_fixed())

    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        rounds, p, count = chunk.u.shape
        now = slice(chunk.offset, chunk.offset + rounds)
        signals = [np.repeat(values[:, now], count, axis=1) for values in self.signals]
        costs = self.evaluate([chunk.u.transpose(1, 0, 2).reshape(p, -1), *signals])
        for excess in np.broadcast_to(costs, rounds * count).reshape(rounds, count) - self.values[now, None]:
            totals.regret[:] += excess  # round by round, so that the sum does not depend on the chunks
        totals.variation[:] = np.nan

    def finish(self) -> tuple[Floats, Certificate]:
        return np.array(self._fixed_excess), Certificate("cvxpy", None)

    def _split(self, setting: Setting) -> list[Floats]:
        return np.split(np.array(setting), np.cumsum([parameter.size for parameter in self.parameters], dtype=int))[:-1]

    def _costs(self, points: Floats, setting: Setting) -> Floats:
        return self.evaluate([points, *(values[:, None] for values in self._split(setting))])

    def _optimum(self, setting: Setting) -> Floats:
        for parameter, values in zip(self.parameters, self._split(setting), strict=True):
            parameter.value = values
        return self._minimiser(self._problem)

    def _pose(self, cost: Any) -> Any:
        inside = self.domain.constraints(cp.reshape(self.u, (1, self.domain.dim), order="C"))
        return cp.Problem(cp.Minimize(cost / self._size if 0 < self._size < np.inf else cost), inside)

    def _minimiser(self, problem: Any) -> Floats:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*not DPP")  # such a problem is only slower
            solve_tightly(problem)
        return self.u.value.copy()

    def _excess_of_best_fixed(self) -> float:
        """What the best fixed input has paid so far, beyond the per-step optima."""
        if len(self._rounds) > _STATIC_TERMS:
            return np.nan
        if len(self._rounds) == 1:
            return 0.0
        mean = 0
        for setting, count in self._rounds.items():
            values = dict(zip(map(id, self.parameters), map(cp.Constant, self._split(setting)), strict=True))
            mean += count / self._rounds.total() * self.total.tree_copy(values)
        fixed = self._minimiser(self._pose(mean))
        pairs = (self._costs(np.column_stack([fixed, self._optima[setting]]), setting) for setting in self._rounds)
        return float(
            sum(count * (pair[0] - pair[-1]) for count, pair in zip(self._rounds.values(), pairs, strict=True))
        )


def convex_comparator(cost: ConvexCost, scenario: "Scenario", solver: str) -> ConvexComparator | None:
    """None if a plant's steady state is unknown."""
    if solver == "certified":
        raise InputError("the compiled solver takes only built-in costs: use optimum='cvxpy' with a ConvexCost")
    u = cp.Variable(scenario.domain.dim, name="u")
    # A signal that never goes below zero can weight a convex term.
    parameters = [
        cp.Parameter(signal.width, name=name, nonneg=_never_negative(signal, scenario))
        for name, signal in cost.signals.items()
    ]
    total = reduced_costs(cost, scenario, u, parameters)
    return None if total is None else ConvexComparator(scenario, total, u, parameters)


def _never_negative(signal: Signal, scenario: "Scenario") -> bool:
    return all(values.min() >= 0 for values in signal.blocks(scenario.spans(), scenario.horizon))
