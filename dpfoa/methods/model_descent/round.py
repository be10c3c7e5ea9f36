"""A round of model descent. Read this first; the numbers are those of docs/guides/model-descent.md."""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, kernel
from dpfoa.methods.model_descent import consensus, fallback, limits, sampling, trust_region
from dpfoa.methods.model_descent.adaptation import memory_of
from dpfoa.methods.model_descent.algebra import add, clip, column, difference, dot, put, set_column
from dpfoa.methods.model_descent.estimation import predict, take_reading
from dpfoa.methods.model_descent.filter import PRIOR, deviation_of_reading, forget, variance_of_rise
from dpfoa.methods.model_descent.hull import coordinates_of, inputs_at, minimise, remember
from dpfoa.methods.model_descent.quadratic import GRADIENT, features_at, hessian_start, recentre, value_at
from dpfoa.methods.model_descent.screening import ABSENT, GROSS, is_silent, was_taken
from dpfoa.methods.model_descent.state import Pairs, State, filter_of, hull_of, incumbent_of
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats

NOTHING, LEARNING, COMPARING = range(3)
"""What a reading is for: nothing, the filters, or to compare the incumbent with the centre."""

NOISE_ROUNDS = 2
"""A model begins with so many readings at rest: the fewest that show the noise."""


class ModelState(State):
    """The state, with the two halves of its round."""

    def explore(self, v: Floats, u: Floats) -> None:
        _choose_all(self)
        u[:] = self.u

    def observe(self, constraints: Floats) -> None:
        self.limits["reading"] = constraints.T

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        _before_mixing(self, t, cost)
        links.mix(self.message, self.shared)
        _after_mixing(self, t, v)
        domain.lmo(self.direction, self.vertex)


# These are plain kernels, though the steps allocate: the state's arrays then need no reference counts.
@kernel
def _before_mixing(state: State, t: int, cost: Floats) -> None:
    for i in range(len(cost)):
        enqueue(state, i, t)
        learn(state, i, t, cost[i])
        write_message(state, i, t)


@kernel
def _after_mixing(state: State, t: int, normal: Floats) -> None:
    for i in range(len(state.centre)):
        move_region(state, i)
        if t % state.period == 0:
            check_incumbent(state, i, t)
        plan(state, i, t, normal)


@kernel
def _choose_all(state: State) -> None:
    for i in range(len(state.centre)):
        if not state.regions[i].asked:
            choose(state, i)


@allocating_subroutine
def enqueue(state: State, i: int, t: int) -> None:
    """Keep the point that was applied, until its reading comes."""
    q, applied, trial = state.drawn.shape[1], state.applied[i], state.incumbents.trial[i]
    put(applied[:q], 1.0, coordinates_of(state.frame, column(state.u, i)))
    put(applied[q:], 1.0, state.context[i])
    if t == 1:
        put(state.centre[i, q:], 1.0, state.context[i])
    purpose = LEARNING
    if trial.stage == fallback.GOING:
        left = difference(state.incumbents.point[i], applied)
        purpose = COMPARING if dot(left, left) < state.tuning.least_radius**2 else NOTHING
        trial.stage = fallback.WAITING if purpose == COMPARING else fallback.GOING
    slot = t % state.queue.shape[1]
    put(state.queue[i, slot], 1.0, applied)
    state.purposes[i, slot] = purpose
    state.regions[i].asked = False


@allocating_subroutine
def learn(state: State, i: int, t: int, cost: float) -> None:
    """(2), (4) and (5): show each filter its reading, with the point that it was measured at."""
    q, slot, trial = state.drawn.shape[1], _oldest(state, t), state.incumbents.trial[i]
    offset, purpose = difference(state.queue[i, slot], state.centre[i]), state.purposes[i, slot]
    for j in range(1 + state.limits.shape[1]):
        filter = filter_of(state.filters, i, j)
        filter.status.verdict = ABSENT
        filter.status.silence += purpose == LEARNING
        if purpose == LEARNING and not state.missing[i]:
            reading = state.limits[i, j - 1].reading if j else cost
            filter.status.verdict = take_reading(filter, offset, q, reading, state.shape[i], state.tuning)
    if purpose == COMPARING:
        foreseen = _modelled_cost(state, i, offset)
        offset[:q] = 0.0
        gain = min(foreseen, _modelled_cost(state, i, offset)) - cost  # what it foresaw shows no fault
        for j in range(state.limits.shape[1]):
            gain -= limits.penalty(state.limits[i, j], state.limits[i, j].reading)
        trial.stage = fallback.MEASURED
        trial.gain = 0.0 if state.missing[i] else clip(gain, GROSS * state.filters.status[i, 0].scale)
    if state.filters.status[i, 0].age <= 1:
        trial.cost = trial.former_cost = _cost_at_centre(state, i)
        trial.deviation = 0.0


