"""The anti-windup variant's own quantities, and what its proof adds to `verify.bounds.setting`."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from verify.bounds.anti_windup import ANY, Bounds, estimate_bound, network_factor
from verify.bounds.paper import n, p, rho
from verify.bounds.quantities import V, a, nearest, sigma_2, u, vertex, w
from verify.checks import Statement, at_most, average, dot, equal, first, later, length, mix, named, total
from verify.checks.statement import point, setting
from verify.checks.terms import NONE, UnderName, scalar, vector
from verify.checks.vectors import Vector

z = vector("z", known=True)
z_bar = named(r"\bar{z}", average(z))
q = named("q", nearest(z_bar))
lag = length(w - q)
decay = scalar(r"\theta", agent=NONE, fixed=True, nonnegative=True)
any_z, other_z = Vector("z", free=True), Vector("z'", free=True)
"""Free vectors: a formula holds for all their values."""

star = vector(r"{u^\star}", agent=NONE, fixed=True)
"""The comparator, which ranges over the whole set."""
c = named("c", nearest(star))
centre = Vector("o")
scaled = named(r"\tilde{c}", star + ANY.delta / ANY.r * (centre - star), point=True)
"""The comparator's place in the scaled copy of the set, which the shrunk set holds."""


class _UnderNames(Bounds):
    """The same bounds, in which the longer constants print as one letter."""

    m, mu, S = map(UnderName, ("m", r"\mu", "S"))


STATED = _UnderNames(**vars(ANY))
"""`ANY` as the claims print it."""


def potential(z: Any, y: Any, u: Any, inner: Callable[[Any, Any], Any] = dot) -> Any:
    """Return Phi(z, u), where y is the projection of z. `inner` is the inner product of symbols, or of a program.

    It is ``(|z - u|^2 - |z - y|^2) / 2``, factored so that no large squares cancel when z is far from the set.
    """
    return inner(y - u, 2 * z - y - u) / 2


def phi(at: Any, against: sp.Expr) -> sp.Expr:
    """Return Phi under its name."""
    at = sp.S(at)
    return named(r"\Phi", potential(at, nearest(at), against), at, against)


@setting
def z_starts() -> Statement:
    """The start."""
    return equal(first(z), 0)


@setting
def z_moves() -> Statement:
    """The update of z."""
    return equal(later(z), mix((1 - ANY.kappa) * z + ANY.kappa * w) - ANY.gamma * a)


@setting
def oracle(x: sp.Expr) -> Statement:
    """The oracle's answer."""
    return at_most(dot(w - z, vertex), dot(w - z, point(x)))


@setting
def w_moves() -> Statement:
    """The update of w."""
    return equal(later(w), w + ANY.sigma * (vertex - w))


@setting
def at_most_1(step: sp.Symbol) -> Statement:
    """The range of a step size."""
    return at_most(step, 1)


@setting
def radius(x: sp.Expr) -> Statement:
    """The meaning of L."""
    return at_most(length(point(x)), ANY.L)


@setting
def wide() -> Statement:
    """The meaning of L."""
    return at_most(ANY.D, ANY.L)


@setting
def from_the_centre() -> Statement:
    """The diameter of the whole set."""
    return at_most(length(centre - star), ANY.D)


@setting
def from_the_input() -> Statement:
    """The diameter of the whole set, which holds all that is within delta of the shrunk set."""
    return at_most(length(u - star), ANY.D)


@setting
def path_length() -> Statement:
    """The meaning of P. The comparator stays where it is after round T."""
    return at_most(total(length(later(star) - star)), ANY.P)


@setting
def beta_is() -> Statement:
    """The meaning of beta."""
    return equal(ANY.beta, estimate_bound(p, ANY.M, V, ANY.D, ANY.sigma, ANY.delta))


@setting
def factor_is() -> Statement:
    """The meaning of N."""
    return equal(ANY.N, network_factor(n, sigma_2))


@setting
def odds_are() -> Statement:
    """The meaning of lambda."""
    return equal(ANY.lam, (1 - rho) / rho)


@setting
def decay_starts() -> Statement:
    """The meaning of theta."""
    return equal(first(decay), 1)


@setting
def decays() -> Statement:
    """The meaning of theta."""
    return equal(later(decay), (1 - ANY.sigma / 2) * decay)
