"""Lemma III.6: following the regularised leader."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.checks import assume, inequality, monitor, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs


@Claim(
    id="lemma-III.6",
    title="Following the regularised leader",
    statement=r"If $w_t$ minimises $\mathcal{R} + f_1 + \ldots + f_{t-1}$ on $\Omega$, then for every $w \in \Omega$, "
    r"$\sum_t f_t(w_t) - f_t(w) \le \mathcal{R}(w) - \mathcal{R}(w_1) + \sum_t f_t(w_t) - f_t(w_{t+1})$.",
    where="Lemma III.6",
    order=35.1,
    published="proved",
    finding="True for any functions whose minimisers exist. Its comparator $w$ is one fixed point.",
    facts=["Induction over $T$, from $T = 0$."],
)
def lemma_iii_6(seed: int) -> Iterator[Evidence]:
    paid, least, at_next, loss, at_w = sp.symbols("P G_T(w_T) G_T(w_{T+1}) f_T(w_{T+1}) G_{T+1}(w)", real=True)
    yield proof(
        r"Let $G_T = \mathcal{R} + \sum_{t<T} f_t$ and $P = \mathcal{R}(w_1) + \sum_{t<T} f_t(w_{t+1})$",
        inequality(
            "The lemma for $T - 1$, at $w = w_T$, gives it for $T$",
            paid + loss,
            at_w,
            assume("Induction", paid, least)
            + assume("$w_T$ minimises $G_T$", least, at_next)
            + assume("$w_{T+1}$ minimises $G_{T+1}$", at_next + loss, at_w),
        ),
    )
    cases = []
    for run in recorded_runs(seed):
        a, w = run.a.mean(axis=1), run.w_bar[:, 0]
        ahead = np.vecdot(a, w[1:]).cumsum() - np.vecdot(a.cumsum(axis=0), w[1:])
        penalty = (norm(w[1:]) ** 2 - norm(w[0]) ** 2) / run.eta
        cases.append((run.label, ahead, penalty))
    yield monitor(r"For $\bar w_t$ at every horizon, with the comparator that is worst for the lemma", cases)