@allocating_subroutine
def write_message(state: State, i: int, t: int) -> None:
    """(6) and (7): the agent's augmented Lagrangian, at its last context, goes into the network's running sum."""
    q, pairs, centre, tuning = state.drawn.shape[1], state.filters.pairs, state.centre[i], state.tuning
    cost, trial, heard = filter_of(state.filters, i, 0), state.incumbents.trial[i], column(state.shared, i)
    to_context = difference(state.applied[i], centre)
    to_context[:q] = 0.0
    model = cost.mean.copy()
    add(model[GRADIENT : GRADIENT + q], tuning.lead * (state.queue.shape[1] - 1), model[GRADIENT + len(centre) :])
    recentre(pairs, to_context, model)
    if is_silent(cost.status):
        model[:] = 0.0
    for j in range(state.limits.shape[1]):
        limit, filter = state.limits[i, j], filter_of(state.filters, i, 1 + j)
        constraint = filter.mean.copy()
        recentre(pairs, to_context, constraint)
        limit.steepness = limits.steepness_of(filter, constraint, q, tuning)
        limit.stiffness = tuning.stiffness * state.agents * (abs(heard[consensus.SCALE]) or cost.status.scale or 1.0)
        limits.update_multiplier(limit, value_at(pairs, state.planned[i], constraint), state.period, tuning)
        if limit.multiplier:
            limits.add_penalty(limit, constraint, pairs, len(centre), model)
    part = consensus.part_of(model, pairs, centre, q, state.sent.shape[1])
    part[consensus.RISE], part[consensus.GAIN] = _cost_at_centre(state, i) - trial.cost, trial.gain
    part[consensus.DEVIATION], part[consensus.SCALE] = deviation_of_reading(cost), cost.status.scale
    due = state.agents > 1 and t % (consensus.ALARM_PERIODS * state.period) == 1
    state.peak[i], restarted = consensus.check_rounding(heard, state.sent[i], part, state.peak[i], due)
    if restarted:
        state.regions[i].hold = state.period
    consensus.compose(heard, state.sent[i], part, centre, state.incumbents.point[i])
    set_column(state.message, i, heard)


@allocating_subroutine
def move_region(state: State, i: int) -> None:
    """(8), then (3): move the centre and the radius by how the last step looks now, and take the filters along."""
    q, centre, region, tuning = state.drawn.shape[1], state.centre[i], state.regions[i], state.tuning
    cost, delay, heard = filter_of(state.filters, i, 0), state.queue.shape[1] - 1, column(state.shared, i)
    gradient, hessian = consensus.network_model(heard, _input_pairs(state), centre[:q])
    step, follow = difference(state.applied[i], centre), 0.0
    if tuning.jump and delay and cost.status.age:
        put(step[:q], 1 - tuning.jump, step)
        add(step[:q], tuning.jump, cost.previous)
    if region.strayed:  # the centre must stay in the set
        away = difference(centre[:q], state.applied[i])
        put(step[:q], 1.0, minimise(hull_of(state.hulls, i), centre, away, state.axes[i], np.zeros(q), 1.0)[0])
    if (was_taken(cost.status) or (cost.status.age and cost.status.silence <= tuning.coast)) and not region.hold:
        variance, surprise = variance_of_rise(cost, step) / state.agents, cost.status.surprise
        last = trust_region.review(step, gradient, hessian, variance, deviation_of_reading(cost), tuning)
        follow = trust_region.share_to_follow(last, surprise, tuning) / (1 + delay) ** tuning.delay_follow
        if cost.status.age:
            length = math.sqrt(dot(cost.previous[:q], cost.previous))
            region.radius = trust_region.next_radius(
                region.radius, last, region.held_back, surprise, length, q, delay, tuning
            )
        elif cost.status.ties:
            region.radius = min(region.radius * 1.5 ** (1 / (1 + delay)), 1.0)
    put(step[:q], follow, step)
    put(step[q:], max(follow / state.agents, tuning.context_follow), step[q:])
    if len(step) > q:  # the incumbent is compared at the centre's context
        context_step = step.copy()
        context_step[:q] = 0.0
        shift = value_at(cost.pairs, context_step, cost.mean) - cost.mean[0]
        state.incumbents.trial[i].cost += shift
        state.incumbents.trial[i].former_cost += shift
    if not region.hold:
        add(step[:q], (1 - follow) * tuning.pull, difference(consensus.centre_in(heard, q), centre))
        put(state.incumbents.point[i], 1.0, consensus.incumbent_in(heard, q))
    add(centre, 1.0, step)
    if not region.hold:
        set_column(state.w, i, inputs_at(state.frame, state.frame.origin, centre))
    region.hold = max(region.hold - 1, 0)
    for j in range(1 + state.limits.shape[1]):
        predict(filter_of(state.filters, i, j), step, state.shape[i], tuning)
    if cost.status.age and was_taken(cost.status):  # doubt a gradient that presses on the boundary, to test it again
        memory = min(memory_of(cost.status, tuning), tuning.curious_memory)
        for a in range(q):
            cost.parts[PRIOR, GRADIENT + a, GRADIENT + a] += tuning.curiosity * gradient[a] ** 2 / memory


