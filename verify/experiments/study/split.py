"""The regret of the paper's scenario, as a sum of four parts.

An input is chosen before its round's weights are drawn, so in expectation it pays F, the network's cost at the mean
weights. Regret a round is then the floor, plus F(u) - min F. The second term is split at the points where w would
rest, using the last round's target.
"""

from collections import deque
from dataclasses import replace
from typing import Any

import numpy as np

import dpfoa
from dpfoa.validation.arguments import Floats
from verify.experiments.seeds import with_interval
from verify.experiments.stored import remembered
from verify.experiments.study.regimes import TIMINGS, timed, timed_sweep, worst_of

PARTS = ("floor", "exploration", "timing bias", "rest")


def regret_parts() -> dict[str, list[dict[str, Any]]]:
    """For each timing and horizon, R_T/T as ``total``, with its 95% interval, and as ``PARTS``."""
    rows: dict[str, list[dict[str, Any]]] = {timing: [] for timing in TIMINGS}
    for timing in TIMINGS:
        found = timed_sweep("paper", timing)
        for horizon, regrets in zip(found.horizons, found.regrets, strict=True):
            known = known_parts(timed("paper", timing).over(horizon), dpfoa.theorem_steps(horizon).delta)
            total = with_interval(worst_of(regrets) / horizon)
            rows[timing].append({"horizon": horizon, "total": total, **known, "rest": total[0] - sum(known.values())})
    return rows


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


def floor(scenario: dpfoa.Scenario) -> float:
    """The regret that no causal algorithm avoids. It is the same for every timing, so they share it in the store."""
    untimed = replace(scenario, measurement=dpfoa.Measurement("steady"))
    return remembered(_floor, untimed)


def _floor(scenario: dpfoa.Scenario) -> float:
    return float(dpfoa.causal_floor(scenario)[-1])


def _mean_costs(scenario: dpfoa.Scenario, points: Floats) -> Floats:
    assert scenario.steady_states is not None
    (gains, offsets), cost = scenario.steady_states, scenario.cost.expected()
    target = deque(cost.target.blocks(scenario.spans(), scenario.horizon), maxlen=1)[0][:, -1]
    errors = np.einsum("irj,kj->kir", gains, points) + offsets - target
    return len(gains) * cost.input_weight * (points**2).sum(axis=1) + cost.output_weight * (errors**2).sum(axis=(1, 2))
