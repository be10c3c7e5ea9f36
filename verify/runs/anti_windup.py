"""Runs of the library's `AntiWindupDPFOA`, built to strain the proof and recorded through ``ask`` and ``tell``."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np

from dpfoa import AntiWindupDPFOA, Box, Domain, L1Ball, L2Ball, Network
from verify.bounds import potential as of
from verify.bounds import quantities
from verify.bounds.anti_windup import Bounds
from verify.bounds.constants import reach
from verify.checks import Instance, path
from verify.runs.known_costs import FAMILIES, KnownCosts
from verify.runs.paper import networks
from verify.runs.recording import (
    Adversary,
    Run,
    at_each_point,
    best_replies,
    norm,
    recording,
    seeds_for_every_path,
)

HORIZON = 120
NARROW = 1e-3
"""A delta so small that shrinking leaves a set almost whole."""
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


ALONE, PAIR = Network([[1.0]]), Network(np.array([[0.7, 0.3], [0.3, 0.7]]))
Algorithm = Callable[..., Any]


def trials(seed: int) -> tuple[Instance, ...]:
    """Return ordinary runs, runs built to reach the bounds, and short runs over all possible draws.

    Those of seed 0 are always among them, so that no seed decides whether a bound is approached.
    """
    return (*_ordinary(seed, AntiWindupDPFOA), *every_path(seed), *(trials(0) if seed else _strained(AntiWindupDPFOA)))


def every_path(seed: int) -> tuple[Instance, ...]:
    """Return the runs over all possible draws, on which expectations are exact."""
    return _every_path(seed, AntiWindupDPFOA)


@lru_cache(maxsize=2)
def _ordinary(seed: int, algorithm: Algorithm) -> tuple[Instance, ...]:
    """Give each network half the kinds of cost, with the sets and the steps in turn."""
    rng = np.random.default_rng(seed)
    graphs = networks(seed) | {
        "barbell": Network.from_graph(nx.barbell_graph(3, 2)),
        "weak link": Network(np.array([[0.99, 0.01], [0.01, 0.99]])),
    }
    found: list[Any] = []
    for row, (graph, network) in enumerate(graphs.items()):
        for family in (*FAMILIES, "flipping", "adversarial")[row % 2 :: 2]:
            name, rule = (list(choices)[len(found) % len(choices)] for choices in (DOMAINS, STEPS))
            domain = DOMAINS[name]
            costs = _costs(family, (HORIZON, network.size, domain.dim), rng)
            start = at_each_point(domain.shrink(domain.inradius / 2), "lmo", rng.normal(size=costs.slope.shape[1:]))
            other = int(rng.integers(2**32))
            controller = algorithm(domain, network, HORIZON, other, start=start, preset="proved", **STEPS[rule])
            shove = 10 * costs.lipschitz(reach(domain, 0)) * domain.diameter
            run = recording(controller, costs, _adversary(network.size, shove) if family == "adversarial" else None)
            found.append(_instance(f"{graph}, {name}, {family} cost, {rule}", run, controller.steps))
    return tuple(found)


@lru_cache(maxsize=2)
def _strained(algorithm: Algorithm) -> tuple[Instance, ...]:
    """Prescribe estimates of the largest size, in the patterns that are worst for one bound or another."""
    t, swap = np.arange(HORIZON)[:, None], Network(np.array([[0.05, 0.95], [0.95, 0.05]]))
    steady, still = 0 * t - 1, {"eta": 1e-8, "kappa": 1e-8}
    patterns: dict[str, tuple[int, Network, np.ndarray, dict[str, float]]] = {
        "wound up, then reversed": (0, ALONE, 1000 * (-1) ** (t // 60), {"eta": 1.0, "kappa": 0.2}),
        "a set far from the origin": (100, ALONE, steady, {"eta": 1e-8, "kappa": 0.5}),
        "opposed estimates that alternate": (0, swap, (-1) ** t * [1, -1], {"eta": 0.01, "kappa": 1e-6}),
        "a slow return from the far end": (0, ALONE, steady, still | {"sigma": 1e-4, "rho": 0.2}),
        "a steady push": (0, ALONE, steady, {"eta": 0.01, "kappa": 1e-8}),
        "whole steps about the centre": (0, ALONE, (t == 1) * steady, still | {"eta": 1.0, "sigma": 1.0}),
        "whole steps": (0, ALONE, steady, still | {"eta": 0.0084, "sigma": 1.0}),
    }
    found = []
    for label, (low, network, estimates, steps) in patterns.items():
        far = low + 1 - NARROW
        controller = algorithm(Box(low, low + 1), network, HORIZON, preset="proved", start=[far], delta=NARROW, **steps)
        run = recording(controller, KnownCosts.linear(np.zeros((HORIZON, network.size, 1))), _prescribed(estimates))
        found.append(_instance(label, run, controller.steps, np.full((1, HORIZON, 1, 1), low + 1.0)))
    return (*found, _late(algorithm))


def _late(algorithm: Algorithm) -> Instance:
    """At fixed steps every round is like every other. So a jump of the clock shows a term that acts only for a time."""
    controller = algorithm(DOMAINS["interval"], PAIR, HORIZON, preset="proved", **STEPS["brisk steps"])

    def jump(t: int, exploration: np.ndarray) -> np.ndarray:
        controller.advance(10**12 if t == 1 else 0)
        return np.zeros(PAIR.size)

    run = recording(controller, _costs("switching", (HORIZON, PAIR.size, 1), np.random.default_rng(0)), jump)
    return _instance("rounds beyond 1e12", run, controller.steps)


@lru_cache(maxsize=2)
def _every_path(seed: int, algorithm: Algorithm) -> tuple[Instance, ...]:
    rng, interval, unit = np.random.default_rng(seed), DOMAINS["interval"], Box(0, 1)
    brisk, rising = {"eta": 0.5, "kappa": 0.5, "sigma": 0.4, "rho": 0.7}, np.ones((8, 1, 1))
    narrow = {"delta": NARROW, "start": [NARROW]}
    plans: dict[str, tuple[Domain, Network, KnownCosts, dict[str, Any]]] = {
        "the cost -u from the origin": (
            unit,
            ALONE,
            KnownCosts.linear(-rising),
            narrow | {"eta": 0.25, "kappa": 1e-8, "sigma": 1e-6},
        ),
        "the cost -u at the largest steps": (
            unit,
            ALONE,
            KnownCosts.linear(-rising),
            {"delta": 0.1, "start": [0.1], "eta": 0.2, "kappa": 0.01, "sigma": 1.0},
        ),
        "a late switch": (
            unit,
            ALONE,
            KnownCosts.linear(np.where(np.arange(8) < 6, 1, -1)[:, None, None] * rising),
            narrow | {"eta": 100.0, "kappa": 1.0, "sigma": 1e-6},
        ),
        "a disc, preset": (L2Ball(2, 1.0), ALONE, KnownCosts.draw("quadratic", (4, 1, 2), rng), {}),
    }
    for family in FAMILIES:
        rule, steps = ("preset", {}) if family == "switching" else ("brisk steps", brisk)
        plans[f"two agents, {family} cost, {rule}"] = (interval, PAIR, KnownCosts.draw(family, (4, 2, 1), rng), steps)
    found = []
    for label, (domain, network, costs, steps) in plans.items():
        controller = algorithm(domain, network, len(costs.slope), seeds_for_every_path(costs), preset="proved", **steps)
        found.append(_instance(f"all draws, {label}", recording(controller, costs, every=True), controller.steps))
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


def _prescribed(estimates: np.ndarray) -> Adversary:
    """Move a flat cost on an interval so that g takes these values from round 2."""
    level = np.zeros(estimates.shape[1])

    def added(t: int, exploration: np.ndarray) -> np.ndarray:
        level[:] += NARROW * np.sign(exploration[:, 0]) * estimates[t]
        return level

    return added


def _instance(label: str, x: Run, steps: Any, comparator: np.ndarray | None = None) -> Instance:
    """Take the proof's constants from the problem alone: none is measured on the run."""
    radius, star = reach(x.domain, 0), best_replies(x.domain, x.costs) if comparator is None else comparator
    M, drift, P = x.costs.lipschitz(radius), x.costs.drift(radius), norm(np.diff(star, axis=1)).sum()
    bounds = Bounds.of(x.domain, x.network, steps, M=M, V=drift, P=P, T=star.shape[1])
    meanings = bounds.meanings() | {
        quantities.V: drift,
        of.any_z: quantities.x + quantities.e,
        of.other_z: quantities.y,
        of.z: path(-bounds.gamma * x.paths["d"]),
        of.star: path(star),
        of.centre: x.domain.centre.reshape(1, 1, 1, 1, -1),
        of.decay: path((1 - bounds.sigma / 2) ** np.arange(bounds.T + 1).reshape(1, -1, 1, 1)),
    }
    return replace(x.instance.reading(meanings), label=label)
