"""The recursion (8) under an adversary who picks the estimates a, each of length at most 1."""

from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np

from verify.checks import solve

Quantity = Callable[[Any], Any]


def step(d: Any) -> Any:
    """Return the last change in d, the left side of (17). Rows of `d` are rounds."""
    return d[-1] - d[-2]


def deviation(d: Any) -> Any:
    """Return how far the last d is from its mean, the left side of (18)."""
    return d[-1] - d[-1].sum() / d.shape[1]


def accumulate(weights: np.ndarray, a: np.ndarray) -> np.ndarray:
    """Return d for rounds 1 to T + 1, in the arithmetic of the arguments: fractions stay exact."""
    d = [0 * a[0]]
    for estimate in a:
        d.append(weights @ d[-1] + estimate)
    return np.array(d)


def row_norm_sum(weights: np.ndarray, quantity: Quantity, rounds: int) -> np.ndarray:
    """Return each agent's worst case in any dimension: the absolute sum of its responses to single estimates."""
    total = np.zeros(len(weights))
    for agent in range(len(weights)):
        impulse = np.zeros((rounds, len(weights)))
        impulse[0, agent] = 1
        d = accumulate(weights, impulse)
        total += sum(np.abs(quantity(d[: t + 2])) for t in range(rounds))
    return total


def worst_sequence(weights: np.ndarray, quantity: Quantity, rounds: int, agent: int) -> float:
    """Return one agent's worst case by a linear program. Only the component of a along the result matters."""
    a, d = cp.Variable((rounds, len(weights)), bounds=[-1, 1]), cp.Variable((rounds + 1, len(weights)))
    return solve(cp.Problem(cp.Maximize(quantity(d)[agent]), [d[0] == 0, d[1:] == d[:-1] @ weights.T + a]))
