"""A Kalman filter of one measured quantity, as a quadratic about a point that moves, the anchor.

Its state is the level, the level's change in a round, the gradient, the Hessian's entries at ``pairs``, and the
gradient's change in a round. Seven sources make it uncertain, and the size of none is known. So the covariance is kept
as a sum of seven parts. A part is the covariance's derivative by the logarithm of its source's size, which gives the
gradient of each reading's likelihood: the sizes climb it. A part is rescaled with its size, so what is learned about a
source applies to the past too.

The constants have no units, and were chosen on the development problems of ``benchmarks/plants``.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from dpfoa.compiled import subroutine
from dpfoa.methods.model_descent.algebra import add, clear, dot, put
from dpfoa.methods.model_descent.quadratic import GRADIENT, features, recentre
from dpfoa.validation.arguments import Floats

SOURCES = 7
NOISE, PRIOR, BEND, LEVEL, TREND, SLOPE, TURN = range(SOURCES)
"""The sensor; ignorance at the start; a Hessian that varies from place to place; and random walks in time of the
level, of its change, of the gradient, and of its change."""

# First guesses.
FAINT = 0.04  # the slope would show above the noise over this distance
PRIOR_LENGTH = 0.3  # the gradient over the curvature
COUPLING = 0.5  # the variance of an entry off the Hessian's diagonal, over that of one on it
COMMON = 0.5  # the covariance of two entries on the diagonal, likewise
FIRST_NOISE = 1e-05  # the least noise variance, over the first step's squared rise
FIRST_BEND = 3.0
YOUNG, HUMBLE = 100, 0.5  # in its first rounds, the prior keeps this share of what FAINT asks
FIRST_DRIFT = 0.003  # the variance of a round's drift, over the noise's
FIRST_TREND, FIRST_TURN = 0.003, 0.001  # over the drift's
# What a quadratic misses.
MISFIT = 0.1  # the weight of a cubic term
MOST_BEND = 300.0  # more, and the doubt of the Hessian feeds on itself
AGEING = 1e-06  # the Hessian's relative variance grows by this in a round, even at rest
STEADY = 0.001  # the share of the gradient's change that fades in a round
CURIOSITY = 0.3  # doubt of a gradient that presses against the boundary, so that the boundary is tested again
LEAST_PRIOR = 1e-3  # that doubt is kept with the prior, which must therefore stop shrinking
PRECISION = 1e-8  # the least noise, over the cost's scale; with less, rounding spoils the covariance
GRAIN = 0.1  # the least noise variance, over the square of a quantised sensor's step
# How the sizes are learned.
FAST_RATE, SLOW_RATE = 0.3, 0.04  # at first, and in the long run
SETTLING = 30.0  # rounds
MEMORY = 10_000  # the age after which the filter grows no more sure that nothing drifts
SMALL = 0.15  # the weight of errors that are smaller than expected
PRIOR_CALM, BEND_CALM = 0.1, 0.01  # damp the steps of two sources that the readings say little about
LEAK = 0.05  # the pull toward no drift
LEAST_SHARE, TURN_SHARE = 0.1, 0.03  # over the age: the shares of the variance that drifts keep
# Readings that do not fit.
TRUSTED = 3.0  # an error counts for at most this many standard deviations
SURPRISE = 4.0  # and beyond this many it is a surprise
BLAME = 10.0  # the most by which a surprise raises the doubt of the model
SUSPECT, MOST_SUSPECT = 0.2, 30.0  # it raises the noise to this share of the variance, by at most this factor
REOPEN = 0.1  # the Hessian's relative variance after a change of the plant
GROSS, PATIENCE = 1e4, 100  # so many times the cost's size is a fault of the sensor, for up to so many readings
COLLAPSE = 100.0  # a level that falls by this factor at once marks the end of a fault
FLUKE = 0.001  # of the noise variance: two readings this close outvote a third

_STATUS = [
    "ignored",
    "audible",
    "heard",
    "age",
    "last",
    "scale",
    "streak",
    "surprise",
    "doubt",
    "spread",
    "ties",
    "tied",
    "grain",
]


class Models(NamedTuple):
    """Filters side by side, along the first axis."""

    mean: Floats
    parts: Floats  # (filters, SOURCES, states + 1, states); the last row is the mean's derivative
    sources: Any  # (filters, SOURCES) records: size, and running means of its information and its share of the variance
    status: Any  # records: see ``learn``
    pairs: Any  # (entries, 2)
    room: Floats


def new_models(count: int, coordinates: int, pairs: Any) -> Models:
    """Filters that know nothing yet."""
    states = GRADIENT + 2 * coordinates + len(pairs)
    sources = np.zeros((count, SOURCES), [(name, float) for name in ("size", "information", "share")])
    status = np.zeros(count, [(name, float) for name in _STATUS])
    room = np.zeros((SOURCES + 5, max(states, SOURCES)))
    return Models(
        np.zeros((count, states)), np.zeros((count, SOURCES, states + 1, states)), sources, status, pairs, room
    )


@subroutine
def covariance(parts: Floats, a: int, b: int) -> float:
    total = 0.0
    for j in range(SOURCES):
        total += parts[j, a, b]
    return total


@subroutine
def learn(models: Models, k: int, d: Floats, moved: bool, y: float, shape: Floats) -> None:
    """Take in the reading y at the anchor plus d. ``shape`` is the curvature, scaled to a size of 1.

    The status is left with ``surprise``, the error in standard deviations if it was too large to believe and else 0;
    ``doubt``, the variance of the rise from the anchor to d; ``spread``, that of a reading at the anchor; and ``ties``,
    which counts recent readings that were exactly the one before.
    """
    mean, parts, sources, status, room = (
        models.mean[k],
        models.parts[k],
        models.sources[k],
        models.status[k],
        models.room,
    )
    if _is_fault(models, k, y):
        return
    size, before, change = len(mean), status.last, abs(y - status.last)
    status.last = y
    if moved:
        status.ties, status.tied = (status.ties / 2, status.tied) if change else (status.ties + 1, 1.0)
        status.grain = min(status.grain or change, change or status.grain)
    if not status.age:
        if not moved or not status.heard or not (y != mean[0] or sources[NOISE].size):
            status.heard += 1
            if status.heard > 1:
                sources[NOISE].size += (change**2 / 2 - sources[NOISE].size) / (status.heard - 1)
            mean[0] += (y - mean[0]) / status.heard
            return
        for heard in (before, 2 * mean[0] - before):
            if 0 < (y - heard) ** 2 < FLUKE * sources[NOISE].size:  # so the other reading at rest was an outlier
                mean[0], sources[NOISE].size = heard, (y - heard) ** 2 / 2
        _wake(models, k, dot(d, d), len(d), y - mean[0])
    status.age += 1
    if status.age > YOUNG:
        status.audible = math.inf
    phi, gain, variances, factors = room[-1, :size], room[-2, :size], room[-3], room[-4]
    features(models.pairs, d, phi)
    curved = 0.0
    for a in range(len(d)):
        curved += d[a] * dot(d, shape[a])
    misfit = MISFIT * (status.scale * curved) ** 2 * dot(d, d)

    error = y - dot(phi, mean)
    for attempt in range(2):
        total = 0.0
        for j in range(SOURCES):
            column = room[j, :size]
            clear(column)
            for a in range(size):
                add(column, phi[a], parts[j, a])
            direct = 1.0 if j == NOISE else misfit if j == BEND else 0.0
            variances[j] = max(dot(phi, column), 0.0) + direct * sources[j].size
            total += variances[j]
        if attempt:
            break
        # One surprise is an outlier. Three to the same side are a change of the plant.
        z = error / math.sqrt(total)
        status.surprise = z if abs(z) > SURPRISE else 0.0
        status.streak = np.sign(status.surprise) + (status.streak if status.surprise * status.streak > 0 else 0.0)
        if abs(status.streak) < 3:
            break
        _reopen(models, k, error, shape)

    least = max((PRECISION * status.scale) ** 2, (1e-14 * y) ** 2, GRAIN * status.tied * status.grain**2)
    _resize(models, k, phi, error, total, least)
    clear(gain)
    total = 0.0
    for j in range(SOURCES):
        add(mean, min(max(factors[j] - 1, -0.5), 0.5) / max(factors[j], 1.0), parts[j, size])
        put(room[j], factors[j], room[j])
        add(gain, 1.0, room[j])
        variances[j] *= factors[j]
        total += variances[j]
    error = y - dot(phi, mean)
    disbelief = max(error**2 / TRUSTED**2 - total, 0.0)
    variances[NOISE] += disbelief
    total += disbelief
    rise = dot(phi, gain) - gain[0]
    status.doubt = rise - gain[0] - rise * (rise / total)
    put(gain, 1 / total, gain)
    add(mean, error, gain)
    for j in range(SOURCES):
        column, derivative, factor = room[j, :size], parts[j, size], factors[j]
        status.doubt += factor * parts[j, 0, 0]
        add(derivative, -dot(phi, derivative) - variances[j] * (error / total), gain)
        add(derivative, error / total, column)
        add(column, -variances[j] / 2, gain)
        for a in range(size):
            row, rounding, left, right = parts[j, a], 1e-13 * abs(parts[j, a, a]), gain[a], column[a]
            for b in range(size):
                row[b] = factor * row[b] - (left * column[b] + right * gain[b])
            row[a] += rounding  # keeps the part positive
    status.spread = abs(covariance(parts, 0, 0)) + sources[NOISE].size
    slopes, bends = mean[GRADIENT : GRADIENT + len(d)], mean[GRADIENT + len(d) : size - len(d)]
    status.scale = math.sqrt((dot(bends, bends) + dot(slopes, slopes)) / len(d))


@subroutine
def _is_fault(models: Models, k: int, y: float) -> bool:
    """Whether to ignore a reading, as a sensor's code for an overload. What a longer fault taught is forgotten."""
    status, level = models.status[k], models.mean[k, 0]
    status.ignored *= 0.999
    if status.age and status.ignored < PATIENCE and abs(y - level) > GROSS * (status.scale + abs(level)):
        status.ignored, status.surprise = status.ignored + 1, 0.0
        return True
    recent = abs(y) + abs(status.last)
    fell = status.surprise != 0 and abs(level) > COLLAPSE * recent
    if y and status.last and (fell or models.sources[k, NOISE].size > (GROSS * recent) ** 2):
        forget(models, k)
    return False


