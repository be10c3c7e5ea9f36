"""The methods. A player yields a joint input for each of its runs, (runs, n), and is sent the agents' readings."""

from collections.abc import Generator, Sequence

import numpy as np
from scipy.sparse.csgraph import shortest_path

import dpfoa
from benchmarks.own_inputs.plants import Coupled
from dpfoa.validation.arguments import Floats

Player = Generator[Floats, Floats, None]

TUNING_SEED = 100
STEPS, RADII = 0.3 * 2.07 ** np.arange(-7, 3), 0.04 * 4.0 ** np.arange(-3, 2)
"""What the rival is tuned over. A step is over the cost of doing nothing, and a radius in ranges of an input."""


def excess(plant: Coupled, player: Player, seeds: Sequence[int], horizon: int) -> Floats:
    """Each run's summed noise-free cost above the optimum, over that of holding the start."""
    draws = np.stack([np.random.default_rng([77, seed]).standard_normal((horizon, plant.agents)) for seed in seeds], 1)
    inputs, total = next(player), 0.0
    for normal in draws:
        assert ((plant.lower - 1e-9 <= inputs) & (inputs <= plant.upper + 1e-9)).all()
        costs = plant.costs(inputs)
        total += costs.sum(axis=-1) - plant.optimum
        inputs = player.send(costs + plant.noise * normal)
    return total / (horizon * plant.idle_excess)


def team(plant: Coupled, seed: int, **options: object) -> dpfoa.OwnInputs:
    domains = [dpfoa.Box(*ends) for ends in zip(plant.lower, plant.upper, strict=True)]
    return dpfoa.OwnInputs(domains, plant.network, seed=seed, start=plant.start, **options)


def own_inputs(plant: Coupled, seeds: Sequence[int], horizon: int) -> Player:
    """As a user would build it: nothing is set."""
    teams = [team(plant, seed) for seed in seeds]
    while True:
        readings = yield np.array([np.concatenate(each.ask()) for each in teams])
        for each, own in zip(teams, readings, strict=True):
            each.tell(own)


def central(plant: Coupled, seeds: Sequence[int]) -> dpfoa.ModelDescent:
    return dpfoa.ModelDescent(
        dpfoa.Box(plant.lower, plant.upper), dpfoa.Network([[1.0]]), seed=seeds, start=plant.start
    )


def with_a_hub(plant: Coupled, seeds: Sequence[int], horizon: int) -> Player:
    """One controller of all inputs, told the mean reading at once: what the relay's delay is measured against."""
    controller = central(plant, seeds)
    while True:
        controller.tell((yield controller.ask()).mean(axis=1))


def relayed_differences(plant: Coupled, seeds: Sequence[int], horizon: int) -> Player:
    """The rival at the best of its steps and radii, found for this plant and horizon on another seed."""
    steps, radii = (grid.reshape(-1, 1) for grid in np.meshgrid(STEPS / plant.idle_excess, RADII))
    trials = [TUNING_SEED] * len(steps)
    best = excess(plant, _relayed(plant, trials, horizon, steps, radii), trials, horizon).argmin()
    return _relayed(plant, seeds, horizon, steps[best], radii[best])


def _relayed(plant: Coupled, seeds: Sequence[int], horizon: int, step: Floats, radius: Floats) -> Player:
    """Zeroth-order feedback optimisation after Tang, Ren and Li, in the unit cube.

    A pair of rounds, with opposite perturbations, gives each agent a difference of its own cost. The differences
    travel one link a round, with time stamps, and each is multiplied by the receiver's own perturbation of that time.
    """
    pairs, agents = horizon // 2 + 1, np.arange(plant.agents)
    hops = shortest_path(plant.network.weights, unweighted=True).astype(int)
    late = np.maximum(hops - 1, 0) // 2  # [receiver, sender], in pairs of rounds
    signs = np.stack([np.random.default_rng(seed).choice([-1.0, 1.0], (pairs, plant.agents)) for seed in seeds], 1)
    slopes = np.zeros((pairs + plant.agents, len(seeds), plant.agents))  # a negative index finds zeros at the end
    x = np.tile(plant.unit_start, (len(seeds), 1))
    for k in range(pairs):
        x = np.clip(x, radius, 1 - radius)
        above = yield plant.from_unit_cube(x + radius * signs[k])
        below = yield plant.from_unit_cube(x - radius * signs[k])
        slopes[k] = (above - below) / (2 * radius)
        x = x - step * (slopes[k - late, :, agents] * signs[np.maximum(k - late, 0), :, agents[:, None]]).sum(axis=1).T
