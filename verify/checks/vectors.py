"""Vector algebra through inner products and lengths alone, so that what is proved holds in every dimension."""

from typing import Any

import sympy as sp


class Vector(sp.Symbol):
    """A vector of any dimension. Linear combinations of vectors are ordinary sympy expressions."""

    is_a_vector = True


class Node(sp.Expr):
    """A part of a formula that sympy carries along and does not evaluate."""

    is_commutative = True
    is_number = False
    is_a_vector = False
    is_premise = False


class Inner(Node):
    """An inner product. It prints as it was written, and expands into products of the named vectors."""

    is_real = True

    def _eval_is_nonnegative(self) -> bool | None:
        return self.args[0] == self.args[1] or None

    _eval_is_extended_nonnegative = _eval_is_nonnegative

    def _eval_expand_basic(self, **hints: Any) -> sp.Expr:
        left, right = (coefficients(side).items() for side in self.args)
        return sp.Add(*(s * t * dot(u, v) for u, s in left for v, t in right))

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr | None:
        # A value for <a, b> must also reach the copy of it inside <a + c, b>.
        if isinstance(old, Inner) and (expanded := self._eval_expand_basic()) != self:
            return expanded.subs(old, new)
        return None

    def _latex(self, printer: Any) -> str:
        x, y = map(printer._print, self.args)
        return rf"{{\left\|{x}\right\|^2}}" if x == y else rf"\left\langle {x}, {y}\right\rangle"


class Length(Node):
    """The Euclidean norm."""

    is_nonnegative = True

    def _latex(self, printer: Any) -> str:
        return rf"\left\|{printer._print(self.args[0])}\right\|"


def vectors(names: str) -> tuple[Vector, ...]:
    """Return a vector for each of the space-separated names, which may be TeX."""
    return tuple(Vector(name) for name in names.split())


def dot(x: Any, y: Any) -> sp.Expr:
    """Return the inner product of two linear combinations of vectors.

    >>> a, b = vectors("a b")
    >>> sp.expand(dot(a + b, a - b)) == norm2(a) - norm2(b)
    True
    """
    x, y = sp.sympify((x, y), strict=True)
    if not all([coefficients(x), coefficients(y)]):
        return sp.S.Zero
    return Inner(*sorted((x, y), key=str)) if isinstance(x, Vector) and isinstance(y, Vector) else Inner(x, y)


def norm2(x: Any) -> sp.Expr:
    """Return the squared norm, which a certificate may use as a non-negative term."""
    return dot(x, x)


def length(x: Any) -> sp.Expr:
    """Return the norm of a linear combination of vectors."""
    return Length(x) if coefficients(sp.sympify(x, strict=True)) else sp.S.Zero


def is_vector(expression: sp.Expr) -> bool:
    """Return whether an expression is a vector, and not a number."""
    if expression.is_Add or expression.is_Mul:
        return any(map(is_vector, expression.args))
    return getattr(expression, "is_a_vector", False)


def coefficients(combination: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Return the weight of each vector in a linear combination."""
    found: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(combination) if combination != 0 else ():
        factors = sp.Mul.make_args(term)
        directions = [factor for factor in factors if is_vector(factor)]
        if len(directions) != 1:
            raise TypeError(f"not a linear combination of vectors: {combination}")
        weight = sp.Mul(*(factor for factor in factors if factor is not directions[0]))
        for vector, part in (coefficients(directions[0]) if directions[0].is_Add else {directions[0]: 1}).items():
            found[vector] = found.get(vector, 0) + weight * part
    return found
