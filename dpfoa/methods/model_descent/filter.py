"""A Kalman filter of the model (1), with its covariance kept as a sum of one part for each source of uncertainty.

A part is the covariance's derivative by the logarithm of its source's variance. That gives ``adaptation`` the gradient
of each reading's likelihood, and lets what it learns about a source apply to the past too.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import add, clip, dot, put
from dpfoa.methods.model_descent.quadratic import GRADIENT, features_at, hessian_start, recentre
from dpfoa.methods.model_descent.state import Filter, Pairs
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats

SOURCES = 7
NOISE, PRIOR, CURVATURE, LEVEL, TREND, SLOPE, TURN = range(SOURCES)
"""The sensor; ignorance at the start and after a change; a Hessian that varies from place to place; and random walks in
time of the level, of its change, of the gradient, and of its change."""


class Innovation(NamedTuple):
    """A reading against the filter's forecast of it."""

    error: float
    variance: float
    variances: Floats  # what each source adds to that
    covariances: Floats  # (sources, states): of the reading with the model


@allocating_subroutine
def innovation_of(filter: Filter, features: Floats, reading: float) -> Innovation:
    covariances, variances = np.zeros((SOURCES, len(features))), np.zeros(SOURCES)
    variances[NOISE], total = filter.sources[NOISE].variance, 0.0
    for j in range(SOURCES):
        _multiply(filter.parts[j], features, covariances[j])
        variances[j] += _keep_positive(filter.parts[j], features, covariances[j])
        total += variances[j]
    return Innovation(reading - dot(features, filter.mean), total, variances, covariances)


@subroutine
def _keep_positive(part: Floats, features: Floats, covariance: Floats) -> float:
    """The part's variance of a reading. If rounding made it negative, which would grow, the diagonal is raised."""
    variance, size = dot(features, covariance), 0.0
    if variance >= 0:
        return variance
    for a in range(len(part)):
        size += features[a] ** 2 * abs(part[a, a])
    for a in range(len(part) if size else 0):
        raised = -2 * variance / size * abs(part[a, a])
        part[a, a] += raised
        covariance[a] += raised * features[a]
    return -variance


@subroutine
def _multiply(symmetric: Floats, x: Floats, out: Floats) -> None:
    """out += symmetric @ x."""
    for a in range(len(x)):
        if x[a]:
            add(out, x[a], symmetric[a])


@subroutine
def correct(
    filter: Filter, features: Floats, reading: float, found: Innovation, factors: Floats, bound: float, gain: Floats
) -> None:
    """(2), after multiplying each source's variance by its factor. An error counts for at most ``bound`` deviations.

    ``found`` is used up. ``gain`` comes as zeros, and leaves as the Kalman gain.
    """
    mean, variances, covariances, total = filter.mean, found.variances, found.covariances, 0.0
    for j in range(SOURCES):
        filter.sources[j].variance *= factors[j]
        # To first order in the logarithm, so that a rise and an equal fall cancel and nothing creeps with age.
        add(mean, clip(math.log(factors[j]), 0.5), filter.derivatives[j])
        put(covariances[j], factors[j], covariances[j])
        add(gain, 1.0, covariances[j])
        variances[j] *= factors[j]
        total += variances[j]
    error = reading - dot(features, mean)
    disbelief = max((error / bound) ** 2 - total, 0.0)
    variances[NOISE] += disbelief
    total += disbelief
    put(gain, 1 / total, gain)
    add(mean, error, gain)
    for j in range(SOURCES):
        covariance, derivative, factor = covariances[j], filter.derivatives[j], factors[j]
        add(derivative, -dot(features, derivative) - variances[j] * (error / total), gain)
        add(derivative, error / total, covariance)
        add(covariance, -variances[j] / 2, gain)  # Joseph's form, written as a symmetric update of rank two
        for a in range(len(mean)):
            row, left, right = filter.parts[j, a], gain[a], covariance[a]
            rounding = 1e-13 * abs(row[a])  # keeps the part positive
            for b in range(len(mean)):
                row[b] = factor * row[b] - (left * covariance[b] + right * gain[b])
            row[a] += rounding
    coordinates = len(filter.previous)
    gradient, hessian = mean[GRADIENT : GRADIENT + coordinates], mean[hessian_start(coordinates) :]
    filter.status.scale = math.sqrt((dot(gradient, gradient) + dot(hessian, hessian)) / coordinates)


@allocating_subroutine
def predict(filter: Filter, step: Floats, rounds: float, shape: Floats, tuning: Tuning) -> None:
    """(3): move the centre by a step, and let 0 or 1 rounds pass."""
    add(filter.previous, -1.0, step)
    if filter.status.age:
        _add_drift(filter, dot(step, step), shape, rounds, tuning)
        transform(filter, step, rounds, tuning.fading)


@allocating_subroutine
def transform(filter: Filter, step: Floats, rounds: float, fading: float) -> None:
    """F of (3), on the mean and the covariance."""
    pairs, features = filter.pairs, features_at(filter.pairs, step)
    _transform_model(pairs, step, rounds, fading, filter.mean)
    for j in range(SOURCES):
        _transform_model(pairs, step, rounds, fading, filter.derivatives[j])
        _transform_covariance(pairs, step, features, rounds, fading, filter.parts[j])


