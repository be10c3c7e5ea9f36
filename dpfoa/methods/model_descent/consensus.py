"""What an agent tells its neighbours, and what it makes of their answers: (7).

Each agent adds the change in its own part to what it last heard. Mixing keeps the sum, even over links that fail, so
every agent's view tends to the network's mean (dynamic average consensus). It keeps the sum's rounding errors too. So
an agent whose part was once vastly larger raises an alarm, and all start the sum again in the same round.
"""

import numpy as np

from dpfoa.compiled import allocating_subroutine, inlined_subroutine, subroutine
from dpfoa.methods.model_descent import limits
from dpfoa.methods.model_descent.algebra import column, difference, dot, put, set_column
from dpfoa.methods.model_descent.fallback import cost_at_centre
from dpfoa.methods.model_descent.filter import deviation_of_reading
from dpfoa.methods.model_descent.quadratic import GRADIENT, hessian_start, recentre, value_at
from dpfoa.methods.model_descent.screening import PRECISION, is_silent
from dpfoa.methods.model_descent.state import (
    ALARM,
    DEVIATION,
    GAIN,
    HEADER,
    RISE,
    SCALE,
    Pairs,
    Record,
    State,
    filter_of,
)
from dpfoa.validation.arguments import Floats

ALARM_PERIODS = 4
"""An alarm is given so many periods to reach every agent, also over links that fail."""


@inlined_subroutine
def write_message(state: State, i: int, t: int) -> None:
    q, centre, trial = state.inputs, state.centre[i], state.trials[i]
    cost, message = filter_of(state.filters, i, 0), column(state.shared, i)
    model = _lagrangian(state, i, abs(message[SCALE]) or cost.status.scale or 1.0)
    part = part_of(model, cost.pairs, centre, q, state.entries)
    part[RISE] = cost_at_centre(state.filters.mean[i], state.limits[i]) - trial.cost
    part[DEVIATION], part[GAIN], part[SCALE] = deviation_of_reading(cost), trial.gain, cost.status.scale
    due = state.agents > 1 and t % (ALARM_PERIODS * state.period) == 1
    if watch_rounding(message, state.sent[i], part, state.regions[i], due):
        state.regions[i].hold = state.period
    replace_part(message, state.sent[i], part)
    put(message[-2 * q : -q], 1.0, centre)
    put(message[-q:], 1.0, state.incumbent[i])
    set_column(state.message, i, message)


@inlined_subroutine
def _lagrangian(state: State, i: int, scale: float) -> Floats:
    """(6), at the agent's last context. The cost of an agent whose meter is dead is left out."""
    pairs, tuning, model = state.filters.pairs, state.tuning[0], state.filters.mean[i, 0].copy()
    planned, to_context = state.planned[i], difference(state.applied[i], state.centre[i])
    to_context[: state.inputs] = 0.0
    recentre(pairs, to_context, model)
    if is_silent(state.filters.status[i, 0]):
        model[:] = 0.0
    for j in range(state.limits.shape[1]):
        limit, constraint = state.limits[i, j], state.filters.mean[i, 1 + j].copy()
        recentre(pairs, to_context, constraint)
        limit.steepness = limits.steepness_of(filter_of(state.filters, i, 1 + j), constraint, state.inputs, planned)
        limit.stiffness = tuning.stiffness * state.agents * scale
        limits.update_multiplier(limit, value_at(pairs, planned, constraint), state.period, tuning)
        if limit.multiplier:
            limits.add_penalty(limit, constraint, pairs, len(to_context), model)
    return model


@allocating_subroutine
def part_of(model: Floats, pairs: Pairs, centre: Floats, inputs: int, entries: int) -> Floats:
    """An agent's part, with its header left to fill. The model is used up."""
    back, part = np.zeros(len(centre)), np.zeros(HEADER + inputs + entries)
    put(back[:inputs], -1.0, centre)
    recentre(pairs, back, model)
    put(part[HEADER : HEADER + inputs], 1.0, model[GRADIENT:])
    put(part[HEADER + inputs :], 1.0, model[hessian_start(len(centre)) :])
    return part


@subroutine
def replace_part(message: Floats, sent: Floats, part: Floats) -> None:
    """Put the new part in place of the one last sent, in the running sum that was last heard."""
    for row in range(len(part)):
        message[row] = message[row] - sent[row] + part[row]
        sent[row] = part[row]


@subroutine
def watch_rounding(message: Floats, sent: Floats, part: Floats, region: Record, due: bool) -> bool:
    """When it is due, obey the last alarm and raise the next. Says whether the sum starts again."""
    size = 0.0
    for number in part:
        size = max(size, abs(number))
    region.peak = max(region.peak, size)
    if not due:
        return False
    alarmed, message[ALARM] = message[ALARM] > 0, 0.0
    if alarmed:
        put(sent, 1.0, message)  # which cancels all that was heard
    if size < PRECISION * region.peak:
        message[ALARM], region.peak = 1.0, size
    return alarmed


@allocating_subroutine
def network_model(shared: Floats, i: int, pairs: Pairs, centre: Floats) -> tuple[Floats, Floats]:
    """Lane i's view of the network's gradient at its centre, and of the Hessian. All is in the inputs alone."""
    q = len(centre)
    gradient, hessian = np.empty(q), np.zeros((q, q))
    for e in range(len(pairs)):
        hessian[pairs[e, 0], pairs[e, 1]] = hessian[pairs[e, 1], pairs[e, 0]] = shared[HEADER + q + e, i]
    for a in range(q):
        gradient[a] = shared[HEADER + a, i] + dot(hessian[a], centre)
    return gradient, hessian
