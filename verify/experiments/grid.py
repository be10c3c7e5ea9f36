"""The ten feeders: what each algorithm saves, between no control and the optima in hindsight."""

from typing import Any

import numpy as np

import dpfoa
from dpfoa.cases.feeders import hindsight, ten_feeders
from dpfoa.cases.load_profiles import DAY, load_profiles
from dpfoa.cases.loss_surface import BUDGET, best_setpoints
from dpfoa.cases.power_flow import losses
from dpfoa.validation.arguments import Floats

ALGORITHMS = {"Anti-windup": "anti-windup", "DPFOA": "dpfoa", "DESA": "desa"}
TOLD_THE_LOAD = "Model descent, told the load"
_SHOWN_DAYS = 7


def measure(days: int, seeds: int, tuning_runs: int) -> dict[str, Any]:
    """Mean losses in kW a feeder, by day for the yardsticks and by day and seed for the algorithms.

    Yardsticks and untuned algorithms get a power flow for every cost. Tuning takes too many runs for that, so the
    tuned algorithms run on the fitted losses. They are tuned on these very days, which no operator could do.
    """
    rounds = days * DAY
    powers, moving, _ = hindsight(range(1, rounds + 1))
    fixed = best_setpoints(powers.mean(axis=0, keepdims=True))[0][:, 0]
    yardsticks = {"none": np.zeros(3), "fixed": fixed, "moving": moving.T[:, None]}
    flows, fitted = ten_feeders(rounds), ten_feeders(rounds, fitted=True)
    tuned = {label: dpfoa.tune(fitted, name, budget=tuning_runs) for label, name in ALGORITHMS.items()}
    results = {
        "untuned": dpfoa.compare(flows, ALGORITHMS | {"Model descent": "model-descent"}, seeds=seeds, record=1),
        "tuned": dpfoa.compare(fitted, tuned, seeds=seeds, record=1),
    }
    outcomes = {kind: {label: _outcome(result) for label, result in runs.items()} for kind, runs in results.items()}
    outcomes["untuned"][TOLD_THE_LOAD] = _told_the_load(flows, seeds)
    return {
        "days": days,
        "seeds": seeds,
        "tuning_runs": tuning_runs,
        "fixed_setpoints": fixed,
        "yardsticks": {name: _by_day(losses(points, load_profiles()[:rounds])) for name, points in yardsticks.items()},
        **outcomes,
        "last_days": _last_days(results["untuned"]["Anti-windup"]),
    }


def share_of_saving(data: dict[str, Any], daily: Floats) -> Floats:
    """What these daily losses save, in per cent of what the best fixed set-points save."""
    none, fixed = (np.mean(data["yardsticks"][name]) for name in ("none", "fixed"))
    return 100 * (none - np.mean(daily, axis=0)) / (none - fixed)


def _by_day(kilowatts: Floats) -> Floats:
    """From (rounds, ..., feeders) to (days, ...)."""
    return kilowatts.reshape(-1, DAY, *kilowatts.shape[1:]).mean(axis=(1, -1))


def _outcome(result: dpfoa.Result) -> dict[str, Any]:
    assert result.trajectory is not None and result.certificate is not None
    return {
        "daily": _by_day(result.trajectory.costs),
        "options": result.options,
        "inputs": result.trajectory.costs.size,
        "outside": result.infeasible_inputs,
        "largest_input": float(np.abs(result.trajectory.inputs).sum(axis=-1).max()),
        "fit_error": result.certificate.largest_disagreement,
    }


def _told_the_load(scenario: dpfoa.Scenario, seeds: int) -> dict[str, Any]:
    """Each agent also measures its own feeder's load, before it chooses the round's input."""
    network, rounds = scenario.network, scenario.horizon
    controller = dpfoa.ModelDescent(BUDGET, network, seed=range(seeds), context=dpfoa.Box(0, 1))
    costs, sizes = np.empty((2, rounds, seeds * network.size))
    for t, load in enumerate(np.tile(load_profiles()[:rounds], seeds)):
        inputs = controller.ask(load[:, None])
        costs[t], sizes[t] = losses(inputs, load), np.abs(inputs).sum(axis=1)
        controller.tell(costs[t])
    return {
        "daily": _by_day(costs.reshape(rounds, seeds, network.size)),
        "options": {},
        "inputs": costs.size,
        "outside": int((sizes > BUDGET.radius * (1 + 1e-9)).sum()),
        "largest_input": float(sizes.max()),
        "fit_error": 0.0,
    }


def _last_days(result: dpfoa.Result) -> dict[str, Floats]:
    """The first seed's inputs, as their least, mean and largest over the feeders, beside the per-step optimum."""
    assert result.trajectory is not None and result.trajectory.optimum is not None
    shown = slice(-_SHOWN_DAYS * DAY, None)
    inputs = result.trajectory.inputs[shown, 0]
    return {
        "day": result.trajectory.rounds[shown] / DAY,
        "inputs": np.array([inputs.mean(axis=1), inputs.min(axis=1), inputs.max(axis=1)]),
        "optimum": result.trajectory.optimum[shown],
    }