@allocating_subroutine
def check_incumbent(state: State, i: int, t: int) -> None:
    """(10): if the incumbent has proved better, go back to it and begin a new model there."""
    q, incumbent, region = state.drawn.shape[1], incumbent_of(state.incumbents, i), state.regions[i]
    if incumbent.trial.stage in (fallback.GOING, fallback.WAITING):
        return
    centre, cost, heard = state.centre[i], _cost_at_centre(state, i), state.shared[:, i]
    rise, gain = heard[consensus.RISE], heard[consensus.GAIN]
    deviation = abs(heard[consensus.DEVIATION]) / math.sqrt(state.agents) + 1e-300
    if fallback.should_return(incumbent, centre, cost, rise, gain, deviation, state.tuning):
        put(centre[:q], 1.0, incumbent.point)
        set_column(state.w, i, inputs_at(state.frame, state.frame.origin, centre))
        for j in range(1 + state.limits.shape[1]):
            forget(filter_of(state.filters, i, j))
        state.purposes[i, :] = NOTHING
        region.radius, region.damping, region.hold = state.tuning.first_radius, 0.0, NOISE_ROUNDS
    elif t % (fallback.RECALL_PERIODS * state.period) == 0 and incumbent.trial.stage == fallback.AWAY:
        if t == fallback.RECALL_PERIODS * state.period:
            put(incumbent.former, 1.0, incumbent.point)
            incumbent.trial.former_cost = incumbent.trial.cost
        fallback.recall(incumbent, centre, cost)


@allocating_subroutine
def plan(state: State, i: int, t: int, normals: Floats) -> None:
    """(9): draw a model, fit its damping to the radius, and ask the oracle for what blocks its step."""
    q, centre, region, tuning = state.drawn.shape[1], state.centre[i], state.regions[i], state.tuning
    cost, axes, pairs = filter_of(state.filters, i, 0), state.axes[i], _input_pairs(state)
    gradient, hessian = consensus.network_model(column(state.shared, i), pairs, centre[:q])
    normal = column(normals, i)
    curvatures = sampling.cautious_curvatures(cost, pairs, hessian, axes, state.agents, t, tuning)
    sampling.set_shape(axes, curvatures, state.shape[i], tuning)
    covariance = sampling.gradient_covariance(state.filters.parts[i], state.limits[i], q)
    error = sampling.draw_error(covariance, normal[:q], cost.status, state.agents, state.queue.shape[1] - 1, tuning)
    add(gradient, 1.0, error)
    if not dot(gradient, gradient):  # nothing is known: any direction will do
        put(gradient, 1.0, normal)
        region.damping = 0.0
    steepness = math.sqrt(dot(gradient, gradient))
    if not region.damping or cost.status.age == 1:
        region.damping = steepness / region.radius
    region.damping = min(max(region.damping, 1e-5 * steepness), steepness / region.radius)
    step, blocked = minimise(hull_of(state.hulls, i), centre, gradient, axes, curvatures, region.damping)
    if dot(step, step) <= 1e-20:  # a draw that points out of a corner would teach nothing
        add(gradient, -2.0, error)
        step, blocked = minimise(hull_of(state.hulls, i), centre, gradient, axes, curvatures, region.damping)
    length, along = math.sqrt(dot(step, step)), 0.0
    for a in range(q if length else 0):
        along += curvatures[a] * (dot(step, axes[a]) / length) ** 2
    region.damping, region.held_back = trust_region.next_damping(region.damping, along, length / region.radius, tuning)
    put(state.drawn[i], 1.0, gradient)
    put(state.curvatures[i], 1.0, curvatures)
    question = np.zeros(len(state.direction))
    for a in range(q):
        add(question, (blocked[a] + 1e-6 * gradient[a]) / steepness, state.frame.inward[a])
    set_column(state.direction, i, question)


