"""The right-hand sides of the regret analysis. One expression is both proved about and evaluated on runs."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from verify.bounds import constants

T, n, p, M, D, beta, eta, delta, rho, alpha = sp.symbols("T n p M D beta eta delta rho alpha", positive=True)
alpha_prime = sp.Symbol(r"\alpha'", positive=True)
D_T, spread = sp.symbols("D_T S", nonnegative=True)

tau = rho / (2 * (1 - rho))

PRINTED_CONSENSUS = sp.Rational(8, 3) * D * T ** sp.Rational(3, 4) + eta * alpha_prime * beta * T  # (23)
CONSENSUS = constants.consensus_sum(D, eta * alpha * beta, eta * alpha_prime * beta, sp.root(T, 4))  # C_T
VARIANCE = 2 * M**2 * p**2 * (D**2 + 4 * delta**2) / delta**2  # (32)
TRACKING = T * beta * sp.sqrt(rho) + M * sp.sqrt(T / rho) + sp.sqrt(T * D_T) / rho  # Proposition III.2, repaired
PRINTED_LEADER = D**2 / eta + eta * T * beta**2  # Proposition III.3
LEADER = spread / eta + eta * T * beta**2 / 4
MOMENTUM = beta * D + eta * beta**2 * T / 2
STATIC = 2 * delta * M * T + 3 * M * CONSENSUS + M * D + LEADER + (1 - rho) / rho * MOMENTUM

PAPER_POWERS = {delta: sp.Rational(1, 10), rho: sp.Rational(2, 5), eta: sp.Rational(3, 4)}
"""Each step size of Theorem III.1 is T to minus this power."""
RATE = sp.Rational(9, 10)
PRINTED_RATE = T**RATE * (1 + sp.sqrt(D_T)) + T ** sp.Rational(7, 10)  # (36)


def squared_error_terms(mismatches: Any) -> list[sp.Expr]:
    """Return the four terms of (33), with ``8 rho beta^2`` counted `mismatches` times and M for the first gradient."""
    return [
        (2 - rho) / (1 - rho) * rho * T * VARIANCE,
        (2 - rho) / rho**2 * D_T,
        (2 - rho) / rho * M**2,
        16 * beta**2 * mismatches,
    ]


def remark_eta(root_n: Any, s: Any) -> sp.Expr:
    """Return the step size of Remark III.1."""
    return (1 - s) * D / (2 * (root_n + 1 + (root_n - 1) * s) * beta * T ** sp.Rational(3, 4))


def in_horizon(bound: sp.Expr, powers: Mapping[sp.Symbol, Any] = PAPER_POWERS) -> sp.Expr:
    """Put powers of T for the step sizes. beta stays, as the constant in front of ``1 / delta``."""
    return bound.subs(beta, beta / delta).subs({step: T**-power for step, power in powers.items()})


def exponents(bound: sp.Expr, powers: Mapping[sp.Symbol, Any] = PAPER_POWERS) -> set[sp.Expr]:
    """Return the power of T in each term of a bound that is not subtracted.

    >>> sorted(exponents(PRINTED_LEADER))
    [9/20, 3/4]
    """
    terms = sp.Add.make_args(sp.expand(in_horizon(bound, powers)))
    return {sp.simplify(T * term.diff(T) / term) for term in terms if not term.is_nonpositive}


def _power_of_variation(bound: sp.Expr) -> sp.Expr:
    return max(term.as_coeff_exponent(D_T)[1] for term in sp.Add.make_args(sp.expand(bound)))


def same_order(bound: sp.Expr, order: sp.Expr, powers: Mapping[sp.Symbol, Any] = PAPER_POWERS) -> bool:
    """Return whether a bound grows with T just as fast as an order, in its terms without D_T and in any with it."""
    ours, theirs = ((each.subs(D_T, 0), each.diff(D_T)) for each in (bound, order))
    if bound.has(D_T) and _power_of_variation(bound) != _power_of_variation(order):
        return False
    pairs = [pair for pair in zip(ours, theirs, strict=True) if pair[0] != 0]
    return all(given != 0 and max(exponents(found, powers)) == max(exponents(given)) for found, given in pairs)
