"""Steps 6 and 7: the projection of the mean of z has small regret on the linear costs a-bar."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np
import sympy as sp

from verify.bounds.anti_windup import ANY
from verify.bounds.potential import PROJECTION, potential, projects, smoothness
from verify.checks import Gram, assume, cauchy, dot, identity, inequality, monitor, proof, vectors, within, worst_case
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, every_path, over_agents, trials
from verify.runs.paper import norm


def _largest_loss(kappa: float, D: float, e: float, m: float) -> cp.Problem:
    """Maximise the left side of step 6 less the fall in the potential, with q = 0."""
    gram = Gram(5)
    z, z_next, q_next, w, u = gram.basis
    q, push = 0 * z, z + kappa * (w - z) - z_next
    fall = potential(z, q, u, gram.norm2) - potential(z_next, q_next, u, gram.norm2)
    constraints = [gram.dot(z, x) <= 0 for x in (q_next, u)] + [gram.norm2(x) <= 100 for x in (z, q_next)]
    constraints += [gram.norm2(x) <= size**2 for x, size in ((u, D), (w, e), (z_next - z, m))]
    return cp.Problem(cp.Maximize(gram.dot(push, q - u) - fall), constraints)


def _linear_loss(x: Trial) -> np.ndarray:
    return np.vecdot(over_agents(x.a), x.q[:, :-1] - x.c)


def _fall(x: Trial) -> np.ndarray:
    return x.potential(x.z_bar[:, :-1], x.c) - x.potential(x.z_bar[:, 1:], x.c)


def _descent_on(x: Trial) -> tuple[str, np.ndarray, np.ndarray]:
    """Return the step with the measured move in place of m, which is the sharper test."""
    B = x.bounds
    allowed = B.kappa * B.D * x.e[:, :-1] + norm(np.diff(x.z_bar, axis=1)) ** 2 / 2
    scale = B.leash(B.beta) ** 2
    return x.label, (B.gamma * _linear_loss(x) - _fall(x)) / scale, allowed / scale


@Claim(
    id="anti-windup/descent",
    title="A round's loss is paid for by the potential",
    statement=r"For $u \in K$, $\gamma\langle\bar a_t, q_t - u\rangle \le \Phi(\bar z_t, u) - \Phi(\bar z_{t+1}, u) "
    r"+ \kappa D e_t + m^2/2$.",
    where="docs/findings/repair-proof.md, step 6",
    order=6,
    published="proved",
    finding=r"Back-calculation costs only $\kappa D e_t$, however far $z$ is from the set. The step is tight.",
    rests_on=["anti-windup/consensus", "anti-windup/potential"],
    facts=[PROJECTION, "Mixing with a doubly stochastic matrix keeps the agents' mean."],
    group="repair",
)
def descent(seed: int) -> Iterator[Evidence]:
    B, e = ANY, sp.Symbol("e", positive=True)
    z, q, w, a, u, q_next = vectors("z q w a u q'")
    z_next = z + B.kappa * (w - z) - B.gamma * a
    lag = cauchy(q - u, B.D, within("the diameter", q - u, B.D), w - q, e, within("the definition of e", w - q, e))
    yield proof(
        "For the agents' means z, w and a",
        inequality(
            "One round",
            B.gamma * dot(a, q - u),
            potential(z, q, u) - potential(z_next, q_next, u) + B.kappa * B.D * e + B.m**2 / 2,
            smoothness(z, q, z_next, q_next)
            + B.kappa * (projects(z, q, u) + lag)
            + within("step 3", z_next - z, B.m) / 2,
        ),
    )
    cases = {
        rf"$\kappa = {kappa}$, $D = {D}$, $e = {e}$, $m = {m}$": (
            _largest_loss(kappa, D, e, m),
            kappa * D * e + m**2 / 2,
        )
        for kappa, D, e, m in ((0.1, 2.0, 0.3, 0.5), (1.0, 1.0, 1.0, 0.2))
    }
    yield worst_case("The loss less the fall in the potential", cases, tight=True)
    yield monitor("Each round, with the measured move for m", map(_descent_on, trials(seed)), tolerance=1e-13)


def _comparator_steps() -> Iterator[Evidence]:
    B = ANY
    u, o, v, z, middle, step = vectors(r"u o v z c \Delta{c}")
    fraction = B.delta / B.r
    inner = u + fraction * (o - u)
    yield identity(
        r"The $\delta$-ball about $u + (\delta/r)(o - u)$ is in the set",
        inner + B.delta * v,
        (1 - fraction) * u + fraction * (o + B.r * v),
    )
    yield inequality(
        "That point is near u",
        dot(inner - u, inner - u),
        B.shortfall**2,
        fraction**2 * within("the diameter", o - u, B.D),
    )
    length, leash = sp.Symbol("ell", positive=True), B.leash(B.M)
    yield inequality(
        r"A move of length $\ell$ about the midpoint $c$, by 4(c), where $z$ is the expected mean",
        dot(middle - z, step),
        leash * length,
        cauchy(middle - z, leash, within("step 2", middle - z, leash), step, length, within("the move", step, length)),
    )
    loss, first, moves, errors = sp.symbols(r"\Lambda Phi_1 \Delta\Phi E", real=True)
    summed = first + moves + B.kappa * B.D * errors + B.T * B.m**2 / 2
    yield inequality(
        r"The expected sum $\Lambda$",
        loss,
        B.linear_regret,
        (
            assume(r"step 6, summed, with $\Phi \ge 0$ at the end", B.gamma * loss, summed)
            + assume("4(d)", first, B.L * B.D)
            + assume("the moves, summed", moves, leash * B.P)
            + B.kappa * B.D * assume("step 5", errors, B.S)
        )
        / B.gamma,
    )


@Claim(
    id="anti-windup/comparator",
    title="The price of a moving comparator",
    statement=r"For $c_t = \Pi u_t^\star$, fixed in advance, $\|c_t - u_t^\star\| \le \delta D/r$ and "
    r"$E\sum_t\langle\bar a_t, q_t - c_t\rangle \le L(D + P)/\gamma + MP/\kappa + \kappa DS/\gamma + m^2T/(2\gamma)$.",
    where="docs/findings/repair-proof.md, step 7",
    order=7,
    published="proved",
    finding=r"A unit of path is priced at the mean of $z$. On single paths $\beta$ replaces $M$.",
    rests_on=["anti-windup/descent", "anti-windup/no-windup", "anti-windup/tracking"],
    facts=[
        "The projection on a convex set is its nearest point, and does not lengthen distances.",
        "Sums telescope, and expectation is linear.",
    ],
    group="repair",
)
def comparator(seed: int) -> Iterator[Evidence]:
    yield proof("For every comparator that is not random", *_comparator_steps())
    runs = trials(seed)
    yield monitor("The cost of shrinking", ((x.label, norm(x.c - x.comparator), x.bounds.shortfall) for x in runs))
    yield monitor(
        r"The potential's total fall on every path, with $\beta$ for $M$",
        ((x.label, _fall(x).cumsum(axis=1), (B := x.bounds).L * B.D + B.leash(B.beta) * B.P) for x in runs),
    )
    yield monitor(
        "Over all possible draws: the expected sum",
        ((x.label, _linear_loss(x).sum(axis=1).mean(), x.bounds.linear_regret) for x in every_path(seed)),
    )
