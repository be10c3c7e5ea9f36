"""The problems, each with the options that its own constants call for. No step or penalty is tuned."""

import math
from dataclasses import dataclass, replace
from typing import Any

import networkx as nx
import numpy as np

import dpfoa
from dpfoa.problem.signals import Switch


@dataclass(frozen=True)
class Trial:
    """A scenario, and the guaranteed preset's options for it."""

    scenario: dpfoa.Scenario
    options: dict[str, Any]

    def using(self, **options: Any) -> "Trial":
        """The same with more options."""
        return Trial(self.scenario, self.options | options)

    def on(self, **parts: Any) -> "Trial":
        """The same with parts of the scenario replaced."""
        return Trial(replace(self.scenario, **parts), self.options)


def _four_agents(name: str, *parts: Any, **named: Any) -> dpfoa.Scenario:
    return dpfoa.Scenario(dpfoa.Network.from_graph(nx.cycle_graph(4)), *parts, **{"name": name, **named})


_SQUARE, _STEADY = dpfoa.Box([-1, -1], [1, 1]), dpfoa.Measurement("steady")

SWITCH = Trial(dpfoa.builtin_scenario("switch"), {"path_length": 2.0})

KINK = Trial(
    _four_agents("kink", dpfoa.Box([-1] * 3, [1] * 3), None, dpfoa.AbsoluteCost([0.5, -0.3, 0.2]), _STEADY), {}
)

OFFSETS = Trial(
    _four_agents(
        "offsets",
        _SQUARE,
        [dpfoa.LinearPlant.static(np.eye(2), offset) for offset in ([1, 0], [0, 1], [-1, 0], [0, -1])],
        dpfoa.TrackingCost(target=Switch([0.5, -0.3], [-0.5, 0.3])),
        _STEADY,
    ),
    {"path_length": math.hypot(1.0, 0.6)},
)
"""Each agent's own optimum is a unit away from the common one, so none can do without messages."""

OFFSETS_AT_REST = OFFSETS.on(cost=dpfoa.TrackingCost(target=[0.5, -0.3])).using(path_length=0.0)

SLOW = Trial(
    _four_agents(
        "slow",
        dpfoa.Box(-1, 1),
        dpfoa.LinearPlant(0.9, 0.1, 1),
        dpfoa.TrackingCost(0.5, 1.0, Switch([1.2], [-1.2])),
        dpfoa.Measurement(cost_noise=0.5),
    ),
    {"path_length": 1.6},
)
"""The optimum goes from 0.8 to -0.8. A round is one step of the plant."""

_GAINS, _SLOPE, _LIMIT = np.array([[1, 0.5], [0.5, 1], [0.5, 0.5], [1, 0]]), np.array([1, 0.8]), 0.5
LIMITED = Trial(
    _four_agents(
        "limited",
        _SQUARE,
        [dpfoa.LinearPlant.static([gain]) for gain in _GAINS],
        dpfoa.LinearCost(Switch(-_SLOPE, _SLOPE)),
        _STEADY,
        limits=dpfoa.Limits(-_LIMIT, _LIMIT),
    ),
    {"path_length": math.sqrt(8) / 3, "cost_slope": float(np.linalg.norm(_SLOPE)), "margin": _LIMIT},
)
"""The optimum goes from (1/3, 1/3) to its opposite. At each, the limits of two of the agents bind."""

NOISY_LIMITS = LIMITED.on(measurement=dpfoa.Measurement("steady", output_noise=0.3))
SAFE = LIMITED.using(limit_mode="safe", constraint_slope=float(np.linalg.norm(_GAINS, axis=1).max()))
