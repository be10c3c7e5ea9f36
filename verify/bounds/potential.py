"""The pieces that several certificates share. In each, y is the projection of z."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from verify.checks import assume, dot, norm2

PROJECTION = r"The projection on a convex set $K$ has $\langle z - \Pi z, \Pi z - x\rangle \ge 0$ for all $x \in K$."
NORM = "The norm is convex and obeys the triangle inequality."
INDUCTION = "Induction on the round."


def potential(z: Any, y: Any, u: Any, squared: Callable[[Any], Any] = norm2) -> Any:
    """Return Phi(z, u). `squared` is the squared norm of symbols, of a semidefinite program or of arrays."""
    return (squared(z - u) - squared(z - y)) / 2


def projects(z: Any, y: Any, x: Any) -> sp.Expr:
    """Return the slack of the projection's inequality at the point x of the set."""
    return assume("the projection, against a point of the set", 0, dot(z - y, y - x))


def smoothness(z: Any, y: Any, z_next: Any, y_next: Any) -> sp.Expr:
    """Return the slack of step 4(b)."""
    return projects(z, y, y_next) + norm2(z_next - y_next - z + y) / 2
