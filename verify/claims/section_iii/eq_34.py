"""(34): from squared errors to errors."""

import sympy as sp

from verify.bounds import facts
from verify.checks import Derivation, at_most, defined
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_32_summed import squares
from verify.runs.paper import instances
from verify.symbols import T, error, length, mean, total

errors = total(mean(length(error)))
ROOT = at_most(errors, sp.sqrt(T * squares))


@Claim(
    id="eq-34",
    title="From squared errors to errors",
    statement=f"With {defined(squares)}, {ROOT}.",
    concludes=[ROOT],
    where="(34)",
    order=34,
    published="proved",
    finding="True for all random vectors.",
)
def eq_34(seed: int) -> Checks:
    proof = Derivation("Over the rounds, and then over the draws", instances(seed))
    certificate = facts.mean_square(total, mean(length(error))) + T * total(facts.mean_square(mean, length(error)))
    proof.conclude("Compare the squares", ROOT, certificate, squared=True, near=0.99)
    yield from proof
