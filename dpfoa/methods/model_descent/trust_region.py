"""Where the model is trusted: the rules (8) for the centre and the radius. Every length is in ranges of an input."""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import allocating_subroutine, inlined_subroutine, subroutine
from dpfoa.methods.model_descent.adaptation import doubt_gradient
from dpfoa.methods.model_descent.algebra import add, difference, dot, put, quadratic_form, set_column
from dpfoa.methods.model_descent.consensus import network_model
from dpfoa.methods.model_descent.filter import deviation_of_reading, predict, variance_of_rise
from dpfoa.methods.model_descent.hull import inputs_at, minimise
from dpfoa.methods.model_descent.quadratic import value_at
from dpfoa.methods.model_descent.screening import is_silent, was_taken
from dpfoa.methods.model_descent.state import Filter, Hull, Record, State, filter_of
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


class Review(NamedTuple):
    """What the model, with the newest reading in it, says of a step from the centre."""

    best_share: float  # of the step, from 0 to 1, at which the model is least
    saving: float  # there
    confidence: float  # from 0 to 1, that the saving is real
    hidden: float  # from 0 to 1: how far the noise of a reading hides the step's effect


@subroutine
def review(slope: float, curvature: float, variance: float, deviation: float, proof: float) -> Review:
    """From the model's slope and curvature over the whole step, the variance of its rise, and a reading's deviation."""
    hidden = _outweighs(deviation**2, (slope + curvature / 2) ** 2)
    if slope >= 0:
        return Review(0.0, 0.0, 0.0, hidden)
    share = -slope / curvature if curvature > -slope else 1.0
    fall = -(slope + share * curvature / 2)  # the mean rate, up to that share
    return Review(share, share * fall, _outweighs(fall**2, proof * variance), hidden)


@subroutine
def _outweighs(one: float, other: float) -> float:
    return one / (one + other) if one else 0.0


@subroutine
def share_to_follow(last: Review, surprise: float) -> float:
    """The centre rule: the share of the step that it takes. ``surprise`` is above 0 after a reading far too high."""
    return 0.0 if surprise > 0 else last.best_share * last.confidence


@subroutine
def next_radius(
    radius: float, held_back: bool, last: Review, surprise: float, length: float, inputs: int, tuning: Tuning
) -> float:
    """The radius rule. ``surprise`` is 0 unless the reading, taken at this length from the centre, was an outlier."""
    if surprise > 0:
        return max(min(radius, length / 2, tuning.most_radius), tuning.least_radius)
    growth = 0.0 if surprise else tuning.blind_growth * last.hidden
    if held_back:
        growth += tuning.least_growth
    if held_back and last.best_share == 1:
        growth += tuning.growth * last.confidence / inputs**0.25  # one reading proves less among many inputs
    return min(radius * math.exp(growth), tuning.most_radius)


@inlined_subroutine
def move_region(state: State, i: int) -> None:
    """Move the centre toward the point just measured and toward the neighbours' centres, and take the filters along."""
    q, centre, region, tuning = state.inputs, state.centre[i], state.regions[i], state.tuning[0]
    cost = filter_of(state.filters, i, 0)
    gradient, hessian = network_model(state.shared, i, cost.pairs[: state.entries], centre[:q])
    step, follow = difference(state.applied[i], centre), 0.0
    if was_taken(cost.status) and not region.hold:
        last = _step_to_follow(cost, step, gradient, hessian, state.agents, state.delay, tuning)
        follow, length = share_to_follow(last, cost.status.surprise), math.sqrt(dot(cost.previous[:q], cost.previous))
        if cost.status.age:
            region.radius = next_radius(region.radius, region.held_back, last, cost.status.surprise, length, q, tuning)
        elif cost.status.ties:  # nothing but equal readings so far: look farther
            region.radius = min(tuning.flat_growth * region.radius, 1.0)
    put(step[:q], follow, step)
    put(step[q:], max(follow / state.agents, tuning.context_follow), step[q:])
    if region.strayed:  # the measured point may be outside the set, and the centre must not be
        hull, back = Hull(state.atoms[i], state.idle[i]), difference(np.zeros(q), step)
        put(step[:q], 1.0, minimise(hull, centre, back, state.axes[i], np.zeros(q), 1.0)[0])
    if region.hold:
        add(centre, 1.0, step)
        region.hold -= 1
    else:
        centres, incumbents = state.shared[-2 * q : -q, i], state.shared[-q:, i]  # the end of the mixed message
        for a in range(q):
            step[a] += (1 - follow) * tuning.pull * (centres[a] - centre[a])
            state.incumbent[i, a] = incumbents[a]
        add(centre, 1.0, step)
        set_column(state.w, i, inputs_at(state.frame, state.frame.origin, centre))
    _shift_trial(state.trials[i], cost, step, q)
    for j in range(1 + state.limits.shape[1]):
        filter = filter_of(state.filters, i, j)
        predict(filter, step, 0.0 if is_silent(filter.status) else 1.0, state.shape[i], tuning)
    if was_taken(cost.status) and cost.status.age:
        doubt_gradient(cost, gradient, tuning)


@allocating_subroutine
def _step_to_follow(
    cost: Filter, step: Floats, gradient: Floats, hessian: Floats, agents: int, delay: int, tuning: Tuning
) -> Review:
    """Review the step to the point just measured, and write it to ``step``.

    That comes in as the step to the newest input. With late readings the two differ, and it stays if it promises more.
    """
    measured = _review_step(cost, cost.previous, gradient, hessian, agents, tuning.proof)
    if delay and not cost.status.surprise:
        newest = _review_step(cost, step, gradient, hessian, agents, tuning.proof_ahead)
        if newest.saving * newest.confidence > measured.saving * measured.confidence:
            return newest
    put(step, 1.0, cost.previous)
    return measured


@allocating_subroutine
def _review_step(cost: Filter, step: Floats, gradient: Floats, hessian: Floats, agents: int, proof: float) -> Review:
    variance = variance_of_rise(cost, step) / agents
    return review(dot(gradient, step), quadratic_form(hessian, step), variance, deviation_of_reading(cost), proof)


@allocating_subroutine
def _shift_trial(trial: Record, cost: Filter, step: Floats, inputs: int) -> None:
    """The incumbent's cost is kept at the centre's context, so it changes by what the step in the context does."""
    if len(step) > inputs:
        context_step = step.copy()
        context_step[:inputs] = 0.0
        shift = value_at(cost.pairs, context_step, cost.mean) - cost.mean[0]
        trial.cost, trial.former_cost = trial.cost + shift, trial.former_cost + shift
