"""From the network's model to the next input.

The input minimises the model with a gradient drawn from the filter (Thompson sampling), within a trust radius of the
anchor. So an agent explores as much as it is unsure, and mostly where that is cheap. The anchor follows only inputs
that proved better. The constants have no units, and were chosen on the development problems of ``benchmarks/plants``.
"""

import math
from typing import Any

from dpfoa.compiled import kernel, subroutine
from dpfoa.methods.model_descent.algebra import add, add_sample, clear, diagonalise, dot, put
from dpfoa.methods.model_descent.hull import descend, remember
from dpfoa.methods.model_descent.message import (
    ANCHOR,
    APPLIED,
    CONTEXT,
    CURVATURE,
    FORMER,
    GAIN,
    HOME,
    MOMENTUM,
    RISE,
    SAMPLE,
    SCALE,
    SPREAD,
    WANTED,
    network_model,
    penalty,
)
from dpfoa.methods.model_descent.model import GROSS, advance, covariance, forget, learn
from dpfoa.methods.model_descent.quadratic import GRADIENT, predict
from dpfoa.validation.arguments import Floats

LISTEN = 2.0  # rounds at rest, to hear the noise
# The trust radius. Every length is in ranges of an input.
FIRST_RADIUS, LEAST_RADIUS, MOST_RADIUS = 0.03, 0.005, 0.2
REACHED = 0.7  # the share of it at which a step counts as held back
CREEP, GROWTH = 0.1, 0.8  # its logarithm's rise after such a step, and its further rise if the step surely helped
RECOVER, BLIND = 0.03, 0.2  # its rise after any other step, and after one that the noise hid
SHRINK = 0.5  # after a reading that was surprisingly high
# The anchor.
LEAST_FOLLOW, FOLLOW = 0.03, 0.8  # the share of a better step that it takes, and the further share if that is sure
CONTEXT_FOLLOW = 0.02  # the least share of a change of context that it takes
PROOF = 2.0  # a squared saving of this many variances is half sure
PULL = 0.7  # toward the neighbours' anchors
INERTIA = 0.7  # moves that cancel within a few rounds cover no new ground
VISIT, HOMESICK = 2.0, 3.5  # in deviations: the rise that calls for a visit home, and the evidence to move back
RECALL = 20  # periods between trials of an older home
# Exploration.
WARM, COLD, COOLING = 0.7, 0.6, 100.0  # a draw's size over the filter's deviation, at first and after many rounds
RESTLESS = 2.0  # the rise of its logarithm for each repeated reading
CAUTION = 0.5  # the deviations added to a curvature
BOLD = 1.5  # how far a doubtful curvature is lowered at times
BLEND = 0.05  # the least doubt along any input, over the mean

AWAY, GOING, THERE = range(3)
"""The stages of a visit home."""


@kernel
def take_in(state: Any, cost: Floats) -> None:
    """Show each filter its reading. One taken at home is only compared with the anchor's level."""
    models, count, q = state.models, state.limits.shape[1], state.axes.shape[1]
    d = state.room[0, 0, : state.points.shape[2]]
    for i in range(len(cost)):
        lane, points, k = state.lanes[i], state.points[i], i * (1 + count)
        lane.t += 1
        lane.rest += 1
        moved, distance = False, 0.0
        for b in range(len(state.u)):
            moved |= state.u[b, i] != state.proposal[b, i]
            state.u[b, i] = state.proposal[b, i]
        for a in range(len(d)):
            points[APPLIED, a] = points[CONTEXT, a] if a >= q else _coordinate(state, state.u, i, a)
            if a >= q and lane.t == 1:
                points[ANCHOR, a] = points[CONTEXT, a]
            d[a] = points[APPLIED, a] - points[ANCHOR, a]
            distance += abs(points[APPLIED, a] - points[HOME, a]) if a < q else 0.0
        if lane.visit == GOING:
            if distance < 1e-9:
                clear(d[:q])
                here = predict(models.pairs, d, models.mean[k]) + penalty(state, i, False)
                gain, most = here - cost[i] - penalty(state, i, True), GROSS * models.status[k].scale
                lane.visit, lane.gain = THERE, min(max(gain, -most), most)
            continue
        moved &= dot(d[:q], d) > 1e-24
        for j in range(1 + count):
            learn(models, k + j, d, moved, state.limits[i, j - 1].reading if j else cost[i], state.shape[i])
            if not math.isfinite(models.status[k + j].scale + models.status[k + j].spread):
                forget(models, k + j)
        if models.status[k].age <= 1:
            lane.record, lane.calm = models.mean[k, 0] + penalty(state, i, False), 0.0