@subroutine
def _wake(models: Models, k: int, distance: float, count: int, rise: float) -> None:
    """The noise heard at rest and the first reading away from it set every scale. ``distance`` is squared."""
    prior, sources, pairs = models.parts[k, PRIOR], models.sources[k], models.pairs
    noise, first = sources[NOISE].size, GRADIENT + count
    slope = max(rise**2 - 4 * noise, 0.0) / distance + noise / FAINT**2
    slope = max(slope * count, 1e-280)
    models.status[k].audible = slope / count * FAINT**2
    bend = slope / PRIOR_LENGTH**2 / count
    noise += FIRST_NOISE * slope * distance
    for j in range(SOURCES):
        sources[j].size, sources[j].information, sources[j].share = FIRST_DRIFT * noise, 0.0, 0.0
    sources[NOISE].size, sources[PRIOR].size, sources[BEND].size = noise, 1.0, FIRST_BEND
    sources[TREND].size *= FIRST_TREND
    sources[TURN].size *= FIRST_TURN
    models.parts[k, NOISE, 0, 0], models.parts[k, TREND, 1, 1] = noise / models.status[k].heard, FIRST_DRIFT * noise
    for a in range(GRADIENT, first):
        prior[a, a] = slope
    for e in range(len(pairs)):
        prior[first + e, first + e] = bend * (1.0 if pairs[e, 0] == pairs[e, 1] else COUPLING)
        for f in range(len(pairs)):
            if pairs[e, 0] == pairs[e, 1] and pairs[f, 0] == pairs[f, 1]:
                prior[first + e, first + f] += COMMON * bend
    models.status[k].scale = math.sqrt(slope)


