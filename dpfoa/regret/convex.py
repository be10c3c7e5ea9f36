"""Regret under a cost given in cvxpy: one solve for each value that the signals take."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cvxpy as cp
import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.costs.balancing import without_level
from dpfoa.problem.costs.batched import batched
from dpfoa.problem.costs.convex import ConvexCost
from dpfoa.problem.signals import Signal
from dpfoa.protocols import Chunk, Lanes
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints
from dpfoa.regret.invariants import ALLOWED_ERROR, require_unbeaten
from dpfoa.regret.optimum.convex_solver import ConvexSolver, Setting
from dpfoa.regret.region import Region
from dpfoa.regret.steady_cost import reduced_costs, reduced_limits
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario

_STATIC_TERMS = 16
"""The best fixed input needs a term for each different cost so far; with more than this it is not sought."""


class ConvexComparator(Comparator):
    """See ``Comparator``. D_T is left unknown: it needs the smoothed gradient, which has no closed form here.

    ``limited`` is the limits' constraints as an expression of u, for plants that are not linear.
    """

    allowed_error: float

    def __init__(
        self, scenario: "Scenario", total: Any, u: Any, parameters: Sequence[Any], limited: Any = None
    ) -> None:
        self.region, self.total, self.u, self.parameters = Region(scenario), without_level(total), u, parameters
        self.limited, self.evaluate = limited, batched(self.total, [u, *parameters])
        self.checkpoints, self.allowed_error = checkpoints(scenario.horizon), 0.0
        self._optima: dict[Setting, tuple[Floats, float]] = {}  # x, and the error allowed in its value
        self._rounds: Counter[Setting] = Counter()
        self._fixed_excess: list[float] = []

    def solve(self, terms: Any, span: range) -> None:
        self.signals, self.span = terms.signals, span
        columns = np.vstack([np.empty((0, len(span))), *self.signals])
        changes = np.flatnonzero(np.append(True, (columns[:, 1:] != columns[:, :-1]).any(axis=0)))
        settings, lengths = list(map(tuple, columns[:, changes].T.tolist())), np.diff(changes, append=len(span))
        if not self._optima:
            typical = settings[:: 1 + len(settings) // 16]
            self.solver = ConvexSolver(self.region, self.total, self.u, self.parameters, self.limited, typical)
        if len(self._rounds) > _STATIC_TERMS:
            self._optima.clear()
        for setting in settings:
            if setting not in self._optima:
                x, size, noise = self.solver.solve({setting: 1.0})
                self._optima[setting] = x, ALLOWED_ERROR * size + 32 * noise
        found = zip(*map(self._optima.__getitem__, settings), strict=True)
        x, self._allowed = (np.repeat(part, lengths, axis=0) for part in found)
        self.points, self.allowed_error = self.region.inputs(x.T), self.allowed_error + self._allowed.sum()
        self.values = np.broadcast_to(self.evaluate([self.points, *self.signals]), len(span))
        for setting, first, length in zip(settings, span.start + changes, lengths, strict=True):
            for t in self.checkpoints[(self.checkpoints >= first) & (self.checkpoints < first + length)]:
                self._fixed_excess.append(self._excess_of_best_fixed(self._rounds + Counter({setting: t - first + 1})))
            if len(self._rounds) <= _STATIC_TERMS:
                self._rounds[setting] += length

    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        excess, allowed = self._excess(chunk.u, chunk.offset), self._allowed[chunk.offset :]
        for each in excess:
            totals.regret[:] += each  # round by round, so that the sum does not depend on the chunks
        totals.variation[:] = np.nan
        if (excess < -allowed[: len(excess), None]).any():
            x = (np.hstack(list(chunk.u)) - self.region.centre[:, None]) / self.region.scale[:, None]
            rivals = np.where(self.solver.keeps_limits(x).reshape(excess.shape), excess, 0.0)
            require_unbeaten(self.region, chunk.u, rivals, allowed, self.span[chunk.offset])

    def idle_regret(self, starts: Floats, lanes: Lanes) -> Floats:
        distinct, which = np.unique(starts, axis=1, return_inverse=True)
        held = (np.broadcast_to(start[:, None], (len(self.span), len(start), 1)) for start in distinct.T)
        return np.array([self._excess(u, 0).sum() for u in held])[which.ravel()]

    def finish(self) -> tuple[Floats, Certificate]:
        return np.array(self._fixed_excess), self.solver.certificate()

    def _excess(self, u: Floats, offset: int) -> Floats:
        """(rounds, lanes): each input's cost beyond its round's optimum."""
        rounds, p, count = u.shape
        now = slice(offset, offset + rounds)
        signals = [np.repeat(values[:, now], count, axis=1) for values in self.signals]
        costs = self.evaluate([u.transpose(1, 0, 2).reshape(p, -1), *signals])
        return np.broadcast_to(costs, rounds * count).reshape(rounds, count) - self.values[now, None]

    def _excess_of_best_fixed(self, rounds: Counter[Setting]) -> float:
        """What the best fixed input has paid in these rounds, beyond the per-step optima."""
        if len(rounds) > _STATIC_TERMS:
            return np.nan
        if len(rounds) == 1:
            return 0.0
        fixed = self.solver.solve({setting: count / rounds.total() for setting, count in rounds.items()})[0]
        pairs = (self.solver.values({each: 1.0}, np.column_stack([fixed, self._optima[each][0]])) for each in rounds)
        return float(sum(count * (pair[0] - pair[1]) for count, pair in zip(rounds.values(), pairs, strict=True)))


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
    if total is None:
        return None
    if any(constant.is_complex() for constant in total.constants()):
        raise InputError(
            "the optimum of a cost with complex numbers cannot be certified, as cvxpy has no gradient for it: "
            "write it with the real and the imaginary parts"
        )
    if scenario.limits is None or scenario.steady_states is not None:
        return ConvexComparator(scenario, total, u, parameters)
    limited = reduced_limits(cost, scenario, u)
    if any(variable is not u for variable in limited.variables()) or not limited.is_convex():
        warnings.warn(
            "no regret is reported, as the inputs that keep the limits are not shown to form a convex set: that needs "
            "a steady_state that is convex where it has an upper limit, and concave where it has a lower one",
            stacklevel=4,
        )
        return None
    return ConvexComparator(scenario, total, u, parameters, limited)


def _never_negative(signal: Signal, scenario: "Scenario") -> bool:
    return all(values.min() >= 0 for values in signal.blocks(scenario.spans(), scenario.horizon))
