"""From a reading to a filter: the point that it was measured at, then (4), (5) and (2)."""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, inlined_subroutine
from dpfoa.methods.model_descent import adaptation, fallback
from dpfoa.methods.model_descent.algebra import column, difference, dot, put
from dpfoa.methods.model_descent.filter import NOISE, correct, forget, innovation_of, is_sound, transform
from dpfoa.methods.model_descent.hull import coordinates_of
from dpfoa.methods.model_descent.quadratic import features_at
from dpfoa.methods.model_descent.screening import (
    ABSENT,
    PLANT_CHANGED,
    SENSOR_FAULT,
    START_AGAIN,
    STREAK,
    classify,
    screen,
)
from dpfoa.methods.model_descent.state import COMPARING, LEARNING, NOISE_ROUNDS, Filter, State, filter_of
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


@inlined_subroutine
def enqueue(state: State, i: int, t: int) -> None:
    """Keep the point that was applied in round t, and what for, until its reading comes."""
    q, applied, slot = state.inputs, state.applied[i], t % (state.delay + 1)
    put(applied[:q], 1.0, coordinates_of(state.frame, column(state.u, i)))
    put(applied[q:], 1.0, state.context[i])
    if t == 1:
        put(state.centre[i, q:], 1.0, state.context[i])
    put(state.queue[i, slot], 1.0, applied)
    state.purposes[i, slot] = fallback.purpose_of(state.trials[i], state.incumbent[i], applied, state.tuning[0])
    state.regions[i].asked = False


@inlined_subroutine
def learn(state: State, i: int, t: int, cost: float) -> None:
    """Show each filter its reading, which was measured at the point of round t - delay."""
    slot, status = (t - state.delay) % (state.delay + 1), state.filters.status[i, 0]
    offset, purpose = difference(state.queue[i, slot], state.centre[i]), state.purposes[i, slot]
    for j in range(1 + state.limits.shape[1]):
        filter = filter_of(state.filters, i, j)
        filter.status.verdict = ABSENT
        filter.status.silence += purpose == LEARNING
        if purpose == LEARNING and not state.missing[i]:
            reading = state.limits[i, j - 1].reading if j else cost
            filter.status.verdict = take_reading(filter, offset, state.inputs, reading, state.shape[i], state.tuning[0])
    if purpose == COMPARING:
        fallback.compare(state, i, offset, cost)
    if status.age <= 1:
        fallback.begin_trials(state.trials[i], fallback.cost_at_centre(state.filters.mean[i], state.limits[i]))
    if state.regions[i].hold and status.at_rest < NOISE_ROUNDS and 0 < status.silence <= STREAK:
        state.regions[i].hold += 1  # a reading at rest went missing


@allocating_subroutine
def take_reading(filter: Filter, offset: Floats, inputs: int, reading: float, shape: Floats, tuning: Tuning) -> int:
    """Learn from a reading at the centre plus the offset, whose first coordinates are inputs. Gives the verdict."""
    status, noise = filter.status, filter.sources[NOISE]
    verdict = screen(status, filter.mean[0], math.sqrt(noise.variance), reading)
    if verdict == SENSOR_FAULT:
        return verdict
    if verdict == START_AGAIN:
        forget(filter)
    stride = difference(offset, filter.previous)
    moved = status.at_rest > 0 and dot(stride[:inputs], stride) > 1e-24
    if moved:
        adaptation.note_resolution(status, reading)
    if status.age:
        verdict = _update(filter, offset, reading, shape, tuning)
    elif moved and (reading != filter.mean[0] or noise.variance > 0):
        adaptation.set_priors(filter, stride, reading, tuning)
        transform(filter, difference(stride, offset), 0.0, 0.0)  # from the last reading's point to the centre
        verdict = _update(filter, offset, reading, shape, tuning)
    else:
        adaptation.listen(filter, reading)
    status.last, status.silence = reading, 0.0
    put(filter.previous, 1.0, offset)
    if not status.surprise:
        status.largest = max(status.largest, abs(reading))
    if not is_sound(filter):
        forget(filter)
    return verdict


@allocating_subroutine
def _update(filter: Filter, offset: Floats, reading: float, shape: Floats, tuning: Tuning) -> int:
    filter.status.age += 1
    features = features_at(filter.pairs, offset)
    found = innovation_of(filter, features, reading)
    verdict = classify(filter.status, found.error / math.sqrt(found.variance), tuning.outlier)
    if verdict == PLANT_CHANGED:
        adaptation.reopen(filter, found.error, shape, tuning)
        found = innovation_of(filter, features, reading)
    factors = adaptation.variance_factors(filter, features, found, tuning)
    correct(filter, features, reading, found, factors, tuning.outlier, np.zeros(len(features)))
    return verdict
