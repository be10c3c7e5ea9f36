"""The built-in scenarios."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dpfoa.problem.costs.builtin import AbsoluteCost, LinearCost, TrackingCost
from dpfoa.problem.domains.balls import L1Ball
from dpfoa.problem.domains.box import Box
from dpfoa.problem.network.graphs import named_graph
from dpfoa.problem.network.weights import Network
from dpfoa.problem.plants.base import Measurement
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.problem.scenario import Scenario
from dpfoa.problem.signals import Circle, Switch, Wave
from dpfoa.validation.arguments import choice, whole

# The paper does not print its three kinds of plant. These are ours, fixed before any algorithm was run on them.
_PAPER_PLANTS = (
    ([[0.3, 0.1], [0.0, 0.2]], [[1.0, 0.5, 0.0], [0.0, 0.5, 1.0]], [[0.6, 0.4]]),
    ([[0.4, -0.2], [0.1, 0.3]], [[0.8, 0.0, 0.4], [0.2, 1.0, 0.0]], [[0.5, 0.5]]),
    ([[0.1, 0.2], [-0.2, 0.5]], [[0.5, 0.5, 0.5], [0.0, 0.4, 0.8]], [[0.7, 0.3]]),
)
_INTERVAL, _DIAMOND, _INSIDE = Box(-1, 1), L1Ball(2, 2.0), [0.5, -0.3]
_STEADY = Measurement("steady")


def _on_ring(*parts: object) -> Scenario:
    return Scenario(Network.from_graph(named_graph("ring", 10)), *parts)  # type: ignore[arg-type]


def _paper() -> Scenario:
    plants = [LinearPlant(A, B, C, dx="normal", dy="normal") for A, B, C in _PAPER_PLANTS]
    return _on_ring(L1Ball(3, 2.0), plants, TrackingCost("uniform", "uniform", "paper"))


_SCENARIOS: dict[str, tuple[str, Callable[[], Scenario]]] = {
    "paper": ("Section IV: three kinds of plant track a moving target, with weights redrawn each round", _paper),
    "switch": (
        "witness: the cost +u turns to -u at half time, on [-1, 1]",
        lambda: _on_ring(_INTERVAL, None, LinearCost(Switch([1], [-1])), _STEADY),
    ),
    "wave": (
        "witness: the cost u cos(20 t / sqrt(T)), on [-1, 1]",
        lambda: _on_ring(_INTERVAL, None, LinearCost(Wave([1], frequency=20, power=0.5)), _STEADY),
    ),
    "timing": (
        "witness: x+ = u, y = x and the cost 2y - u on [-1, 1], measured as the paper prints it",
        lambda: _on_ring(_INTERVAL, LinearPlant(0, 1, 1), LinearCost([-1], [2]), Measurement("before")),
    ),
    "linear": (
        "a constant linear cost, least at a corner",
        lambda: _on_ring(_DIAMOND, None, LinearCost([1, 0.5]), _STEADY),
    ),
    "quadratic": (
        "a constant quadratic cost, least inside the set",
        lambda: _on_ring(_DIAMOND, None, TrackingCost(target=_INSIDE), _STEADY),
    ),
    "nonsmooth": (
        "the constant cost |u| on [-1, 1]",
        lambda: _on_ring(_INTERVAL, None, AbsoluteCost([0]), _STEADY),
    ),
    "switch-l1": (
        "a linear cost that changes sign at half time",
        lambda: _on_ring(_DIAMOND, None, LinearCost(Switch([1, 0.5], [-1, -0.5])), _STEADY),
    ),
    "circle-inside": (
        "a target that circles twice inside the set",
        lambda: _on_ring(_DIAMOND, None, TrackingCost(target=Circle(0.5, 2)), _STEADY),
    ),
    "circle-outside": (
        "a target that circles twice outside the set",
        lambda: _on_ring(_DIAMOND, None, TrackingCost(target=Circle(2.5, 2)), _STEADY),
    ),
    "noisy": (
        "circle-inside, with noise of deviation 0.1 on each measured cost",
        lambda: _on_ring(_DIAMOND, None, TrackingCost(target=Circle(0.5, 2)), Measurement("steady", cost_noise=0.1)),
    ),
    "slow-plant": (
        "a plant with poles at 0.9, held for 10 steps a round, follows a circling target",
        lambda: _on_ring(
            _DIAMOND,
            LinearPlant(0.9 * np.eye(2), 0.1 * np.eye(2), np.eye(2)),
            TrackingCost(0.1, 1.0, Circle(0.5, 2)),
            Measurement(hold=10),
        ),
    ),
}

NAMES = {name: summary for name, (summary, _) in _SCENARIOS.items()}
"""Each built-in scenario's name, with a line about it."""


def builtin_scenario(name: str, agents: int | None = None) -> Scenario:
    """A scenario of ten agents on a ring. Unless its line says otherwise, y = u and the set is |u|_1 <= 2 in R^2.

    Args:
        name: one of those that ``dpfoa scenarios`` lists.
        agents: in place of ten.
    """
    scenario = replace(_SCENARIOS[choice("scenario", name, NAMES)][1](), name=name)
    if agents is None:
        return scenario
    network = Network.from_graph(named_graph("ring", agents))
    return replace(scenario, network=network, plants=scenario.plants[: network.size])


def random_scenario(seed: int) -> Scenario:
    """The paper's scenario with all that it leaves open drawn at random.

    Each of the three plants has two states, standard normal B and C scaled by 1/sqrt(2), and a normal A scaled to a
    spectral radius uniform on (0.1, 0.7). The graph is a connected Erdos-Renyi graph with probability 0.3.

    Args:
        seed: of the plants, the graph and the problem's own randomness.
    """
    generator = np.random.default_rng(whole("seed", seed, least=0))
    plants = []
    for _ in range(3):
        A, B, C = (generator.standard_normal(shape) / np.sqrt(2) for shape in ((2, 2), (2, 3), (1, 2)))
        A *= generator.uniform(0.1, 0.7) / np.abs(np.linalg.eigvals(A)).max()
        plants.append(LinearPlant(A, B, C, dx="normal", dy="normal"))
    network = Network.from_graph(named_graph("erdos-renyi", 10, seed, probability=0.3))
    return replace(_paper(), network=network, plants=plants, instance=seed, name=f"random-{seed}")
