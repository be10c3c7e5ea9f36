"""Proposition III.2: how closely the estimate a follows the gradient."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.paper import D_T, TRACKING, M, T, beta, delta, exponents, rest, rho
from verify.bounds.powers import PRINTED_POWERS, b, c
from verify.checks import assume, dot, fact, inequality, norm2, proof, vectors, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import Run, norm
from verify.runs.sums import in_expectation, no_bias, value, variation
from verify.witnesses import bias
from verify.witnesses.instances import TIMING


@Claim(
    id="proposition-III.2",
    title="The estimate follows the gradient",
    statement=r"With $\rho = T^{-c}$ and $\delta = T^{-b}$, $\sum_t \mathbb{E}\|\nabla\tilde\Psi_{t,\delta}(w_t) - "
    r"a_t\| = O(T^{1+b-c/2}) + O(T^{1/2+b+c/2}) + O(T^{c+1/2})\sqrt{D_T}$.",
    where="Proposition III.2",
    order=34.5,
    published="refuted",
    importance="changes-the-result",
    finding="True if the plant is at steady state whenever it is measured, by another proof. False for the real-time "
    "measurements of Remark II.3 and Section IV, where the estimate can settle at minus the gradient.",
    rests_on=["eq-34-roots"],
    facts=["The mean of a norm is at least the norm of the mean."],
)
def proposition_iii_2(seed: int) -> Iterator[Evidence]:
    promised = max(power.subs({b: sp.Rational(1, 10), c: sp.Rational(2, 5)}) for power in PRINTED_POWERS)
    grows = max(exponents(bias.least_error(TIMING)), default=0)
    yield witness(
        "Timing",
        TIMING.hypotheses(),
        *bias.argument(TIMING),
        fact(
            "At the theorem's $b$ and $c$ the sum grows faster than its bound",
            bool(grows > promised),
            f"at least ${sp.latex(bias.least_error(TIMING))}$, against $O(T^{{{promised}}})$",
        ),
        TIMING.realised(seed),
        bias.measured(TIMING, seed),
        instance=TIMING.instance,
    )


@Claim(
    id="proposition-III.2/repaired",
    title="The estimate follows the gradient at steady state",
    statement=r"If each measured cost is the steady-state cost, $\sum_t \mathbb{E}\|\nabla\tilde\Psi_{t,\delta}(w_t) - "
    r"a_t\| \le T\beta\sqrt\rho + M\sqrt{T/\rho} + \sqrt{T\mathbb{E}D_T}/\rho$.",
    where="Proposition III.2",
    order=34.5,
    published="proved",
    finding="At steady state $g$ is itself unbiased, so the mismatch term never arises and the printed rates hold.",
    rests_on=["lemma-III.1/repaired", "eq-27-unbiased", "eq-30", "eq-34"],
    facts=[
        r"At steady state $g_t$ differs from $\tilde g_t$ only in its baseline, so (30) holds for $g_t$ when $t \ge 2$."
    ],
)
def proposition_iii_2_repaired(seed: int) -> Iterator[Evidence]:
    gradient, g = vectors(r"\nabla g")
    total, first, earlier = sp.symbols("S e_1 S_0", nonnegative=True)
    squares = M**2 / rho + T * rho * beta**2 + D_T / rho**2
    recursion = assume(
        "(30), summed from round 2", total - first, T * rho**2 * beta**2 + (1 - rho) * (D_T / rho + earlier)
    )
    found = exponents(TRACKING, {delta: b, rho: c})
    yield proof(
        "With $S$ the sum of the mean squared errors",
        inequality(
            r"The variance of $g$ is at most $\beta^2$",
            norm2(gradient - g),
            beta**2,
            norm2(gradient)
            + 2 * assume("No bias", norm2(gradient), dot(gradient, g))
            + assume("Lemma III.1", norm2(g), beta**2),
        ),
        inequality(
            "Solve for $S$",
            total,
            squares,
            (recursion + rest * assume("One term fewer", earlier, total) + assume("$a_1 = 0$", first, M**2) + D_T)
            / rho,
        ),
        inequality("By (34), take the root of $TS$", T * squares, TRACKING**2, sp.expand(TRACKING**2 - T * squares)),
        fact(
            "The powers of $T$ are the printed ones, or smaller",
            all(any((printed - power).is_nonnegative for printed in PRINTED_POWERS) for power in found),
            ", ".join(sorted(f"${sp.latex(power)}$" for power in found)),
        ),
    )
    yield no_bias(seed)

    def sides(run: Run, _: Run) -> tuple[np.ndarray, float]:
        # The root is concave, so this is below the bound with the mean of D_T.
        bound = value(TRACKING, run, beta=run.sure_beta, D_T=variation(run).min())
        return norm(run.gradient - run.a).sum(axis=0), bound

    yield in_expectation("On real runs", seed, sides)
