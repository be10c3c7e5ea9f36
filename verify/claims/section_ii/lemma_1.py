"""Lemma II.1: the one-point estimate and the smoothed cost."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.checks import assume, expectation, identity, inequality, monitor, proof
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.known_costs import KnownCosts, sphere
from verify.runs.paper import recorded_runs

SAMPLES = 100_000


def derivation() -> Evidence:
    """Derive (14) from the divergence theorem, and (15) with its best constant."""
    p = sp.Symbol("p", integer=True, positive=True)
    delta, M, r, volume = sp.symbols("delta M r omega_p", positive=True)
    flux, change = sp.symbols("m Delta", real=True)
    ball = volume * delta**p
    mean_radius = sp.integrate(r * sp.diff(r**p, r), (r, 0, 1))
    return proof(
        r"The unit ball has volume $\omega_p$; $m$ is a component of $\mathbb{E}[\tilde\Psi(w + \delta v) v]$",
        identity(
            "(14): the flux through the sphere, over the ball's volume",
            ball.diff(delta) * flux / ball,
            p / delta * flux,
        ),
        identity("The mean length of a point of the unit ball", mean_radius, p / (p + 1)),
        inequality(
            r"(15), for $\Delta = |\tilde\Psi_\delta(w) - \tilde\Psi(w)|$",
            change,
            M * delta,
            assume("the cost is Lipschitz", change, M * delta * p / (p + 1)) + M * delta / (p + 1),
        ),
    )


def sampled_gradient(p: int, rng: np.random.Generator) -> Evidence:
    """Compare the left side of (14) with the closed-form gradient, near the kink of a nonsmooth cost."""
    costs = KnownCosts.draw("nonsmooth", (1, 1, p), rng)[0]
    delta = 0.5
    w, v = 0.2 * sphere(rng, 1, p), sphere(rng, SAMPLES, p)
    estimates = p / delta * costs.value(w + delta * v)[:, None] * v
    return expectation(f"(14) at a kink, with $p = {p}$", estimates, "==", costs.gradient(w, delta)[0])


@Claim(
    id="lemma-II.1",
    title="Smoothing and the one-point estimate",
    statement=r"For an $M$-Lipschitz $\tilde\Psi$ and $v$ uniform on the unit sphere, $\mathbb{E}[\frac{p}{\delta}"
    r"\tilde\Psi(w + \delta v) v] = \nabla\tilde\Psi_\delta(w)$ and $|\tilde\Psi_\delta(w) - \tilde\Psi(w)| \le "
    r"M\delta$.",
    where="Lemma II.1, (14) and (15)",
    order=15,
    published="proved",
    finding=r"True. The best constant in (15) is $M\delta p/(p + 1)$, which $M\|u\|$ attains at 0.",
    facts=[
        "The divergence theorem: the integral of a Lipschitz function's gradient over a ball is its flux through the "
        "sphere.",
        "The sphere's area is the derivative of the ball's volume in the radius.",
        "The absolute value of a mean is at most the mean of the absolute value.",
    ],
)
def lemma_ii_1(seed: int) -> Iterator[Evidence]:
    yield derivation()
    rng = np.random.default_rng(seed)
    yield from (sampled_gradient(p, rng) for p in (1, 3, 8))
    cases, errors = [], []
    for run in recorded_runs(seed):
        w, p = run.w[:-1], run.domain.dim
        bias = np.abs(run.costs.smoothed(w, run.delta) - run.costs.value(w))
        cases.append((run.label, bias, run.M * run.delta * p / (p + 1)))
        # The gradient is known before v is drawn, so these terms are uncorrelated from round to round.
        errors.append(np.vecdot(run.g - run.gradient, run.gradient)[1:].ravel() / run.M**2)
    yield monitor("(15) with the best constant", cases)
    yield expectation(
        r"The library's estimates (6) are unbiased at steady state: $\langle g - \nabla\tilde\Psi_\delta, "
        r"\nabla\tilde\Psi_\delta\rangle / M^2$ has mean 0",
        np.concatenate(errors),
        "==",
        0,
    )