@allocating_subroutine
def choose(state: State, i: int) -> None:
    """The next inputs: the step of (9), with the oracle's answer in the hull, shortened by the limits and max_move."""
    q, centre, region = state.drawn.shape[1], state.centre[i], state.regions[i]
    cost, step = filter_of(state.filters, i, 0), np.zeros(len(centre))
    if state.incumbents.trial[i].stage == fallback.GOING:
        put(step[:q], 1.0, difference(state.incumbents.point[i], centre))
    elif not region.hold and not is_silent(cost.status):
        hull, gradient = hull_of(state.hulls, i), state.drawn[i].copy()
        remember(hull, coordinates_of(state.frame, column(state.vertex, i)))
        for e in range(len(_input_pairs(state)), len(cost.pairs)):
            a, b = cost.pairs[e, 0], cost.pairs[e, 1]
            if a < q:  # the context has changed since the message
                change = state.context[i, b - q] - state.applied[i, b]
                gradient[a] += cost.mean[hessian_start(len(centre)) + e] * change / state.agents
        best = minimise(hull, centre, gradient, state.axes[i], state.curvatures[i], region.damping)[0]
        put(step[:q], 1 / max(math.sqrt(dot(best, best)) / region.radius, 1.0), best)
        put(state.planned[i], 1.0, step)
        put(step[q:], 1.0, difference(state.context[i], centre[q:]))
        for j in range(state.limits.shape[1]):
            put(step[:q], limits.share_within(cost.pairs, state.filters.mean[i, 1 + j], step), step)
    u = inputs_at(state.frame, column(state.w, i), step)
    arrived = approach(column(state.u, i), u, state.max_move)
    set_column(state.u, i, u)
    region.asked, region.strayed = True, region.strayed and not arrived


@allocating_subroutine
def approach(last: Floats, u: Floats, max_move: Floats) -> bool:
    """Draw u back along the line to ``last``, until no input moves too far. Says whether u could stay as it was."""
    share = 1.0
    for b in range(len(u)):
        if share * abs(u[b] - last[b]) > max_move[b]:
            share = max_move[b] / abs(u[b] - last[b])
    for b in range(len(u) if share < 1 else 0):
        u[b] = last[b] + share * (u[b] - last[b])
        while abs(u[b] - last[b]) > max_move[b]:  # by rounding
            u[b] = np.nextafter(u[b], last[b])
    return share == 1


@allocating_subroutine
def _oldest(state: State, t: int) -> int:
    """Where the queue holds the point of round t - delay."""
    return (t + 1) % state.queue.shape[1]


@allocating_subroutine
def _input_pairs(state: State) -> Pairs:
    return state.filters.pairs[: state.sent.shape[1] - consensus.HEADER - state.drawn.shape[1]]


@allocating_subroutine
def _cost_at_centre(state: State, i: int) -> float:
    total = state.filters.mean[i, 0, 0]
    for j in range(state.limits.shape[1]):
        total += limits.penalty(state.limits[i, j], state.filters.mean[i, 1 + j, 0])
    return total


@allocating_subroutine
def _modelled_cost(state: State, i: int, offset: Floats) -> float:
    """With the penalty of any limit that is broken there."""
    features = features_at(state.filters.pairs, offset)
    total = dot(features, state.filters.mean[i, 0])
    for j in range(state.limits.shape[1]):
        total += limits.penalty(state.limits[i, j], dot(features, state.filters.mean[i, 1 + j]))
    return total
