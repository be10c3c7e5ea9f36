"""Runs of the library's `AntiWindupDPFOA`, built to strain the proof and recorded through ``ask`` and ``tell``."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

from dpfoa import AntiWindupDPFOA, Box, Domain, L1Ball, L2Ball, Network
from verify.bounds.anti_windup import Bounds
from verify.bounds.constants import reach
from verify.bounds.potential import potential
from verify.runs.known_costs import FAMILIES, KnownCosts
from verify.runs.paper import at_each_point, networks, norm

HORIZON = 240
REPEATS = 4
STEPS: dict[str, dict[str, float]] = {
    "preset": {},
    "brisk steps": {"eta": 0.02, "kappa": 0.2, "sigma": 0.3, "rho": 0.5},
    "gentle steps": {"eta": 1e-5, "kappa": 1e-4, "sigma": 0.05, "rho": 0.1},
    "largest steps": {"eta": 1.0, "kappa": 1.0, "sigma": 1.0},
    "weak back-calculation": {"eta": 0.1, "kappa": 0.02, "sigma": 0.01, "rho": 0.9},
}
DOMAINS = {
    "interval": Box([-1.0], [1.0]),
    "interval at 100": Box([100.0], [101.0]),
    "l1 ball": L1Ball(3, 2.0),
    "thin box away from 0": Box([5.0, -30.0], [5.1, -26.0]),
    "l2 ball": L2Ball(5, 1.5),
    "tiny disc": L2Ball(2, 0.05),
    "wide box": Box([-3.0, 0.0], [40.0, 9.0]),
}


@dataclass(frozen=True)
class Trial:
    """Repeats of one instance. Arrays are ``(repeat, round, agent, p)``; `w` and `z` have T + 1 rounds.

    `shove` is the size of a constant that an adversary adds to each cost after seeing v. Such costs are not fixed in
    advance, so only the steps that hold on every path apply to them.
    """

    label: str
    domain: Domain
    network: Network
    costs: KnownCosts
    steps: Any
    shove: float
    told: np.ndarray
    u: np.ndarray
    g: np.ndarray
    a: np.ndarray
    w: np.ndarray
    z: np.ndarray

    @cached_property
    def bounds(self) -> Bounds:
        """The proof's constants, from the instance alone: none is measured on the run."""
        radius = reach(self.domain, 0)
        M, V = self.costs.lipschitz(radius), self.costs.drift(radius) + self.shove
        P = float(norm(np.diff(self.comparator, axis=0)).sum())
        return Bounds.of(self.domain, self.network, self.steps, M=M, V=V, P=P, T=len(self.comparator))

    @cached_property
    def comparator(self) -> np.ndarray:
        """``(T, 1, p)``: the boundary point that is best for the costs linearised at the centre."""
        centre = np.broadcast_to(self.domain.centre, self.costs.slope.shape)
        return at_each_point(self.domain, "lmo", self.costs.gradient(centre, 1e-9).sum(axis=1, keepdims=True))

    @cached_property
    def c(self) -> np.ndarray:
        """The comparator's projection on the shrunk set."""
        return self.shrunk("project", self.comparator)

    @cached_property
    def z_bar(self) -> np.ndarray:
        """The agents' mean of z."""
        return over_agents(self.z)

    @cached_property
    def q(self) -> np.ndarray:
        """The projection of `z_bar`."""
        return self.shrunk("project", self.z_bar)

    @cached_property
    def e(self) -> np.ndarray:
        """``(repeat, T + 1, 1)``: the largest distance of an agent's w from `q`."""
        return norm(self.w - self.q).max(axis=-1, keepdims=True)

    @cached_property
    def gradient(self) -> np.ndarray:
        """The gradient of each agent's smoothed cost at its own w."""
        return self.costs.gradient(self.w[:, :-1], self.steps.delta)

    @cached_property
    def excess(self) -> np.ndarray:
        """``(repeat, T, i, j)``: agent j's cost at agent i's input, less that at the comparator."""
        paid = np.stack([self.costs.value(self.u[:, :, [i]]) for i in range(self.network.size)], axis=2)
        return paid - self.costs.value(self.comparator)[:, None]

    def shrunk(self, operation: str, points: np.ndarray) -> np.ndarray:
        """Apply the shrunk set's ``"project"`` or ``"lmo"`` along the last axis."""
        return at_each_point(self.domain.shrink(self.steps.delta), operation, points)

    def potential(self, z: np.ndarray, u: np.ndarray) -> np.ndarray:
        """Return Phi(z, u)."""
        return potential(z, self.shrunk("project", z), u, lambda x: np.vecdot(x, x))


def over_agents(x: np.ndarray) -> np.ndarray:
    """Return the agents' mean, keeping their axis."""
    return x.mean(axis=-2, keepdims=True)


