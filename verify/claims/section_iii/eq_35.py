"""(35): the linear regret in three parts."""

from collections.abc import Iterator

import sympy as sp

from verify.bounds.paper import CONSENSUS, beta
from verify.checks import assume, dot, identity, inequality, monitor, proof, vectors, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import recorded_runs
from verify.runs.sums import linear_regret, value
from verify.witnesses import square_wave

PARTS = (
    r"$\sum_{j,t}\langle\nabla\tilde\Psi_{j,t,\delta}(w_{j,t}), w_{j,t} - w_t^*\rangle \le \sum_{j,t}\mathcal{P}_t + "
    r"n\sum_t\langle\bar a_t, \bar w_t - w_t^*\rangle + n\beta"
)


@Claim(
    id="eq-35",
    title="The linear regret in three parts",
    statement=PARTS + r"(\frac83 D T^{3/4} + \eta\alpha'\beta T)$.",
    where="(35)",
    order=35,
    published="refuted",
    importance="repairable",
    finding=r"It follows from (23), and like (23) it is false when $\eta$ is large. The step adds no fault of its own.",
    rests_on=["proposition-III.1"],
    facts=[
        r"By the identity in (35), the claim is that its last term bounds $\sum_{j,t}\langle a_{j,t}, w_{j,t} - "
        r"\bar w_t\rangle$."
    ],
)
def eq_35(seed: int) -> Iterator[Evidence]:
    wave = square_wave.swinging(sp.Rational(4, 97), 900, 400_000)
    yield witness(
        "A square wave",
        wave.hypotheses(),
        *wave.beyond_consensus("The inner products exceed the last term", signed=True),
        instance=wave.instance,
    )


@Claim(
    id="eq-35/repaired",
    title="The three parts, with the repaired consensus bound",
    statement=PARTS + r" C_T$, with the $C_T$ of the repaired Proposition III.1.",
    where="(35)",
    order=35,
    published="proved",
    finding=r"True for every $\eta$.",
    rests_on=["proposition-III.1/repaired", "lemma-III.1/repaired"],
    facts=[r"Cauchy-Schwarz; and $\sum_j a_{j,t} = n\bar a_t$."],
)
def eq_35_repaired(seed: int) -> Iterator[Evidence]:
    gradient, a, w, mean, best = vectors(r"\nabla a w \bar{w} w^*")
    products, distances, C = sp.symbols("L E C_T", real=True)
    yield proof(
        "For each agent",
        identity(
            "The three parts",
            dot(gradient, w - best),
            dot(gradient - a, w - best) + dot(a, w - mean) + dot(a, mean - best),
        ),
        inequality(
            "The sum $L$ of the second",
            products,
            beta * C,
            assume(r"$\|a\| \le \beta$", products, beta * distances) + beta * assume("Consensus", distances, C),
        ),
    )
    runs = recorded_runs(seed) + recorded_runs(seed, "large")
    yield monitor(
        r"The second part, against $\beta C_T$",
        ((run.label, linear_regret(run.a, run.w, run.w_bar[:-1]), value(beta * CONSENSUS, run)) for run in runs),
    )