@subroutine
def _reopen(models: Models, k: int, error: float, shape: Floats) -> None:
    """Doubt the level, and the gradient by as much as a shift of the optimum that would explain the error."""
    prior, status, count = models.parts[k, PRIOR], models.status[k], len(shape)
    prior[0, 0] += error**2
    for a in range(count):
        add(prior[GRADIENT + a, GRADIENT : GRADIENT + count], abs(error) * status.scale / count, shape[a])
        prior[GRADIENT + a, GRADIENT + a] += error**2 / count
    _doubt_hessian(models.pairs, prior, REOPEN * status.scale**2 / count, shape)
    status.streak, status.age = 0.0, min(status.age, SETTLING)


@subroutine
def _resize(models: Models, k: int, phi: Floats, error: float, total: float, least_noise: float) -> None:
    """Move each size up the likelihood, by a step scaled by its Fisher information. The factors stay in the room."""
    sources, status, variances, factors = models.sources[k], models.status[k], models.room[-3], models.room[-4]
    z = min(max(error / math.sqrt(total), -TRUSTED), TRUSTED)
    excess = (z * z - 1) / 2 + SMALL * (math.log(z * z + 1e-4) + 1.25)  # of mean 0; the logarithm hastens a fall
    rate = SLOW_RATE + FAST_RATE / math.sqrt(1 + (status.age / SETTLING) ** 2) ** 0.7
    for j in range(SOURCES):
        source, share = sources[j], variances[j] / total
        pull = dot(phi, models.parts[k, j, len(phi)]) / math.sqrt(total)
        information = share**2 / 2 + pull**2
        source.information += max(0.05, 1 / status.age) * (information - source.information)
        source.share += max(0.05, 1 / status.age) * (share - source.share)
        calm = PRIOR_CALM if j == PRIOR else BEND_CALM if j == BEND else 1e-30
        step = (share * excess + pull * z) / math.sqrt(max(source.information, information / 4) + calm)
        if j >= LEVEL or j == NOISE:  # a source fades unless the readings call for it, but never out of reach
            floor = (TURN_SHARE if j == TURN else LEAST_SHARE) / min(status.age + SETTLING, MEMORY)
            step += 1.0 if source.share < floor / 10 else LEAK if source.share < floor else -LEAK * (j != NOISE)
        factor = math.exp(rate * min(max(step, -4.0), 4.0))
        if status.surprise and j in (PRIOR, BEND):
            factor = max(factor, 1 + share**2 * min(error**2 / total / 4, BLAME))
        if j == NOISE:
            if status.surprise:
                factor = max(factor, min(SUSPECT / share, MOST_SUSPECT))
            factor = max(factor, min(least_noise / source.size, 10.0))
        elif j == PRIOR:  # or a first guess that was too small would have the noise blamed
            least = max(HUMBLE * sources[NOISE].size / status.audible, LEAST_PRIOR)
            factor = max(factor, min(least / source.size, MOST_SUSPECT))
        elif j == BEND:
            factor = min(max(factor, 1e-6 / source.size), MOST_BEND / source.size)
        source.size *= factor
        factors[j] = factor