@subroutine
def _coordinate(state: Any, inputs: Floats, i: int, a: int) -> float:
    total = 0.0
    for b in range(len(inputs)):
        total += state.frame.inward[a, b] * (inputs[b, i] - state.frame.origin[b])
    return total


@kernel
def settle(state: Any, t: int) -> None:
    """Move the anchor and the trust radius by how the last input turned out."""
    models, count, q, coordinates = state.models, state.limits.shape[1], state.axes.shape[1], state.points.shape[2]
    gradient, d, hessian = state.room[0, 0, :q], state.room[0, 1, :coordinates], state.room[1]
    alone = state.room[0, 2, :coordinates]
    for i in range(len(state.lanes)):
        lane, points, k = state.lanes[i], state.points[i], i * (1 + count)
        status, lane.scale = models.status[k], max(state.shared[SCALE, i], 0.0)
        network_model(state, i, gradient, hessian)
        for a in range(coordinates):
            d[a] = points[APPLIED, a] - points[ANCHOR, a]
        slope, bend, length = dot(gradient, d), 0.0, math.sqrt(dot(d[:q], d))
        for a in range(q):
            bend += d[a] * dot(d[:q], hessian[a])
        share = 0.0 if slope >= 0 or status.surprise > 0 else -slope / bend if bend > -slope else 1.0
        saving = -(slope + share * bend / 2)
        sure = saving**2 / (saving**2 + PROOF * abs(status.doubt) / state.agents + 1e-300)
        follow = share * (LEAST_FOLLOW + FOLLOW * sure)
        put(d[:q], follow, d)
        put(d[q:], max(follow / state.agents, CONTEXT_FOLLOW), d[q:])
        clear(alone[:q])
        put(alone[q:], 1.0, d[q:])
        shift = predict(models.pairs, alone, models.mean[k]) - models.mean[k, 0]  # what the context does to the level
        lane.record, lane.former = lane.record + shift, lane.former + shift
        for a in range(q if lane.rest > LISTEN else 0):
            d[a] += (1 - follow) * PULL * (state.shared[a - 2 * q, i] - points[ANCHOR, a])
            points[HOME, a] = state.shared[a - q, i]
        if status.surprise > 0:
            lane.radius = SHRINK * min(lane.radius, length)
        elif lane.reach > REACHED:
            lane.radius *= math.exp(CREEP + GROWTH / q**0.25 * sure * (share == 1)) if status.age else 1.5
        else:
            lane.radius *= 1 + RECOVER
        if not status.surprise:
            lane.radius *= math.exp(BLIND * status.spread / (status.spread + (slope + bend / 2) ** 2 + 1e-300))
        most = MOST_RADIUS / (1 + lane.caution) if status.age else 1.0
        lane.radius = min(max(lane.radius, LEAST_RADIUS), most) if lane.rest > LISTEN else FIRST_RADIUS
        add(points[ANCHOR], 1.0, d)
        put(points[MOMENTUM], INERTIA, points[MOMENTUM])
        add(points[MOMENTUM], 1.0, d)
        travel = math.sqrt(dot(d, d) * dot(points[MOMENTUM], points[MOMENTUM]))
        for j in range(1 + count):
            advance(models, k + j, d, travel, state.shape[i], gradient[: 0 if j else q])
        if t % state.period == 0 and lane.visit != GOING:
            _keep_home(state, i)
            if t % (RECALL * state.period) == 0 and lane.visit == AWAY:
                _recall(state, i, t > RECALL * state.period)
        for b in range(len(state.w)):
            state.w[b, i] = _input(state, points[ANCHOR], b)


@subroutine
def _keep_home(state: Any, i: int) -> None:
    """Home is the best anchor so far. If the cost has risen since, either the plant changed or the agent is lost.

    A visit tells which, as it compares the two places at one time. After enough better readings there, it moves back.
    """
    lane, points, count, q = state.lanes[i], state.points[i], state.limits.shape[1], state.axes.shape[1]
    deviation = math.sqrt(abs(state.shared[SPREAD, i]) / state.agents) + 1e-300
    lane.calm = lane.calm or deviation
    if lane.visit == THERE:
        lane.evidence += min(max(state.shared[GAIN, i] / deviation, -3.0), 3.0) - 0.5
        lane.visit, lane.gain = AWAY, 0.0
    elif state.shared[RISE, i] > VISIT * deviation:
        lane.visit = GOING
    if lane.evidence > HOMESICK:
        put(points[ANCHOR, :q], 1.0, points[HOME])
        for j in range(1 + count):
            forget(state.models, i * (1 + count) + j)
        lane.rest, lane.evidence, lane.damping, lane.caution = 0.0, 0.0, 0.0, min(lane.caution + 0.5, 3.0)
    elif lane.evidence < -1 or state.shared[RISE, i] < -deviation:
        put(points[HOME], 1.0, points[ANCHOR])
        lane.evidence, lane.record = 0.0, state.models.mean[i * (1 + count), 0] + penalty(state, i, False)
        lane.calm = deviation
    elif not lane.evidence and state.shared[RISE, i] < deviation < 3 * lane.calm:
        put(points[HOME], 1.0, points[ANCHOR])


