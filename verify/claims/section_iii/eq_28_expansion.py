"""The six-term expansion in the proof of Proposition III.2."""

from typing import Any

import sympy as sp

from verify.checks import Derivation, Statement, defined, equal, violates, witness
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import a, auxiliary, change, dot, earlier, error, gradient, named, noise, norm2, rho, unmixed

fresh, moved, carried = named("x", noise), named("y", change), named("z", earlier(error))
NAMES = f"Let {defined(fresh, moved, carried)}."


def six_terms(final: Any) -> Statement:
    """Return the expansion with this last coefficient."""
    squares = rho**2 * norm2(fresh) + (1 - rho) ** 2 * (norm2(moved) + norm2(carried))
    products = 2 * rho * (1 - rho) * dot(fresh, moved) + 2 * (1 - rho) ** 2 * dot(moved, carried)
    return equal(norm2(unmixed), squares + products + final * dot(fresh, carried))


PRINTED_EXPANSION, EXPANSION = six_terms(2 * (1 - rho) ** 2), six_terms(2 * rho * (1 - rho))


@Claim(
    id="eq-28-expansion",
    title="The six-term expansion",
    statement=f"{NAMES} Then {PRINTED_EXPANSION}.",
    concludes=[PRINTED_EXPANSION],
    where="Proof of Proposition III.2, before (28)",
    order=27.5,
    published="refuted",
    importance="wording",
    erratum=True,
    finding=r"The last coefficient should be $2\rho(1 - \rho)$. The slip is harmless, because that term has mean zero.",
)
def expansion(seed: int) -> Checks:
    values = {rho: sp.Rational(1, 4), gradient: 1, earlier(gradient): 1, auxiliary: 0, earlier(a): 0}
    yield witness(
        "A repeated input",
        {r"$0 < \rho < 1$": 0 < values[rho] < 1},
        violates("The six terms exceed the square", PRINTED_EXPANSION, values),
        instance=r"The cost $u$ in one dimension, $\rho = 1/4$, $a_{t-1} = 0$ and $u_t = u_{t-1}$, so that "
        r"$\tilde g_t = 0$.",
    )


@expansion.repaired(
    title="The six-term expansion, corrected",
    statement=f"{NAMES} Then {EXPANSION}.",
    concludes=[EXPANSION],
    finding="An identity in every dimension.",
)
def expansion_repaired(seed: int) -> Checks:
    proof = Derivation("In every dimension", instances(seed))
    proof.conclude("Multiply out", EXPANSION)
    yield from proof
