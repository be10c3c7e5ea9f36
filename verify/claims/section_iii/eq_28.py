"""The six-term expansion in the proof of Proposition III.2, and its mean (28)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from verify.bounds.paper import rho
from verify.checks import agreement, dot, exceeds, identity, norm2, proof, vectors, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm
from verify.runs.sums import conditional_estimates, earlier_error, gradient_change

x, y, z = vectors("x y z")
NAMES = (
    r"Let $x = \nabla_t - \tilde g_t$, $y = \nabla_t - \nabla_{t-1}$, $z = \nabla_{t-1} - a_{t-1}$ and $\rho' "
    r"= 1 - \rho$. "
)
FIVE_TERMS = (
    r"Then $\|\nabla_t - \rho' a_{t-1} - \rho\tilde g_t\|^2 = \rho^2\|x\|^2 + \rho'^2\|y\|^2 + \rho'^2\|z\|^2 + "
    r"2\rho\rho'\langle x, y\rangle + 2\rho'^2\langle y, z\rangle + "
)
SQUARE = norm2(rho * x + (1 - rho) * (y + z))


def six_terms(last: Any) -> sp.Expr:
    """Return the expansion with `last` as its last coefficient."""
    squares = rho**2 * norm2(x) + (1 - rho) ** 2 * (norm2(y) + norm2(z))
    return squares + 2 * rho * (1 - rho) * dot(x, y) + 2 * (1 - rho) ** 2 * dot(y, z) + last * dot(x, z)


@Claim(
    id="eq-28-expansion",
    title="The six-term expansion",
    statement=NAMES + FIVE_TERMS + r"2\rho'^2\langle x, z\rangle$.",
    where="Proof of Proposition III.2, before (28)",
    order=27.5,
    published="refuted",
    importance="wording",
    finding=r"The last coefficient should be $2\rho\rho'$. The slip is harmless, because that term has mean zero.",
)
def expansion(seed: int) -> Iterator[Evidence]:
    momentum, gradient, estimate, earlier = sp.Rational(1, 4), 1, 0, 0
    scalars = {x: gradient - estimate, y: 0, z: gradient - earlier}
    products = {dot(a, b): scalars[a] * scalars[b] for a in scalars for b in scalars} | {rho: momentum}
    yield witness(
        "A repeated input",
        {r"$0 < \rho < 1$": 0 < momentum < 1},
        exceeds("The six terms exceed the square", six_terms(2 * (1 - rho) ** 2).subs(products), SQUARE.subs(products)),
        instance=r"The cost $u$ in one dimension, $\rho = 1/4$, $a_{t-1} = 0$ and $u_t = u_{t-1}$, so that "
        r"$\tilde g_t = 0$.",
    )


@Claim(
    id="eq-28-expansion/repaired",
    title="The six-term expansion, corrected",
    statement=NAMES + FIVE_TERMS + r"2\rho\rho'\langle x, z\rangle$.",
    where="Proof of Proposition III.2, before (28)",
    order=27.5,
    published="proved",
    finding="An identity in every dimension.",
)
def expansion_repaired(seed: int) -> Iterator[Evidence]:
    now, before, estimate, a = vectors(r"\nabla_t \nabla_{t-1} \tilde{g} a")
    regrouped = rho * (now - estimate) + (1 - rho) * ((now - before) + (before - a))
    yield proof(
        "Regroup, then expand",
        identity("The vector", now - (1 - rho) * a - rho * estimate, regrouped),
        identity("Its square", SQUARE, six_terms(2 * rho * (1 - rho))),
    )


@Claim(
    id="eq-28",
    title="The expansion in the mean",
    statement=NAMES + r"Given the past, the mean of $\|\nabla_t - \rho' a_{t-1} - \rho\tilde g_t\|^2$ is "
    r"$\rho^2\mathbb{E}\|x\|^2 + \rho'^2(\|y\|^2 + 2\langle y, z\rangle + \|z\|^2)$.",
    where="(28)",
    order=28,
    published="proved",
    finding="True, with the expectation read as conditional on the past. The misprinted coefficient drops out.",
    rests_on=["eq-27-unbiased", "eq-28-expansion/repaired"],
    facts=["The past decides $y$ and $z$, so they come out of an expectation given the past."],
)
def eq_28(seed: int) -> Iterator[Evidence]:
    mean = six_terms(sp.Symbol("c")).subs({dot(x, y): 0, dot(x, z): 0})
    yield proof(
        "As $x$ has mean zero",
        identity("Whatever the last coefficient", mean, rho**2 * norm2(x) + (1 - rho) ** 2 * norm2(y + z)),
    )
    cases = []
    for run, estimates in conditional_estimates(seed):
        left = norm(run.gradient - (1 - run.rho) * np.concatenate([0 * run.a[:1], run.a[:-1]]) - run.rho * estimates)
        noise = (norm(run.gradient - estimates) ** 2).mean(axis=0)
        carried = norm(gradient_change(run) + earlier_error(run)) ** 2
        cases.append((run.label, (left**2).mean(axis=0), run.rho**2 * noise + (1 - run.rho) ** 2 * carried))
    yield agreement("Exact means given the past, along real runs", cases)
