"""Runs of the library's own Algorithm 1, on which the paper's claims are monitored."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import lru_cache
from itertools import cycle, product
from typing import Any

import networkx as nx
import numpy as np

from dpfoa import DPFOA, Box, Domain, L1Ball, L2Ball, Network, remark_eta, theorem_steps
from verify.bounds import constants
from verify.bounds.constants import reach
from verify.checks import Instance
from verify.runs.hard import hard_runs
from verify.runs.known_costs import FAMILIES, KnownCosts
from verify.runs.recording import Adversary, Run, recording, seeds_for_every_path

HORIZON = 200
DOMAINS = {
    "interval": Box([-1.0], [1.0]),
    "l1 ball": L1Ball(3, 2.0),
    "l2 ball": L2Ball(5, 1.5),
    "box": Box([-0.8, -2.0], [2.0, 1.0]),
    "disc": L2Ball(2, 1.0),
}
LONG_HORIZON = 100_000
RULES = ("theorem", "large", "remark")
Algorithm = Callable[..., DPFOA]
_algorithm: ContextVar[Algorithm] = ContextVar("algorithm", default=DPFOA)


def batch(seed: int, size: int) -> dict[str, Any]:
    """Return the options for `size` runs, none of which is shared with the batch of another seed."""
    return {"seeds": size, "seed": seed * size}


@contextmanager
def substituted(algorithm: Algorithm) -> Iterator[None]:
    """Record `algorithm` in place of `DPFOA` inside the block, to see which verdicts notice."""
    token = _algorithm.set(algorithm)
    try:
        yield
    finally:
        _algorithm.reset(token)


def record(
    label: str,
    domain: Domain,
    network: Network,
    costs: KnownCosts,
    seed: int,
    *,
    shrink: bool = True,
    added: Adversary | None = None,
    **options: Any,
) -> Run:
    """Run Algorithm 1 for as many rounds as `costs` has. `options` go to `DPFOA`.

    `added` gives a term to add to the measured costs, from the round's index and its exploration ``u - w``.
    """
    controller = _algorithm.get()(domain, network, horizon=len(costs.slope), seed=seed, shrink=shrink, **options)
    return recording(controller, costs, added, label=label)


def replay(interval: tuple[float, float], network: Network, a: np.ndarray, *, eta: float, start: float) -> Run:
    """Make Algorithm 1 itself produce the estimates `a`, given as ``(T, n)``, on an interval.

    With rho = delta = 1, a cost that does not depend on u and rises by ``v a`` each round does it. Row 0 of `a` must be
    zero, as the first round has no earlier cost.
    """
    level = np.zeros(network.size)

    def rise(t: int, v: np.ndarray) -> np.ndarray:
        level[:] += np.sign(v[:, 0]) * a[t]
        return level

    domain, costs = Box([interval[0]], [interval[1]]), KnownCosts.linear(np.zeros((*a.shape, 1)))
    options: dict[str, Any] = {"rho": 1.0, "delta": 1.0, "eta": eta, "start": [start]}
    return record("prescribed estimates", domain, network, costs, 0, shrink=False, added=rise, **options)


def networks(seed: int) -> dict[str, Network]:
    """Return small networks that mix slowly and fast, regular and not, one with a negative eigenvalue near -1."""
    graphs = {
        "one agent": nx.empty_graph(1),
        "ring": nx.cycle_graph(6),
        "path": nx.path_graph(4),
        "star": nx.star_graph(4),
        "complete graph": nx.complete_graph(3),
        "random tree": nx.random_labeled_tree(7, seed=seed),
    }
    near_swap = Network(np.array([[0.05, 0.95], [0.95, 0.05]]))
    return {name: Network.from_graph(graph) for name, graph in graphs.items()} | {"near swap": near_swap}


@lru_cache(maxsize=2)
def problems(seed: int) -> list[tuple[str, Network, str, Domain, str]]:
    """Return each network with each family of costs, on sets taken in turn. Every set holds 0."""
    pairs = zip(product(networks(seed).items(), FAMILIES), cycle(DOMAINS.items()))
    return [(*network, *domain, family) for (network, family), domain in pairs]


def recorded_runs(seed: int, eta: str = "theorem") -> tuple[Run, ...]:
    """Return a run for each of `problems`.

    Args:
        seed: Decides the costs, the starts and the exploration.
        eta: ``"theorem"`` for Theorem III.1's, ``"remark"`` for Remark III.1's, or ``"large"`` for 1. The other
            step sizes are the theorem's.
    """
    return tuple(_recorded_run(seed, k, eta, _algorithm.get()) for k in range(len(problems(seed))))


def instances(seed: int, eta: str | None = None) -> tuple[Instance, ...]:
    """Return the runs on which the paper's formulas are monitored, or those at one `eta` of `recorded_runs`.

    They are the recorded runs with the rules for eta in turn, runs built to reach the bounds, long runs on hard
    problems, and short runs over all possible draws. Those of seed 0 are always among them, so that no seed decides
    whether a bound is approached.
    """
    algorithm, ordinary = _algorithm.get(), range(len(problems(seed)))
    rules = {k: RULES[k // 2 % 3] for k in ordinary if eta in (None, RULES[k // 2 % 3])}
    found = tuple(_recorded_run(seed, k, rule, algorithm).instance for k, rule in rules.items())
    if eta:
        return found
    return (*found, *_every_path(seed, algorithm), *(instances(0) if seed else _strained(algorithm) + _long(algorithm)))


@lru_cache(maxsize=256)
def _recorded_run(seed: int, k: int, rule: str, algorithm: Algorithm) -> Run:
    rng = np.random.default_rng([seed, k])
    graph, network, name, domain, family = problems(seed)[k]
    shrink, delta = k % 3 > 0, theorem_steps(HORIZON).delta
    feasible = domain.shrink(delta) if shrink else domain
    costs = KnownCosts.draw(family, (HORIZON, network.size, domain.dim), rng)
    radius = reach(domain, delta)
    beta = constants.estimate_bound(domain.dim, delta, costs.lipschitz(radius), feasible.diameter, costs.drift(radius))
    remark = remark_eta(HORIZON, network.size, network.sigma2, feasible.diameter, beta)
    options: dict[str, Any] = {} if rule == "theorem" else {"eta": {"remark": remark, "large": 1.0}[rule]}
    start = feasible.project(rng.normal(size=domain.dim))
    label = f"{graph}, {'shrunk ' if shrink else ''}{name}, {family} cost"
    return record(label, domain, network, costs, int(rng.integers(2**32)), shrink=shrink, start=start, **options)


@lru_cache(maxsize=2)
def _strained(algorithm: Algorithm) -> tuple[Instance, ...]:
    """Prescribe estimates of the largest size, in the patterns that are worst for one bound or another."""
    t = np.arange(100)[:, None]
    swap, even = Network(np.array([[0.05, 0.95], [0.95, 0.05]])), Network(np.full((2, 2), 0.5))
    patterns = {
        "opposed estimates that alternate": ((-1, 1), swap, (-1) ** t * [1, -1], 0.01, 0),
        "estimates that alternate": ((-1, 1), even, (-1) ** t * [1, 1], 1, 0),
        "a square wave": ((-1, 1), even, (-1) ** (t // 10) * [1, 1], 0.4, 1),
        "a steady push from the origin": ((0, 1), even, 0 * t - [1, 1], 0.02, 0),
        "a set far from the origin": ((20, 21), even, 0 * t - [1, 1], 1, 21),
        "no push, from the far end": ((0, 1), even, 0 * t * [1, 1], 1, 1),
        "a whole step past the origin": ((-1, 0.001), even, 0 * t * [1, 1], 1, 0.001),
    }
    return tuple(
        replace(replay(ends, network, (t > 0) * a, eta=eta, start=start), label=label).instance
        for label, (ends, network, a, eta, start) in patterns.items()
    )


@lru_cache(maxsize=2)
def _long(algorithm: Algorithm) -> tuple[Instance, ...]:
    return tuple(run.instance for run in hard_runs(algorithm, "one agent", LONG_HORIZON, seed=0))


@lru_cache(maxsize=2)
def _every_path(seed: int, algorithm: Algorithm) -> tuple[Instance, ...]:
    rng = np.random.default_rng(seed)
    interval, alone, pair = Box([-1.0], [1.0]), Network([[1.0]]), Network(np.array([[0.7, 0.3], [0.3, 0.7]]))
    kink = replace(KnownCosts.linear(np.zeros((8, 1, 1))), kink=np.ones((8, 1)))
    plans: dict[str, tuple[Domain, Network, KnownCosts, dict[str, Any]]] = {
        "the cost u from an end": (interval, alone, KnownCosts.linear(np.ones((8, 1, 1))), {"start": [1], "rho": 0.9}),
        "the cost |u| from 0": (interval, alone, kink, {"rho": 0.02, "delta": 0.1}),
        "a disc": (L2Ball(2, 1.0), alone, KnownCosts.draw("quadratic", (4, 1, 2), rng), {"eta": 1.0}),
    }
    for family, rho in zip(FAMILIES, (0.05, 0.5, 0.2, 0.95), strict=True):
        plans[f"two agents, {family} cost"] = (interval, pair, KnownCosts.draw(family, (4, 2, 1), rng), {"rho": rho})
    found = []
    for label, (domain, network, costs, options) in plans.items():
        seeds = seeds_for_every_path(costs)
        controller = algorithm(domain, network, horizon=len(costs.slope), seed=seeds, shrink=False, **options)
        found.append(recording(controller, costs, every=True, label=f"all draws, {label}").instance)
    return tuple(found)
