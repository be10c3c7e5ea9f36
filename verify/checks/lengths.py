"""Certificates about the lengths of vectors, which several proofs share."""

from typing import Any

import sympy as sp

from verify.checks.exact import inequality, suppose
from verify.checks.vectors import norm2, vectors
from verify.evidence import Evidence


def within(reason: str, x: Any, length: Any) -> sp.Expr:
    """Return the slack of the hypothesis |x| <= length."""
    return suppose(reason, norm2(x), length**2)


def cauchy(x: Any, X: Any, x_slack: sp.Expr, y: Any, Y: Any, y_slack: sp.Expr) -> sp.Expr:
    """Return a certificate of X Y - <x, y>, given certificates of X^2 - |x|^2 and Y^2 - |y|^2."""
    return (Y**2 * x_slack + X**2 * y_slack + norm2(Y * x - X * y)) / (2 * X * Y)


def average_stays_within(title: str, length: sp.Expr) -> Evidence:
    """Check that the update (7) keeps a no longer than `length`, if the estimate g is no longer."""
    a, g = vectors("a g")
    rho = sp.Symbol("rho", positive=True)
    keep = suppose("the step size", rho, 1)
    bounded = keep * within("the last round", a, length) + rho * within("the estimate", g, length)
    return inequality(title, norm2((1 - rho) * a + rho * g), length**2, bounded + rho * keep * norm2(a - g))
