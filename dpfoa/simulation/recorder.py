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
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints, path_length
from dpfoa.regret.invariants import require_consistent
from dpfoa.regret.violation import Violation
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
        self._membership = scenario.domain.membership(lanes) if "contains" in scenario.domain.offers else None
        self._limits, self._violation = Violation(scenario) if scenario.limits else None, np.zeros(lanes)
        self._totals = Totals(np.zeros(lanes), np.zeros(lanes), np.full((p, lanes), np.nan), np.empty((p, lanes)))
        self._cost, self._outside, self._rounds = np.zeros(lanes), 0, 0
        self._checkpoints = checkpoints(scenario.horizon)
        self._path_length, self._last_optimum = 0.0, np.empty((p, 0))
        self._curves: list[Floats] = []
        self._recorded: list[list[Any]] = []

    def add(self, chunk: Chunk, delta: float) -> None:
        """Enter the next rounds, which were run with this exploration radius."""
        if self.record:
            self._keep(chunk)
        if not self._rounds:
            self._take_start(chunk.w[0])
        if self.comparator is not None and not chunk.offset:
            hold = getattr(type(self.comparator), "idle_regret", Comparator.idle_regret)
            self._idle += hold(self.comparator, self._starts, self._idle_lanes)
            self._follow_optimum(self.comparator.points)
        self._last_w = chunk.w[-1]
        done = 0
        while done < len(chunk.u):
            due = int(self._checkpoints[len(self._curves)]) - self._rounds
            part = Chunk(chunk.offset + done, *(values[done : done + due] for values in chunk[1:]))
            if self.comparator is not None:
                self.comparator.charge(part, self._lanes, delta, self._totals)
            if self._limits is not None:
                self._limits.add(part, self._violation)
            _add_costs(part.cost, self._cost)
            done, self._rounds = done + len(part.u), self._rounds + len(part.u)
            if len(part.u) == due:
                self._curves.append(
                    np.array([self._totals.regret, self._totals.variation, self._cost, self._violation])
                )
        if self._membership is not None:
            oracle, tolerance = self._membership
            count: Any = _count_outside if is_compiled(oracle) else _count_outside.py_func  # type: ignore[attr-defined]
            self._outside += count(oracle, chunk.u, tolerance)

    def _follow_optimum(self, points: Floats) -> None:
        self._path_length += path_length(np.hstack([self._last_optimum, points]))
        self._last_optimum = points[:, -1:].copy()

    def _take_start(self, w: Floats) -> None:
        """Seeds mostly share their start, and then one copy of the agents is enough to hold it."""
        agents, copies = self.scenario.network.size, len(self.seeds)
        copies = 1 if (w == np.tile(w[:, :agents], copies)).all() else copies
        self._starts, self._idle_lanes = w[:, : agents * copies].copy(), lanes_of(self.scenario, copies)
        self._idle = np.zeros(agents * copies)

    @property
    def idle_keeps_limits(self) -> bool:
        """Whether holding the start is known to be allowed, and so a fair thing to be compared with."""
        if self._limits is None or self.scenario.steady_states is None:
            return self._limits is None
        excess, held = np.zeros(len(self._idle)), self._starts[None]
        self._limits.add(Chunk(0, held, held, held, held), excess)
        return not excess.any()

    def _allowed_error(self, certificate: Certificate) -> float:
        """In a regret. A comparator that does not say gets a share of the summed costs."""
        if (stated := getattr(self.comparator, "allowed_error", None)) is not None:
            return float(stated)
        summed = self.scenario.network.size * np.abs(self._cost).max() + np.abs(self._totals.regret).max()
        return float(max(1e-6, 2 * (certificate.largest_gap or 0)) * summed)

    def _keep(self, chunk: Chunk) -> None:
        kept = np.arange(-(self._rounds + 1) % self.record, len(chunk.u), self.record)
        row = [self._rounds + 1 + kept, *(values[kept] for values in chunk[1:])]
        self._recorded.append(row if self.comparator is None else [*row, self.comparator.points.T[chunk.offset + kept]])

    def close(self, work: Work, finished: tuple[Floats, Certificate] | None, exchanges: int | None = None) -> Result:
        """The result, given what ``Comparator.finish`` returned."""
        regret, variation, cost, violation = (self._by_seed(curve) for curve in np.stack(self._curves, axis=1))
        if not (np.isfinite(regret).all() and np.isfinite(self._last_w).all()):
            raise RunError(f"{self.method.name} diverged: its regret or its iterate is not finite")
        scenario, idle = self.scenario, self._idle.reshape(-1, self.scenario.network.size).mean(axis=0).max()
        if finished:
            feasible = self._membership is not None and not self._outside and self._kept_limits(violation)
            require_consistent(
                self._checkpoints, regret if feasible else None, finished[0], self._allowed_error(finished[1])
            )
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
            infeasible_inputs=None if self._membership is None else int(self._outside),
            **work._asdict(),
            regret_curves=regret if finished else None,
            static_regret_curves=_if_known(regret - finished[0][:, None, None]) if finished else None,
            variation_curves=_if_known(variation) if finished else None,
            final_optimum=None if self.comparator is None else self.comparator.points[:, -1].copy(),
            certificate=finished[1] if finished else None,
            trajectory=self._trajectory() if self.record else None,
            exchanges=exchanges,
            regret_if_idle=float(idle) if finished and np.isfinite(idle) else None,
            violation_curves=None if self._limits is None else violation,
            path_length=self._path_length if finished and np.isfinite(self._path_length) else None,
        )

    def _kept_limits(self, violation: Floats) -> bool:
        """Measured outputs cannot show it: they are noisy, unsettled, and each agent's own."""
        return self._limits is None or (self.scenario.steady_states is not None and not violation.any())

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