@subroutine
def _doubt_hessian(pairs: Any, part: Floats, size: float, shape: Floats) -> None:
    first = GRADIENT + len(shape)
    for e in range(len(pairs)):
        one, other, row = shape[pairs[e, 0]], shape[pairs[e, 1]], part[first + e, first:]
        for f in range(len(pairs)):
            row[f] += size * (one[pairs[f, 0]] * other[pairs[f, 1]] + one[pairs[f, 1]] * other[pairs[f, 0]])


@subroutine
def advance(models: Models, k: int, step: Floats, travel: float, shape: Floats, push: Floats) -> None:
    """Move the anchor by a step, and let a round pass. ``travel`` is the squared distance over new ground."""
    mean, parts, sources, status, pairs = (
        models.mean[k],
        models.parts[k],
        models.sources[k],
        models.status[k],
        models.pairs,
    )
    if not status.age:
        return
    size, first, count = len(mean), GRADIENT + len(step), len(step)
    _doubt_hessian(pairs, parts[BEND], (sources[BEND].size * travel + AGEING) * status.scale**2 / count, shape)
    phi, turns = models.room[-1], size - count
    features(pairs, step, phi)
    _pass_round(pairs, step, mean)
    for j in range(SOURCES):  # the same linear map, on the rows and then on the columns
        part = parts[j]
        for a in range(count):
            add(part[1], step[a], part[turns + a])
        phi[1] = 1.0
        for a in range(1, turns):
            add(part[0], phi[a], part[a])
        for e in range(len(pairs)):
            a, b = GRADIENT + pairs[e, 0], GRADIENT + pairs[e, 1]
            add(part[a], phi[b], part[first + e])
            if a != b:
                add(part[b], phi[a], part[first + e])
        for a in range(count):
            add(part[GRADIENT + a], 1.0, part[turns + a])
            put(part[turns + a], 1 - STEADY, part[turns + a])
        for a in range(first + 1):
            _pass_round(pairs, step, part[a if a < first else size])
        for a in range(turns, size):
            _pass_round(pairs, step, part[a])
        for b in range(first, turns):
            for a in range(first):
                part[b, a] = part[a, b]
            for a in range(turns, size):
                part[b, a] = part[a, b]
        for a in range(size):
            for b in range(a if a < first or a >= turns else 0):
                part[a, b] = part[b, a] = (part[a, b] + part[b, a]) / 2
    parts[LEVEL, 0, 0] += sources[LEVEL].size
    parts[TREND, 1, 1] += sources[TREND].size
    for a in range(count):
        add(parts[SLOPE, GRADIENT + a, GRADIENT:first], sources[SLOPE].size, shape[a])
        add(parts[TURN, turns + a, turns:], sources[TURN].size, shape[a])
    for a in range(len(push)):
        parts[PRIOR, GRADIENT + a, GRADIENT + a] += CURIOSITY * push[a] ** 2 / min(status.age + SETTLING, MEMORY / 10)


@subroutine
def _pass_round(pairs: Any, step: Floats, state: Floats) -> None:
    turns = state[len(state) - len(step) :]
    recentre(pairs, step, state)
    state[1] += dot(step, turns)
    state[0] += state[1]
    add(state[GRADIENT : GRADIENT + len(step)], 1.0, turns)
    put(turns, 1 - STEADY, turns)


@subroutine
def forget(models: Models, k: int) -> None:
    """Start again, with nothing known."""
    clear(models.mean[k])
    for j in range(SOURCES):
        models.sources[k, j].size = 0.0
        for row in range(models.parts.shape[2]):
            clear(models.parts[k, j, row])
    status = models.status[k]
    status.heard = status.age = status.scale = status.streak = status.surprise = status.doubt = status.spread = 0.0
