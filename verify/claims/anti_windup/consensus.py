"""Step 3: the agents' z stay together and move slowly."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.anti_windup import ANY, network_factor
from verify.bounds.potential import INDUCTION, NORM
from verify.bounds.worst_consensus import deviation, row_norm_sum
from verify.checks import assume, identity, inequality, monitor, proof, worst_case
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import trials
from verify.runs.paper import networks, norm


@Claim(
    id="anti-windup/consensus",
    title="The agents agree, and move slowly",
    statement=r"With $m = \kappa L + 2\gamma\beta$ and $N = \sqrt{n - 1}/(1 - s)$: $\|z_{i,t} - \bar z_t\| \le Nm$, "
    r"$\|\bar z_{t+1} - \bar z_t\| \le m$ and $\|z_{i,t+1} - z_{i,t}\| \le \mu = (1 + 2N)m$.",
    where="docs/findings/repair-proof.md, step 3",
    order=3,
    published="proved",
    finding="The network enters the regret through $N$ alone.",
    rests_on=["anti-windup/no-windup"],
    facts=[
        NORM,
        INDUCTION,
        r"For a doubly stochastic $A$ and $J = 11^\top/n$, $A^l - J = (I - J)(A - J)^l$, and $A - J$ has norm $s$.",
        r"The absolute values of $n$ numbers sum to at most $\sqrt n$ times their Euclidean norm.",
    ],
    group="repair",
)
def consensus(seed: int) -> Iterator[Evidence]:
    B = ANY
    others, slack = sp.symbols("n' epsilon", positive=True)
    n, s = 1 + others, 1 - slack
    N = network_factor(n, s)
    far, push, apart = sp.symbols(r"\|w-z\| \|a\| \|z_j-z_i\|", nonnegative=True)
    yield proof(
        r"For $n = 1 + n'$ agents and $s = 1 - \epsilon$; a single agent is its own mean",
        inequality(
            r"The push $\xi$ on an agent",
            B.kappa * far + B.gamma * push,
            B.m,
            B.kappa * assume("step 2", far, B.leash(B.beta)) + B.gamma * assume("step 1", push, B.beta),
        ),
        identity("n times the squared length of a row of I - J", n * ((1 - 1 / n) ** 2 + others / n**2), others),
        identity("The geometric series: N is the fixed point of its partial sums", sp.sqrt(others) + s * N, N),
        identity("The spread", B.N * B.m, B.spread),
        inequality("An agent's move", apart + B.m, B.mu, assume("both are near the mean", apart, 2 * B.spread)),
    )
    graphs = {name: graph for name, graph in networks(seed).items() if graph.size > 1}
    cases = {
        name: (row_norm_sum(graph.weights.toarray(), deviation, 400).max(), network_factor(graph.size, graph.sigma2))
        for name, graph in graphs.items()
    }
    yield worst_case("The largest spread that pushes of length 1 can cause", cases)
    yield worst_case("Two agents reach it", {"near swap": cases["near swap"]}, tight=True)
    runs = trials(seed)
    yield monitor("The spread", ((x.label, norm(x.z - x.z_bar), x.bounds.spread) for x in runs))
    yield monitor("The mean's move", ((x.label, norm(np.diff(x.z_bar, axis=1)), x.bounds.m) for x in runs))
    yield monitor("An agent's move", ((x.label, norm(np.diff(x.z, axis=1)), x.bounds.mu) for x in runs))
