"""The sums that the regret analysis bounds, computed on recorded runs."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from verify.bounds import paper as bounds
from verify.checks import expectation
from verify.evidence import Evidence
from verify.runs.paper import Run, at_each_point, record, recorded_runs

REPEATS = 32


def value(bound: sp.Expr, run: Run, **others: Any) -> float:
    """Return a bound at the constants of a run. `others` add or replace constants, by their names in `bounds`."""
    horizon, n, p = run.u.shape
    names = ("M", "D", "beta", "eta", "delta", "rho", "alpha", "alpha_prime")
    numbers = {"T": horizon, "n": n, "p": p} | {name: getattr(run, name) for name in names} | others
    return float(bound.xreplace({getattr(bounds, name): sp.Float(number) for name, number in numbers.items()}))


def moving_comparator(run: Run) -> np.ndarray:
    """Return ``(T, 1, p)`` best replies to the network's gradient. For linear costs they are the optima."""
    return at_each_point(run.feasible, "lmo", run.gradient.sum(axis=1, keepdims=True))


def excess(run: Run, points: np.ndarray, comparator: np.ndarray, *, smoothed: bool = False) -> np.ndarray:
    """Return ``[i, j]``: the sum over rounds of agent j's cost at agent i's points, less that at the comparator."""

    def total(x: np.ndarray) -> np.ndarray:
        return (run.costs.smoothed(x, run.delta) if smoothed else run.costs.value(x)).sum(axis=0)

    return np.array([total(points[:, [i]]) for i in range(run.network.size)]) - total(comparator)


def linear_regret(slopes: np.ndarray, points: np.ndarray, comparator: np.ndarray) -> np.ndarray:
    """Return, for each agent, the sum over rounds of ``<slope, point - comparator>``. Points have T + 1 rows."""
    return np.vecdot(slopes, points[:-1] - comparator).sum(axis=0)


def gradient_change(run: Run) -> np.ndarray:
    """Return the terms whose squares sum to D_T. The gradient of round 0 is taken to be that of round 1."""
    return np.diff(run.gradient, axis=0, prepend=run.gradient[:1])


def variation(run: Run) -> np.ndarray:
    """Return each agent's D_T."""
    return (gradient_change(run) ** 2).sum(axis=(0, 2))


def earlier_error(run: Run) -> np.ndarray:
    """Return the gradient less a, both of the round before."""
    return np.concatenate([run.gradient[:1], (run.gradient - run.a)[:-1]])


def auxiliary(run: Run, v: np.ndarray) -> np.ndarray:
    """Return the estimate g-tilde of each round, had the direction been `v`. The input of round 0 is w_1."""
    earlier = np.concatenate([run.w[:1], run.u[:-1]])
    change = run.costs.value(run.w[:-1] + run.delta * v) - run.costs.value(earlier)
    return run.domain.dim / run.delta * change[..., None] * v


def conditional_estimates(seed: int) -> list[tuple[Run, np.ndarray]]:
    """Return runs, each with values of g-tilde whose mean over the first axis is the expectation given the past.

    The 2p points on the axes integrate cubics over the sphere exactly, and for p = 1 they are the sphere.
    """
    runs = [run for run in recorded_runs(seed) if run.domain.dim == 1 or not run.costs.kink.any()]
    return [
        (run, np.array([auxiliary(run, sign * axis) for axis in np.eye(run.domain.dim) for sign in (1, -1)]))
        for run in runs
    ]


def ensembles(seed: int) -> list[tuple[Run, tuple[Run, ...]]]:
    """Return a recorded run of each family of costs, on four networks, with its repeats under other explorations."""
    return [(run, _repeats(run, seed)) for run in recorded_runs(seed)[4:20:5]]


def in_expectation(title: str, seed: int, sides: Callable[[Run, Run], tuple[Any, Any]]) -> Evidence:
    """Check ``E left <= E right`` on the ensembles, where ``sides(repeat, original)`` gives both for one repeat.

    The difference is scaled so that the mean shown is the ratio of the two means.
    """
    columns = []
    for original, repeats in ensembles(seed):
        pairs = np.array([np.broadcast_arrays(*sides(run, original)) for run in repeats]).reshape(len(repeats), 2, -1)
        left, right = pairs[:, 0], pairs[:, 1]
        scale = np.abs(right.mean(axis=0))
        columns.append(1 + (left - right) / scale)
    return expectation(f"{title}: left side over right", np.hstack(columns), "<=", 1)


def no_bias(seed: int) -> Evidence:
    """Check on the ensembles that, from round 2, g less the gradient has no mean along the gradient."""
    samples = [
        [np.vecdot(run.g - run.gradient, run.gradient)[1:].mean() for run in repeats] for _, repeats in ensembles(seed)
    ]
    return expectation("At steady state the library's $g$ is unbiased", np.transpose(samples), "==", 0)


@lru_cache(maxsize=8)
def _repeats(run: Run, seed: int) -> tuple[Run, ...]:
    options = {"shrink": run.feasible is not run.domain, "start": run.w[0, 0]}
    seeds = np.random.default_rng([seed, 1]).integers(2**32, size=REPEATS).tolist()
    return tuple(record(run.label, run.domain, run.network, run.costs, other, **options) for other in seeds)
