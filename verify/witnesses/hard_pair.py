"""Two problems on [-1, 1], of which one is hard for any steps: |u| for long moves, and a faint slope for short ones."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp

from dpfoa import Box, Controller, Network
from dpfoa.validation.arguments import Floats
from verify.checks import expectation, identity
from verify.evidence import Evidence

ROUNDS, SEEDS = 256, 512
FACTS = (
    "The Hellinger affinity of two laws bounds how well any test tells them apart. A round that shifts a density "
    r"$\phi^2$ by $h$ lowers it by at most $h^2 \int \phi'^2 / 2$.",
    "What holds on average over random costs holds for some fixed costs.",
)


def faint_slope(moves: sp.Expr) -> sp.Expr:
    """Return a slope whose sign stays in doubt through a block in which the input's squared moves sum to `moves`."""
    return 1 / (2 * sp.pi * sp.sqrt(moves + 1))


def sign_in_doubt() -> Evidence:
    """Check that the two signs give laws that differ by at most 1/2. A move shifts a reading by twice the slope."""
    x, moves = sp.symbols("x m", positive=True)
    energy = sp.integrate((sp.pi / 2) ** 2 * (1 - sp.cos(sp.pi * x)) / 2, (x, -1, 1))
    affinity_lost = energy / 2 * (2 * faint_slope(moves)) ** 2 * (moves + 1)
    return identity("No test finds the faint slope's sign more than 3 times in 4", 2 * affinity_lost, sp.S.Half**2)


def drifting_level(random: np.random.Generator) -> Floats:
    """Return a random walk for each seed, whose steps have the density cos(pi x / 2)^2 on [-1, 1]."""
    grid = np.linspace(-1, 1, 2001)
    cumulative = (1 + grid + np.sin(np.pi * grid) / np.pi) / 2
    return np.interp(random.random((ROUNDS, SEEDS)), cumulative, grid).cumsum(axis=0)


class Regrets(NamedTuple):
    """Each seed's regret: on |u|, on |u| in the mean over each round's direction, and on the faint slope."""

    kinked: Floats
    kinked_mean: Floats
    sloped: Floats
    slope: float


def run(algorithm: type[Controller], steps: dict[str, float], slope: float, block: int, seed: int) -> Regrets:
    """Run one agent on both problems. The slope takes a fresh sign in each block of rounds."""
    random = np.random.default_rng(seed)
    signs = random.choice([-1, 1], (ROUNDS // block, SEEDS)).repeat(block, axis=0)
    seeds = range(2 * SEEDS * seed, 2 * SEEDS * (seed + 1))
    controller = algorithm(Box(-1, 1), Network([[1.0]]), ROUNDS, seeds, **steps)
    kinked, kinked_mean, sloped = np.zeros((3, SEEDS))
    for sign, level in zip(signs, drifting_level(random), strict=True):
        on_kink, on_slope = controller.ask().reshape(2, SEEDS)
        w = controller.w[:SEEDS, 0]
        kinked += np.abs(on_kink)
        kinked_mean += np.maximum(np.abs(w), np.abs(on_kink - w))
        sloped += slope * (sign * on_slope + 1)
        controller.tell(np.concatenate([np.abs(on_kink), slope * sign * on_slope + level]))
    return Regrets(kinked, kinked_mean, sloped, slope)


def both_halves(runs: Sequence[Regrets]) -> Iterator[Evidence]:
    """Test on runs what the argument says of each problem."""
    excess = np.transpose([each.kinked - each.kinked_mean for each in runs])
    yield expectation(r"On $|u|$ a round costs $\max(\delta, |w|)$ in the mean", excess, "==", 0)
    shares = np.transpose([each.sloped / (ROUNDS * each.slope) for each in runs])
    yield expectation("A round on the faint slope costs at least half the slope", shares, ">=", 1 / 2)


def harder(runs: Sequence[Regrets]) -> Floats:
    """Return the regrets, by seed and run, on the problem whose mean regret is the larger."""
    return np.transpose([max(each.kinked, each.sloped, key=np.mean) for each in runs])