def trials(seed: int) -> tuple[Trial, ...]:
    """Return a trial for each network and family of costs, with the sets and steps taken in turn."""
    return _trials(seed, AntiWindupDPFOA)


def every_path(seed: int) -> tuple[Trial, ...]:
    """Return trials on an interval whose repeats are all possible draws, so that their means are exact expectations.

    The draws are in lexical order, earliest round first.
    """
    return _every_path(seed, AntiWindupDPFOA)


@lru_cache(maxsize=1)
def _trials(seed: int, algorithm: Callable[..., Any]) -> tuple[Trial, ...]:
    rng = np.random.default_rng(seed)
    graphs = networks(seed) | {
        "barbell": Network.from_graph(nx.barbell_graph(3, 2)),
        "weak link": Network(np.array([[0.99, 0.01], [0.01, 0.99]])),
    }
    found = []
    for row, (graph, network) in enumerate(graphs.items()):
        for column, family in enumerate((*FAMILIES, "flipping", "adversarial")):
            name = list(DOMAINS)[(2 * row + column + 2) % len(DOMAINS)]
            rule = list(STEPS)[(row + column + 4) % len(STEPS)]
            domain = DOMAINS[name]
            costs = _costs(family, (HORIZON, network.size, domain.dim), rng)
            seeds = rng.integers(2**32, size=REPEATS).tolist()
            start = at_each_point(domain.shrink(domain.inradius / 2), "lmo", rng.normal(size=costs.slope.shape[1:]))
            controller = algorithm(domain, network, HORIZON, seeds, start=start, preset="proved", **STEPS[rule])
            shove = 100 * costs.lipschitz(reach(domain, 0)) * domain.diameter if family == "adversarial" else 0.0
            found.append(_record(f"{graph}, {name}, {family} cost, {rule}", controller, costs, shove))
    return tuple(found)


@lru_cache(maxsize=1)
def _every_path(seed: int, algorithm: Callable[..., Any]) -> tuple[Trial, ...]:
    rng = np.random.default_rng(seed)
    found = []
    for family, (weights, horizon) in product(FAMILIES, [([[1.0]], 8), ([[0.7, 0.3], [0.3, 0.7]], 4)]):
        network = Network(np.array(weights))
        draws = np.array(list(product([-1.0, 1.0], repeat=horizon * network.size))).reshape(-1, horizon, network.size)
        steps = {"eta": 0.5, "kappa": 0.5, "sigma": 0.4, "rho": 0.7}
        controller = algorithm(DOMAINS["interval"], network, horizon, [0] * len(draws), preset="proved", **steps)
        costs = KnownCosts.draw(family, (horizon, network.size, 1), rng)
        found.append(_record(f"n = {network.size}, {family} cost", controller, costs, 0.0, draws))
    return tuple(found)


def _costs(family: str, shape: tuple[int, int, int], rng: np.random.Generator) -> KnownCosts:
    """Add to `FAMILIES` linear costs whose sign flips every few rounds; an adversary starts from constant ones."""
    costs = KnownCosts.draw(family if family in FAMILIES else "linear", shape, rng)
    if family == "flipping":
        costs.slope[np.arange(shape[0]) // rng.integers(1, 20) % 2 == 1] *= -1
    return costs


def _record(label: str, controller: Any, costs: KnownCosts, shove: float, draws: np.ndarray | None = None) -> Trial:
    horizon, n, p = costs.slope.shape
    shape = (len(controller.seeds), n, p)
    rounds, states = [], [(controller.w, controller.state.d.T.copy())]
    offset = np.zeros(shape[:2])
    for t in range(horizon):
        if draws is not None:
            controller.pending = draws[:, t].reshape(1, -1).copy()
        u = controller.ask()
        # First the adversary winds every agent up the same way, then it pulls the two halves of the network apart.
        pull = np.where(np.arange(n) < n / 2, 1, -1) if 3 * t > 2 * horizon else 1
        offset += shove * pull * np.sign(u - states[-1][0]).reshape(shape)[..., 0]
        told = costs[t].value(u.reshape(shape)) + offset
        controller.tell(told.ravel())
        rounds.append((told, u, controller.state.g.T.copy(), controller.state.a.T.copy()))
        states.append((controller.w, controller.state.d.T.copy()))
    columns = (*zip(*rounds, strict=True), *zip(*states, strict=True))
    told, u, g, a, w, d = (np.reshape(x, (len(x), *shape[:2], -1)).swapaxes(0, 1) for x in columns)
    steps = controller.steps
    return Trial(
        label, controller.domain, controller.network, costs, steps, shove, told, u, g, a, w, -steps.eta / 2 * d
    )
