"""The sum of the squared errors: the display after (32), and (33)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from verify.bounds.paper import D_T, VARIANCE, M, T, beta, rest, rho, squared_error_terms, tau
from verify.checks import assume, identity, inequality, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import Run, norm
from verify.runs.sums import in_expectation, value, variation
from verify.witnesses import bias

total, earlier = sp.symbols("S S_0", nonnegative=True)
NAMES = (
    r"Let $S$ be the sum of $\mathbb{E}\|\nabla_t - a_t\|^2$ over $t = 1, \ldots, T$, $K$ the bound of (32), and "
    r"$\tau' = 1 + \tau$. "
)
SUMMED = (
    NAMES + r"With $S_0$ the same sum a round earlier, $S \le \tau'\rho^2 TK + \tau'(1 - \rho)(D_T/\rho + S_0) + "
    r"8\rho\beta^2"
)
SOLVED = (
    NAMES + r"Then $(\rho\tau' - \tau)S \le \tau'\rho^2 TK + \tau'(1 - \rho)(D_T/\rho + \|\nabla_0\|^2) + 8\rho\beta^2"
)


def summed_bound(mismatches: Any) -> sp.Expr:
    """Return the right side of the summed display, with ``8 rho beta^2`` counted `mismatches` times."""
    return (1 + tau) * (rho**2 * T * VARIANCE + (1 - rho) * (D_T / rho + earlier)) + 8 * rho * beta**2 * mismatches


@Claim(
    id="eq-32-summed",
    title="The errors summed over the rounds",
    statement=SUMMED + "$.",
    where="Proof of Proposition III.2, after (32)",
    order=32.5,
    published="refuted",
    importance="changes-the-result",
    finding=r"The term $8\rho\beta^2$ arises in every round but is counted once. At steady state it is not needed at "
    "all. On a dynamic plant it is, and the display is false.",
    rests_on=["eq-27", "eq-31", "eq-32"],
    facts=[r"By (34), $S \ge (\sum_t \mathbb{E}\|\nabla_t - a_t\|)^2/T$; and $S_0 \le S + \|\nabla_0\|^2$."],
)
def summed(seed: int) -> Iterator[Evidence]:
    yield bias.against(
        "At the least $S$ the left side exceeds the right",
        lambda error: (error**2 / T, summed_bound(1).subs(earlier, error**2 / T + M**2)),
        inequality("The right side grows more slowly with $S$", summed_bound(1).diff(earlier), 1),
    )


@Claim(
    id="eq-32-summed/repaired",
    title="The errors summed, with the factor T",
    statement=SUMMED + " T$, with $D_T$ in the mean.",
    where="Proof of Proposition III.2, after (32)",
    order=32.5,
    published="proved",
    finding="True however the plant is measured, but the last term now outweighs the others.",
    rests_on=["eq-27", "eq-31", "eq-32"],
    facts=["Inequalities may be averaged and summed over the rounds."],
)
def summed_repaired(seed: int) -> Iterator[Evidence]:
    split, noise = sp.symbols("X N", real=True)
    grown = 1 + rho / (2 * rest)
    certificate = (
        assume("(27), summed", total, (1 + tau) * split + 4 * (1 + 1 / tau) * rho**2 * beta**2 * T)
        + grown * assume("(31), summed", split, rho**2 * noise + (1 - rho) * (D_T / rho + earlier))
        + grown * rho**2 * assume("(32), summed", noise, T * VARIANCE)
        + 4 * rho**2 * beta**2 * T
    )
    yield proof("For every horizon", inequality("Chain the three bounds", total, summed_bound(T), certificate))


@Claim(
    id="eq-33",
    title="The sum of squared errors",
    statement=SOLVED + "$.",
    where="(33) and the display before it",
    order=33,
    published="refuted",
    importance="repairable",
    finding="The rearrangement is sound, but it inherits the missing factor $T$, and fails with it on a dynamic plant.",
    rests_on=["eq-32-summed"],
    facts=[r"By (34), $S \ge (\sum_t \mathbb{E}\|\nabla_t - a_t\|)^2/T$."],
)
def eq_33(seed: int) -> Iterator[Evidence]:
    yield bias.against("$S$ exceeds its bound", lambda error: (error**2 / T, sum(squared_error_terms(1))))


@Claim(
    id="eq-33/repaired",
    title="The sum of squared errors, with the factor T",
    statement=SOLVED + r" T$, with $D_T$ in the mean. Here $\rho\tau' - \tau = \rho/2$.",
    where="(33)",
    order=33,
    published="proved",
    finding=r"True, and of no use: the last term puts $16\beta^2 T$ in the bound on $S$, which Lemma III.1 "
    r"already beats.",
    rests_on=["eq-32-summed/repaired"],
)
def eq_33_repaired(seed: int) -> Iterator[Evidence]:
    bound = sum(squared_error_terms(T))
    certificate = assume("The summed display", total, summed_bound(T)) + (1 + rest) / 2 * assume(
        r"$a_0 = 0$, and $M$ stands for $\|\nabla_0\|$", earlier, total + M**2
    )
    yield proof(
        r"For every $\rho$ between 0 and 1",
        identity("The divisor", rho * (1 + tau) - tau, rho / 2),
        inequality("Move $S_0$ to the left, and divide", total, bound, 2 / rho * certificate),
    )

    def sides(run: Run, _: Run) -> tuple[np.ndarray, float]:
        squares = (norm(run.gradient - run.a) ** 2).sum(axis=0)
        return squares, value(bound, run, beta=run.sure_beta, D_T=variation(run).min())

    yield in_expectation("On real runs", seed, sides)
