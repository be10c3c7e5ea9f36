"""Algorithm 1 as printed does not say how to begin."""

import sympy as sp

from verify.checks import exceeds, missing
from verify.claim import Checks, Claim


@Claim(
    id="algorithm-1",
    title="Algorithm 1 determines a run",
    statement="From $u_{i,0}$, $w_{i,0}$, $d_{i,1} = 0$ and $a_{i,0} = 0$, steps (6) to (12) define every later round.",
    where="Algorithm 1",
    order=11,
    published="unspecified",
    importance="wording",
    finding="Round 1 reads values that nothing has set, and (8) does not say whether an agent is its own neighbour. "
    r"We take $w_{i,1}$ as the start, $g_{i,1} = 0$ and $i \in \mathcal{N}_i$, which the analysis needs.",
)
def algorithm_1(seed: int) -> Checks:
    yield missing(
        "What a program has to choose",
        "$w_{i,1}$ and $u_{i,1}$: line 1 sets those of round 0, and the loop first sets those of round 2",
        r"the cost $\Psi_{i,0}(u_{i,0}, y_{i,0})$ that (6) subtracts in round 1",
        r"whether $\mathcal{N}_i$ in (8) holds $i$",
        "which minimiser (10) returns when there are several",
    )
    weights, d = sp.ones(2) / 2, sp.ones(2, 1)
    others = weights - sp.diag(*weights.diagonal())
    yield exceeds(
        "The choice matters: two equal agents who leave themselves out of (8) lose part of the sum of $d$",
        sum(weights * d),
        sum(others * d),
    )