@subroutine
def _transform_model(pairs: Pairs, step: Floats, rounds: float, fading: float, model: Floats) -> None:
    recentre(pairs, step, model)
    model[0] += rounds * model[1]
    for a in range(GRADIENT, GRADIENT + len(step)):
        model[a] += rounds * model[a + len(step)]
        model[a + len(step)] *= 1 - rounds * fading


@subroutine
def _transform_covariance(
    pairs: Pairs, step: Floats, features: Floats, rounds: float, fading: float, part: Floats
) -> None:
    """F part F'. F is sparse and leaves the Hessian alone, so this is far cheaper than two products."""
    count, first = len(step), hessian_start(len(step))
    for a in range(count):
        add(part[1], step[a], part[GRADIENT + count + a])
    add(part[0], rounds, part[1])
    for a in range(GRADIENT, len(part)):
        add(part[0], features[a], part[a])
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        add(part[GRADIENT + a], step[b], part[first + e])
        if a != b:
            add(part[GRADIENT + b], step[a], part[first + e])
    for a in range(GRADIENT, GRADIENT + count):
        add(part[a], rounds, part[a + count])
        put(part[a + count], 1 - rounds * fading, part[a + count])
    for a in range(first):  # so far F part; now F' from the right
        _transform_model(pairs, step, rounds, fading, part[a])
        for b in range(a):
            part[a, b] = part[b, a] = (part[a, b] + part[b, a]) / 2
    for b in range(first, len(part)):
        for a in range(first):
            part[b, a] = part[a, b]


@subroutine
def _add_drift(filter: Filter, travel: float, shape: Floats, rounds: float, tuning: Tuning) -> None:
    """Q of (3), for a centre that moved by the squared distance ``travel``."""
    parts, sources, count = filter.parts, filter.sources, len(shape)
    doubt_hessian(filter, parts[CURVATURE], sources[CURVATURE].variance * travel, shape)
    parts[LEVEL, 0, 0] += rounds * sources[LEVEL].variance
    parts[TREND, 1, 1] += rounds * sources[TREND].variance
    turns = GRADIENT + count
    for a in range(count):
        add(parts[SLOPE, GRADIENT + a, GRADIENT:turns], rounds * sources[SLOPE].variance, shape[a])
        add(parts[TURN, turns + a, turns : turns + count], rounds * sources[TURN].variance, shape[a])
    for e in range(hessian_start(count), len(filter.mean)):
        parts[PRIOR, e, e] += rounds * tuning.ageing * filter.status.scale**2 / count


@subroutine
def doubt_hessian(filter: Filter, part: Floats, relative_variance: float, shape: Floats) -> None:
    """Add the covariance of a random symmetric matrix that is large where the Hessian is."""
    pairs, first = filter.pairs, hessian_start(len(shape))
    variance = relative_variance * filter.status.scale**2 / len(shape)
    for e in range(len(pairs)):
        one, other, row = shape[pairs[e, 0]], shape[pairs[e, 1]], part[first + e, first:]
        for f in range(len(pairs)):
            row[f] += variance * (one[pairs[f, 0]] * other[pairs[f, 1]] + one[pairs[f, 1]] * other[pairs[f, 0]])


@subroutine
def add_gradient_covariance(parts: Floats, weight: float, out: Floats) -> None:
    for j in range(SOURCES):
        for a in range(len(out)):
            add(out[a], weight, parts[j, GRADIENT + a, GRADIENT:])


@subroutine
def variance_of(parts: Floats, state: int) -> float:
    total = 0.0
    for j in range(SOURCES):
        total += parts[j, state, state]
    return abs(total)


@allocating_subroutine
def variance_of_rise(filter: Filter, step: Floats) -> float:
    """The variance of the value a step away, less that at the centre."""
    features = features_at(filter.pairs, step)
    features[0] = 0.0
    product = np.zeros(len(features))
    for j in range(SOURCES):
        _multiply(filter.parts[j], features, product)
    return abs(dot(features, product))


@subroutine
def deviation_of_reading(filter: Filter) -> float:
    """At the centre."""
    return math.sqrt(variance_of(filter.parts, 0) + filter.sources[NOISE].variance)


@subroutine
def is_sound(filter: Filter) -> bool:
    """Whether every state's variance is finite and not negative. Exact readings can let rounding grow beyond repair."""
    for a in range(len(filter.mean)):
        variance = 0.0
        for j in range(SOURCES):
            variance += filter.parts[j, a, a]
        if not 0 <= variance < math.inf:
            return False
    return math.isfinite(filter.status.scale + filter.sources[NOISE].variance)


@subroutine
def forget(filter: Filter) -> None:
    """Start again, with nothing known."""
    filter.mean[:] = 0.0
    filter.parts[:] = 0.0
    filter.derivatives[:] = 0.0
    filter.sources[NOISE].variance = 0.0
    status = filter.status
    status.age = status.at_rest = status.scale = status.largest = status.surprise = status.streak = status.faults = 0.0
