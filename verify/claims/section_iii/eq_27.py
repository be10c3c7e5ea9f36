"""(27): the distance of the auxiliary estimate from the real one."""

import sympy as sp

from verify.bounds import setting
from verify.checks import Derivation, assume, at_most, below, equal
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import auxiliary, beta, error, g, norm2, rho, tau, unmixed

MOMENTUM_BELOW_1 = below(rho, 1)
rest = assume(MOMENTUM_BELOW_1)
"""``1 - rho``, for certificates that divide by it."""
grown = 1 + rho / (2 * rest)
"""``1 + tau``, likewise."""
SPLIT = at_most(norm2(error), (1 + tau) * norm2(unmixed) + 4 * (1 + 1 / tau) * rho**2 * beta**2, [MOMENTUM_BELOW_1])
TAU = at_most(tau / (1 + tau), rho, [MOMENTUM_BELOW_1])


@Claim(
    id="eq-27",
    title="Splitting off the mismatch of the two estimates",
    statement=rf"With the paper's {equal(sp.Symbol('tau'), tau)} put in, {SPLIT}. Also {TAU}.",
    concludes=[SPLIT, TAU],
    where="(27)",
    order=27,
    published="proved",
    finding=r"True, with $\beta$ a bound on $\tilde g$ as well as $g$; the proof of Lemma III.1 gives both.",
    rests_on=["lemma-III.1/repaired"],
)
def eq_27(seed: int) -> Checks:
    proof, odds = Derivation("Young's inequality, then the bound on both estimates", instances(seed)), 2 * rest / rho
    both = norm2(g + auxiliary) + 2 * (setting.bounded().squared + setting.auxiliary_bounded().squared)
    certificate = odds * norm2(tau * unmixed - rho * (auxiliary - g)) + (1 + odds) * rho**2 * both
    proof.conclude("The split", SPLIT, certificate, [setting.line_7()], near=0.35)
    proof.conclude(r"The choice of $\tau$", TAU, rho * rest / (1 + rest), near=0.9)
    yield from proof
