"""The quantities that the claims speak of, in the paper's symbols. `verify.runs` gives each its value on a run."""

import sympy as sp

from verify.bounds.paper import delta, eta, p, rho
from verify.checks import average, dot, earlier, length, named, norm2, total
from verify.checks.terms import NONE, Average, Named, Opening, Term, i, j, scalar, t, vector
from verify.checks.vectors import Vector

V = sp.Symbol("V", nonnegative=True)
"""The bound of Assumption II.5."""
sigma_2 = sp.Symbol("s", nonnegative=True)
"""The second largest singular value of A."""
opening = Opening(t)
sigma = named(r"\sigma", 1 / sp.sqrt(t))

w, vertex = vector("w", known=True, point=True), vector("s", known=True, point=True)
d, u, v, g, a = vector("d", known=True), vector("u"), vector("v"), vector("g"), vector("a")
optimum = vector("{u^*}", agent=NONE, fixed=True, point=True)
"""The comparator that moves."""
comparator = Vector("u", point=True)
"""Any one point of the set, fixed before the run."""

x, y, e = (Vector(name, free=True) for name in "xye")
x_in, y_in = (Vector(name, free=True, point=True) for name in "xy")
"""Free vectors, and free points of the set: a formula holds for all their values."""


def cost(at: sp.Expr, agent: sp.Symbol = i) -> Term:
    """Return the steady-state cost of round t."""
    return scalar("f", at, agent=agent, fixed=True)


def smoothed(at: sp.Expr, agent: sp.Symbol = i) -> Term:
    """Return the cost's mean (13) over the ball of radius delta."""
    return scalar(r"{f^\delta}", at, agent=agent, fixed=True)


def slope(at: sp.Expr, agent: sp.Symbol = i) -> Term:
    """Return the gradient of `smoothed`."""
    return vector(r"{\nabla f^\delta}", at, agent=agent, fixed=True)


def nearest(z: sp.Expr) -> Term:
    """Return the projection on the set in which w moves."""
    return vector(r"\Pi", z, agent=NONE, when=NONE, fixed=True, point=True)


def support(direction: sp.Expr, whole: bool = False) -> Term:
    """Return the largest inner product with a point of the set in which w moves, or of the `whole` set."""
    return scalar(r"b_\Omega" if whole else "b", direction, agent=NONE, when=NONE, fixed=True)


def regularised(dual: sp.Expr, at: sp.Expr) -> sp.Expr:
    """Return the F of (9) for a dual variable."""
    return eta * dot(dual, at) + norm2(at)


def target(dual: sp.Expr) -> sp.Expr:
    """Return the point where `regularised` is least, if there is no constraint."""
    return -eta / 2 * dual


def excess(against: sp.Expr, at: sp.Expr = u) -> sp.Expr:
    """Return R_(i,T) / n of (16) on one path."""
    return total(Average(cost(at, j) - cost(against, j)))


def against_leader(against: sp.Expr) -> sp.Expr:
    """Return the regret of w-bar on the linear costs a-bar."""
    return total(dot(a_bar, w_bar - against))


d_bar, a_bar, g_bar = (named(rf"\bar{{{each.args[0].name}}}", average(each)) for each in (d, a, g))
w_hat, w_bar = named(r"\hat{w}", nearest(target(d))), named(r"\bar{w}", nearest(target(d_bar)))
h = named("h", regularised(d, w) - regularised(d, w_hat))
lag = length(w - w_bar)

gradient: Named = named(r"\nabla", slope(w))
auxiliary = named(r"\tilde{g}", p / delta * (cost(u) - cost(earlier(u))) * v)
"""The estimate that the proof of Proposition III.2 puts in place of g."""
error, noise, change = gradient - a, gradient - auxiliary, gradient - earlier(gradient)
unmixed = gradient - (1 - rho) * earlier(a) - rho * auxiliary
"""The error that a would have, had its last estimate been the auxiliary one."""
