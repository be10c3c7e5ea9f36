"""Lemmas III.2 and III.3: how fast d moves, and how far the agents' copies differ."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from dpfoa import Network
from verify.bounds import constants
from verify.bounds.worst_consensus import Quantity, accumulate, deviation, row_norm_sum, step, worst_sequence
from verify.checks import agreement, assume, exceeds, identity, inequality, monitor, proof, witness, worst_case
from verify.checks.assumptions import network_hypotheses
from verify.claim import Claim
from verify.claims.section_ii.remark_1 import SPECTRAL_THEOREM, SWAP
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import networks, norm, recorded_runs, replay

ROUNDS = 60
NORMS = "The triangle inequality; subtracting the mean does not lengthen a stack of vectors."
FINDING = (
    r"True if $\sigma_2(A)$ is the second largest singular value and is below 1. With the second largest eigenvalue, "
    "as printed, it fails even for Metropolis weights."
)
Constant = Callable[[Any, Any], Any]

s, E, E_next = sp.symbols("s E_t E_{t+1}", nonnegative=True)
beta, n = sp.symbols("beta n", positive=True)
A, J, d, a = sp.symbols("A J d_t a_t", commutative=False)


def bipartite(side: int) -> sp.Matrix:
    """Return the Metropolis weights of the complete bipartite graph with `side` agents on each side."""
    return (sp.eye(2 * side) + sp.kronecker_product(SWAP, sp.ones(side))) / (side + 1)


def alternating(name: str, weights: sp.Matrix, quantity: Quantity, constant: Constant, size: int = 1) -> Evidence:
    """Drive the two halves of a network with opposite estimates that change sign every round."""
    halves = np.repeat([size, -size], weights.rows // 2)
    estimates = np.array([0 * halves, *((-1) ** t * halves for t in range(16))])
    exact = accumulate(np.vectorize(Fraction)(np.array(weights)), estimates.astype(object))
    values = [abs(quantity(exact[: t + 1])[0]) for t in range(1, len(exact))]
    *_, second, _ = sorted(weights.eigenvals(multiple=True))
    bound = constant(sp.sqrt(weights.rows), second)
    violation = [exceeds(rf"Agent 1's left side in the last round, with $\sigma_2(A) = {second}$", values[-1], bound)]
    if weights.trace() > 0:  # The library refuses a network that never mixes.
        run = replay((-1, 1), Network(np.array(weights, dtype=float)), estimates, eta=1, start=0)
        violation.append(agreement("The library's algorithm gives the same $d$", [(name, run.d[..., 0], exact)]))
    rounds = range(1, len(exact))
    series = [Series("left side", rounds, values), Series("printed bound", rounds, [bound] * len(rounds), dashed=True)]
    return witness(
        name,
        network_hypotheses(weights) | {r"$|a_{i,t}| \le \beta = 1$": np.abs(estimates).max() <= 1},
        *violation,
        instance="In rounds 2 to 17, one half of the agents has $a_t = (-1)^t$ and the other half the opposite.",
        plot=Plot("round $t$", r"size, in units of $\beta$", series),
    )


def witnesses(quantity: Quantity, constant: Constant) -> Iterator[Evidence]:
    """Yield a network that never mixes, and a standard one that does."""
    yield alternating("Two agents who swap values", SWAP, quantity, constant)
    yield alternating(
        "Metropolis weights on the complete bipartite graph of 10 + 10", bipartite(10), quantity, constant
    )


def worst_cases(seed: int, quantity: Quantity, constant: Constant) -> Iterator[Evidence]:
    """Find the worst sequence on each network, and hold it against the closed form and the bound."""
    closed_form, bounded = {}, {}
    for name, network in networks(seed).items():
        if network.size > 1:
            weights = network.weights.toarray()
            sums = row_norm_sum(weights, quantity, ROUNDS)
            worst = worst_sequence(weights, quantity, ROUNDS, int(sums.argmax()))
            closed_form[name] = (worst, sums.max())
            bounded[name] = (worst, constant((network.size - 1) ** 0.5, network.sigma2))
    yield worst_case(
        f"The worst sequence of {ROUNDS} rounds gives a sum of row norms of powers of $A$", closed_form, tight=True
    )
    yield worst_case(r"It is within the bound even with $\sqrt{n - 1}$ for $\sqrt{n}$", bounded)


def stochastic(expression: sp.Expr) -> sp.Expr:
    """Simplify with AJ = JA = JJ = J, where J averages over agents and A is doubly stochastic."""
    return sp.expand(expression).subs({A * J: J, J * A: J, J * J: J})


@Claim(
    id="lemma-III.2",
    title="The dual variable moves slowly",
    statement=r"Under Assumption II.4, if $\|a_{i,t}\| \le \beta$ then $\|d_{i,t+1} - d_{i,t}\| \le \alpha\beta$, "
    r"where $\alpha = \frac{1 + \sigma_2(A)}{1 - \sigma_2(A)}\sqrt{n} + 1$ and $\sigma_2(A)$ is the second largest "
    "eigenvalue.",
    where="Lemma III.2, (17)",
    order=17,
    published="refuted",
    importance="wording",
    finding=FINDING,
    rests_on=["remark-II.1"],
)
def lemma_iii_2(seed: int) -> Iterator[Evidence]:
    yield from witnesses(step, constants.alpha)


@Claim(
    id="lemma-III.2/repaired",
    title="The dual variable moves slowly, with the singular value",
    statement=r"Under Assumption II.4 with $s = \|A - \mathbf{1}\mathbf{1}^\top/n\|_2 < 1$, if $\|a_{i,t}\| \le \beta$ "
    r"then $\|d_{i,t+1} - d_{i,t}\| \le \alpha\beta$, where $\alpha = \frac{1 + s}{1 - s}\sqrt{n} + 1$.",
    where="Lemma III.2, (17)",
    order=17,
    published="proved",
    finding=r"One word changes. The later claims are judged with this reading of $\sigma_2(A)$.",
    rests_on=["lemma-III.3/repaired"],
    facts=[SPECTRAL_THEOREM, NORMS],
)
def lemma_iii_2_repaired(seed: int) -> Iterator[Evidence]:
    move = sp.Symbol("Delta", nonnegative=True)
    yield proof(
        r"$J$ averages over agents, $E_t = \|(I - J) d_t\|$ over all of them, and $\Delta = \|d_{i,t+1} - d_{i,t}\|$",
        identity("Only the deviations mix", A * d + a - d, stochastic((A - 1) * (1 - J) * d + a)),
        inequality(
            "The bound",
            move,
            constants.alpha(sp.sqrt(n), s) * beta,
            assume(r"$\|A - I\| \le 1 + s$ on deviations", move, (1 + s) * E + beta)
            + (1 + s) * assume("proof of Lemma III.3", E, constants.alpha_prime(sp.sqrt(n), s) * beta),
        ),
    )
    yield from worst_cases(seed, step, constants.alpha)
    yield monitor(
        r"(17), with the largest $\|a\|$ of the run as $\beta$",
        ((run.label, norm(np.diff(run.d, axis=0)), run.alpha * norm(run.a).max()) for run in recorded_runs(seed)),
    )


@Claim(
    id="lemma-III.3",
    title="The dual variables stay together",
    statement=r"Under Assumption II.4, if $\|a_{i,t}\| \le \beta$ then $\|d_{i,t} - \bar d_t\| \le \alpha'\beta$, "
    r"where $\alpha' = \frac{\sqrt{n}}{1 - \sigma_2(A)}$ and $\sigma_2(A)$ is the second largest eigenvalue.",
    where="Lemma III.3, (18)",
    order=18,
    published="refuted",
    importance="wording",
    finding=FINDING,
    rests_on=["remark-II.1"],
)
def lemma_iii_3(seed: int) -> Iterator[Evidence]:
    yield from witnesses(deviation, constants.alpha_prime)


@Claim(
    id="lemma-III.3/repaired",
    title="The dual variables stay together, with the singular value",
    statement=r"Under Assumption II.4 with $s = \|A - \mathbf{1}\mathbf{1}^\top/n\|_2 < 1$, if $\|a_{i,t}\| \le \beta$ "
    r"then $\|d_{i,t} - \bar d_t\| \le \alpha'\beta$, where $\alpha' = \frac{\sqrt{n}}{1 - s}$.",
    where="Lemma III.3, (18)",
    order=18,
    published="proved",
    finding=r"One word changes. On every network searched, $\sqrt{n - 1}$ would do in place of $\sqrt{n}$.",
    rests_on=["remark-II.1/repaired"],
    facts=[NORMS],
)
def lemma_iii_3_repaired(seed: int) -> Iterator[Evidence]:
    bound = constants.alpha_prime(sp.sqrt(n), s) * beta
    yield proof(
        r"$J$ averages over agents, and $E_t = \|(I - J) d_t\|$ over all of them bounds each agent's deviation",
        identity(
            "The deviations follow their own recursion",
            stochastic((1 - J) * (A * d + a)),
            stochastic((A - J) * (1 - J) * d + (1 - J) * a),
        ),
        inequality("It starts at $E_1 = 0$", 0, bound, sp.sqrt(n) * beta / assume("given", s, 1, strict=True)),
        inequality(
            "The bound carries over to the next round",
            E_next,
            bound,
            assume("norms of that recursion", E_next, s * E + sp.sqrt(n) * beta) + s * assume("induction", E, bound),
        ),
    )
    yield from worst_cases(seed, deviation, constants.alpha_prime)
    yield monitor(
        r"(18), with the largest $\|a\|$ of the run as $\beta$",
        (
            (run.label, norm(run.d - run.d.mean(axis=1, keepdims=True)), run.alpha_prime * norm(run.a).max())
            for run in recorded_runs(seed)
        ),
    )
