"""Measured constraints, by an augmented Lagrangian: (6).

A constraint is divided by its steepness, which makes it a distance and its multiplier a cost for each unit of distance.
So the multiplier keeps its meaning when the constraint's model changes, and the cost's scale bounds it: a limit that
is out of reach, or a sensor that is stuck, cannot wind it up.
"""

import math

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import add, clip, dot
from dpfoa.methods.model_descent.filter import variance_of
from dpfoa.methods.model_descent.quadratic import GRADIENT, hessian_start, value_at
from dpfoa.methods.model_descent.state import Filter, Pairs, Record
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


@subroutine
def steepness_of(filter: Filter, model: Floats, inputs: int, step: Floats) -> float:
    """The slope that the constraint may have within this step of the centre. It is 0 if nothing is known."""
    gradient, hessian = model[GRADIENT : GRADIENT + inputs], model[hessian_start(len(filter.previous)) :]
    total = dot(gradient, gradient) + dot(step, step) * dot(hessian, hessian)
    for a in range(inputs):
        total += variance_of(filter.parts, GRADIENT + a)
    return math.sqrt(total)


@subroutine
def distance_of(limit: Record, value: float) -> float:
    """How far beyond the limit a value is. No distance is longer than a range."""
    return clip(value / limit.steepness, 1.0) if limit.steepness else 0.0


@subroutine
def update_multiplier(limit: Record, value: float, period: int, tuning: Tuning) -> None:
    """From the value at the planned input. The margin is its usual swing, so most exploring inputs keep the limit."""
    distance = distance_of(limit, value)
    limit.margin += (min(abs(distance - limit.usual), tuning.most_radius / 2) - limit.margin) / tuning.youth
    limit.usual += tuning.settling * (distance - limit.usual)
    raised = limit.multiplier + limit.stiffness * (distance + limit.margin) / period
    limit.multiplier = min(max(raised, 0.0), limit.stiffness) if limit.steepness else 0.0


@subroutine
def add_penalty(limit: Record, constraint: Floats, pairs: Pairs, coordinates: int, model: Floats) -> None:
    """Add the limit's terms of (6) to the gradient and the Hessian of the cost's model."""
    gradient, first = constraint[GRADIENT:], hessian_start(coordinates)
    push = limit.stiffness * (distance_of(limit, constraint[0]) + limit.margin)
    add(model[GRADIENT:first], push / limit.steepness, gradient)
    add(model[GRADIENT:], limit.multiplier / limit.steepness, gradient)
    for e in range(len(pairs)):
        one, other = gradient[pairs[e, 0]] / limit.steepness, gradient[pairs[e, 1]] / limit.steepness
        model[first + e] += limit.stiffness * one * other


@subroutine
def penalty(limit: Record, value: float) -> float:
    """What breaking the limit adds to a cost, when two points are compared.

    The multiplier is doubled so that the penalty outweighs the saving, even if the multiplier is somewhat too low.
    """
    excess = max(distance_of(limit, value), 0.0)
    return excess * (2 * limit.multiplier + limit.stiffness * excess)


@allocating_subroutine
def share_within(pairs: Pairs, constraint: Floats, step: Floats) -> float:
    """How much of a step to take so as not to cross the limit; at least a quarter, to go on learning where it lies."""
    now, then = constraint[0], value_at(pairs, step, constraint)
    return max(max(-now, 0.0) / (then - now), 0.25) if then > max(now, 0.0) else 1.0
