"""Long runs of any algorithm, on problems from the family that `dpfoa.falsify` searches."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dpfoa import Controller, Domain, Network, Scenario
from dpfoa.falsification.family import Problem
from verify.runs.known_costs import KnownCosts
from verify.runs.recording import Run, side_by_side

Build = Callable[[Domain, Network, int, list[int]], Controller]
"""Makes a controller from a set, a network, a horizon and seeds."""

_TEAM = Problem(agents=3, inputs=2, domain="ball", direction="uneven", dissent=0.5)
PROBLEMS = {
    "one agent": {
        "one switch": Problem(motion="switch"),
        "a wave": Problem(motion="wave", power=0.5, frequency=20),
        "a shallow slope": Problem(size=0.1),
        "a kink": Problem(shape="kink", reach=0.5),
    },
    "three agents who disagree": {
        "one switch": _TEAM._replace(motion="switch"),
        "a swinging target": _TEAM._replace(shape="bowl", reach=0.8, motion="wave", power=0.7),
    },
}
"""The problems of a group share their set and their network, and so run side by side."""


def hard_runs(build: Build, group: str, horizon: int, seed: int) -> list[Run]:
    """Run an algorithm on a group of `PROBLEMS`, for a round more than the horizon."""
    scenarios = {f"{group}, {name}, T = {horizon:,}": each.scenario(horizon) for name, each in PROBLEMS[group].items()}
    shared = next(iter(scenarios.values()))
    seeds = np.random.default_rng([seed, horizon]).integers(2**32, size=len(scenarios))
    controller = build(shared.domain, shared.network, horizon, seeds.tolist())
    return side_by_side(controller, {label: known_costs(scenario) for label, scenario in scenarios.items()})


def problem_of(label: str) -> str:
    """Return a hard run's label without its horizon."""
    return label.rpartition(", T = ")[0]


def known_costs(scenario: Scenario) -> KnownCosts:
    """Return the costs of a problem of the family, and its last ones once more. A kink needs a single input."""
    n, p = scenario.network.size, scenario.domain.dim
    blocks = list(scenario.cost.blocks(scenario, range(n)))

    def by_round(name: str, width: int) -> np.ndarray:
        rows = np.concatenate([getattr(terms, name) for terms in blocks], axis=1)
        values = rows.T.reshape(scenario.horizon, -1, width) if len(rows) else np.zeros((1, 1, width))
        return np.pad(np.broadcast_to(values, (scenario.horizon, n, width)), ((0, 1), (0, 0), (0, 0)), "edge")

    weight, target = by_round("b", 1), by_round("target", p)
    costs = KnownCosts.linear(by_round("slope", p) - 2 * weight * target)
    costs = replace(costs, curvature=2 * weight[..., 0], level=np.vecdot(weight * target, target))
    if len(kink := blocks[0].kink):
        return replace(costs, kink=costs.kink + blocks[0].kink_weight, offset=costs.offset + kink.item())
    return costs
