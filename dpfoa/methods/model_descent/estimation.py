"""One filter's round: take a reading in, then follow the centre."""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine
from dpfoa.methods.model_descent.adaptation import listen, note_resolution, reopen, set_priors, variance_factors
from dpfoa.methods.model_descent.algebra import add, difference, dot, put, quadratic_form
from dpfoa.methods.model_descent.filter import (
    NOISE,
    add_drift,
    correct,
    deviation_of_reading,
    forget,
    innovation_of,
    transform,
)
from dpfoa.methods.model_descent.quadratic import features_at
from dpfoa.methods.model_descent.screening import (
    PLANT_CHANGED,
    SENSOR_FAULT,
    START_AGAIN,
    classify,
    is_silent,
    screen,
)
from dpfoa.methods.model_descent.state import Filter
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


@allocating_subroutine
def take_reading(filter: Filter, offset: Floats, inputs: int, reading: float, shape: Floats, tuning: Tuning) -> int:
    """Learn from a reading at the centre plus the offset, whose first coordinates are ``inputs``. Gives the verdict."""
    status, noise = filter.status, filter.sources[NOISE]
    verdict = screen(status, filter.mean[0], math.sqrt(noise.variance), reading)
    if verdict == SENSOR_FAULT:
        return verdict
    if verdict == START_AGAIN:
        forget(filter)
    stride = difference(offset, filter.previous)
    moved = status.at_rest > 0 and dot(stride[:inputs], stride) > 1e-24
    if moved:
        note_resolution(status, reading)
    if status.age or (moved and (reading != filter.mean[0] or noise.variance > 0)):
        if not status.age:
            set_priors(filter, stride, reading, tuning)
            transform(filter, difference(stride, offset), 0.0, 0.0)  # from the last reading's point to the centre
        verdict = _update(filter, features_at(filter.pairs, offset), reading, shape, tuning)
    else:
        listen(filter, reading)
    status.last, status.silence = reading, 0.0
    put(filter.previous, 1.0, offset)
    if not status.surprise:
        status.largest = max(status.largest, abs(reading))
    if not math.isfinite(status.scale + deviation_of_reading(filter)):
        forget(filter)
    return verdict


@allocating_subroutine
def _update(filter: Filter, features: Floats, reading: float, shape: Floats, tuning: Tuning) -> int:
    filter.status.age += 1
    offset = features[2 : 2 + len(shape)]
    misfit = tuning.misfit * (filter.status.scale * quadratic_form(shape, offset)) ** 2 * dot(offset, offset)
    found = innovation_of(filter, features, reading, misfit)
    verdict = classify(filter.status, found.error / math.sqrt(found.variance), tuning.outlier)
    if verdict == PLANT_CHANGED:
        reopen(filter, found.error, shape, tuning)
        found = innovation_of(filter, features, reading, misfit)
    factors = variance_factors(filter, features, found, tuning)
    correct(filter, features, reading, found, factors, tuning.trusted, np.zeros(len(features)))
    return verdict


@allocating_subroutine
def predict(filter: Filter, step: Floats, shape: Floats, tuning: Tuning) -> None:
    """(3): move the centre by a step, and let a round pass."""
    add(filter.previous, -1.0, step)
    if filter.status.age:
        rounds = 0.0 if is_silent(filter.status) else 1.0
        add_drift(filter, dot(step, step), shape, rounds, tuning)
        transform(filter, step, rounds, tuning.steady)
