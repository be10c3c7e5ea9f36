"""(24): from the true cost at the input to the smoothed cost at the iterate."""

from collections.abc import Iterator

import sympy as sp

from verify.bounds.paper import M, T, delta
from verify.checks import assume, inequality, monitor, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import recorded_runs
from verify.runs.sums import excess, moving_comparator, value

PRICE = 3 * delta * M


@Claim(
    id="eq-24",
    title="The price of exploring and smoothing",
    statement=r"$\sum_t \tilde\Psi_{j,t}(u_{i,t}) - \tilde\Psi_{j,t}(u_t^*) \le \sum_t "
    r"\tilde\Psi_{j,t,\delta}(w_{i,t}) - \tilde\Psi_{j,t,\delta}(u_t^*) + 3\delta M T$.",
    where="(24)",
    order=24,
    published="proved",
    finding="True, round by round and for any comparator. By convexity 2 would do in place of 3.",
    rests_on=["lemma-II.1"],
    facts=["Inequalities may be summed over the rounds."],
)
def eq_24(seed: int) -> Iterator[Evidence]:
    applied, iterate, best = sp.symbols("f(u) f(w) f(u^*)", real=True)
    smooth_iterate, smooth_best = sp.symbols(r"{f_\delta(w)} {f_\delta(u^*)}", real=True)
    certificate = (
        assume(r"Assumption II.2, as $\|u - w\| = \delta$", applied, iterate + delta * M)
        + assume("(15)", iterate, smooth_iterate + delta * M)
        + assume("(15)", smooth_best, best + delta * M)
    )
    yield proof(
        "Each round", inequality("Add three bounds", applied - best, smooth_iterate - smooth_best + PRICE, certificate)
    )
    yield monitor(
        r"The regret less the smoothed regret, against $3\delta M T$",
        (
            (
                run.label,
                excess(run, run.u, moving_comparator(run))
                - excess(run, run.w[:-1], moving_comparator(run), smoothed=True),
                value(PRICE * T, run),
            )
            for run in recorded_runs(seed)
        ),
    )
