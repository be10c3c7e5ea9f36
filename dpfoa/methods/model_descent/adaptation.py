"""The variance of each source: its first guess, and how the readings move it, (5)."""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import add, clip, dot
from dpfoa.methods.model_descent.filter import (
    CURVATURE,
    LEVEL,
    NOISE,
    PRIOR,
    SOURCES,
    TREND,
    TURN,
    Innovation,
    doubt_hessian,
)
from dpfoa.methods.model_descent.quadratic import GRADIENT, hessian_start
from dpfoa.methods.model_descent.screening import PRECISION
from dpfoa.methods.model_descent.state import Filter, Record
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


@subroutine
def listen(filter: Filter, reading: float) -> None:
    """Before there is a scale: take a reading into the level and the noise."""
    status, noise = filter.status, filter.sources[NOISE]
    status.at_rest += 1
    if status.at_rest > 1:
        noise.variance += ((reading - status.last) ** 2 / 2 - noise.variance) / (status.at_rest - 1)
    filter.mean[0] += (reading - filter.mean[0]) / status.at_rest


@subroutine
def set_priors(filter: Filter, stride: Floats, reading: float, tuning: Tuning) -> None:
    """The noise at rest and the first reading a stride away set every scale."""
    mean, sources, status, pairs = filter.mean, filter.sources, filter.status, filter.pairs
    noise, count, distance = sources[NOISE].variance, len(stride), dot(stride, stride)
    for at_rest in (status.last, 2 * mean[0] - status.last):
        if 0 < (reading - at_rest) ** 2 < tuning.fluke * noise:  # so the other reading at rest was an outlier
            mean[0], noise = at_rest, (reading - at_rest) ** 2 / 2
    slope = max((reading - mean[0]) ** 2 - 4 * noise, 0.0) / distance + noise / tuning.first_radius**2
    slope = max(slope * count, 1e-280)
    noise += tuning.first_noise * slope * distance
    status.first_slope, status.scale = slope, math.sqrt(slope)
    for j in range(SOURCES):
        sources[j].variance = noise * tuning.first_drift ** (2.0 if j in (TREND, TURN) else 1.0)
        sources[j].information = sources[j].share = 0.0
    sources[NOISE].variance, sources[PRIOR].variance, sources[CURVATURE].variance = noise, 1.0, tuning.roughness
    filter.parts[NOISE, 0, 0], filter.parts[TREND, 1, 1] = noise / status.at_rest, sources[LEVEL].variance
    prior, first, curvature = filter.parts[PRIOR], hessian_start(count), slope / tuning.most_radius**2 / count
    for a in range(GRADIENT, GRADIENT + count):
        prior[a, a] = slope
    for e in range(len(pairs)):  # a random symmetric matrix, plus a random multiple of the identity
        prior[first + e, first + e] = curvature * (1.0 if pairs[e, 0] == pairs[e, 1] else 0.5)
        for f in range(len(pairs)):
            if pairs[e, 0] == pairs[e, 1] and pairs[f, 0] == pairs[f, 1]:
                prior[first + e, first + f] += curvature


@subroutine
def reopen(filter: Filter, error: float, shape: Floats, tuning: Tuning) -> None:
    """After a change: doubt the level, and the gradient by a shift of the optimum that would explain the error."""
    prior, status, count = filter.parts[PRIOR], filter.status, len(shape)
    prior[0, 0] += error**2
    for a in range(count):
        add(prior[GRADIENT + a, GRADIENT : GRADIENT + count], abs(error) * status.scale / count, shape[a])
        prior[GRADIENT + a, GRADIENT + a] += error**2 / count
    doubt_hessian(filter, prior, tuning.reopen, shape)
    status.age = min(status.age, tuning.youth)


@subroutine
def doubt_gradient(filter: Filter, gradient: Floats, tuning: Tuning) -> None:
    """A gradient that stays large presses on the boundary, where no step tests it. So it is trusted less and less."""
    for a in range(len(gradient)):
        doubt = tuning.curiosity * gradient[a] ** 2 / memory_of(filter.status, tuning)
        filter.parts[PRIOR, GRADIENT + a, GRADIENT + a] += doubt


