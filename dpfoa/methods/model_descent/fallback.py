"""A way back for an agent that a faulty sensor has led astray: rule (10).

The incumbent is the best centre so far. If the cost has risen since, either the plant changed or the agent is lost. A
visit tells which, as it compares the two places at one time. After enough better readings there, the agent moves back.
"""

import math

from dpfoa.compiled import allocating_subroutine, inlined_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import clip, difference, dot, put, set_column
from dpfoa.methods.model_descent.filter import forget
from dpfoa.methods.model_descent.hull import inputs_at
from dpfoa.methods.model_descent.limits import penalty
from dpfoa.methods.model_descent.quadratic import features_at
from dpfoa.methods.model_descent.screening import GROSS
from dpfoa.methods.model_descent.state import (
    COMPARING,
    DEVIATION,
    GAIN,
    LEARNING,
    NOISE_ROUNDS,
    NOTHING,
    RISE,
    Record,
    State,
    filter_of,
)
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats

AWAY, GOING, WAITING, MEASURED = range(4)
"""The stages of a visit. It waits for its reading if that comes late."""

RECALL_PERIODS = 20
"""So often an older incumbent is tried, as a fault that read too low may have displaced a good one."""


@inlined_subroutine
def check_incumbent(state: State, i: int, t: int) -> None:
    """Once a period. If the incumbent has proved better, go back to it and begin a new model there."""
    trial, incumbent, centre, region = state.trials[i], state.incumbent[i], state.centre[i], state.regions[i]
    if trial.stage in (GOING, WAITING):
        return
    cost, tuning = cost_at_centre(state.filters.mean[i], state.limits[i]), state.tuning[0]
    deviation = abs(state.shared[DEVIATION, i]) / math.sqrt(state.agents) + 1e-300
    rise, gain = state.shared[RISE, i] / deviation, state.shared[GAIN, i] / deviation
    if should_return(trial, rise, gain, tuning):
        put(centre[: state.inputs], 1.0, incumbent)
        set_column(state.w, i, inputs_at(state.frame, state.frame.origin, centre))
        for j in range(1 + state.limits.shape[1]):
            forget(filter_of(state.filters, i, j))
        state.purposes[i, :] = NOTHING
        region.radius, region.damping, region.hold = tuning.first_radius, 0.0, NOISE_ROUNDS
        return
    if should_replace(trial, rise, cost, deviation, tuning):
        put(incumbent, 1.0, centre)
    if t % (RECALL_PERIODS * state.period) == 0 and trial.stage == AWAY:
        if t > RECALL_PERIODS * state.period:
            put(incumbent, 1.0, state.former[i])
            trial.cost, trial.evidence = trial.former_cost, 0.0
        put(state.former[i], 1.0, centre)
        trial.former_cost = cost


@subroutine
def should_return(trial: Record, rise: float, gain: float, tuning: Tuning) -> bool:
    """Weigh the last visit, or call for one. The network's rise and gain are in deviations of its mean reading."""
    if trial.stage == MEASURED:
        trial.evidence += clip(gain, tuning.outlier) - 0.5  # Page's cumulative sum, for a gain of one deviation
        trial.stage, trial.gain = AWAY, 0.0
    elif rise > tuning.visit:
        trial.stage = GOING
    if trial.evidence <= tuning.outlier:
        return False
    trial.evidence = 0.0
    return True


@subroutine
def should_replace(trial: Record, rise: float, cost: float, deviation: float, tuning: Tuning) -> bool:
    """Whether the centre becomes the incumbent: it has proved better; or as good, with readings as clear."""
    trial.deviation = trial.deviation or deviation
    if trial.evidence < -1 or rise < -1:
        trial.evidence, trial.cost, trial.deviation = 0.0, cost, deviation
        return True
    return not trial.evidence and rise < 1 and deviation < tuning.outlier * trial.deviation


@subroutine
def begin_trials(trial: Record, cost: float) -> None:
    """A new model's costs cannot be compared with an old one's."""
    trial.cost, trial.former_cost, trial.deviation = cost, cost, 0.0


@allocating_subroutine
def purpose_of(trial: Record, incumbent: Floats, applied: Floats, tuning: Tuning) -> int:
    """What the reading at this point is for. Those on the way to a visit are too far away to learn from."""
    if trial.stage != GOING:
        return LEARNING
    left = difference(incumbent, applied)
    if dot(left, left) > tuning.least_radius**2:
        return NOTHING
    trial.stage = WAITING
    return COMPARING


@inlined_subroutine
def compare(state: State, i: int, offset: Floats, cost: float) -> None:
    """Take a visit's reading. A gain that the model foresaw, as across a limit's margin, is no sign of being lost."""
    means, limits, trial = state.filters.mean[i], state.limits[i], state.trials[i]
    there = _modelled_cost(means, limits, features_at(state.filters.pairs, offset))
    offset[: state.inputs] = 0.0
    gain = min(there, _modelled_cost(means, limits, features_at(state.filters.pairs, offset))) - cost
    for j in range(len(limits)):
        gain -= penalty(limits[j], limits[j].reading)
    trial.stage = MEASURED
    trial.gain = 0.0 if state.missing[i] else clip(gain, GROSS * state.filters.status[i, 0].scale)


@subroutine
def _modelled_cost(means: Floats, limits: Record, features: Floats) -> float:
    total = dot(features, means[0])
    for j in range(len(limits)):
        total += penalty(limits[j], dot(features, means[1 + j]))
    return total


@subroutine
def cost_at_centre(means: Floats, limits: Record) -> float:
    """By one agent's models, with the penalty of any limit that is broken there."""
    total = means[0, 0]
    for j in range(len(limits)):
        total += penalty(limits[j], means[1 + j, 0])
    return total
