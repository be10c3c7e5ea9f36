"""How regret and violation grow with the horizon, for each option of the guaranteed preset."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import dpfoa
from dpfoa.protocols import Chunk
from dpfoa.simulation.loop import ClosedLoop
from verify.experiments import failures_expected, scale
from verify.experiments.guaranteed import problems
from verify.experiments.guaranteed.problems import Trial
from verify.experiments.stored import decades, remembered

SEEDS = {"noisy": 8, "exact": 2}
"""By how costs are measured: with noise on them, seeds differ far more."""
_HORIZONS = {"quick": decades(3, 5), "full": decades(5, 8)}

LONG = {
    "switch": problems.SWITCH,
    "kink": problems.KINK,
    "slow plant": problems.SLOW.using(hold="auto"),
    "exact limits": problems.LIMITED,
    "noisy limits": problems.NOISY_LIMITS.using(limit_mode="noisy"),
    "safe": problems.SAFE,
}
SHORTER = {
    "switch, proved preset": problems.SWITCH.using(preset="proved"),
    "switch, in epochs": problems.SWITCH.using(epochs=True),
    "switch, not told P": problems.SWITCH.using(path_length=0.0),
    "slow plant, hold 1": problems.SLOW,
    "slow plant, hold 5": problems.SLOW.using(hold=5),
    "switch, few messages": problems.SWITCH.using(messages="few"),
    "offsets": problems.OFFSETS,
    "offsets, few messages": problems.OFFSETS.using(messages="few"),
    "offsets, few rounded messages": problems.OFFSETS.using(messages="few", rounding="changes"),
    "offsets, few rounded messages, half the links lost": problems.OFFSETS.on(link_loss=0.5).using(
        messages="few", rounding="values"
    ),
    "noisy limits, taken as exact": problems.NOISY_LIMITS,
}
"""These stop a decade short of the longest horizon."""


def rates() -> dict[str, Any]:
    """``series`` for each trial, and the safe mode's ``breaches``."""
    horizons = _HORIZONS[scale()]
    found = {label: series(trial, horizons) for label, trial in LONG.items()}
    found |= {label: series(trial, horizons[:-1]) for label, trial in SHORTER.items()}
    breaches = {
        label: _kept(_breaches, trial, horizons[-2])
        for label, trial in (("exact limits", problems.LIMITED), ("safe", problems.SAFE))
    }
    return {"seeds": SEEDS, "series": found, "breaches": breaches}


def series(trial: Trial, horizons: list[int]) -> dict[str, Any]:
    """By horizon: the exchanges, and each seed's regret and violation for one agent and round."""
    runs = [_kept(_measured, trial, horizon) for horizon in horizons]
    columns = {name: [run[name] for run in runs] for name in runs[0]}
    return {"horizons": horizons, "path_length": trial.options.get("path_length", 0.0), **columns}


def exponents(found: dict[str, Any], name: str = "regret") -> dict[str, Any]:
    """Of the growth of the sum over rounds: ``fitted`` over all horizons, ``last`` over the last two, and the least
    and greatest of the seeds' own last ones.

    >>> exponents({"horizons": [10, 100, 1000], "regret": [[1.0], [1.0], [0.1]]})["last"]
    0.0
    """
    x, sums = np.log10(found["horizons"]), np.array(found[name]) * np.array(found["horizons"])[:, None]
    if (sums <= 0).any():
        return {"fitted": None, "last": None, "seeds": None}
    y, each = np.log10(sums.mean(axis=1)), np.log10(sums[-1] / sums[-2]) / (x[-1] - x[-2])
    last = (y[-1] - y[-2]) / (x[-1] - x[-2])
    return {"fitted": float(np.polyfit(x, y, 1)[0]), "last": float(last), "seeds": [each.min(), each.max()]}


def method(options: dict[str, Any]) -> dpfoa.Method:
    """The guaranteed preset, unless the options name another."""
    return dpfoa.Method("anti-windup", **{"preset": "guaranteed", **options})


def quietly(scenario: dpfoa.Scenario, chosen: dpfoa.Method, seeds: int) -> dpfoa.Result:
    """A run with no warning of too short a hold: some trials are there to show one."""
    with failures_expected():
        return dpfoa.run(scenario, chosen, seeds=seeds, optimum="certified")


def chunks(loop: ClosedLoop) -> Iterator[Chunk]:
    """Run the loop to its horizon, with no regret."""
    scenario = loop.scenario
    for terms, span in zip(
        scenario.cost.blocks(scenario, scenario.network.local_agents), scenario.spans(), strict=True
    ):
        yield from loop.run_block(terms, span)


def _kept(measure: Any, trial: Trial, horizon: int) -> Any:
    seeds = SEEDS["noisy" if trial.scenario.measurement.cost_noise else "exact"]
    return remembered(measure, trial.scenario.over(horizon), options=trial.options, seeds=seeds)


def _measured(scenario: dpfoa.Scenario, options: dict[str, Any], seeds: int) -> dict[str, Any]:
    result = quietly(scenario, method(options), seeds)
    found: dict[str, Any] = {"exchanges": result.exchanges, "hold": scenario.horizon // result.oracle_calls}
    for name, curves in (("regret", result.regret_curves), ("violation", result.violation_curves)):
        if curves is not None:
            worst = curves[-1][:, curves[-1].mean(axis=0).argmax()]
            found[name] = (worst / (scenario.network.size * scenario.horizon)).tolist()
    return found


def _breaches(scenario: dpfoa.Scenario, options: dict[str, Any], seeds: int) -> dict[str, Any]:
    """How many of the agents' outputs broke their own limits, and the largest value that any constraint took."""
    assert scenario.limits is not None
    count, largest = 0, -np.inf
    for chunk in chunks(ClosedLoop(scenario, method(options), range(seeds))):
        values = scenario.limits.values(chunk.y.transpose(0, 2, 1).reshape(-1, scenario.outputs))
        count, largest = count + int((values > 0).sum()), max(largest, float(values.max()))
    return {"rounds": scenario.horizon, "count": count, "largest": largest}
