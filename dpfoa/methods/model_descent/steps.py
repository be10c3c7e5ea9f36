"""The next input, (9): the least point of a drawn model (Thompson sampling), within the hull and the trust radius.

So an agent explores as much as it is unsure, and mostly where that is cheap.
"""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, inlined_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import add, column, correlate, diagonalise, difference, dot, put, set_column
from dpfoa.methods.model_descent.consensus import network_model
from dpfoa.methods.model_descent.fallback import GOING
from dpfoa.methods.model_descent.filter import add_gradient_covariance
from dpfoa.methods.model_descent.hull import coordinates_of, inputs_at, minimise, remember
from dpfoa.methods.model_descent.limits import share_within
from dpfoa.methods.model_descent.quadratic import hessian_start
from dpfoa.methods.model_descent.screening import is_silent
from dpfoa.methods.model_descent.state import Hull, Pairs, Record, State
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


@inlined_subroutine
def plan(state: State, i: int, normals: Floats) -> None:
    """Draw a model, fit its damping to the radius, and ask the oracle for whatever blocks its step."""
    centre, region, status, tuning = state.centre[i], state.regions[i], state.filters.status[i, 0], state.tuning[0]
    hull, axes, curvatures = Hull(state.atoms[i], state.idle[i]), state.axes[i], state.curvatures[i]
    gradient, hessian = network_model(state.shared, i, state.filters.pairs[: state.entries], centre[: state.inputs])
    set_curvatures(hessian, state.entries > state.inputs, axes, curvatures)
    set_shape(axes, curvatures, state.shape[i], tuning)
    normal = column(normals, i)[: state.inputs]
    error = draw_error(state.filters.parts[i], state.limits[i], normal, temperature_of(status, state.agents, tuning))
    add(gradient, 1.0, error)
    if not dot(gradient, gradient):  # nothing is known, so any direction will do
        put(gradient, 1.0, normal)
        region.damping = 0.0
    steepness = math.sqrt(dot(gradient, gradient))
    if not region.damping or status.age == 1:
        region.damping = steepness / region.radius
    region.damping = min(max(region.damping, 1e-5 * steepness), steepness / region.radius)
    step, blocked = minimise(hull, centre, gradient, axes, curvatures, region.damping)
    if dot(step, step) <= 1e-20:  # a draw that points out of a corner would teach nothing: take its mirror image
        add(gradient, -2.0, error)
        step, blocked = minimise(hull, centre, gradient, axes, curvatures, region.damping)
    fit_damping(region, step, axes, curvatures)
    region.held_back = math.sqrt(dot(step, step)) > tuning.reached * region.radius
    put(state.drawn[i], 1.0, gradient)
    add(blocked, 1e-6, gradient)  # which decides if nothing blocks the step
    for b in range(len(state.direction)):
        state.direction[b, i] = 0.0
        for a in range(state.inputs):
            state.direction[b, i] += blocked[a] / steepness * state.frame.inward[a, b]


@allocating_subroutine
def set_curvatures(hessian: Floats, is_full: bool, axes: Floats, curvatures: Floats) -> None:
    """The Hessian's eigenvectors, and the sizes of its eigenvalues: so a step leads away from a peak or a saddle."""
    if is_full:
        diagonalise(hessian, axes, np.empty(hessian.shape))
    for a in range(len(axes)):
        curvatures[a] = abs(hessian[a, a])


@subroutine
def set_shape(axes: Floats, curvatures: Floats, shape: Floats, tuning: Tuning) -> None:
    """The Hessian over its size, blended with the identity so that no direction is taken never to drift."""
    q = len(axes)
    size = math.sqrt(dot(curvatures, curvatures) / q)
    for a in range(q if size else 0):
        shape[a, :] = 0.0
        shape[a, a] = tuning.blend
        for b in range(q):
            if axes[b, a]:
                add(shape[a, :q], curvatures[b] / size * axes[b, a], axes[b])


@subroutine
def temperature_of(status: Record, agents: int, tuning: Tuning) -> float:
    """Equal readings mean flat ground, or steps too small to read, so it looks farther."""
    inflation = math.exp(min(tuning.tie_inflation * status.ties / math.sqrt(status.age + 1), 20.0))
    return tuning.temperature * inflation / agents**tuning.sharing


@allocating_subroutine
def draw_error(parts: Floats, limits: Record, normal: Floats, temperature: float) -> Floats:
    """A draw of the error in the gradient of one agent's Lagrangian. ``parts`` are its cost's, then its limits'."""
    covariance = np.zeros((len(normal), len(normal)))
    add_gradient_covariance(parts[0], 1.0, covariance)
    for j in range(len(limits)):
        if limits[j].multiplier:
            add_gradient_covariance(parts[1 + j], (limits[j].multiplier / limits[j].steepness) ** 2, covariance)
    error = correlate(covariance, normal)
    put(error, temperature, error)
    return error


@subroutine
def fit_damping(region: Record, step: Floats, axes: Floats, curvatures: Floats) -> None:
    """Move the damping to where this step would have been as long as the radius, but down by at most ten times."""
    length, stiffness = math.sqrt(dot(step, step)), region.damping
    for a in range(len(step) if length else 0):
        stiffness += curvatures[a] * (dot(step, axes[a]) / length) ** 2
    region.damping = max(region.damping + stiffness * (length / region.radius - 1), region.damping / 10)


@inlined_subroutine
def choose(state: State, i: int) -> None:
    """The next inputs. Each step toward them is a mixture of points of the set, so none needs a projection."""
    q, centre, region, means = state.inputs, state.centre[i], state.regions[i], state.filters.mean[i]
    step = np.zeros(len(centre))
    if state.trials[i].stage == GOING:
        put(step[:q], 1.0, difference(state.incumbent[i], centre))
    elif not region.hold and not is_silent(state.filters.status[i, 0]):
        hull, gradient, pairs = Hull(state.atoms[i], state.idle[i]), state.drawn[i].copy(), state.filters.pairs
        remember(hull, coordinates_of(state.frame, column(state.vertex, i)))
        hessian = means[0, hessian_start(len(centre)) + state.entries :]
        _follow_context(pairs[state.entries :], hessian, state.context[i], state.applied[i], state.agents, gradient)
        best = minimise(hull, centre, gradient, state.axes[i], state.curvatures[i], region.damping)[0]
        put(step[:q], 1 / max(math.sqrt(dot(best, best)) / region.radius, 1.0), best)
        put(state.planned[i], 1.0, step)
        for a in range(q, len(step)):
            step[a] = state.context[i, a - q] - centre[a]
        for j in range(1, len(means)):
            put(step[:q], share_within(pairs, means[j], step), step)
    u = inputs_at(state.frame, column(state.w, i), step)
    arrived = approach(column(state.u, i), u, state.max_move)
    set_column(state.u, i, u)
    region.asked = True
    if region.strayed:
        region.strayed = region.strayed - 1 if arrived else state.delay + 1


@subroutine
def _follow_context(
    pairs: Pairs, hessian: Floats, context: Floats, last: Floats, agents: int, gradient: Floats
) -> None:
    """The message held the gradient at the last point's context. Add what the agent's own change of context does."""
    q = len(gradient)
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        if a < q:
            gradient[a] += hessian[e] * (context[b - q] - last[b]) / agents


@subroutine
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
