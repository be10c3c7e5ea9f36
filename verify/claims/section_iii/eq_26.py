"""(26): the estimate's error, charged at the diameter."""

from collections.abc import Iterator

from verify.bounds import setting
from verify.bounds.paper import D
from verify.bounds.quantities import error, optimum, w
from verify.checks import Derivation, at_most, defined, dot, length, named
from verify.claim import Claim
from verify.claims import shared_steps
from verify.evidence import Evidence
from verify.runs.paper import instances

charged = named(r"\mathcal{P}", dot(error, w - optimum))
CHARGE = at_most(charged, D * length(error))


@Claim(
    id="eq-26",
    title="The estimate's error, charged at the diameter",
    statement=f"With {defined(charged)}, {CHARGE}.",
    concludes=[CHARGE],
    where="(26) and the display after it",
    order=26,
    published="proved",
    finding="True. It is also where a mean-zero error is turned into a norm, which the corrected theorem avoids.",
)
def eq_26(seed: int) -> Iterator[Evidence]:
    proof = Derivation("In every dimension", instances(seed))
    proof.conclude("Cauchy-Schwarz", CHARGE, shared_steps.within(error, setting.diameter(w, optimum)), near=0.99)
    yield from proof