@subroutine
def _recall(state: Any, i: int, has_former: bool) -> None:
    """Give an older home another trial, as a passing fault of the sensor may have drawn the agent away from it."""
    lane, points = state.lanes[i], state.points[i]
    if has_former:
        put(points[HOME], 1.0, points[FORMER])
        lane.record, lane.evidence = lane.former, 0.0
    put(points[FORMER], 1.0, points[ANCHOR])
    lane.former = state.models.mean[i * (1 + state.limits.shape[1]), 0] + penalty(state, i, False)


@subroutine
def _input(state: Any, x: Floats, b: int) -> float:
    """Input b at the point x. The bounds only undo rounding."""
    frame, total = state.frame, 0.0
    for a in range(len(frame.outward)):
        total += x[a] * frame.outward[a, b]
    return min(max(frame.origin[b] + total, frame.lowest[b]), frame.highest[b])


@kernel
def plan(state: Any, v: Floats) -> None:
    """Draw a gradient, fit the damping to the trust radius, and ask the oracle what blocks the step."""
    models, count, q = state.models, state.limits.shape[1], state.axes.shape[1]
    normal, d, matrix = state.room[0, 0, :q], state.room[0, 1, :q], state.room[1]
    for i in range(len(state.lanes)):
        lane, points, k = state.lanes[i], state.points[i], i * (1 + count)
        gradient, status = points[SAMPLE, :q], models.status[k]
        network_model(state, i, gradient, matrix)
        _curvature(state, i, matrix)
        for a in range(q):
            normal[a] = v[a, i]
            for b in range(a + 1):
                matrix[a, b] = covariance(models.parts[k], GRADIENT + a, GRADIENT + b)
                for j in range(count):
                    doubt = covariance(models.parts[k + 1 + j], GRADIENT + a, GRADIENT + b)
                    matrix[a, b] += state.limits[i, j].price ** 2 * doubt
        # Equal readings mean a step below the sensor's resolution, or flat ground: look farther.
        restless = math.exp(min(RESTLESS * status.ties / math.sqrt(status.age + 1), 20.0))
        error = state.room[0, 2, :q]
        clear(error)
        temperature = COLD + (WARM - COLD) / (1 + status.age / COOLING)
        add_sample(matrix, temperature * restless / state.agents**0.15, normal, error)
        add(gradient, 1.0, error)
        steepness = math.sqrt(dot(gradient, gradient))
        if not steepness:
            put(gradient, 1.0, normal)
            steepness, lane.damping = math.sqrt(dot(normal, normal)), 0.0
        if not lane.damping or status.age == 1:
            lane.damping = steepness / lane.radius
        lane.damping = min(max(lane.damping, 1e-5 * steepness), steepness / lane.radius)
        for attempt in range(2):
            _step(state, i, gradient, d)
            if attempt or dot(d, d) > 1e-20:
                break
            add(gradient, -2.0, error)  # a draw that points out of a corner would teach nothing
        blocked = state.corral[3, 0, :q]
        reach, stiffness = math.sqrt(dot(d, d)) / lane.radius, lane.damping
        for a in range(q if reach else 0):
            stiffness += points[CURVATURE, a] * dot(d, state.axes[i, a]) ** 2 / dot(d, d)
        lane.damping = max(lane.damping + stiffness * (reach - 1), lane.damping / 10)
        lane.reach = max(reach, 1.0 if lane.damping > stiffness / 3 and reach > 0.3 else 0.0)
        add(blocked, 1e-6, gradient)
        for b in range(len(state.direction)):
            state.direction[b, i] = 0.0
            for a in range(q):
                state.direction[b, i] += blocked[a] / steepness * state.frame.inward[a, b]


