"""(19) and (20): an iterate's distance from the minimiser for the mean dual variable."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from verify.checks import assume, broken_step, dot, exceeds, inequality, monitor, norm2, proof, vectors, worst_case
from verify.checks.assumptions import interval_hypotheses
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Claim
from verify.claims.section_iii.lemma_4 import OPTIMALITY
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs

eta, beta, alpha_prime = sp.symbols(r"eta beta \alpha'", positive=True)
apart = sp.Symbol("ell", nonnegative=True)


def regularised(d: sp.Expr, w: sp.Expr) -> sp.Expr:
    """Return F(w) of (9) for the dual variable d."""
    return eta * dot(d, w) + norm2(w)


def gradient_does_not_vanish(pull: Any = 4) -> Evidence:
    """Minimise ``pull w + w^2`` on [-1, 1]."""
    minimiser = sp.Max(-1, sp.Min(1, -sp.S(pull) / 2))
    return broken_step(
        r"The reason given, $\nabla F_{i,t}(\hat w_{i,t}) = 0$",
        interval_hypotheses((-1, 1)),
        exceeds("The gradient's length at the minimiser", abs(pull + 2 * minimiser), 0),
        instance=r"With $\eta d = 4$ on $[-1, 1]$, the minimiser is the end $-1$.",
    )


def on_runs(seed: int, share: float) -> Evidence:
    """Monitor (20) with this share of its second term."""
    return monitor(
        "The distance, in every round",
        (
            (run.label, norm(run.w - run.w_bar), run.h**0.5 + share * run.eta * run.alpha_prime * norm(run.a).max())
            for run in recorded_runs(seed)
        ),
        tolerance=1e-7,  # The square root magnifies rounding in h.
    )


@Claim(
    id="eq-19",
    title="The agents' minimisers stay together",
    statement=r"Let $\hat w_{i,t}$ minimise $F_{i,t}$ over $\Omega$, and $\bar w_t$ the same for $\bar d_t$. Then "
    r"$\|\hat w_{i,t} - \bar w_t\| \le \eta\|d_{i,t} - \bar d_t\| \le \eta\alpha'\beta$.",
    where="Section III, (19) and the line after it",
    order=19,
    published="proved",
    finding=r"True with $\sigma_2(A)$ read as the singular value, and with a factor 2 to spare.",
    rests_on=["lemma-III.3/repaired", "lemma-III.4"],
)
def eq_19(seed: int) -> Iterator[Evidence]:
    spread = sp.Symbol("Delta", nonnegative=True)
    yield proof(
        r"With $\ell = \|\hat w_{i,t} - \bar w_t\|$ and $\Delta = \|d_{i,t} - \bar d_t\|$",
        inequality(
            "Half the printed bound",
            apart,
            eta * alpha_prime * beta / 2,
            assume("Lemma III.4", apart, eta / 2 * spread) + eta / 2 * assume("(18)", spread, alpha_prime * beta),
        ),
    )
    yield monitor(
        "Half the printed bound",
        (
            (run.label, norm(run.w_hat - run.w_bar), run.eta * run.alpha_prime * norm(run.a).max() / 2)
            for run in recorded_runs(seed)
        ),
    )


@Claim(
    id="eq-20",
    title="The consensus error, by the optimality gap",
    statement=r"With $h_{i,t} = F_{i,t}(w_{i,t}) - F_{i,t}(\hat w_{i,t})$, $\|w_{i,t} - \bar w_t\| \le \sqrt{h_{i,t}} "
    r"+ \eta\alpha'\beta$, because $F_{i,t}$ is 2-strongly convex and $\nabla F_{i,t}(\hat w_{i,t}) = 0$.",
    where="Section III, (20)",
    order=20,
    published="gap",
    importance="wording",
    finding="The inequality is true. The gradient need not vanish at a constrained minimiser, but the optimality "
    "condition gives the same result.",
    rests_on=["eq-19"],
)
def eq_20(seed: int) -> Iterator[Evidence]:
    yield gradient_does_not_vanish()
    yield on_runs(seed, share=1)


@Claim(
    id="eq-20/repaired",
    title="The consensus error, by the optimality condition",
    statement=r"$\|w - \hat w_{i,t}\|^2 \le F_{i,t}(w) - F_{i,t}(\hat w_{i,t})$ for all $w \in \Omega$, and so "
    r"$\|w_{i,t} - \bar w_t\| \le \sqrt{h_{i,t}} + \eta\alpha'\beta/2$.",
    where="Section III, (20)",
    order=20,
    published="proved",
    finding="Only the reason changes; the second term can also be halved.",
    rests_on=["eq-19", "eq-12/repaired"],
    facts=[OPTIMALITY, "The triangle inequality."],
)
def eq_20_repaired(seed: int) -> Iterator[Evidence]:
    d, w, best = vectors(r"d w \hat{w}")
    error, own, h = sp.symbols("e r h", nonnegative=True)
    yield proof(
        r"With $e = \|w - \bar w\|$, $r = \|w - \hat w\|$ and $\ell = \|\hat w - \bar w\|$",
        inequality(
            "The gap bounds the squared distance",
            norm2(w - best),
            regularised(d, w) - regularised(d, best),
            assume(r"$\hat w$ is optimal", 0, dot(eta * d + 2 * best, w - best)),
        ),
        inequality(
            "Add the two distances",
            error,
            sp.sqrt(h) + eta * alpha_prime * beta / 2,
            assume("triangle inequality", error, own + apart)
            + assume("the last step", own, sp.sqrt(h))
            + assume("(19)", apart, eta * alpha_prime * beta / 2),
        ),
    )
    search = ConvexSetSearch(unknowns=2)
    free, point = search.vector(norm=3), search.include(search.origin)
    nearest = search.project(free)
    gap = search.norm2(point - free) - search.norm2(nearest - free)
    cases = {"any convex set": (search.maximise(search.norm2(point - nearest) - gap), 0.0)}
    yield worst_case(r"The largest $\|w - \hat w\|^2 - h$ is 0", cases, tight=True)
    yield on_runs(seed, share=0.5)
