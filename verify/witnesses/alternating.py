"""Estimates that alternate in sign on a bipartite network: the witnesses against Lemmas III.2 and III.3."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
import sympy as sp

from dpfoa import Network
from verify.bounds import constants
from verify.bounds.worst_consensus import Quantity, accumulate
from verify.checks import Statement, agreement, violates, witness
from verify.checks.assumptions import network_hypotheses
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import replay
from verify.symbols import alpha, alpha_prime, beta

SWAP = sp.ImmutableMatrix([[0, 1], [1, 0]])


def bipartite(side: int) -> sp.Matrix:
    """Return the Metropolis weights of the complete bipartite graph with `side` agents on each side."""
    return (sp.eye(2 * side) + sp.kronecker_product(SWAP, sp.ones(side))) / (side + 1)


def alternating(name: str, weights: sp.Matrix, quantity: Quantity, statement: Statement, size: int = 1) -> Evidence:
    """Drive the two halves of a network with opposite estimates that change sign every round."""
    halves = np.repeat([size, -size], weights.rows // 2)
    estimates = np.array([0 * halves, *((-1) ** t * halves for t in range(16))])
    exact = accumulate(np.vectorize(Fraction)(np.array(weights)), estimates.astype(object))
    values = [abs(quantity(exact[: t + 1])[0]) for t in range(1, len(exact))]
    *_, second, _ = sorted(weights.eigenvals(multiple=True))
    root_n = sp.sqrt(weights.rows)
    numbers = {alpha: constants.alpha(root_n, second), alpha_prime: constants.alpha_prime(root_n, second), beta: 1}
    bound, title = (
        statement.right.subs(numbers),
        rf"Agent 1's left side in the last round, with $\sigma_2(A) = {second}$",
    )
    violation = [violates(title, statement, numbers | {statement.left: values[-1]})]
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


def witnesses(quantity: Quantity, statement: Statement) -> Iterator[Evidence]:
    """Yield a network that never mixes, and a standard one that does."""
    yield alternating("Two agents who swap values", SWAP, quantity, statement)
    yield alternating(
        "Metropolis weights on the complete bipartite graph of 10 + 10", bipartite(10), quantity, statement
    )
