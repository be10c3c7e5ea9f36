"""From (39) to (40): the powers of T."""

import sympy as sp

from verify.checks import Derivation, agreement, at_most, fact, of_order
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_39 import PRINTED_GENERAL
from verify.claims.section_iii.proposition_2 import CHOICE
from verify.symbols import D_T, PRINTED_RATE, D, M, T, alpha_prime, beta, exponents, in_horizon, named, same_order

right_side = PRINTED_GENERAL.right.xreplace(CHOICE)
ORDER = of_order(named("R", right_side), PRINTED_RATE)


@Claim(
    id="eq-39-exponents",
    title="The powers of T",
    statement=f"At $b = 1/10$ and $c = 2/5$, the right side $R$ of (39) is {ORDER}.",
    concludes=[ORDER],
    where="From (39) to (40)",
    order=39.3,
    published="proved",
    importance="wording",
    finding="True. No term grows like $T^{7/10}$, which is redundant beside $T^{9/10}$.",
)
def eq_39_exponents(seed: int) -> Checks:
    proof, found = Derivation(r"With $\beta$ of order $1/\delta$", ()), exponents(right_side)
    proof.conclude_order("The largest power", ORDER, proof.step("Unfold", at_most(ORDER.left, right_side)), same_order)
    proof.add(fact("None is 7/10", sp.Rational(7, 10) not in found, ", ".join(map(str, sorted(found)))))
    yield from proof
    ratio = (in_horizon(right_side) / ORDER.right).subs(dict.fromkeys((D, M, beta, alpha_prime, D_T), 1))
    levels = [float(ratio.subs(T, 10**power)) for power in (200, 300)]
    yield agreement("The ratio of the two sides levels off", [("", levels[0] / levels[1], 1)])
