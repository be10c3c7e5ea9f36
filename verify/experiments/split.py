"""The parts of the regret of the paper's scenario that can be computed without a run.

An input is chosen before its round's weights are drawn, so in expectation it pays F, the network's cost at the mean
weights. Regret a round is then the floor, plus F(u) - min F. The second term is split at the points where w would
rest, using the last round's target.
"""

from collections import deque
from dataclasses import replace

import numpy as np

import dpfoa
from dpfoa.validation.arguments import Floats
from verify.experiments.stored import floor


def known_parts(scenario: dpfoa.Scenario, delta: float) -> dict[str, float]:
    """The parts of R_T/T that need no run, for linear plants and a tracking cost.

    Exploration is the price of the shrunk set and of the dither. Timing bias is what resting in the wrong place adds.
    """
    steady = replace(scenario, measurement=dpfoa.Measurement("steady"))
    best, allowed = dpfoa.settling_point(steady), dpfoa.settling_point(steady, delta)
    axes = delta * np.eye(scenario.domain.dim)
    dithered = allowed + np.vstack([axes, -axes])  # a quadratic has the same mean over these as over the sphere
    costs = _mean_costs(scenario, np.vstack([best, allowed, dpfoa.settling_point(scenario, delta), dithered]))
    return {
        "floor": floor(scenario) / scenario.horizon,
        "exploration": float(costs[3:].mean() - costs[0]),
        "timing bias": float(costs[2] - costs[1]),
    }


def _mean_costs(scenario: dpfoa.Scenario, points: Floats) -> Floats:
    assert scenario.steady_states is not None
    (gains, offsets), cost = scenario.steady_states, scenario.cost.expected()
    target = deque(cost.target.blocks(scenario.spans(), scenario.horizon), maxlen=1)[0][:, -1]
    errors = np.einsum("irj,kj->kir", gains, points) + offsets - target
    return len(gains) * cost.input_weight * (points**2).sum(axis=1) + cost.output_weight * (errors**2).sum(axis=(1, 2))
