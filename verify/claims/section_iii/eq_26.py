"""(26): the estimate's error, charged at the diameter."""

from verify.bounds import setting
from verify.checks import Derivation, at_most, defined
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.runs.paper import instances
from verify.symbols import D, dot, error, length, named, optimum, w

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
def eq_26(seed: int) -> Checks:
    proof = Derivation("In every dimension", instances(seed))
    proof.conclude("Cauchy-Schwarz", CHARGE, shared_steps.within(error, setting.diameter(w, optimum)), near=0.99)
    yield from proof