@subroutine
def note_resolution(status: Record, reading: float) -> None:
    """After a move: equal readings show that the sensor is quantised, and the least change shows its step."""
    change = abs(reading - status.last)
    if change:
        status.ties, status.resolution = status.ties / 2, min(status.resolution or change, change)
    else:
        status.ties, status.has_tied = status.ties + 1, True


@subroutine
def memory_of(status: Record, tuning: Tuning) -> float:
    """For how many rounds the plant has been seen to hold still, as far as the filter relies on it."""
    return min(status.age + tuning.youth, tuning.memory)


@allocating_subroutine
def variance_factors(filter: Filter, features: Floats, found: Innovation, tuning: Tuning) -> Floats:
    """By how much to multiply each source's variance: (5), then the blame for an outlier, then the bounds."""
    status, factors, deviation = filter.status, np.empty(SOURCES), math.sqrt(found.variance)
    z, memory = found.error / deviation, memory_of(status, tuning)
    for j in range(SOURCES):
        source, share = filter.sources[j], found.variances[j] / found.variance
        pull = dot(features, filter.derivatives[j]) / deviation
        step = likelihood_step(source, share, pull, clip(z, tuning.outlier), 1 / min(status.age, tuning.youth))
        if j != PRIOR:
            step += _leak(j, source.share * memory / tuning.least_share, tuning)
        elif status.age >= tuning.youth:  # from then on it holds doubts that were sized when they were added
            step = 0.0
        factors[j] = math.exp(tuning.rate / math.sqrt(memory) * clip(step, tuning.outlier))
        if status.surprise and j in (PRIOR, CURVATURE):
            factors[j] = max(factors[j], 1 + share**2 * min(z * z / 4, tuning.blame))
        elif status.surprise and j == NOISE:
            factors[j] = max(factors[j], min(1 / (tuning.blame * share), tuning.blame))
    _keep_in_bounds(filter, factors, tuning)
    return factors


@subroutine
def likelihood_step(source: Record, share: float, pull: float, z: float, weight: float) -> float:
    """The score of the variance's logarithm, over the root of its Fisher information.

    ``share`` is the source's of the reading's variance, and ``pull`` the forecast's derivative, in deviations.
    """
    score, information = share * (z * z - 1) / 2 + pull * z, share**2 / 2 + pull**2
    source.information += weight * (information - source.information)
    source.share += weight * (share - source.share)
    return score / math.sqrt(max(source.information, information / 4) + 1e-30)


@subroutine
def _leak(source: int, over_floor: float, tuning: Tuning) -> float:
    """A source fades unless the readings call for it. But a drift or the noise never fades out of their reach."""
    if source != CURVATURE and over_floor < 1:
        return 1.0 if over_floor < 0.1 else 1 / tuning.youth
    return 0.0 if source == NOISE else -1 / tuning.youth


@subroutine
def _keep_in_bounds(filter: Filter, factors: Floats, tuning: Tuning) -> None:
    status, sources = filter.status, filter.sources
    noise, prior, roughness = sources[NOISE].variance, sources[PRIOR].variance, sources[CURVATURE].variance
    rounding = max(PRECISION * status.scale, 1e-14 * abs(status.last))
    least_noise = max(rounding**2, status.has_tied * status.resolution**2 / 12)  # that of a uniform error
    factors[NOISE] = max(factors[NOISE], min(least_noise / noise, tuning.blame))
    if status.age < tuning.youth:  # a first step may still show above the noise, or the noise would get all the blame
        least_prior = noise * len(filter.previous) / tuning.first_radius**2 / status.first_slope
        factors[PRIOR] = max(factors[PRIOR], min(least_prior / prior, tuning.blame))
    bounded = min(max(factors[CURVATURE] * roughness, tuning.least_roughness), tuning.most_roughness)
    factors[CURVATURE] = bounded / roughness
