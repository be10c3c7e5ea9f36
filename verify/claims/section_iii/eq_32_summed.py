"""The display after (32): the squared errors, summed over the rounds."""

from typing import Any

from verify.bounds import setting
from verify.checks import Derivation, Statement, at_most, cite, defined, inequality
from verify.claim import Checks, Claim
from verify.claims.section_iii.eq_27 import MOMENTUM_BELOW_1, SPLIT, grown, rest
from verify.claims.section_iii.eq_31 import CONTRACTS_IN_THE_MEAN
from verify.claims.section_iii.eq_32 import NOISE
from verify.runs.paper import instances
from verify.symbols import D_T, VARIANCE, M, T, beta, earlier, error, mean, named, norm2, rho, tau, total, x
from verify.witnesses import bias

squares = named("S", total(mean(norm2(error))))
earlier_squares = named("S^-", total(mean(norm2(earlier(error)))))
SUMS = rf"Let {defined(squares, earlier_squares)}, and put in the paper's $\tau$ and the bound of (32)."
UNSETTLED = (
    "The mean of a norm is at least the norm of the mean, and (34) turns the sum of errors into that of squares."
)


def summed_bound(mismatches: Any) -> Statement:
    """Return the summed display, with ``8 rho beta^2`` counted `mismatches` times."""
    carried_over = rho**2 * T * VARIANCE + (1 - rho) * (D_T / rho + earlier_squares)
    return at_most(squares, (1 + tau) * carried_over + 8 * rho * beta**2 * mismatches, [MOMENTUM_BELOW_1])


PRINTED_SUMMED, SUMMED = summed_bound(1), summed_bound(T)


@Claim(
    id="eq-32-summed",
    title="The errors summed over the rounds",
    statement=f"{SUMS} Then {PRINTED_SUMMED}.",
    concludes=[PRINTED_SUMMED],
    where="Proof of Proposition III.2, after (32)",
    order=32.5,
    published="refuted",
    importance="changes-the-result",
    outside_model=True,
    finding=r"A factor $T$ is dropped: the term $8\rho\beta^2$ arises in every round, but is counted once. That error "
    "stands on any reading. At steady state, the paper's model (1), the term is not needed at all. On a plant that has "
    "not settled it is, and there the display is false.",
    rests_on=["eq-27", "eq-31", "eq-32"],
    facts=[UNSETTLED, r"$S^- \le S + M^2$."],
)
def summed(seed: int) -> Checks:
    yield bias.against(
        "At the least $S$ the left side exceeds the right",
        PRINTED_SUMMED,
        lambda errors: {squares: errors**2 / T, earlier_squares: errors**2 / T + M**2},
        inequality(
            "The right side grows more slowly with $S$", PRINTED_SUMMED.right.subs(earlier_squares, x).diff(x), 1
        ),
    )


@summed.repaired(
    title="The errors summed, with the factor T",
    statement=f"{SUMS} With $D_T$ in the mean, {SUMMED}.",
    concludes=[SUMMED],
    finding="True, and the steps use only that $g$ is bounded, however the plant is measured. But the last term now "
    "outweighs the others.",
    rests_on=["eq-27", "eq-31", "eq-32"],
)
def summed_repaired(seed: int) -> Checks:
    proof = Derivation("For every horizon", instances(seed))
    each = mean(cite(SPLIT)) + grown * (cite(CONTRACTS_IN_THE_MEAN) + rho**2 * cite(NOISE)) + 4 * rho**2 * beta**2
    proof.conclude("Chain the three bounds", SUMMED, total(each) + grown * rest / rho * setting.variation())
    yield from proof
