"""How the guaranteed preset keeps measured constraints: it is told a penalised cost, and no step changes.

With exact measurements the penalty is on each excess. With noise it is on the constraint itself, while a running
mean is positive. The safe mode applies a point between w and a safe start, and penalises while those differ.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.errors import InputError
from dpfoa.methods.anti_windup.fixed_steps import BackCalculationState
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.problem.scenario import Scenario
from dpfoa.validation.arguments import Floats, choice, number

MODES = ("exact", "noisy", "safe")
_EXACT, _NOISY, _SAFE = range(3)


@compiled_methods
class Keeper(NamedTuple):
    """What the agents hold about their constraints."""

    mode: int
    penalty: float
    rate: float  # of the running mean: sigma
    guard: float  # the most that a constraint can gain from a new dither and a step of w
    depth: float  # how far below 0 the constraints are at any dither about the refuge
    span: float  # the most that a constraint can gain across the set
    values: Floats  # (m, lanes), as last measured
    mean: Floats
    refuge: Floats  # (p, lanes): the safe start, with no rows in the other modes
    share: Floats  # inputs explore around refuge + share (w - refuge)
    told: Floats

    def penalise(self, cost: Floats, out: Floats) -> None:
        """The cost that the recursion is told."""
        _penalise(self.mode, self.penalty, self.values, self.mean, self.share, cost, out)

    def react(self, w: Floats, applied: Floats) -> None:
        """Prepare the next round, which has the iterate w."""
        if self.mode == _NOISY:
            _average(self.rate, self.values, self.mean)
        elif self.mode == _SAFE:
            _draw_back(self.guard, self.depth, self.span, self.values, self.refuge, self.share, w, applied)


@kernel
def _penalise(
    mode: int, penalty: float, values: Floats, mean: Floats, share: Floats, cost: Floats, out: Floats
) -> None:
    for i in range(len(cost)):
        excess = 0.0
        if mode != _SAFE:
            for row in range(len(values)):
                if (values[row, i] if mode == _EXACT else mean[row, i]) > 0:
                    excess += values[row, i]
        elif share[i] < 1:
            excess = _largest(values, i)
        out[i] = cost[i] + penalty * excess


@kernel
def _largest(values: Floats, lane: int) -> float:
    largest = -math.inf
    for row in range(len(values)):
        largest = max(largest, values[row, lane])
    return largest


@kernel
def _average(rate: float, values: Floats, mean: Floats) -> None:
    for row in range(values.shape[0]):
        for i in range(values.shape[1]):
            mean[row, i] += rate * (values[row, i] - mean[row, i])


@kernel
def _draw_back(
    guard: float, depth: float, span: float, values: Floats, refuge: Floats, share: Floats, w: Floats, applied: Floats
) -> None:
    """Take the largest share that the last measurement shows to be safe, for every dither."""
    for i in range(len(share)):
        risk = _largest(values, i) + guard  # the most that a constraint could be, were the share kept
        if risk > 0:
            share[i] *= depth / (depth + risk)  # safe by convexity
        else:
            share[i] = min(1.0, share[i] - risk / span)  # safe by the Lipschitz constant
        for k in range(len(w)):
            applied[k, i] = refuge[k, i] + share[i] * (w[k, i] - refuge[k, i])


@dataclass(frozen=True)
class Keeping:
    """The arguments of ``AntiWindupDPFOA`` that are about constraints."""

    limit_mode: str = "exact"
    penalty: float | None = None
    cost_slope: float | None = None
    margin: float | None = None
    constraint_slope: float | None = None

    def __post_init__(self) -> None:
        safe = choice("limit_mode", self.limit_mode, MODES) == "safe"
        for name, value in list(vars(self).items())[1:]:
            if value is not None:
                object.__setattr__(self, name, number(name, value))
        if safe and (self.margin is None or self.constraint_slope is None):
            raise InputError(
                "the safe mode needs margin, how far below 0 every constraint is at the start, "
                "and constraint_slope, the most that one can change for a unit change of the input"
            )
        if self.constraint_slope is not None and not safe:
            raise InputError("constraint_slope belongs to limit_mode='safe'")
        if self.penalty is not None and self.cost_slope is not None:
            raise InputError("give penalty or cost_slope, not both: cost_slope is there to choose the penalty")

    @property
    def widest_delta(self) -> float:
        """Exploring about the safe start may use half of its margin."""
        return self.margin / (2 * self.constraint_slope) if self.margin and self.constraint_slope else math.inf

    def keeper(self, descent: BackCalculationState, count: int, agents: int, diameter: float) -> Keeper:
        """The state at the start of an epoch, for ``count`` constraints an agent."""
        mode, (p, lanes), steps = MODES.index(self.limit_mode), descent.w.shape, descent.steps
        if steps.delta > self.widest_delta:
            raise InputError(f"to be safe, delta must be at most margin / (2 constraint_slope) = {self.widest_delta:g}")
        margin, slope, safe = self.margin or 1.0, self.constraint_slope or 0.0, mode == _SAFE
        penalty = self.penalty or 2 * (agents + 2 * safe) * (self.cost_slope or 1.0) * diameter / margin
        sizes = slope * (2 * steps.delta + steps.sigma * diameter), margin - slope * steps.delta, slope * diameter
        values, mean = np.zeros((2, count, lanes))
        refuge = descent.w[: p * safe].copy()
        return Keeper(mode, penalty, steps.sigma, *sizes, values, mean, refuge, np.ones(lanes), np.zeros(lanes))

    def check(self, scenario: Scenario, starts: Floats) -> None:
        """Refuse a safe run where the scenario shows that what its safety rests on is false."""
        if self.margin is None or self.constraint_slope is None or scenario.limits is None:
            return
        measurement = scenario.measurement
        lags = measurement.timing != "steady" and any(
            plant.decay is None
            or plant.unsettled(measurement.hold * (measurement.timing == "after"), scenario.domain) > 1e-12
            for plant in scenario.plants
            if not (isinstance(plant, LinearPlant) and not len(plant.A))
        )
        if lags or measurement.output_noise:
            raise InputError(
                "the safe mode needs outputs that are measured settled and without noise: use timing='steady', "
                "or a measurement's hold that outlasts each plant's known decay"
            )
        if scenario.steady_states is not None:
            (gains, offsets), (matrix, _) = scenario.steady_states, scenario.limits.rows(scenario.outputs)
            outputs = np.einsum("irk,ik->ir", gains, starts[: len(gains)]) + offsets
            margin, slope = -scenario.limits.values(outputs).max(), np.linalg.norm(matrix @ gains, axis=-1).max()
            if margin < self.margin * (1 - 1e-12):
                raise InputError(
                    f"the start has a margin of {margin:g} to the limits, less than margin = {self.margin:g}"
                )
            if slope > self.constraint_slope * (1 + 1e-12):
                raise InputError(
                    f"the limits have a slope of {slope:g}, above constraint_slope = {self.constraint_slope:g}"
                )
