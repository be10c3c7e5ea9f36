"""The model that a step minimises, (9): a drawn gradient (Thompson sampling), and a cautious curvature."""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import add, correlate, diagonalise, dot, put
from dpfoa.methods.model_descent.filter import add_covariance, variance_of
from dpfoa.methods.model_descent.quadratic import GRADIENT, hessian_start
from dpfoa.methods.model_descent.state import Filter, Pairs, Record
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats


@allocating_subroutine
def gradient_covariance(parts: Floats, limits: Record, inputs: int) -> Floats:
    """That of one agent's Lagrangian. ``parts`` are those of its cost's filter, then of each constraint's."""
    covariance = np.zeros((inputs, inputs))
    add_covariance(parts[0], GRADIENT, 1.0, covariance)
    for j in range(len(limits)):
        if limits[j].multiplier:
            add_covariance(parts[1 + j], GRADIENT, (limits[j].multiplier / limits[j].steepness) ** 2, covariance)
    return covariance


@allocating_subroutine
def draw_error(covariance: Floats, normal: Floats, status: Record, agents: int, delay: int, tuning: Tuning) -> Floats:
    """What to add to the gradient. Equal readings mean flat ground, or steps too small to read: it looks farther."""
    inflation = math.exp(min(tuning.tie_inflation * status.ties / math.sqrt(status.age + 1), 20.0))
    error = correlate(covariance, normal)
    put(error, tuning.temperature * inflation / agents**tuning.agents_power / (1 + delay) ** tuning.delay_heat, error)
    return error


@allocating_subroutine
def cautious_curvatures(
    filter: Filter, pairs: Pairs, hessian: Floats, axes: Floats, agents: int, t: int, tuning: Tuning
) -> Floats:
    """Turn the axes to the Hessian's eigenvectors. Gives its eigenvalues, made positive and raised by their doubt."""
    q, first = len(axes), hessian_start(len(filter.previous))
    curvatures = np.empty(q)
    if len(pairs) == q:
        for a in range(q):
            curvatures[a] = variance_of(filter.parts, first + a)
    else:
        diagonalise(hessian, axes, np.empty((q, q)))
        covariance = np.zeros((len(pairs), len(pairs)))
        add_covariance(filter.parts, first, 1.0, covariance)
        _variances_along(axes, pairs, covariance, np.empty((2, len(pairs))), curvatures)
    chance = (t * 0.6180339887498949) % 1
    for a in range(q):
        doubt = math.sqrt(curvatures[a] / agents)
        unsure = doubt / (abs(hessian[a, a]) + doubt + 1e-300)
        curvatures[a] = (abs(hessian[a, a]) + tuning.caution * doubt) * chance ** (tuning.bold * unsure**2)
    return curvatures


@subroutine
def _variances_along(axes: Floats, pairs: Pairs, covariance: Floats, scratch: Floats, out: Floats) -> None:
    """The variance of the curvature along each axis, from the covariance of the Hessian's entries."""
    weights, product = scratch[0], scratch[1]
    for a in range(len(axes)):
        product[:] = 0.0
        for e in range(len(pairs)):
            weights[e] = axes[a, pairs[e, 0]] * axes[a, pairs[e, 1]] * (1 if pairs[e, 0] == pairs[e, 1] else 2)
            add(product, weights[e], covariance[e])
        out[a] = abs(dot(weights, product))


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
