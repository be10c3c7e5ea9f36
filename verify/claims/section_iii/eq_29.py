"""(29): Young's inequality for the cross term."""

from verify.checks import Derivation, at_most, defined
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_28_expansion import carried, moved
from verify.runs.paper import instances
from verify.symbols import dot, norm2, rho

YOUNG = at_most(dot(moved, carried), rho / 2 * norm2(carried) + norm2(moved) / (2 * rho))


@Claim(
    id="eq-29",
    title="Young's inequality for the cross term",
    statement=f"With {defined(moved, carried)}, {YOUNG}.",
    concludes=[YOUNG],
    where="(29)",
    order=29,
    published="proved",
    finding="True for all vectors.",
)
def eq_29(seed: int) -> Checks:
    proof = Derivation("In every dimension", instances(seed))
    proof.conclude("A square", YOUNG, norm2(moved - rho * carried) / (2 * rho), near=0.99)
    yield from proof
