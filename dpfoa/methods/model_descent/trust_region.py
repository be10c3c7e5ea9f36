"""Where the model is trusted: the rules (8) for the centre and the radius. Every length is in ranges of an input."""

import math
from typing import NamedTuple

from dpfoa.compiled import subroutine
from dpfoa.methods.model_descent.algebra import dot, quadratic_form
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


class Review(NamedTuple):
    """What the model, with the newest reading in it, says of the last step."""

    best_share: float  # of the step, from 0 to 1, at which the model is least
    confidence: float  # from 0 to 1, that going so far saves anything
    hidden: float  # from 0 to 1: how far the noise of a reading hides the step's effect


@subroutine
def review(
    step: Floats, gradient: Floats, hessian: Floats, variance: float, deviation: float, tuning: Tuning
) -> Review:
    """``variance`` is that of the model's rise over the step, and ``deviation`` that of a reading."""
    slope, curvature = dot(gradient, step), quadratic_form(hessian, step)
    share = 0.0 if slope >= 0 else -slope / curvature if curvature > -slope else 1.0
    saving, effect = -(slope + share * curvature / 2), slope + curvature / 2
    return Review(share, _outweighs(saving**2, tuning.proof * variance), _outweighs(deviation**2, effect**2))


@subroutine
def _outweighs(one: float, other: float) -> float:
    return one / (one + other) if one else 0.0


@subroutine
def share_to_follow(last: Review, surprise: float, tuning: Tuning) -> float:
    """The share of the last step by which the centre moves. ``surprise`` is above 0 if the reading was far too high."""
    return 0.0 if surprise > 0 else last.best_share * (tuning.least_follow + tuning.follow * last.confidence)


@subroutine
def next_radius(
    radius: float,
    last: Review,
    held_back: bool,
    surprise: float,
    length: float,
    inputs: int,
    delay: int,
    tuning: Tuning,
) -> float:
    """Halve it after a reading far too high, at this length from the centre. Else let it grow where that would help."""
    if surprise > 0:
        radius = min(radius, tuning.shrink * length)
    else:
        growth = 0.0 if surprise else tuning.blind_growth * last.hidden
        growth += tuning.creep if held_back else tuning.recover
        if held_back and last.best_share == 1:
            growth += tuning.growth * last.confidence / inputs**tuning.dimension_power
        radius *= math.exp(growth / (1 + delay) ** tuning.delay_power)
    return min(max(radius, tuning.least_radius), tuning.most_radius)


@subroutine
def next_damping(damping: float, curvature: float, reach: float, tuning: Tuning) -> tuple[float, bool]:
    """The damping that would have made a step as long as the radius, and whether the radius held it back.

    ``reach`` is its length over the radius, and ``curvature`` the model's along it.
    """
    stiffness = curvature + damping
    damping = max(damping + stiffness * (reach - 1), damping / 10)
    return damping, reach > tuning.reached or (damping > stiffness / 3 and reach > tuning.reach2)
