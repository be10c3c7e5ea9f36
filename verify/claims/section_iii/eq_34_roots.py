"""The display after (34): the bound on the errors, term by term."""

from itertools import combinations
from typing import Any

import sympy as sp

from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_27 import MOMENTUM_BELOW_1, grown
from verify.claims.section_iii.eq_33 import SOLVED
from verify.claims.section_iii.eq_34 import ROOT, errors
from verify.runs.paper import instances
from verify.symbols import D_T, VARIANCE, M, T, beta, delta, rho
from verify.witnesses import bias

SCALE = sp.sqrt((2 - rho) / (rho * (1 - rho)))  # the root of tau' / (rho tau' - tau)


def roots(first_factor: sp.Expr, mismatches: Any) -> list[sp.Expr]:
    """Return the four terms, with the last one's ``8 rho beta^2`` counted `mismatches` times."""
    terms = (T * rho * first_factor, sp.sqrt(T) * M, sp.sqrt(T * D_T / rho))
    return [*(SCALE * term for term in terms), 4 * beta * sp.sqrt(T * mismatches)]


PRINTED_ROOTS = at_most(errors, sum(roots(1 / delta, 1)), [MOMENTUM_BELOW_1])
ROOTS = at_most(errors, sum(roots(sp.sqrt(VARIANCE), T)), [MOMENTUM_BELOW_1])


@Claim(
    id="eq-34-roots",
    title="The errors, term by term",
    statement=rf"With the paper's $\tau$ put in, and $M$ for the first gradient's length, {PRINTED_ROOTS}.",
    concludes=[PRINTED_ROOTS],
    where="Proof of Proposition III.2, after (34)",
    order=34.2,
    published="refuted",
    importance="repairable",
    follows_from="eq-32-summed",
    outside_model=True,
    finding="It inherits the missing factor $T$ from (33), and also leaves out the constant of (32). The witness is "
    "outside the model (1).",
    rests_on=["eq-33", "eq-34"],
    facts=["The mean of a norm is at least the norm of the mean."],
)
def printed_roots(seed: int) -> Checks:
    yield bias.against("The errors exceed their bound", PRINTED_ROOTS, lambda least: {errors: least})


@printed_roots.repaired(
    title="The errors, term by term, with the factor T",
    statement=f"With $D_T$ in the mean, {ROOTS}.",
    concludes=[ROOTS],
    finding=r"True, but the last term puts $4\beta T$ in the bound, so this route cannot give a sublinear one.",
    rests_on=["eq-33/repaired", "eq-34"],
)
def roots_repaired(seed: int) -> Checks:
    proof = Derivation("From (33) and (34)", instances(seed))
    *scaled, final = roots(sp.sqrt(VARIANCE), T)
    # Two scaled terms multiply to a multiple of (2 - rho)/(1 - rho), whose sign shows once it is written as 2 grown.
    pairs = sum(one * other for one, other in combinations([term / SCALE for term in scaled], 2))
    products = 4 * grown / rho * pairs + 2 * final * sum(scaled)
    spare = 2 * grown * T * (D_T / rho + M**2)
    certificate = cite(ROOT).squared + T * cite(SOLVED) + spare + products
    proof.conclude("Compare the squares", ROOTS, certificate, squared=True)
    yield from proof
