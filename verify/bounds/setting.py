"""What holds throughout: the paper's assumptions, the lines of Algorithm 1, and the meaning of the constants.

Costs are measured at steady state. A claim that needs more lists it in the ``given`` of its conclusion.
"""

import sympy as sp

from verify.bounds import constants, paper
from verify.bounds.paper import D_T, D, M, alpha, alpha_prime, beta, delta, eta, n, p, rho
from verify.bounds.quantities import (
    V,
    a,
    auxiliary,
    change,
    cost,
    d,
    g,
    gradient,
    opening,
    sigma,
    sigma_2,
    u,
    v,
    vertex,
    w,
)
from verify.checks import Statement, at_most, below, dot, earlier, equal, first, later, length, mean, mix, norm2, total
from verify.checks.statement import point, setting
from verify.checks.terms import i, t


@setting
def lipschitz(x: sp.Expr, y: sp.Expr, agent: sp.Symbol = i) -> Statement:
    """Assumption II.2."""
    return at_most(cost(x, agent) - cost(y, agent), M * length(x - y))


@setting
def diameter(x: sp.Expr, y: sp.Expr) -> Statement:
    """Assumption II.3."""
    return at_most(length(point(x) - point(y)), D)


@setting
def mixes() -> Statement:
    """Assumption II.4, with a network that mixes."""
    return below(sigma_2, 1)


@setting
def drift(sign: int) -> Statement:
    """Assumption II.5."""
    return at_most(sign * (later(cost(u)) - cost(later(u))), V)


@setting
def unit() -> Statement:
    """The direction is on the unit sphere."""
    return equal(length(v), 1)


@setting
def line_6() -> Statement:
    """Line (6), which gives 0 in round 1."""
    return equal(g, (1 - opening) * p / delta * (cost(u) - earlier(cost(u))) * v)


@setting
def line_7() -> Statement:
    """Line (7)."""
    return equal(a, (1 - rho) * earlier(a) + rho * g)


@setting
def line_8() -> Statement:
    """Line (8)."""
    return equal(later(d), mix(d) + a)


@setting
def line_10(x: sp.Expr) -> Statement:
    """Lines (9) and (10)."""
    return at_most(dot(eta * d + 2 * w, vertex), dot(eta * d + 2 * w, point(x)))


@setting
def line_11() -> Statement:
    """Line (11)."""
    return equal(later(w), w + sigma * (vertex - w))


@setting
def line_12() -> Statement:
    """Line (12)."""
    return equal(u, w + delta * v)


@setting
def a_starts() -> Statement:
    """Line 1."""
    return equal(first(earlier(a)), 0)


@setting
def d_starts() -> Statement:
    """Line 1."""
    return equal(first(d), 0)


@setting
def input_before_the_start() -> Statement:
    """Round 0, which the paper leaves open, has the start as its input."""
    return equal(first(earlier(u)), first(w))


@setting
def gradient_before_the_start() -> Statement:
    """Round 0, which the paper leaves open, has the gradient of round 1."""
    return equal(first(earlier(gradient)), first(gradient))


@setting
def from_round_1() -> Statement:
    """Rounds count from 1."""
    return at_most(1, t)


@setting
def momentum_at_most_1() -> Statement:
    """The range of the momentum."""
    return at_most(rho, 1)


@setting
def bounded() -> Statement:
    """The meaning of beta, which Lemma III.1 supplies."""
    return at_most(length(g), beta)


@setting
def auxiliary_bounded() -> Statement:
    """The meaning of beta: the proof of Lemma III.1 bounds the auxiliary estimate too."""
    return at_most(length(auxiliary), beta)


@setting
def alpha_is() -> Statement:
    """The meaning of alpha."""
    return equal(alpha, constants.alpha(sp.sqrt(n), sigma_2))


@setting
def alpha_prime_is() -> Statement:
    """The meaning of alpha'."""
    return equal(alpha_prime, constants.alpha_prime(sp.sqrt(n), sigma_2))


@setting
def regulariser_range(x: sp.Expr, y: sp.Expr) -> Statement:
    """The meaning of S."""
    return at_most(norm2(point(x)) - norm2(point(y)), paper.spread)


@setting
def variation() -> Statement:
    """The meaning of D_T: its mean, for the agent who has most."""
    return at_most(total(mean(norm2(change))), D_T)


step_left = from_round_1() / (t + sp.sqrt(t))
"""``1 - sigma``, for certificates."""
