"""Runs of the library's own Algorithm 1, recorded round by round through ``ask`` and ``tell``."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

from dpfoa import DPFOA, Box, Domain, L1Ball, L2Ball, Network, remark_eta, theorem_steps
from verify.bounds import constants
from verify.bounds.constants import reach
from verify.runs.known_costs import FAMILIES, KnownCosts

HORIZON = 200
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
    def sure_beta(self) -> float:
        """The beta of the repaired Lemma III.1, which holds for every seed."""
        return constants.estimate_bound(self.domain.dim, self.delta, self.M, self.D, self.V)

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

    def _minimiser(self, d: np.ndarray) -> np.ndarray:
        return project(self.feasible, -self.eta / 2 * d)


def norm(x: np.ndarray) -> np.ndarray:
    """Return the length of each vector along the last axis."""
    return np.linalg.norm(x, axis=-1)


def at_each_point(domain: Domain, operation: str, points: np.ndarray) -> np.ndarray:
    """Apply the set's ``"project"`` or ``"lmo"`` to each vector along the last axis."""
    columns = points.reshape(-1, domain.dim).T.copy()
    out = np.empty_like(columns)
    getattr(domain.oracle(columns.shape[1]), operation)(columns, out)
    return out.T.reshape(points.shape)


def project(domain: Domain, points: np.ndarray) -> np.ndarray:
    """Return the nearest point of the set to each vector along the last axis."""
    return at_each_point(domain, "project", points)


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
    added: Callable[[int, np.ndarray], np.ndarray] = lambda t, v: np.zeros(1),
    **options: Any,
) -> Run:
    """Run Algorithm 1 for as many rounds as `costs` has. `options` go to `DPFOA`.

    `added` gives a term to add to the measured costs, from the round's index and its exploration ``u - w``.
    """
    horizon = len(costs.slope)
    controller = _algorithm.get()(domain, network, horizon=horizon, seed=seed, shrink=shrink, **options)
    w, d = np.empty((2, horizon + 1, *costs.slope.shape[1:]))
    u, g, a = np.empty((3, *costs.slope.shape))
    w[0], d[0] = controller.w, controller.state.d.T
    for t in range(horizon):
        u[t] = controller.ask()
        controller.tell(costs[t].value(u[t]) + added(t, u[t] - w[t]))
        state = controller.state
        w[t + 1], d[t + 1], g[t], a[t] = controller.w, state.d.T, state.g.T, state.a.T
    rho, eta, delta = controller.steps
    feasible = domain.shrink(delta) if shrink else domain
    return Run(label, domain, feasible, network, costs, rho, eta, delta, w, d, u, g, a)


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
    return _recorded_runs(seed, eta, _algorithm.get())


@lru_cache(maxsize=6)
def _recorded_runs(seed: int, rule: str, algorithm: Algorithm) -> tuple[Run, ...]:
    rng = np.random.default_rng(seed)
    domains = [
        ("interval", Box([-1.0], [1.0])),
        ("l1 ball", L1Ball(3, 2.0)),
        ("l2 ball", L2Ball(5, 1.5)),
        ("box", Box([-0.8, -2.0], [2.0, 1.0])),
        ("disc", L2Ball(2, 1.0)),
    ]
    delta = theorem_steps(HORIZON).delta
    runs = []
    for k, ((graph, network), family) in enumerate(product(networks(seed).items(), FAMILIES)):
        name, domain = domains[k % len(domains)]
        shrink = k % 3 > 0
        feasible = domain.shrink(delta) if shrink else domain
        costs = KnownCosts.draw(family, (HORIZON, network.size, domain.dim), rng)
        radius = reach(domain, delta)
        beta = constants.estimate_bound(
            domain.dim, delta, costs.lipschitz(radius), feasible.diameter, costs.drift(radius)
        )
        remark = remark_eta(HORIZON, network.size, network.sigma2, feasible.diameter, beta)
        options: dict[str, Any] = {} if rule == "theorem" else {"eta": {"remark": remark, "large": 1.0}[rule]}
        start = feasible.project(rng.normal(size=domain.dim))
        label = f"{graph}, {'shrunk ' * shrink}{name}, {family} cost"
        runs.append(
            record(label, domain, network, costs, int(rng.integers(2**32)), shrink=shrink, start=start, **options)
        )
    return tuple(runs)
