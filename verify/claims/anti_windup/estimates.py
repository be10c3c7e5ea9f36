"""Step 1: the gradient estimates are bounded, and unbiased from round 2."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.anti_windup import ANY, estimate_bound
from verify.bounds.potential import INDUCTION, NORM
from verify.checks import (
    agreement,
    assume,
    average_stays_within,
    expectation,
    inequality,
    monitor,
    proof,
)
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, every_path, trials
from verify.runs.paper import norm


def _given_the_past(x: Trial, values: np.ndarray) -> np.ndarray:
    """Replace each round's value by its mean over the paths that share all earlier draws."""
    means = []
    for t in range(x.bounds.T):
        groups = values[:, t].reshape(2 ** (t * x.network.size), -1, *values.shape[2:])
        means.append(groups.mean(axis=1).repeat(groups.shape[1], axis=0))
    return np.stack(means, axis=1)


def _normalised_errors(x: Trial) -> np.ndarray:
    """Return the error of g along the true gradient, divided by a scale known before the round.

    These are martingale differences: uncorrelated, with mean zero.
    """
    gradient = x.gradient[:, 1:]
    return np.vecdot(x.g[:, 1:] - gradient, gradient).ravel() / (x.bounds.M * x.bounds.beta)


@Claim(
    id="anti-windup/estimates",
    title="The estimates are bounded and unbiased",
    statement=r"$\|g_{i,t}\|$ and $\|a_{i,t}\|$ are at most $\beta = p(M(\sigma D + 2\delta) + V)/\delta$. For "
    r"$t \ge 2$, $E_t g_{i,t} = \nabla f^\delta_{i,t}(w_{i,t})$. Hence $\|E a_{i,t}\| \le M$.",
    where="docs/findings/repair-proof.md, step 1",
    order=1,
    published="proved",
    finding=r"An estimate can be of order $1/\delta$, but its mean is no larger than a gradient.",
    rests_on=["lemma-II.1"],
    facts=[
        NORM,
        INDUCTION,
        r"$v_{i,t}$ has mean zero and is independent of earlier draws, which determine $w_{i,t}$ and the last cost.",
        r"The mean of an $M$-Lipschitz function over a ball has a gradient of length at most $M$.",
    ],
    group="repair",
)
def estimates(seed: int) -> Iterator[Evidence]:
    B = ANY
    p, V, size = sp.symbols("p V ell", positive=True)
    change, move = sp.symbols(r"\Delta{f} \Delta{u}", nonnegative=True)
    yield proof(
        "For every set, cost and dimension",
        inequality(
            "The length of an estimate",
            p * change / B.delta,
            estimate_bound(p, B.M, V, B.D, B.sigma, B.delta),
            p / B.delta * assume("the costs are Lipschitz and drift by V", change, B.M * move + V)
            + p / B.delta * B.M * assume("w moves a fraction of the diameter", move, B.sigma * B.D + 2 * B.delta),
        ),
        average_stays_within(r"Averaging keeps a bound $\ell$: $\beta$ on every path, or $M$ for the means", size),
    )
    runs, paths = trials(seed), every_path(seed)
    yield monitor("The lengths of g and a", ((x.label, norm(y), x.bounds.beta) for x in runs for y in (x.g, x.a)))
    yield agreement(
        "Over all possible draws: g is unbiased, and z and w are known before the round",
        (
            case
            for x in paths
            for case in (
                (x.label, _given_the_past(x, x.g)[:, 1:], x.gradient[:, 1:]),
                (x.label, _given_the_past(x, x.z), x.z[:, :-1]),
                (x.label, _given_the_past(x, x.w), x.w[:, :-1]),
            )
        ),
    )
    yield monitor("Over all possible draws: the mean of a", ((x.label, norm(x.a.mean(0)), x.bounds.M) for x in paths))
    errors = np.concatenate([_normalised_errors(x) for x in runs if x.domain.dim > 1 and not x.shove])
    yield expectation("In more dimensions: the error of g along the gradient", errors, "==", 0)
