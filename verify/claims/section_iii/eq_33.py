"""(33): the sum of the squared errors, solved for."""

from verify.bounds import facts, setting
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_27 import MOMENTUM_BELOW_1, rest
from verify.claims.section_iii.eq_32_summed import SUMMED, SUMS, UNSETTLED, earlier_squares, squares
from verify.runs.paper import instances
from verify.symbols import M, T, earlier, error, first, last, mean, norm2, rho, squared_error_terms, w
from verify.witnesses import bias

PRINTED_SOLVED, SOLVED = (at_most(squares, sum(squared_error_terms(k)), [MOMENTUM_BELOW_1]) for k in (1, T))
SHIFTED = at_most(earlier_squares, squares + M**2)


@Claim(
    id="eq-33",
    title="The sum of squared errors",
    statement=f"{SUMS} With $M$ for the first gradient's length, {PRINTED_SOLVED}.",
    concludes=[PRINTED_SOLVED],
    where="(33) and the display before it",
    order=33,
    published="refuted",
    importance="repairable",
    follows_from="eq-32-summed",
    outside_model=True,
    finding="The rearrangement is sound, but it inherits the missing factor $T$, and fails with it on a plant that has "
    "not settled, which is outside the model (1).",
    rests_on=["eq-32-summed"],
    facts=[UNSETTLED],
)
def eq_33(seed: int) -> Checks:
    yield bias.against("$S$ exceeds its bound", PRINTED_SOLVED, lambda errors: {squares: errors**2 / T})


@eq_33.repaired(
    title="The sum of squared errors, with the factor T",
    statement=f"{SUMS} Then {SHIFTED}, and with $D_T$ in the mean, {SOLVED}.",
    concludes=[SOLVED, SHIFTED],
    where="(33)",
    finding=r"True, and of no use: the last term puts $16\beta^2 T$ in the bound on $S$, which Lemma III.1 "
    r"already beats.",
    rests_on=["eq-32-summed/repaired"],
)
def eq_33_repaired(seed: int) -> Checks:
    proof = Derivation(r"For every $\rho$ between 0 and 1", instances(seed))
    ends = last(mean(norm2(error))) + mean(first(facts.gentle(w).squared))
    start = [setting.a_starts(), setting.gradient_before_the_start()]
    certificate = ends - facts.telescope(mean(norm2(earlier(error))))
    shifted = proof.conclude("The sum a round earlier", SHIFTED, certificate, start, near=0.7)
    proof.conclude("Move $S^-$ to the left, and divide", SOLVED, (2 * cite(SUMMED) + (1 + rest) * shifted) / rho)
    yield from proof
