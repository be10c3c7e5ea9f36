"""(34) and the display after it: from squared errors to errors."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import sympy as sp

from verify.bounds.paper import D_T, VARIANCE, M, T, beta, delta, rest, rho, squared_error_terms, tau
from verify.checks import assume, inequality, monitor, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm
from verify.runs.sums import ensembles
from verify.witnesses import bias


def printed_roots() -> sp.Expr:
    """Return the right side of the display after (34), with M for the first gradient."""
    divisor = rho * (1 + tau) - tau
    scaled = T / delta * rho + sp.sqrt(T) * M + sp.sqrt(T * D_T / rho)
    return (sp.sqrt(1 + tau) * scaled + 2 * beta * sp.sqrt(2 * T * rho)) / sp.sqrt(divisor)


@Claim(
    id="eq-34",
    title="From squared errors to errors",
    statement=r"$\sum_t \mathbb{E}\|\nabla_t - a_t\| \le \sqrt{T\sum_t \mathbb{E}\|\nabla_t - a_t\|^2}$.",
    where="(34)",
    order=34,
    published="proved",
    finding="True for all random vectors.",
    facts=["Inequalities may be averaged and summed over the rounds. Both sides vanish when the errors do."],
)
def eq_34(seed: int) -> Iterator[Evidence]:
    e, errors = sp.symbols("e E", real=True)
    level, squares = sp.symbols("lambda S", positive=True)
    summed = (T * level + squares / level) / 2
    yield proof(
        "With $E$ the sum of the mean errors, and $S$ that of the mean squares",
        inequality("Each error", e, (level + e**2 / level) / 2, (e - level) ** 2 / (2 * level)),
        inequality(
            r"Their sum, at $\lambda = \sqrt{S/T}$",
            errors,
            sp.sqrt(T * squares),
            assume("The step before", errors, summed.subs(level, sp.sqrt(squares / T))),
        ),
    )
    samples = ((run, np.array([norm(r.gradient - r.a) for r in repeats])) for run, repeats in ensembles(seed))
    yield monitor(
        "For the means over seeds of real runs",
        ((run.label, e.mean(0).sum(0), np.sqrt(len(run.u) * (e**2).mean(0).sum(0))) for run, e in samples),
    )


@Claim(
    id="eq-34-roots",
    title="The errors, term by term",
    statement=r"With $\kappa = \rho\tau' - \tau$, $\sqrt\kappa\sum_t \mathbb{E}\|\nabla_t - a_t\| \le "
    r"\sqrt{\tau'}(\rho T^{1+b} + \sqrt T\|\nabla_0\| + \sqrt{T D_T/\rho}) + 2\beta\sqrt{2\rho T}$.",
    where="Proof of Proposition III.2, after (34)",
    order=34.2,
    published="refuted",
    importance="repairable",
    finding="It inherits the missing factor $T$ from (33), and also leaves out the constant of (32).",
    rests_on=["eq-33", "eq-34"],
)
def roots(seed: int) -> Iterator[Evidence]:
    yield bias.against("The errors exceed their bound", lambda error: (error, printed_roots()))


@Claim(
    id="eq-34-roots/repaired",
    title="The errors, term by term, with the factor T",
    statement=r"With $\kappa = \rho/2$ and $K$ the bound of (32), $\sqrt\kappa\sum_t \mathbb{E}\|\nabla_t - a_t\| \le "
    r"\sqrt{\tau'}(\rho T\sqrt K + \sqrt T\|\nabla_0\| + \sqrt{T\mathbb{E}D_T/\rho}) + 2\beta T\sqrt{2\rho}$.",
    where="Proof of Proposition III.2, after (34)",
    order=34.2,
    published="proved",
    finding=r"True, but the last term puts $4\beta T$ in the bound, so this route cannot give a sublinear one.",
    rests_on=["eq-33/repaired", "eq-34"],
    facts=["The square root is increasing."],
)
def roots_repaired(seed: int) -> Iterator[Evidence]:
    parts = sp.symbols("r_1:5", nonnegative=True)
    products = 2 * sum(a * b for a, b in combinations(parts, 2))
    grown = 1 + rho / (2 * rest)
    squares = (1 + tau) * T * (rho**2 * T * VARIANCE + M**2 + D_T / rho) + 8 * rho * (beta * T) ** 2
    yield proof(
        "From (33) and (34)",
        inequality(
            r"$\kappa T$ times the bound (33) is at most the squares of the four terms",
            rho / 2 * T * sum(squared_error_terms(T)),
            squares,
            grown * T * (D_T + rho * M**2),
        ),
        inequality("The square of their sum is larger still", sum(r**2 for r in parts), sum(parts) ** 2, products),
    )
