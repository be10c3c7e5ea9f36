"""Turn one algorithm's chunks into a result, keeping only running sums at the checkpoints."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dpfoa.compiled import is_compiled, kernel
from dpfoa.errors import RunError
from dpfoa.methods import Method
from dpfoa.methods.controller import Work
from dpfoa.problem.scenario import Scenario
from dpfoa.protocols import Chunk, Oracle
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints
from dpfoa.simulation.result import Result, Trajectory
from dpfoa.simulation.simulator import lanes_of
from dpfoa.storage.descriptions import describe
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats


class Recorder:
    """The running sums of one algorithm on all agents. The comparator may be shared with other recorders."""

    def __init__(
        self, scenario: Scenario, method: Method, seeds: Sequence[int], comparator: Comparator | None, record: int
    ) -> None:
        self.scenario, self.method, self.seeds, self.comparator, self.record = (
            scenario,
            method,
            seeds,
            comparator,
            record,
        )
        self._lanes = lanes_of(scenario, len(seeds))
        p, lanes = scenario.domain.dim, len(self._lanes.agent)
        if record:
            numbers = scenario.horizon // record * lanes * max(p, scenario.outputs)
            limits.require_at_most("the size of the recorded trajectory", numbers, limits.ARRAY_NUMBERS)
        self._oracle = scenario.domain.oracle(lanes) if "contains" in scenario.domain.offers else None
        self._totals = Totals(np.zeros(lanes), np.zeros(lanes), np.full((p, lanes), np.nan), np.empty((p, lanes)))
        self._cost, self._outside, self._rounds = np.zeros(lanes), 0, 0
        self._checkpoints = checkpoints(scenario.horizon)
        self._curves: list[Floats] = []
        self._recorded: list[list[Any]] = []

    def add(self, chunk: Chunk, delta: float) -> None:
        """Enter the next rounds, which were run with this exploration radius."""
        if self.record:
            self._keep(chunk)
        self._last_w = chunk.w[-1]
        done = 0
        while done < len(chunk.u):
            due = int(self._checkpoints[len(self._curves)]) - self._rounds
            part = Chunk(chunk.offset + done, *(values[done : done + due] for values in chunk[1:]))
            if self.comparator is not None:
                self.comparator.charge(part, self._lanes, delta, self._totals)
            _add_costs(part.cost, self._cost)
            done, self._rounds = done + len(part.u), self._rounds + len(part.u)
            if len(part.u) == due:
                self._curves.append(np.array([self._totals.regret, self._totals.variation, self._cost]))
        if self._oracle is not None:
            count: Any = _count_outside if is_compiled(self._oracle) else _count_outside.py_func  # type: ignore[attr-defined]
            self._outside += count(self._oracle, chunk.u, self.scenario.domain.tolerance)

    def _keep(self, chunk: Chunk) -> None:
        kept = np.arange(-(self._rounds + 1) % self.record, len(chunk.u), self.record)
        row = [self._rounds + 1 + kept, *(values[kept] for values in chunk[1:])]
        self._recorded.append(row if self.comparator is None else [*row, self.comparator.points.T[chunk.offset + kept]])

    def close(self, work: Work, finished: tuple[Floats, Certificate] | None) -> Result:
        """The result, given what ``Comparator.finish`` returned."""
        regret, variation, cost = (self._by_seed(curve) for curve in np.stack(self._curves, axis=1))
        if not (np.isfinite(regret).all() and np.isfinite(self._last_w).all()):
            raise RunError(f"{self.method.name} diverged: its regret or its iterate is not finite")
        scenario = self.scenario
        return Result(
            name=scenario.name,
            scenario=describe(scenario, strict=False),
            algorithm=self.method.name,
            options=describe(self.method.options, strict=False),
            horizon=scenario.horizon,
            seeds=list(self.seeds),
            checkpoints=self._checkpoints,
            cost_curves=cost,
            final_iterates=self._by_seed(self._last_w[None])[0],
            infeasible_inputs=None if self._oracle is None else int(self._outside),
            **work._asdict(),
            regret_curves=regret if finished else None,
            static_regret_curves=_if_known(regret - finished[0][:, None, None]) if finished else None,
            variation_curves=_if_known(variation) if finished else None,
            final_optimum=None if self.comparator is None else self.comparator.points[:, -1].copy(),
            certificate=finished[1] if finished else None,
            trajectory=self._trajectory() if self.record else None,
        )

    def _trajectory(self) -> Trajectory:
        rounds, u, w, y, cost, *optimum = map(np.concatenate, zip(*self._recorded, strict=True))
        return Trajectory(rounds, self._by_seed(u), self._by_seed(w), self._by_seed(y), self._by_seed(cost), *optimum)

    def _by_seed(self, values: Floats) -> Floats:
        """(rounds, ..., lanes) as (rounds, seeds, agents, ...)."""
        shape = len(values), len(self.seeds), self.scenario.network.size, *values.shape[1:-1]
        return np.ascontiguousarray(np.moveaxis(values, -1, 1)).reshape(shape)


def _if_known(curves: Floats) -> Floats | None:
    """A comparator marks with NaN what it cannot measure."""
    return None if np.isnan(curves).any() else curves


@kernel
def _add_costs(cost: Floats, total: Floats) -> None:
    for t in range(cost.shape[0]):
        for i in range(cost.shape[1]):
            total[i] += cost[t, i]


@kernel
def _count_outside(domain: Oracle, u: Floats, tolerance: float) -> int:
    count = 0
    for t in range(len(u)):
        count += domain.count_outside(u[t], tolerance)
    return count
