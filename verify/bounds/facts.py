"""Every standard fact that a proof may use. The claim ``standard-facts`` tests each where it is tight."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from verify.bounds.paper import M, delta, n, p
from verify.bounds.quantities import cost, nearest, sigma_2, slope, smoothed, support, v, w
from verify.checks import (
    Statement,
    at_most,
    average,
    dot,
    equal,
    first,
    given_past,
    last,
    later,
    length,
    mean,
    mix,
    norm2,
    spread,
    total,
)
from verify.checks.normal_form import is_nonnegative, normal
from verify.checks.statement import point, standard
from verify.checks.terms import T, i, t

Operator = Callable[[Any], sp.Expr]


@standard
def cauchy_schwarz(x: sp.Expr, y: sp.Expr) -> Statement:
    """The Cauchy-Schwarz inequality."""
    return at_most(dot(x, y), length(x) * length(y))


@standard
def triangle(*terms: sp.Expr | tuple[Any, sp.Expr], norm: Operator = length) -> Statement:
    """The triangle inequality.

    A term is a vector, or a weight and a vector.
    """
    pairs = [term if isinstance(term, tuple) else (sp.S.One, term) for term in terms]
    if not all(is_nonnegative(sp.S(weight)) for weight, _ in pairs):
        raise ValueError("a weight in the triangle inequality may be negative")
    return at_most(norm(sum(weight * x for weight, x in pairs)), sum(weight * norm(x) for weight, x in pairs))


@standard
def jensen(operator: Operator, x: sp.Expr) -> Statement:
    """A mean is no longer than the mean of the lengths."""
    return at_most(length(operator(x)), operator(length(x)))


@standard
def mean_square(operator: Operator, x: sp.Expr) -> Statement:
    """The square of a mean is at most the mean of the squares."""
    return at_most(operator(x) ** 2, normal(operator(1)) * operator(x**2))


def rms(x: sp.Expr, over: Operator = mean) -> sp.Expr:
    """Return the root mean square length of a vector."""
    return sp.sqrt(over(norm2(x)))


@standard
def cauchy_schwarz_in_mean(x: sp.Expr, y: sp.Expr, over: Operator = mean) -> Statement:
    """The Cauchy-Schwarz inequality for random vectors."""
    return at_most(over(dot(x, y)), rms(x, over) * rms(y, over))


@standard
def tower(x: sp.Expr, when: sp.Expr = t) -> Statement:
    """The mean of a conditional mean is the mean."""
    return equal(mean(x), mean(given_past(x, when)))


@standard
def telescope(x: sp.Expr) -> Statement:
    """A sum of differences telescopes."""
    return equal(total(later(x) - x), last(later(x)) - first(x))


@standard
def power_sum(k: sp.Rational) -> Statement:
    """A sum of powers is at most its integral, or its last term times their number."""
    return at_most(total(t**k), 1 + sp.log(T) if k <= -1 else T ** (k + 1) / min(1, k + 1))


@standard
def sine_series(x: sp.Rational, sign: int) -> Statement:
    """The Fourier series of the sawtooth, with Abel's bound on its tail."""
    return at_most(sign * (total(sp.sin(t * x) / t) - (sp.pi - x) / 2), 1 / ((T + 1) * sp.sin(x / 2)))


@standard
def projection(z: sp.Expr, x: sp.Expr) -> Statement:
    """A point of a convex set makes an obtuse angle at a projection."""
    return at_most(dot(z - nearest(z), point(x)), dot(z - nearest(z), nearest(z)))


@standard
def half_space(direction: sp.Expr, x: sp.Expr) -> Statement:
    """A set lies in each of its supporting half-spaces."""
    return at_most(dot(direction, point(x)), support(direction))


@standard
def contraction(x: sp.Expr) -> Statement:
    """Mixing shrinks deviations by the second largest singular value."""
    return at_most(spread(mix(x)), sigma_2 * spread(x))


@standard
def one_agent(x: sp.Expr) -> Statement:
    """Samuelson's inequality: no agent is more than sqrt(n - 1) standard deviations from the mean."""
    return at_most(length(x - average(x)), sp.sqrt(n - 1) * spread(x))


@standard
def variance(x: sp.Expr) -> Statement:
    """A variance is at most the second moment."""
    return at_most(spread(x) ** 2, average(norm2(x)))


@standard
def centred() -> Statement:
    """A fresh uniform direction has mean 0."""
    return equal(given_past(v), 0)


@standard
def divergence() -> Statement:
    """The divergence theorem, on the ball of radius delta."""
    return equal(given_past(cost(w + delta * v) * v), delta / p * slope(w))


@standard
def ball_mean(x: sp.Expr, sign: int) -> Statement:
    """A uniform point of the unit ball has the mean length p/(p + 1), and the cost is Lipschitz."""
    return at_most(sign * (smoothed(x) - cost(x)), M * delta * p / (p + 1))


@standard
def smoothing_raises(x: sp.Expr, agent: sp.Symbol = i) -> Statement:
    """Jensen's inequality: smoothing does not lower a convex cost."""
    return at_most(cost(x, agent), smoothed(x, agent))


@standard
def tangent(x: sp.Expr, y: sp.Expr, agent: sp.Symbol = i) -> Statement:
    """Smoothing keeps a cost convex, so it lies above its tangents."""
    return at_most(smoothed(x, agent) - smoothed(y, agent), dot(slope(x, agent), x - y))


@standard
def gentle(x: sp.Expr, agent: sp.Symbol = i) -> Statement:
    """Smoothing keeps a cost Lipschitz, which bounds its gradient."""
    return at_most(length(slope(x, agent)), M)
