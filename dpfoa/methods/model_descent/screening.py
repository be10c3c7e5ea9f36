"""Which readings to believe: rule (4)."""

import math

import numpy as np

from dpfoa.compiled import subroutine
from dpfoa.methods.model_descent.state import Record

ABSENT, NORMAL, OUTLIER, PLANT_CHANGED, SENSOR_FAULT, START_AGAIN = range(6)

SET_ASIDE = np.isin(range(6), (OUTLIER, SENSOR_FAULT))
"""For each verdict: whether the reading was disbelieved."""

STREAK = 3
"""So many outliers in a row to one side are a change of the plant."""

GROSS = 1e4
"""A reading so many times larger than all before it is a fault of the sensor, such as its code for an overload."""

COLLAPSE = 100.0
"""Readings so many times smaller than the model's level show that the model was learnt from such a fault."""

CONTEXT_RANGES = 10.0
"""A context counts as at most so many of its usual ranges from their middle."""

PATIENCE = 100
"""The most rounds for which a model is trusted with no reading to support it."""

PRECISION = 1e-8
"""The least noise, over the model's scale: the root of the rounding error, which would else spoil the covariance."""


@subroutine
def screen(status: Record, level: float, noise: float, reading: float) -> int:
    """Judge a reading by its size alone, which needs no model: NORMAL, SENSOR_FAULT or START_AGAIN.

    ``noise`` is a deviation. A code that repeats exactly is never believed. Gross readings that vary may be true, and
    are believed once they outnumber those that the model rests on.
    """
    if 0 < GROSS * (status.largest + status.scale) < abs(reading):
        status.faults += reading != status.code
        status.code = reading
        return SENSOR_FAULT if status.faults <= min(status.age + STREAK, PATIENCE) else START_AGAIN
    status.faults = 0.0
    recent = abs(reading) + abs(status.last)
    level_fell = status.surprise != 0 and abs(level) > COLLAPSE * recent
    noise_fell = noise > max(GROSS * recent, COLLAPSE * PRECISION * status.scale)
    return START_AGAIN if reading and status.last and (level_fell or noise_fell) else NORMAL


@subroutine
def classify(status: Record, standardised: float, bound: float) -> int:
    """Judge a reading by its standardised innovation: NORMAL, OUTLIER or PLANT_CHANGED."""
    if abs(standardised) <= bound:
        status.surprise = status.streak = 0.0
        return NORMAL
    status.surprise = standardised
    status.streak = math.copysign(1.0, standardised) + (status.streak if standardised * status.streak > 0 else 0.0)
    if abs(status.streak) < STREAK:
        return OUTLIER
    status.streak = 0.0
    return PLANT_CHANGED


@subroutine
def was_taken(status: Record) -> bool:
    """Whether the filter took in a reading this round."""
    return status.verdict != ABSENT and status.verdict != SENSOR_FAULT


@subroutine
def is_silent(status: Record) -> bool:
    """Whether the meter counts as dead. Time then stands still for its filter."""
    return status.silence > PATIENCE
