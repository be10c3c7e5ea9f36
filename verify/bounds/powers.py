"""The powers of T in (39), for delta = T^-b and rho = T^-c."""

import sympy as sp

from verify.bounds.paper import D_T, PAPER_POWERS, PRINTED_CONSENSUS, PRINTED_LEADER, M, T, beta, delta, eta, exponents

b, c = sp.symbols("b c", positive=True)
PRINTED_TRACKING = T ** (1 + b - c / 2) + T ** (sp.S.Half + b + c / 2) + T ** (c + sp.S.Half) * sp.sqrt(D_T)
"""The order of Proposition III.2."""
PRINTED_POWERS = {sp.expand(T * term.diff(T) / term) for term in PRINTED_TRACKING.args}


def overhead(consensus: sp.Expr) -> sp.Expr:
    """Return the terms of (37) that do not depend on the run, divided by n."""
    return 3 * delta * M * T + (beta + 2 * M) * consensus


def powers() -> set[sp.Expr]:
    """Return the powers of T in (39), as functions of b and c."""
    return PRINTED_POWERS | exponents(PRINTED_LEADER + overhead(PRINTED_CONSENSUS), {delta: b, eta: PAPER_POWERS[eta]})
