"""Step 5: one conditional gradient step a round keeps w near the projection of z."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds import worst_anti_windup as adversary
from verify.bounds.anti_windup import ANY, Bounds
from verify.bounds.potential import INDUCTION, NORM, PROJECTION, potential, projects, smoothness
from verify.checks import assume, cauchy, dot, identity, inequality, monitor, norm2, proof, vectors, within, worst_case
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, trials


def _decay(B: Bounds, rounds: int | np.ndarray) -> float | np.ndarray:
    return (1 - B.sigma / 2) ** rounds


def _steps() -> Iterator[Evidence]:
    B = ANY
    sigma, D = B.sigma, B.D
    z, y, w, s, z_next, y_next = vectors("z y w s z' y'")
    X, mu, extra, decay, total = sp.symbols(r"X mu y theta \Theta", positive=True)
    yield inequality(
        "The conditional gradient step",
        2 * potential(z, y, w + sigma * (s - w)),
        (1 - sigma) * 2 * potential(z, y, w) + sigma**2 * D**2,
        2 * sigma * assume("s is the oracle's answer", dot(w - z, s), dot(w - z, y))
        + sigma * norm2(w - y)
        + sigma**2 * within("the diameter", s - w, D),
    )
    before, move = assume("before the move", 2 * potential(z, y, w), X**2), within("step 3", z_next - z, mu)
    yield inequality(
        r"Moving z adds at most $\mu$ to the root of $2\Phi$",
        2 * potential(z_next, y_next, w),
        (X + mu) ** 2,
        before
        + move
        + 2 * smoothness(z, y, z_next, y_next)
        + 2 * cauchy(y - w, X, before + 2 * projects(z, y, w), z_next - z, mu, move),
    )
    floor = D * sp.sqrt(sigma)
    yield inequality(
        r"The excess $y$ over $D\sqrt\sigma$ contracts",
        (1 - sigma) * (floor + extra) ** 2 + sigma**2 * D**2,
        (floor + (1 - sigma / 2) * extra) ** 2,
        sigma * floor * extra + (sigma * extra / 2) ** 2,
    )
    yield inequality("The first round, by 4(d)", B.L, B.gap(1))
    yield identity(
        r"The induction closes, with $\theta = (1 - \sigma/2)^{t-1}$",
        floor + (1 - sigma / 2) * (B.gap(decay) - floor) + B.mu,
        B.gap((1 - sigma / 2) * decay),
    )
    yield identity(r"The geometric series: $2/\sigma$ is its fixed point", 1 + (1 - sigma / 2) * 2 / sigma, 2 / sigma)
    yield inequality(
        r"The sum over the rounds, where $\Theta$ is that of $\theta$",
        B.T * (B.gap(total / B.T) + B.spread),
        B.S,
        B.L * assume("the geometric series", total, 2 / sigma),
    )


def _one_step(x: Trial) -> tuple[str, np.ndarray, np.ndarray]:
    B, z = x.bounds, x.z[:, :-1]
    bound = (1 - B.sigma) * 2 * x.potential(z, x.w[:, :-1]) + (B.sigma * B.D) ** 2
    scale = B.leash(B.beta) ** 2
    return x.label, 2 * x.potential(z, x.w[:, 1:]) / scale, bound / scale


@Claim(
    id="anti-windup/tracking",
    title="One oracle call a round keeps up",
    statement=r"With $q_t = \Pi\bar z_t$, $e_t = \max_i \|w_{i,t} - q_t\| \le D\sqrt\sigma + 2\mu/\sigma + Nm + "
    r"(1 - \sigma/2)^{t-1} L$. So $\sum_t e_t \le S = T(D\sqrt\sigma + 2\mu/\sigma + Nm) + 2L/\sigma$.",
    where="docs/findings/repair-proof.md, step 5",
    order=5,
    published="proved",
    finding=r"Unlike Lemma III.5 of the paper, it puts no condition on $\eta$ and holds from the first round.",
    rests_on=["anti-windup/consensus", "anti-windup/potential"],
    facts=[NORM, INDUCTION, PROJECTION, "The projection on a convex set does not lengthen distances."],
    group="repair",
)
def tracking(seed: int) -> Iterator[Evidence]:
    yield proof("For every convex set and every start", *_steps())
    yield worst_case(
        rf"The largest $2\Phi(z, w)$ after {adversary.ROUNDS} rounds, over all sets and estimates",
        {
            name: (adversary.worst(b, "potential"), b.gap(_decay(b, b.T)) ** 2)
            for name, b in adversary.settings().items()
        },
    )
    runs = trials(seed)
    yield monitor("The conditional gradient step", map(_one_step, runs), tolerance=1e-13)
    rounds = np.arange(runs[0].bounds.T + 1)[:, None]
    yield monitor(
        "Each $e_t$", ((x.label, x.e, x.bounds.gap(_decay(x.bounds, rounds)) + x.bounds.spread) for x in runs)
    )
    yield monitor("Their sum", ((x.label, x.e[:, :-1].sum(axis=1), x.bounds.S) for x in runs))
