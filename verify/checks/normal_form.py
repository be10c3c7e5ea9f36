"""Decide equality by a normal form, and signs by the form of an expression."""

from functools import cache
from itertools import product

import sympy as sp

from verify.checks.terms import (
    Average,
    GivenPast,
    Mean,
    Mix,
    Named,
    Opening,
    Operator,
    Spread,
    T,
    Term,
    Total,
    has_index,
    is_random,
    j,
    put,
    t,
)
from verify.checks.vectors import Inner, Length, Node, coefficients, is_vector

_OUTERMOST_FIRST = (Total, Mean, GivenPast, Average, Mix)


@cache
def normal(expression: sp.Expr) -> sp.Expr:
    """Unfold names and premises, multiply out, and take all that is constant out of sums and means."""
    once = _simplified(expression)
    return once if once == expression else normal(once)


def is_zero(expression: sp.Expr) -> bool:
    """Return whether an expression vanishes for all values of its quantities."""
    form = normal(expression)
    opaque = form.xreplace({node: sp.Dummy(real=True) for node in form.atoms(Node)})
    return opaque == 0 or sp.expand(sp.numer(sp.together(opaque))) == 0


@cache
def vanishes(certificate: sp.Expr) -> bool:
    """Return whether each term of a certificate has an equation among its factors."""
    if certificate.is_Add:
        return all(map(vanishes, certificate.args))
    if certificate.is_Mul or isinstance(certificate, Inner):
        return any(map(vanishes, certificate.args))
    if isinstance(certificate, Operator):
        return vanishes(certificate.args[0])
    return certificate == 0 or getattr(certificate, "relation", None) == "="


@cache
def is_nonnegative(certificate: sp.Expr) -> bool:
    """Return whether the rules of signs alone show that a certificate is at least 0."""
    if is_vector(certificate):
        return False
    if vanishes(certificate) or getattr(certificate, "is_premise", False):
        return True
    if certificate.is_Add or certificate.is_Mul:
        return all(map(is_nonnegative, certificate.args)) or bool(certificate.is_nonnegative)
    if certificate.is_Pow and certificate.exp.is_Rational:
        base, power = certificate.args
        return _is_positive(base) if power < 0 else power.is_even or not power.is_Integer or is_nonnegative(base)
    if isinstance(certificate, Operator | Term):
        return is_nonnegative(certificate.args[0])
    if isinstance(certificate, Named):
        return is_nonnegative(certificate.args[1])
    return bool(certificate.is_nonnegative)


def _is_positive(expression: sp.Expr) -> bool:
    if expression.is_positive:
        return True
    if expression.is_Add:
        return all(map(is_nonnegative, expression.args)) and any(map(_is_positive, expression.args))
    if expression.is_Mul:
        return all(map(_is_positive, expression.args))
    if expression.is_Pow or isinstance(expression, Named):
        return _is_positive(expression.args[isinstance(expression, Named)])
    return getattr(expression, "relation", None) == "<"


def _simplified(x: sp.Expr) -> sp.Expr:
    if x.is_Atom:
        return x
    if getattr(x, "is_premise", False):
        return x.right - x.left
    if isinstance(x, Named):
        return x.args[1]
    if isinstance(x, Term):
        return Term(*x.args[:3], *(_collected(part) for part in x.args[3:]))
    if isinstance(x, Inner):
        left, right = (coefficients(normal(side)).items() for side in x.args)
        return sp.Add(*(_multiply(a, b, _inner(u, v)) for (u, a), (v, b) in product(left, right)))
    if isinstance(x, Length | Spread):
        return _norm(x)
    if isinstance(x, Operator):
        return sp.Add(*(_applied(x, term) for term in sp.Add.make_args(normal(x.args[0]))))
    arguments = [normal(part) for part in x.args]
    if x.is_Mul:
        return _multiply(*arguments)
    if x.is_Pow and x.exp.is_Integer and x.exp > 1:
        base, power = arguments
        if isinstance(base, Length):
            return Inner(base.args[0], base.args[0]) * base ** (power - 2)
        return base if isinstance(base, Opening) else _multiply(*[base] * power)
    return x.func(*arguments)


def _multiply(*sums: sp.Expr) -> sp.Expr:
    result = sp.S.One
    for factor in sums:
        result = sp.Add(*(a * b for a, b in product(sp.Add.make_args(result), sp.Add.make_args(factor))))
    return result


def _inner(u: sp.Expr, v: sp.Expr) -> sp.Expr:
    return Inner(*sorted((u, v), key=sp.default_sort_key))


def _collected(x: sp.Expr) -> sp.Expr:
    """Return one form for all ways to write the same argument."""
    x = normal(x)
    if not is_vector(x):
        return x
    return sp.Add(*(_reduced(weight) * vector for vector, weight in coefficients(x).items()))


def _reduced(weight: sp.Expr) -> sp.Expr:
    weight = sp.S(weight)
    return weight if weight.has(Node) or not weight.has(sp.Add) else sp.cancel(weight)


def _norm(x: sp.Expr) -> sp.Expr:
    """Take the first vector's weight out of a norm, or at least its sign."""
    weights = coefficients(_collected(x.args[0]))
    if not weights:
        return sp.S.Zero
    lead = weights[min(weights, key=sp.default_sort_key)]
    sign = -1 if lead.is_negative or (not lead.is_positive and lead.could_extract_minus_sign()) else 1
    size = sign * lead if (sign * lead).is_positive else 1
    return size * x.func(sp.Add(*(_reduced(sign * weight / size) * vector for vector, weight in weights.items())))


def _varies(operator: Operator, x: sp.Expr) -> bool:
    return has_index(x, operator.binds) if operator.binds else is_random(x, *operator.args[1:])


def _applied(operator: Operator, term: sp.Expr) -> sp.Expr:
    """Apply a sum or mean to one product."""

    def apply(x: sp.Expr) -> sp.Expr:
        return operator.func(x, *operator.args[1:])

    factors = sp.Mul.make_args(term)
    varying = [factor for factor in factors if _varies(operator, factor)]
    constant, body = sp.Mul(*(factor for factor in factors if factor not in varying)), sp.Mul(*varying)
    if not varying:
        return term * T if isinstance(operator, Total) else term
    if isinstance(operator, Total) and Opening(t) in varying:
        return put(term, t, sp.S.One)
    products = [factor for factor in varying if isinstance(factor, Inner)]
    if len(products) == 1 and not is_vector(body):
        for moving, still in (products[0].args, products[0].args[::-1]):
            if not _varies(operator, still):
                return constant * Inner(apply(body / products[0] * moving), still)
    if isinstance(operator, Average) and isinstance(body, Mix) and body.args[1] == j:
        return constant * apply(body.args[0])  # the columns of A sum to 1
    if isinstance(body, Operator) and not isinstance(operator, GivenPast):
        outer, inner = (_OUTERMOST_FIRST.index(type(each)) for each in (operator, body))
        if inner < outer and not isinstance(body, Average):
            return constant * body.func(apply(body.args[0]), *body.args[1:])
    return constant * apply(body)
