"""Runs of the library's own Algorithm 1, on which the paper's claims are monitored."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

from dpfoa import DPFOA, Box, Domain, L1Ball, L2Ball, Network, remark_eta, theorem_steps
from verify.bounds import constants, paper
from verify.bounds import quantities as of
from verify.bounds.constants import reach
from verify.checks import Instance, length, mean, norm2, path, total
from verify.runs.known_costs import FAMILIES, KnownCosts
from verify.runs.recording import (
    Adversary,
    Recording,
    best_replies,
    norm,
    project,
    recording,
    seeds_for_every_path,
)

HORIZON = 200
RULES = ("theorem", "large", "remark")
Algorithm = Callable[..., DPFOA]
_algorithm: ContextVar[Algorithm] = ContextVar("algorithm", default=DPFOA)


@dataclass(frozen=True, eq=False)
class Run:
    """One run at steady state, in the paper's symbols.

    Arrays are ``(round, agent, p)`` and row 0 is round 1. `w` and `d` have T + 1 rows, and so has what follows from
    them; `u`, `g` and `a` have T. `feasible` is the set in which w moves: `domain`, or `domain` shrunk by delta.
    """

    label: str
    domain: Domain
    feasible: Domain
    network: Network
    costs: KnownCosts
    rho: float
    eta: float
    delta: float
    w: np.ndarray
    d: np.ndarray
    u: np.ndarray
    g: np.ndarray
    a: np.ndarray
    recording: Recording

    @property
    def v(self) -> np.ndarray:
        """The exploration directions of (12)."""
        return (self.u - self.w[:-1]) / self.delta

    @property
    def sigma(self) -> np.ndarray:
        """The step ``1 / sqrt(t)`` as a column, for t = 1 to T + 1."""
        return np.arange(1, len(self.w) + 1)[:, None] ** -0.5

    @property
    def D(self) -> float:
        """The diameter of `feasible`."""
        return self.feasible.diameter

    @property
    def M(self) -> float:
        """A Lipschitz constant of the costs within delta of the domain."""
        return self.costs.lipschitz(reach(self.domain, self.delta))

    @property
    def V(self) -> float:
        """A bound of Assumption II.5 within delta of the domain."""
        return self.costs.drift(reach(self.domain, self.delta))

    @cached_property
    def beta(self) -> float:
        """The largest norm of an estimate g in this run: the least beta that Lemma III.1 could give."""
        return float(norm(self.g).max())

    @property
    def alpha(self) -> float:
        """The constant of Lemma III.2, with the second largest singular value."""
        return constants.alpha(self.network.size**0.5, self.network.sigma2)

    @property
    def alpha_prime(self) -> float:
        """The constant of Lemma III.3, with the second largest singular value."""
        return constants.alpha_prime(self.network.size**0.5, self.network.sigma2)

    @cached_property
    def w_hat(self) -> np.ndarray:
        """Each agent's minimiser of (9)."""
        return self._minimiser(self.d)

    @cached_property
    def w_bar(self) -> np.ndarray:
        """The minimiser (19) for the mean of d, as ``(T + 1, 1, p)``."""
        return self._minimiser(self.d.mean(axis=1, keepdims=True))

    @cached_property
    def h(self) -> np.ndarray:
        """``F(w) - F(w_hat)`` for each round and agent."""
        return np.maximum(0, np.vecdot(self.eta * self.d + self.w + self.w_hat, self.w - self.w_hat))

    @cached_property
    def gradient(self) -> np.ndarray:
        """The gradient of each agent's smoothed cost at its own w, for t = 1 to T."""
        return self.costs.gradient(self.w[:-1], self.delta)

    @cached_property
    def instance(self) -> Instance:
        """The run as the meaning of the claims' quantities."""
        return _instance(self.label, self.recording)

    def _minimiser(self, d: np.ndarray) -> np.ndarray:
        return project(self.feasible, -self.eta / 2 * d)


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
    x = recording(controller, costs, added)
    rho, eta, delta = x.steps
    return Run(label, domain, x.feasible, network, x.costs, rho, eta, delta, x.w[0], x.d[0], x.u[0], x.g[0], x.a[0], x)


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


