"""The algorithm that the proof is about is the one that the library runs."""

from collections.abc import Iterator

import numpy as np

from verify.checks import agreement, monitor
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, trials
from verify.runs.paper import norm


def _lines(x: Trial) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Yield what the library holds beside what each line of the recursion gives, in units of its bound."""
    B, rho, z, w = x.bounds, x.steps.rho, x.z[:, :-1], x.w[:, :-1]
    v = (x.u - w) / B.delta
    yield x.label, norm(v), np.ones(1)
    change = np.diff(x.told, axis=1, prepend=x.told[:, :1])
    yield x.label, x.g / B.beta, x.domain.dim / B.delta * change * v / B.beta
    earlier = np.concatenate([np.zeros_like(x.a[:, :1]), x.a[:, :-1]], axis=1)
    yield x.label, x.a / B.beta, ((1 - rho) * earlier + rho * x.g) / B.beta
    # Oracles may break ties differently, so compare the value that the vertex reaches.
    s, scale = w + np.diff(x.w, axis=1) / B.sigma, B.leash(B.beta) * B.L
    yield x.label, np.vecdot(w - z, s) / scale, np.vecdot(w - z, x.shrunk("lmo", w - z)) / scale
    mixed = x.network.weights.toarray() @ (z + B.kappa * (w - z))
    yield x.label, x.z, np.concatenate([np.zeros_like(z[:, :1]), mixed - B.gamma * x.a], axis=1)


@Claim(
    id="anti-windup/recursion",
    title="The library runs the recursion of the proof",
    statement=r"With the proved preset, $z = -\eta d/2$ starts at $0$, $g_1 = 0$, the oracle sees $w_t - z_t$, and "
    r"$z_{i,t+1} = \sum_j A_{ij}((1 - \kappa) z_{j,t} + \kappa w_{j,t}) - \gamma a_{i,t}$ with $\gamma = \eta/2$.",
    where="docs/findings/repair-proof.md, the setting",
    order=0,
    published="supported",
    finding="Every line of the recursion matches the library's runs to rounding, and every input is feasible.",
    group="repair",
)
def recursion(seed: int) -> Iterator[Evidence]:
    runs = trials(seed)
    yield agreement("Each line, round by round", (line for x in runs for line in _lines(x)))
    yield monitor("w stays in the shrunk set", ((x.label, norm(x.w - x.shrunk("project", x.w)), 0) for x in runs))
