"""Identities and inequalities checked in exact arithmetic, for all values of their symbols."""

from typing import Any

import numpy as np
import sympy as sp
from scipy import optimize
from sympy.core.symbol import Str

from verify.evidence import EXACT, Evidence, Kind


class Slack(sp.Function):
    """``Slack(reason, small, large)`` is ``large - small``, kept unexpanded so that its sign stays in sight."""

    is_real = True
    is_nonnegative = True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = rf"\left[{printer.doprint(self.args[2] - self.args[1])}\right]"
        return text if exp is None else f"{text}^{{{exp}}}"


class StrictSlack(Slack):
    """A slack that is not zero, so that a certificate may divide by it."""

    is_positive = True


def suppose(reason: str, small: Any, large: Any, *, strict: bool = False) -> sp.Expr:
    """Return the non-negative quantity ``large - small`` of one step's condition, for use in an `inequality`.

    The step then reads "if this, then that", and the evidence lists the condition with its `reason`. That it is met is
    argued in words, so such a step can be part of a witness, and can never prove a claim's formula.
    """
    return (StrictSlack if strict else Slack)(Str(reason), exact(small), exact(large))


def identity(title: str, left: Any, right: Any) -> Evidence:
    """Check that two expressions, or two matrices of them, are equal for all values of their symbols.

    >>> x = sp.Symbol("x")
    >>> identity("a square", (x + 1) ** 2, x**2 + 2 * x + 1).passed
    True
    """
    left, right = exact(left), exact(right)
    difference = left - right
    passed = all(map(_vanishes, difference if difference.is_Matrix else [difference]))
    return Evidence(Kind.IDENTITY, title, passed, f"${sp.latex(left)} = {sp.latex(right)}$")


def inequality(title: str, left: Any, right: Any, certificate: Any = None) -> Evidence:
    """Check ``left <= right`` for all values of the symbols that meet the certificate's hypotheses.

    The certificate must equal ``right - left`` identically, and be non-negative by the rules of signs alone: sums,
    products and quotients of positive symbols, even powers, `suppose` and `norm2`. It defaults to the factored
    difference. Conditions that contradict each other fail it.

    >>> x, y = sp.symbols("x y", real=True)
    >>> inequality("Young", 2 * x * y, x**2 + y**2, (x - y) ** 2).passed
    True
    >>> inequality("order", x, 2 * y - x, 2 * suppose("given", x, y)).details
    ['given: $x \\\\le y$']
    """
    left, right = exact(left), exact(right)
    certificate = sp.factor(right - left) if certificate is None else exact(certificate)
    expanded = certificate.replace(lambda part: isinstance(part, Slack), lambda part: part.args[2] - part.args[1])
    details = sorted(_describe(slack) for slack in certificate.atoms(Slack))
    faults = []
    if not certificate.is_nonnegative:
        faults.append("The certificate's sign does not follow from its form.")
    if not _vanishes(right - left - expanded):
        faults.append(f"The certificate is off by ${sp.latex(sp.expand(right - left - expanded))}$.")
    if _contradictory(certificate.atoms(Slack)):
        faults.append("Its conditions cannot all hold.")
    summary = rf"${sp.latex(left)} \le {sp.latex(right)}$, as the difference is ${sp.latex(certificate)}$"
    return Evidence(Kind.CERTIFICATE, title, not faults, summary, details + faults, supposes=details)


def fact(title: str, holds: Any, summary: str = "") -> Evidence:
    """Record the truth of a statement that the caller decided in exact arithmetic."""
    if not isinstance(holds, bool | np.bool_ | sp.logic.boolalg.BooleanAtom):
        raise TypeError(f"{title}: expected true or false, got {holds!r}")
    return Evidence(Kind.FACT, title, bool(holds), summary)


def exceeds(title: str, left: Any, right: Any) -> Evidence:
    """Check ``left > right`` for exact numbers, or for all values of their symbols.

    >>> exceeds("a root", sp.sqrt(2), sp.Rational(7, 5)).summary
    '$1.41421 > 1.4$'
    """
    left, right = exact(left), exact(right)
    shown = [f"{float(side):.6g}" if side.is_number else sp.latex(side) for side in (left, right)]
    return fact(title, bool(sp.factor(left - right).is_positive), f"${shown[0]} > {shown[1]}$")


def proof(title: str, *steps: Evidence) -> Evidence:
    """Declare that exact steps, with the claim's listed standard facts, cover the whole statement."""
    if not steps or any(step.kind not in EXACT for step in steps):
        raise ValueError(f"{title}: a proof needs at least one step, and exact steps only")
    passed = sum(step.passed for step in steps)
    summary = f"{passed} of {len(steps)} exact steps hold"
    return Evidence(Kind.PROOF, title, passed == len(steps), summary, steps=steps)


def exact(value: Any) -> sp.Expr:
    """Return a value as a sympy expression, which may hold no floating-point number."""
    expression = sp.sympify(value, strict=True)
    if expression.has(sp.Float):
        raise TypeError(f"an exact check cannot take a floating-point number: {expression}")
    return expression


def _vanishes(expression: sp.Expr) -> bool:
    numerator = sp.expand(sp.numer(sp.together(sp.expand(expression))))
    return numerator == 0 or (not numerator.is_polynomial() and sp.simplify(expression) == 0)


def _contradictory(slacks: set[Slack]) -> bool:
    """Return whether conditions fail even when each product of symbols in them may take a value of its own."""
    rows = [sp.expand(slack.args[2] - slack.args[1]).as_coefficients_dict() for slack in slacks]
    products = list({product for row in rows for product in row})
    if not products:
        return False
    bounds = [
        (float(each),) * 2 if each.is_number else (1 if each.is_positive else 0 if each.is_nonnegative else None, None)
        for each in products
    ]
    # A positive product can be as small as it likes: a million units make 1.
    units = np.array([1 if each.is_number else 1e-6 for each in products])
    matrix = np.array([[-1e6 * float(row.get(each, 0)) for each in products] for row in rows]) * units
    margins = [-float(isinstance(slack, StrictSlack)) for slack in slacks]
    return optimize.linprog(np.zeros(len(products)), matrix, margins, bounds=bounds).status == 2


def _describe(slack: Slack) -> str:
    reason, small, large = slack.args
    relation = "<" if isinstance(slack, StrictSlack) else r"\le"
    return f"{reason.name}: ${sp.latex(small)} {relation} {sp.latex(large)}$"
