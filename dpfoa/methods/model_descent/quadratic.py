"""The model (1): a quadratic about the centre, held as one vector.

With c coordinates, the vector holds the level, its change in a round, the gradient (c), its change in a round (c), and
the Hessian's entries at ``pairs``.
"""

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import dot
from dpfoa.methods.model_descent.state import Pairs
from dpfoa.validation.arguments import Floats

GRADIENT = 2
"""Where the gradient begins in the vector."""


@subroutine
def hessian_start(coordinates: int) -> int:
    return GRADIENT + 2 * coordinates


@allocating_subroutine
def features_at(pairs: Pairs, offset: Floats) -> Floats:
    """The vector whose product with a model is its value at the centre plus the offset."""
    first = hessian_start(len(offset))
    features = np.zeros(first + len(pairs))
    features[0] = 1.0
    for a in range(len(offset)):
        features[GRADIENT + a] = offset[a]
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        features[first + e] = offset[a] * offset[b] * (0.5 if a == b else 1.0)
    return features


@allocating_subroutine
def value_at(pairs: Pairs, offset: Floats, model: Floats) -> float:
    return dot(features_at(pairs, offset), model)


@subroutine
def recentre(pairs: Pairs, step: Floats, model: Floats) -> None:
    """Express the model about the centre plus a step."""
    gradient, hessian = model[GRADIENT:], model[hessian_start(len(step)) :]
    before = dot(step, gradient)
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        gradient[a] += hessian[e] * step[b]
        if a != b:
            gradient[b] += hessian[e] * step[a]
    model[0] += (before + dot(step, gradient)) / 2
    model[1] += dot(step, gradient[len(step) :])
