"""A quadratic about the anchor, held as a filter's state: level, trend, gradient and the Hessian at ``pairs``."""

from typing import Any

from dpfoa.compiled import subroutine
from dpfoa.methods.model_descent.algebra import clear, dot
from dpfoa.validation.arguments import Floats

GRADIENT = 2
"""Where the gradient begins in the state."""


@subroutine
def features(pairs: Any, d: Floats, out: Floats) -> None:
    """The vector whose product with a state is the quantity at the anchor plus d."""
    clear(out)
    out[0] = 1.0
    for a in range(len(d)):
        out[GRADIENT + a] = d[a]
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        out[GRADIENT + len(d) + e] = d[a] * d[b] * (0.5 if a == b else 1.0)


@subroutine
def predict(pairs: Any, d: Floats, state: Floats) -> float:
    """The quantity at the anchor plus d."""
    total = state[0]
    for a in range(len(d)):
        total += state[GRADIENT + a] * d[a]
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        total += state[GRADIENT + len(d) + e] * d[a] * d[b] * (0.5 if a == b else 1.0)
    return total


@subroutine
def recentre(pairs: Any, d: Floats, state: Floats) -> None:
    """Express a state about the anchor plus d."""
    slopes, bends = state[GRADIENT:], state[GRADIENT + len(d) :]
    before = dot(d, slopes)
    for e in range(len(pairs)):
        a, b = pairs[e, 0], pairs[e, 1]
        slopes[a] += bends[e] * d[b]
        if a != b:
            slopes[b] += bends[e] * d[a]
    state[0] += (before + dot(d, slopes)) / 2
