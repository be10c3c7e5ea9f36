"""(25) and (26): from the smoothed regret to inner products with the gradient."""

from collections.abc import Iterator

import sympy as sp

from verify.bounds.paper import CONSENSUS, PRINTED_CONSENSUS, D, M
from verify.checks import assume, cauchy, dot, inequality, monitor, proof, vectors, within
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs
from verify.runs.sums import excess, linear_regret, moving_comparator, value
from verify.witnesses import square_wave

LEFT = (
    r"$\sum_t \tilde\Psi_{j,t,\delta}(w_{i,t}) - \tilde\Psi_{j,t,\delta}(w_t^*) \le "
    r"\sum_t \langle\nabla\tilde\Psi_{j,t,\delta}(w_{j,t}), w_{j,t} - w_t^*\rangle"
)


def on_runs(seed: int, consensus: sp.Expr) -> Evidence:
    """Monitor (25) with a bound on the distances from w-bar, at the theorem's eta and at a large one."""
    cases = (
        (
            run.label,
            excess(run, run.w[:-1], moving_comparator(run), smoothed=True)
            - linear_regret(run.gradient, run.w, moving_comparator(run)),
            value(2 * M * consensus, run),
        )
        for run in recorded_runs(seed) + recorded_runs(seed, "large")
    )
    return monitor("The smoothed regret less the linear one, against the last term", cases)


@Claim(
    id="eq-25",
    title="Linearising at each agent's own iterate",
    statement=LEFT + r" + 2M(\frac83 D T^{3/4} + \eta\alpha'\beta T)$.",
    where="(25)",
    order=25,
    published="gap",
    importance="repairable",
    finding=r"It follows from (23), which needs a condition on $\eta$ that is not stated. The step adds no "
    r"fault of its own.",
    rests_on=["proposition-III.1"],
)
def eq_25(seed: int) -> Iterator[Evidence]:
    yield square_wave.against_consensus()
    yield on_runs(seed, PRINTED_CONSENSUS)


@Claim(
    id="eq-25/repaired",
    title="Linearising, with the repaired consensus bound",
    statement=LEFT + r" + 2M C_T$, with the $C_T$ of the repaired Proposition III.1.",
    where="(25)",
    order=25,
    published="proved",
    finding=r"True for every $\eta$.",
    rests_on=["proposition-III.1/repaired"],
    facts=["Smoothing keeps a function convex and $M$-Lipschitz.", "The triangle inequality."],
)
def eq_25_repaired(seed: int) -> Iterator[Evidence]:
    at_i, at_j, best, linear, far_i, far_j, C = sp.symbols("F_i F_j F^* L E_i E_j C_T", real=True)
    consensus = r"The distances from $\bar w_t$, summed"
    certificate = (
        assume(r"Lipschitz, by way of $\bar w_t$", at_i, at_j + M * (far_i + far_j))
        + assume("Convexity at $w_{j,t}$", at_j - best, linear)
        + M * (assume(consensus, far_i, C) + assume(consensus, far_j, C))
    )
    yield proof(
        "With $F$ the sums of smoothed costs and $L$ the sum of inner products",
        inequality("Add four bounds", at_i - best, linear + 2 * M * C, certificate),
    )
    yield on_runs(seed, CONSENSUS)


@Claim(
    id="eq-26",
    title="The estimate's error, charged at the diameter",
    statement=r"$\mathcal{P}_t = \langle\nabla\tilde\Psi_{j,t,\delta}(w_{j,t}) - a_{j,t}, w_{j,t} - w_t^*\rangle$ is "
    r"at most $D\|\nabla\tilde\Psi_{j,t,\delta}(w_{j,t}) - a_{j,t}\|$.",
    where="(26) and the display after it",
    order=26,
    published="proved",
    finding="True. It is also where a mean-zero error is turned into a norm, which the repaired theorem avoids.",
    facts=["Both sides vanish when the error does."],
)
def eq_26(seed: int) -> Iterator[Evidence]:
    e, x = vectors("e x")
    length = sp.Symbol("l", positive=True)
    error, step = (
        within("$l$ is the length of the error $e$", e, length),
        within("$x = w - w^*$ joins two points", x, D),
    )
    certificate = cauchy(e, length, error, x, D, step)
    yield proof("In every dimension", inequality("Cauchy-Schwarz", dot(e, x), D * length, certificate))
    errors = ((run, run.gradient - run.a) for run in recorded_runs(seed))
    yield monitor(
        "Summed over the rounds",
        ((run.label, linear_regret(e, run.w, moving_comparator(run)), run.D * norm(e).sum(0)) for run, e in errors),
    )
