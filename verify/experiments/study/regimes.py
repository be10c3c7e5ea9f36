"""The growth of regret with the horizon, at Theorem III.1's steps, for each kind of cost and each timing."""

from dataclasses import replace
from typing import Any

import dpfoa
from dpfoa.sweeps.table import Sweep
from dpfoa.validation.arguments import Floats
from verify.experiments import scale
from verify.experiments.seeds import with_interval
from verify.experiments.stored import decades, swept

SEEDS = 3
"""Few, since a seed at the longest horizon takes a minute. The intervals allow for that."""

COSTS = {
    "Constant linear": "linear",
    "Constant quadratic": "quadratic",
    "Non-smooth": "nonsmooth",
    "Slow drift": "circle-inside",
    "One switch": "switch",
}
TIMINGS = ("before", "after", "steady")
_MAIN_HORIZONS = {"quick": decades(3, 6), "full": decades(3, 8)}
_OTHER_HORIZONS = {"quick": decades(3, 6), "full": decades(3, 7)}


def timed(name: str, timing: str) -> dpfoa.Scenario:
    """A built-in scenario under a measurement timing."""
    return replace(dpfoa.builtin_scenario(name), measurement=dpfoa.Measurement(timing))


def timed_sweep(name: str, timing: str) -> Sweep:
    """The sweep of ``timed(name, timing)``."""
    return swept(timed(name, timing), _OTHER_HORIZONS[scale()], SEEDS)


def regime_rates() -> dict[str, dict[str, dict[str, Any]]]:
    """By group and label, a sweep's summary and ``mean_regret``: R_T/(nT) with its interval, at each horizon."""
    horizons = _MAIN_HORIZONS[scale()]
    off_centre = replace(dpfoa.builtin_scenario("nonsmooth"), cost=dpfoa.AbsoluteCost([0.3]))  # w_1 is not the optimum
    groups = {
        "costs": {label: swept(dpfoa.builtin_scenario(name), horizons, SEEDS) for label, name in COSTS.items()}
        | {"Non-smooth, off centre": swept(off_centre, _OTHER_HORIZONS[scale()], SEEDS)},
        "timings": {f"Redrawn weights, {timing}": timed_sweep("paper", timing) for timing in TIMINGS}
        # That plant settles in one step, so "steady" would repeat "after".
        | {f"One-step delay, {timing}": timed_sweep("timing", timing) for timing in ("before", "after")},
    }
    rates = {
        group: {label: found.summary() | {"mean_regret": mean_regret(found)} for label, found in sweeps.items()}
        for group, sweeps in groups.items()
    }
    rates["costs"]["Constant linear"]["shrinking_price"] = list(map(shrinking_price, horizons))
    return rates


def shrinking_price(horizon: int) -> float:
    """What the shrunk set alone adds to R_T/(nT) on the constant linear cost: a multiple of delta."""
    scenario = dpfoa.builtin_scenario("linear")
    allowed, best = (dpfoa.settling_point(scenario, delta) for delta in (dpfoa.theorem_steps(horizon).delta, 0.0))
    return float(scenario.cost.slope.value @ (allowed - best))


def mean_regret(found: Sweep) -> list[list[float]]:
    """At each horizon, the worst agent's R_T/(nT) and the ends of its 95% interval."""
    agents = found.regrets.shape[2]
    return [
        with_interval(worst_of(runs) / (agents * horizon))
        for horizon, runs in zip(found.horizons, found.regrets, strict=True)
    ]


def worst_of(regrets: Floats) -> Floats:
    """From regrets by seed and agent, those of the agent whose mean is the largest."""
    return regrets[:, regrets.mean(axis=0).argmax()]
