"""The auxiliary estimate g-tilde of Proposition III.2: its mean, its distance from g (27) and its variance (32)."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.paper import VARIANCE, D, M, beta, delta, p, rest, rho, tau
from verify.checks import agreement, assume, dot, identity, inequality, monitor, norm2, proof, vectors
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs
from verify.runs.sums import auxiliary, conditional_estimates, earlier_error, gradient_change, value

SPHERE = r"$v_t$ is uniform on the sphere and independent of the past, so its mean given the past is 0."


@Claim(
    id="eq-27-unbiased",
    title="The auxiliary estimate is unbiased",
    statement=r"Given the past, $\tilde g_t = \frac{p}{\delta}(\tilde\Psi_t(u_t) - \tilde\Psi_t(u_{t-1}))v_t$ has the "
    r"mean $\nabla\tilde\Psi_{t,\delta}(w_t)$.",
    where="Proof of Proposition III.2, before (27)",
    order=26.5,
    published="proved",
    finding="True for costs that are fixed before $v_t$ is drawn. At steady state it holds for the real estimate too.",
    rests_on=["lemma-II.1"],
    facts=[SPHERE],
)
def unbiased(seed: int) -> Iterator[Evidence]:
    gradient, mean_v = vectors(r"\nabla m")
    baseline = sp.Symbol("b", real=True)
    mean = gradient - p / delta * baseline * mean_v
    yield proof(
        "By (14), for any baseline $b$ that the past decides",
        inequality(
            "The bias vanishes",
            norm2(mean - gradient),
            0,
            (p * baseline / delta) ** 2 * assume("$m$ is the mean of $v_t$", norm2(mean_v), 0),
        ),
    )
    yield agreement(
        "Exact means given the past, along real runs",
        ((run.label, estimates.mean(axis=0), run.gradient) for run, estimates in conditional_estimates(seed)),
    )


@Claim(
    id="eq-27",
    title="Splitting off the mismatch of the two estimates",
    statement=r"With $\tau = \rho/(2(1 - \rho))$, $\tau/(1 + \tau) < \rho$ and $\|\nabla_t - a_t\|^2 \le "
    r"(1 + \tau)\|\nabla_t - (1 - \rho)a_{t-1} - \rho\tilde g_t\|^2 + 4(1 + 1/\tau)\rho^2\beta^2$, where "
    r"$\nabla_t = \nabla\tilde\Psi_{t,\delta}(w_t)$.",
    where="(27)",
    order=27,
    published="proved",
    finding=r"True, with $\beta$ a bound on $\tilde g$ as well as $g$; the proof of Lemma III.1 gives both.",
    rests_on=["lemma-III.1/repaired"],
)
def eq_27(seed: int) -> Iterator[Evidence]:
    x, g, other = vectors(r"x g \tilde{g}")
    positive_tau = rho / (2 * rest)
    bounded = assume("Lemma III.1", norm2(g), beta**2) + assume("Its proof", norm2(other), beta**2)
    yield proof(
        r"With $x = \nabla_t - (1 - \rho)a_{t-1} - \rho\tilde g_t$",
        inequality(
            "Young's inequality, then the bound on both estimates",
            norm2(x + rho * (other - g)),
            (1 + tau) * norm2(x) + 4 * (1 + 1 / tau) * rho**2 * beta**2,
            norm2(tau * x - rho * (other - g)) / positive_tau
            + (1 + 1 / positive_tau) * rho**2 * (norm2(g + other) + 2 * bounded),
        ),
        inequality(r"The choice of $\tau$", tau / (1 + tau), rho, rho * rest / (1 + rest)),
    )
    cases = []
    for run in recorded_runs(seed):
        estimate, weight = auxiliary(run, run.v), value(tau, run)
        split = run.rho * (run.gradient - estimate) + (1 - run.rho) * (gradient_change(run) + earlier_error(run))
        mismatch = 4 * (1 + 1 / weight) * (run.rho * max(run.beta, norm(estimate).max())) ** 2
        cases.append((run.label, norm(run.gradient - run.a) ** 2, (1 + weight) * norm(split) ** 2 + mismatch))
    yield monitor("Every round", cases)


@Claim(
    id="eq-32",
    title="The variance of the auxiliary estimate",
    statement=r"$\mathbb{E}\|\nabla_t - \tilde g_t\|^2 \le 2M^2p^2(\sigma_t^2 D^2 + 4\delta^2)/\delta^2 \le "
    r"2M^2p^2(D^2 + 4\delta^2)/\delta^2$.",
    where="(32)",
    order=32,
    published="proved",
    importance="wording",
    finding=r"True, though $w$ moves by $\sigma_{t-1}$, not $\sigma_t$. In the mean the factor 2 absorbs "
    r"the difference.",
    rests_on=["eq-27-unbiased"],
    facts=[
        SPHERE,
        "$w_t$ uses $d_{t-1}$, and so no direction after $v_{t-2}$: $v_t$, $v_{t-1}$ and $w_t - w_{t-1}$ are "
        "orthogonal in the mean.",
        r"In round 1, $\|u_1 - u_0\| \le D + \delta$.",
    ],
)
def eq_32(seed: int) -> Iterator[Evidence]:
    gradient, estimate, move, v, earlier = vectors(r"\nabla \tilde{g} m v_t v_{t-1}")
    k = sp.Symbol("k", nonnegative=True)
    t = k + 2
    orthogonal = {dot(move, v): 0, dot(move, earlier): 0, dot(v, earlier): 0, norm2(v): 1, norm2(earlier): 1}
    yield proof(
        "Inner products are taken in the mean",
        inequality(
            "The variance is at most the second moment",
            norm2(gradient - estimate),
            norm2(estimate),
            norm2(gradient) + 2 * assume("No bias", norm2(gradient), dot(gradient, estimate)),
        ),
        inequality(
            r"The inputs' distance in round $t = k + 2$, to be multiplied by $(Mp/\delta)^2$",
            norm2(move + delta * (v - earlier)).subs(orthogonal),
            2 * (D**2 / t + 4 * delta**2),
            assume("(11)", norm2(move), D**2 / (t - 1)) + D**2 * k / (t * (t - 1)) + 6 * delta**2,
        ),
        inequality("Round 1", (D + delta) ** 2, 2 * (D**2 + 4 * delta**2), (D - delta) ** 2 + 6 * delta**2),
        identity(r"The last line, as $\sigma_t \le 1$", (M * p / delta) ** 2 * 2 * (D**2 + 4 * delta**2), VARIANCE),
    )
    cases = []
    for run, estimates in conditional_estimates(seed):
        scale = 2 * (run.M * run.domain.dim / run.delta) ** 2
        bound = scale * (run.sigma[:-1] ** 2 * run.D**2 + 4 * run.delta**2)
        variance = (norm(run.gradient - estimates) ** 2).mean(axis=0)
        # In round 2 the bound needs the mean over the earlier direction too, which a single past does not have.
        cases.append((run.label, np.delete(variance, 1, axis=0), np.delete(bound, 1, axis=0)))
    yield monitor("Exact variances given the past, along real runs, in all rounds but the second", cases)
