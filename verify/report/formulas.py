"""Formulas taken from the claims, so that no page can state a better result than the one that is checked."""

import re

import sympy as sp

from verify.bounds.anti_windup import guess
from verify.bounds.paper import T
from verify.checks.terms import Named
from verify.checks.vectors import Node
from verify.claim import Claim

_PATH = sp.Symbol("P", positive=True)


def rates(claim: Claim) -> list[sp.Expr]:
    """Return the orders of growth that a claim concludes.

    A bound whose step sizes are filled in gives its order in T and P. One that needs a guess for P gives two orders:
    told P, and told nothing.
    """
    if orders := [conclusion.right for conclusion in claim.concludes if conclusion.relation == "O"]:
        return orders
    sides = (side for conclusion in claim.concludes for side in (conclusion.right, conclusion.left))
    bounds = (side.replace(Named, lambda _, meaning: meaning) for side in sides)
    return [
        _order(bound.subs(guess, told))
        for bound in bounds
        if bound.has(T) and not bound.atoms(Node)
        for told in ([_PATH, 0] if bound.has(guess) else [0])
    ]


def _order(bound: sp.Expr) -> sp.Expr:
    def power(name: str) -> sp.Expr:
        large = sp.Float(10) ** 10_000
        value = bound.xreplace({each: large if each.name == name else sp.S.Half for each in bound.free_symbols})
        return sp.Rational(float(sp.log(value) / sp.log(large))).limit_denominator(30)

    return T ** power("T") * (1 + _PATH) ** power("P")


def rate(claim: Claim, which: int = 1) -> str:
    """Return one of its `rates`, counted from 1, as TeX between dollar signs."""
    return f"$O({_tex(rates(claim)[which - 1])})$"


def _tex(order: sp.Expr) -> str:
    """As people write it: ``T^{3/4}(1 + P)^{1/4}``, where SymPy has a fourth root of P + 1."""
    if order.is_Add:
        return " + ".join(map(_tex, sorted(order.as_ordered_terms(), key=lambda term: term != 1)))
    if order.is_Mul:
        return "".join(map(_factor, sorted(order.as_ordered_factors(), key=lambda factor: not factor.has(T))))
    if order.is_Pow and order.exp != sp.S.Half:
        return f"{_factor(order.base)}^{{{order.exp}}}"
    return sp.latex(order)


def _factor(order: sp.Expr) -> str:
    return f"({_tex(order)})" if order.is_Add else _tex(order)


def stated(claim: Claim, beginning: str) -> str:
    """Return the first formula of its statement that begins so, between dollar signs."""
    for formula in re.findall(r"\$[^$]+\$", claim.statement):
        if formula.startswith(f"${beginning}"):
            return formula
    raise LookupError(f"{claim.id} states no formula that begins with {beginning}")
