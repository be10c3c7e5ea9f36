"""The quadruple tank: how the time for which an input is held decides where the agents come to rest."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import minimize

import dpfoa
from dpfoa.cases.tank import LEVELS, VOLTAGES, linearised_tank, quadruple_tank
from dpfoa.validation.arguments import Floats
from verify.experiments import failures_expected, scale
from verify.experiments.seeds import with_interval, worst_agent

HOLDS = (1, 3, 10, 30, 100, 300, 1000)
"""In seconds, as a plant step is one second."""
ALGORITHMS = {"Anti-windup": "anti-windup", "DPFOA": "dpfoa"}
RIGS, INPUT_WEIGHT, TARGET = 4, 0.5, (1.5, 0.5)
_SHORT_HOLD = 10
_ROUNDS_SEEDS_AND_NONLINEAR_ROUNDS = {"quick": (20_000, 8, 60), "full": (200_000, 20, 500)}


def scenario(hold: int) -> dpfoa.Scenario:
    """Linearised tanks on a ring. Inputs and outputs are in volts from the operating point."""
    return dpfoa.Scenario(
        dpfoa.Network.from_graph(dpfoa.named_graph("ring", RIGS)),
        dpfoa.Box([-1, -1], [1, 1]),
        dpfoa.from_control(linearised_tank(), sample_time=1.0),
        dpfoa.TrackingCost(INPUT_WEIGHT, 1.0, TARGET),
        dpfoa.Measurement(hold=hold),
    )


def effect_of_hold() -> dict[str, Any]:
    """The experiment at the current scale."""
    return measure(*_ROUNDS_SEEDS_AND_NONLINEAR_ROUNDS[scale()])


def measure(horizon: int, seeds: int, nonlinear_rounds: int) -> dict[str, Any]:
    """``regret`` is R_T/(nT) with its interval and ``final`` the mean w_T, by algorithm and hold. Nothing is tuned."""
    suggested = dpfoa.suggest_hold(scenario(1))
    with failures_expected():  # short holds are the point
        results = [
            dpfoa.compare(scenario(hold), ALGORITHMS, horizon=horizon, seeds=seeds, optimum="certified")
            for hold in HOLDS
        ]
        nonlinear = _nonlinear_tanks((_SHORT_HOLD, suggested), nonlinear_rounds)
    plant, domain = scenario(1).plant_of(0), scenario(1).domain
    return {
        "horizon": horizon,
        "seeds": seeds,
        "holds": list(HOLDS),
        "suggested": suggested,
        "gain": plant.steady_state()[0],  # type: ignore[index]
        "unsettled": [plant.unsettled(hold, domain) for hold in HOLDS],
        "optimum": results[0]["DPFOA"].final_optimum,
        "predicted": [dpfoa.settling_point(scenario(hold)) for hold in HOLDS],
        "final": {label: [each[label].final_iterate for each in results] for label in ALGORITHMS},
        "regret": {
            label: [with_interval(worst_agent(each[label]) / (RIGS * horizon)) for each in results]
            for label in ALGORITHMS
        },
        "nonlinear": nonlinear,
    }


def _nonlinear_tanks(holds: tuple[int, ...], rounds: int) -> dict[str, Any]:
    """The same task as a black box on the nonlinear model: where one seed of the anti-windup variant ends up."""
    system = quadruple_tank()
    plant = dpfoa.from_control(system, sample_time=1.0, state=LEVELS)
    rest, wanted = np.array(VOLTAGES), system.output(0, LEVELS, VOLTAGES) + TARGET

    def cost(u: Floats, y: Floats) -> float:
        return float(INPUT_WEIGHT * np.sum((u - rest) ** 2) + np.sum((y - wanted) ** 2))

    def steady_cost(u: Floats) -> float:
        return cost(u, plant.start(dpfoa.Measurement("steady"))(u))

    black_box = replace(scenario(1), domain=dpfoa.Box(rest - 1, rest + 1), plants=plant, cost=cost, horizon=rounds)
    points = {}
    for hold in holds:
        result = dpfoa.run(replace(black_box, measurement=dpfoa.Measurement(hold=hold)), "anti-windup", record=1)
        assert result.trajectory is not None
        points[f"hold = {hold}"] = result.trajectory.iterates[rounds // 2 :].mean(axis=(0, 1, 2))
    points["optimum"] = minimize(steady_cost, rest, options={"eps": 1e-6, "gtol": 1e-3}).x
    return {"rounds": rounds, "points": {name: [*(u - rest), steady_cost(u)] for name, u in points.items()}}
