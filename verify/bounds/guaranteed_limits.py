"""What the claims about output limits speak of, and take as given. There `cost` is what the recursion is told."""

from dataclasses import replace

import sympy as sp

from verify.bounds.guaranteed import Constraints
from verify.bounds.guaranteed_setting import PROBLEM
from verify.bounds.paper import D, n
from verify.bounds.potential import star
from verify.bounds.quantities import cost, u
from verify.checks import Premise, Statement, at_most, equal, length, mean, named, total
from verify.checks.statement import setting
from verify.checks.terms import NONE, Average, Term, j, scalar, vector

PLAIN = replace(PROBLEM, M=sp.Symbol("M_0", positive=True), V=sp.Symbol("V_0", nonnegative=True), omega=0)
"""The constants of the costs before any penalty."""
LIMITS = Constraints(*[*sp.symbols("m M_c s_0 C_c", positive=True), sp.Symbol("V_c", nonnegative=True)])
penalty = named(r"\Lambda", LIMITS.penalty(PLAIN))
inside = vector("{o^c}", agent=NONE, fixed=True)
"""An input that keeps every limit with the margin s_0."""


def plain(at: sp.Expr) -> Term:
    """Return agent j's cost before any penalty."""
    return scalar("{f^0}", at, agent=j, fixed=True)


def over(at: sp.Expr) -> Term:
    """Return the sum of agent j's constraints that are positive."""
    return scalar("{c^+}", at, agent=j, fixed=True, nonnegative=True)


def worst(at: sp.Expr) -> Term:
    """Return the largest of all agents' constraints."""
    return scalar(r"{c^{\max}}", at, agent=NONE, fixed=True)


def own_worst(at: sp.Expr) -> Term:
    """Return the largest of agent i's constraints."""
    return scalar(r"{\hat{c}}", at, fixed=True)


def constraint(at: sp.Expr) -> Term:
    """Return one of agent j's constraints, as a vector of one coordinate."""
    return vector("c", at, agent=j, when=NONE, fixed=True)


running_mean = vector(r"{\tilde{c}}", agent=j, known=True)
alpha, centre = scalar(r"\alpha", known=True), vector("x", known=True)
"""The safe mode's share, and the point that it explores around."""

regret = named(r"{\bar{R}^0}", mean(total(Average(plain(u) - plain(star)))))
violation = named(r"{\bar{W}}", mean(total(Average(over(u)))))
"""R_(i,T) / n and W_(i,T) / n."""

excess = n * Average(over(u))
share = excess / (excess + LIMITS.s0)
drawn_back = u + share * (inside - u)


@setting
def penalised(at: sp.Expr) -> Statement:
    """The cost that is told."""
    return equal(cost(at, j), plain(at) + penalty * over(at))


@setting
def comparator_keeps() -> Statement:
    """The comparator keeps the limits."""
    return equal(over(star), 0)


@setting
def comparator_is_best(kept: Premise) -> Statement:
    """No input that keeps the limits costs less than the comparator."""
    if kept.statement != at_most(worst(drawn_back), 0):
        raise ValueError(f"{kept.name} does not show that the input keeps the limits")
    return at_most(Average(plain(star)), Average(plain(drawn_back)))


@setting
def margin() -> Statement:
    """The meaning of s_0."""
    return at_most(worst(inside), -LIMITS.s0)


@setting
def within_the_sum() -> Statement:
    """No constraint exceeds the sum of the positive ones."""
    return at_most(worst(u), excess)


@setting
def convex() -> Statement:
    """The constraints are convex."""
    return at_most(worst(drawn_back), share * worst(inside) + (1 - share) * worst(u))


@setting
def lipschitz() -> Statement:
    """The meaning of M_0."""
    return at_most(plain(drawn_back) - plain(u), PLAIN.M * length(drawn_back - u))


@setting
def diameter() -> Statement:
    """The diameter of the whole set."""
    return at_most(length(inside - u), D)
