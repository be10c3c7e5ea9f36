"""Remark II.4, first part: the shrunk set keeps inputs feasible."""

from verify.bounds import facts, setting
from verify.checks import Derivation, assume, at_most
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import delta, dot, e, length, support, u, v, w

SUPPORT = r"Let $b_\Omega$ be the support function of $\Omega$, and $b$ that of the set in which $w$ moves."
SHRUNK = at_most(support(e) + delta * length(e), support(e, whole=True))
FEASIBLE = at_most(dot(e, u), support(e, whole=True), [SHRUNK])


@Claim(
    id="remark-II.4",
    title="The shrunk set keeps inputs feasible",
    statement=rf"If $w$ is kept $\delta$ from the boundary, every input is in $\Omega$. {SUPPORT} Then {FEASIBLE}.",
    concludes=[FEASIBLE],
    where="Remark II.4",
    order=15.4,
    published="proved",
    finding="True, and Algorithm 1 keeps $w$ there if it starts there and (10) searches the shrunk set.",
    rests_on=["eq-12/repaired"],
)
def remark_ii_4(seed: int) -> Checks:
    proof = Derivation("For each half-space of the set", instances(seed))
    margin = facts.half_space(e, w) + assume(SHRUNK) + delta * (facts.cauchy_schwarz(e, v) + length(e) * setting.unit())
    proof.conclude("Step (12) uses no more than the margin", FEASIBLE, margin, [setting.line_12()], near=0.99)
    yield from proof