def recorded_runs(seed: int, eta: str = "theorem") -> tuple[Run, ...]:
    """Return a run for each network and family of costs, on sets taken in turn. Every set holds 0.

    Args:
        seed: Decides the costs, the starts and the exploration.
        eta: ``"theorem"`` for Theorem III.1's, ``"remark"`` for Remark III.1's, or ``"large"`` for 1. The other
            step sizes are the theorem's.
    """
    return tuple(_recorded_run(seed, k, eta, _algorithm.get()) for k in range(7 * len(FAMILIES)))


def instances(seed: int, eta: str | None = None) -> tuple[Instance, ...]:
    """Return the runs on which the paper's formulas are monitored, or those at one `eta` of `recorded_runs`.

    They are the recorded runs with the rules for eta in turn, runs built to reach the bounds, and short runs over
    all possible draws. Those of seed 0 are always among them, so that no seed decides whether a bound is approached.
    """
    algorithm, ordinary = _algorithm.get(), range(7 * len(FAMILIES))
    rules = {k: RULES[k // 2 % 3] for k in ordinary if eta in (None, RULES[k // 2 % 3])}
    found = tuple(_recorded_run(seed, k, rule, algorithm).instance for k, rule in rules.items())
    return found if eta else (*found, *_every_path(seed, algorithm), *(instances(0) if seed else _strained(algorithm)))


@lru_cache(maxsize=256)
def _recorded_run(seed: int, k: int, rule: str, algorithm: Algorithm) -> Run:
    rng = np.random.default_rng([seed, k])
    domains = [
        ("interval", Box([-1.0], [1.0])),
        ("l1 ball", L1Ball(3, 2.0)),
        ("l2 ball", L2Ball(5, 1.5)),
        ("box", Box([-0.8, -2.0], [2.0, 1.0])),
        ("disc", L2Ball(2, 1.0)),
    ]
    (graph, network), family = list(product(networks(seed).items(), FAMILIES))[k]
    name, domain = domains[k % len(domains)]
    shrink, delta = k % 3 > 0, theorem_steps(HORIZON).delta
    feasible = domain.shrink(delta) if shrink else domain
    costs = KnownCosts.draw(family, (HORIZON, network.size, domain.dim), rng)
    radius = reach(domain, delta)
    beta = constants.estimate_bound(domain.dim, delta, costs.lipschitz(radius), feasible.diameter, costs.drift(radius))
    remark = remark_eta(HORIZON, network.size, network.sigma2, feasible.diameter, beta)
    options: dict[str, Any] = {} if rule == "theorem" else {"eta": {"remark": remark, "large": 1.0}[rule]}
    start = feasible.project(rng.normal(size=domain.dim))
    label = f"{graph}, {'shrunk ' * shrink}{name}, {family} cost"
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
        found.append(_instance(f"all draws, {label}", recording(controller, costs, every=True)))
    return tuple(found)


def _instance(label: str, x: Recording) -> Instance:
    """Give the constants their least values on this run, which is the sharpest test of a bound."""
    root_n, s = x.network.size**0.5, x.network.sigma2
    last = project(x.feasible, -x.steps.eta / 2 * x.d[:, -1].mean(axis=(0, 1)))
    meanings = {
        paper.D: x.feasible.diameter,
        paper.alpha: constants.alpha(root_n, s),
        paper.alpha_prime: constants.alpha_prime(root_n, s),
        paper.spread: reach(x.feasible, 0) ** 2 - norm(project(x.feasible, 0 * last)) ** 2,
        of.optimum: path(best_replies(x.feasible, x.costs)),
        of.comparator: last.reshape(1, 1, 1, 1, -1),
    }
    run = x.instance(label, np.arange(1, x.u.shape[1] + 1)[:, None, None] ** -0.5, meanings)
    beta = max(run.value(length(estimate)).max() for estimate in (of.g, of.auxiliary))
    return run.reading({paper.beta: beta, paper.D_T: run.value(total(mean(norm2(of.change)))).max()})