@subroutine
def _curvature(state: Any, i: int, hessian: Floats) -> None:
    """The curvature to act on: the network's, made positive and raised by its uncertainty."""
    pairs, axes, shape, q = state.models.pairs, state.axes[i], state.shape[i], state.axes.shape[1]
    parts, curvature = state.models.parts[i * (1 + state.limits.shape[1])], state.points[i, CURVATURE, :q]
    entries, first, doubts = state.entries, GRADIENT + len(shape), state.room[2]
    along, product, unsure = state.room[0, 2, :entries], state.room[0, 3, :entries], state.room[0, 4]
    if entries > q:
        diagonalise(hessian, axes, doubts)
        for e in range(entries):
            clear(doubts[e, :entries])
            for j in range(len(parts)):
                add(doubts[e, :entries], 1.0, parts[j, first + e, first:])
    for a in range(q):
        variance = covariance(parts, first + a, first + a)
        if entries > q:
            clear(product)
            for e in range(entries):
                along[e] = axes[a, pairs[e, 0]] * axes[a, pairs[e, 1]] * (1 if pairs[e, 0] == pairs[e, 1] else 2)
                add(product, along[e], doubts[e])
            variance = dot(along, product)
        doubt = math.sqrt(abs(variance) / state.agents)
        curvature[a] = abs(hessian[a, a]) + CAUTION * doubt
        unsure[a] = doubt / (abs(hessian[a, a]) + doubt + 1e-300)
    size = math.sqrt(dot(curvature, curvature) / q)
    for a in range(q if size else 0):
        clear(shape[a])
        shape[a, a] = BLEND
        for b in range(q):
            if axes[b, a]:
                add(shape[a, :q], curvature[b] / size * axes[b, a], axes[b])
    # Short steps cannot show that a curvature is too high, so a doubtful one is now and then taken to be much lower.
    chance = (state.lanes[i].t * 0.6180339887498949) % 1
    for a in range(q):
        curvature[a] *= chance ** (BOLD * unsure[a] ** 2.0)


@subroutine
def _step(state: Any, i: int, gradient: Floats, d: Floats) -> None:
    lane, q = state.lanes[i], len(d)
    roots = state.room[0, 5, :q]
    for a in range(q):
        roots[a] = math.sqrt(state.points[i, CURVATURE, a] + lane.damping)
    anchor = state.points[i, ANCHOR, :q]
    descend(state.atoms[i], state.used[i], int(lane.t), anchor, gradient, state.axes[i], roots, state.corral, d)


@kernel
def choose(state: Any, u: Floats) -> None:
    """The next inputs. Every step toward them is a mixture of feasible points. Asked again, it gives the same ones."""
    models, pairs, count, q = state.models, state.models.pairs, state.limits.shape[1], state.axes.shape[1]
    coordinates = state.points.shape[2]
    gradient, d, vertex = state.room[0, 0, :q], state.room[0, 1, :coordinates], state.room[0, 2, :q]
    for i in range(len(state.lanes)):
        lane, points, k = state.lanes[i], state.points[i], i * (1 + count)
        clear(d)
        if lane.visit == GOING:
            put(d[:q], 1.0, points[HOME])
            add(d[:q], -1.0, points[ANCHOR])
        elif lane.rest >= LISTEN:
            for a in range(q):
                vertex[a] = _coordinate(state, state.vertex, i, a)
            remember(state.atoms[i], state.used[i], vertex, int(lane.t))
            put(gradient, 1.0, points[SAMPLE])
            for e in range(state.entries, len(pairs)):
                a, b = pairs[e, 0], pairs[e, 1]
                if a < q:  # the context has changed since the message
                    news = points[CONTEXT, b] - points[APPLIED, b]
                    gradient[a] += models.mean[k, GRADIENT + coordinates + e] * news / state.agents
            _step(state, i, gradient, d[:q])
            put(d, 1 / max(math.sqrt(dot(d, d)) / lane.radius, 1.0), d)
            put(points[WANTED], 1.0, d)
            for a in range(q, coordinates):
                d[a] = points[CONTEXT, a] - points[ANCHOR, a]
            for j in range(count):
                now = models.mean[k + 1 + j, 0]
                then = predict(pairs, d, models.mean[k + 1 + j])
                if then > max(now, 0.0):
                    put(d[:q], max(max(-now, 0.0) / (then - now), 0.25), d)
        add(d, 1.0, points[ANCHOR])
        share = 1.0 if lane.t >= LISTEN else 0.0
        for b in range(len(u)):
            u[b, i] = _input(state, d, b)
            move = abs(u[b, i] - state.u[b, i])
            if share * move > state.max_move[b]:
                share = state.max_move[b] / move
        for b in range(len(u)):
            if share < 1:
                u[b, i] = state.u[b, i] + share * (1 - 1e-12) * (u[b, i] - state.u[b, i])
            state.proposal[b, i] = u[b, i]
