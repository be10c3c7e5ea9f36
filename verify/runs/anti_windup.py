"""Runs of the library's `AntiWindupDPFOA`, built to strain the proof and recorded through ``ask`` and ``tell``."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

from dpfoa import AntiWindupDPFOA, Box, L1Ball, L2Ball, Network
from verify.bounds import paper
from verify.bounds import potential as of
from verify.bounds.anti_windup import ANY, Bounds
from verify.bounds.constants import reach
from verify.bounds.quantities import V
from verify.checks import Instance, path
from verify.runs.known_costs import FAMILIES, KnownCosts
from verify.runs.paper import networks
from verify.runs.recording import (
    Adversary,
    Recording,
    at_each_point,
    best_replies,
    norm,
    recording,
    seeds_for_every_path,
)

HORIZON = 240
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


def trials(seed: int) -> tuple[Instance, ...]:
    """Return a run for each network and kind of cost, with the sets and steps in turn, and runs over all draws."""
    return _trials(seed, AntiWindupDPFOA)


@lru_cache(maxsize=1)
def _trials(seed: int, algorithm: Callable[..., Any]) -> tuple[Instance, ...]:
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
            start = at_each_point(domain.shrink(domain.inradius / 2), "lmo", rng.normal(size=costs.slope.shape[1:]))
            other = int(rng.integers(2**32))
            controller = algorithm(domain, network, HORIZON, other, start=start, preset="proved", **STEPS[rule])
            shove = 100 * costs.lipschitz(reach(domain, 0)) * domain.diameter
            run = recording(controller, costs, _adversary(network.size, shove) if family == "adversarial" else None)
            found.append(_instance(f"{graph}, {name}, {family} cost, {rule}", run))
    for family, (weights, horizon) in product(FAMILIES, [([[1.0]], 8), ([[0.7, 0.3], [0.3, 0.7]], 4)]):
        network = Network(np.array(weights))
        costs = KnownCosts.draw(family, (horizon, network.size, 1), rng)
        steps = {} if family == "switching" else {"eta": 0.5, "kappa": 0.5, "sigma": 0.4, "rho": 0.7}
        seeds = seeds_for_every_path(costs)
        controller = algorithm(DOMAINS["interval"], network, horizon, seeds, preset="proved", **steps)
        found.append(_instance(f"all draws, n = {network.size}, {family} cost", recording(controller, costs, every=True)))
    return tuple(found)


def _costs(family: str, shape: tuple[int, int, int], rng: np.random.Generator) -> KnownCosts:
    """Add to `FAMILIES` linear costs whose sign flips every few rounds; an adversary starts from constant ones."""
    costs = KnownCosts.draw(family if family in FAMILIES else "linear", shape, rng)
    if family == "flipping":
        costs.slope[np.arange(shape[0]) // rng.integers(1, 20) % 2 == 1] *= -1
    return costs


def _adversary(n: int, shove: float) -> Adversary:
    """First wind every agent up the same way, then pull the two halves of the network apart."""
    level = np.zeros(n)

    def added(t: int, exploration: np.ndarray) -> np.ndarray:
        pull = np.where(np.arange(n) < n / 2, 1, -1) if 3 * t > 2 * HORIZON else 1
        level[:] += shove * pull * np.sign(exploration[:, 0])
        return level

    return added


def _instance(label: str, x: Recording) -> Instance:
    """Take the proof's constants from the problem alone: none is measured on the run."""
    radius, star = reach(x.domain, 0), best_replies(x.domain, x.costs)
    M, drift, P = x.costs.lipschitz(radius), x.costs.drift(radius), norm(np.diff(star, axis=1)).sum()
    bounds = Bounds.of(x.domain, x.network, x.steps, M=M, V=drift, P=P, T=star.shape[1])
    meanings = {symbol: getattr(bounds, name) for name, symbol in vars(ANY).items() if symbol != paper.T} | {
        V: drift,
        of.z: path(-bounds.gamma * x.d),
        of.star: path(star),
        of.centre: x.domain.centre.reshape(1, 1, 1, 1, -1),
        of.decay: path((1 - bounds.sigma / 2) ** np.arange(bounds.T + 1).reshape(1, -1, 1, 1)),
    }
    return x.instance(label, bounds.sigma, meanings)
