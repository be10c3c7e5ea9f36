"""What is measured on a trial of the guaranteed preset. Regret and violation are for one agent and round."""

import math
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

import dpfoa
from dpfoa.protocols import Chunk
from dpfoa.simulation.loop import ClosedLoop
from verify.experiments import failures_expected
from verify.experiments.guaranteed.problems import Trial
from verify.experiments.seeds import worst_of
from verify.experiments.stored import remembered


def series(trial: Trial, horizons: list[int], seeds: int) -> dict[str, Any]:
    """By horizon: the exchanges, and each seed's regret and violation."""
    runs = [remembered(_measured, trial.scenario.over(T), options=trial.options, seeds=seeds) for T in horizons]
    columns = {name: [run[name] for run in runs] for name in runs[0]}
    return {"horizons": horizons, "path_length": trial.options.get("path_length", 0.0), **columns}


def breaches(scenario: dpfoa.Scenario, options: dict[str, Any], seeds: int) -> dict[str, Any]:
    """How many of the agents' outputs broke their own limits, and the largest value that any constraint took."""
    assert scenario.limits is not None
    count, largest = 0, -np.inf
    for chunk in _chunks(ClosedLoop(scenario, _method(options), range(seeds))):
        values = scenario.limits.values(chunk.y.transpose(0, 2, 1).reshape(-1, scenario.outputs))
        count, largest = count + int((values > 0).sum()), max(largest, float(values.max()))
    return {"rounds": scenario.horizon, "count": count, "largest": largest}


def bits_of_preset(scenario: dpfoa.Scenario, options: dict[str, Any], seeds: int) -> dict[str, Any]:
    """Each seed's ``regret``, and the ``numbers`` and ``bits`` that an agent sends to a neighbour."""
    loop = ClosedLoop(scenario, _method(options), [0])
    deque(_chunks(loop), maxlen=0)
    assert isinstance(loop.controller, dpfoa.AntiWindupDPFOA)
    return _sent(scenario, _method(options), seeds) | {"bits": float(loop.controller.bits_sent.max())}


def bits_of_rival(scenario: dpfoa.Scenario, share: float, search: dict[str, Any], seeds: int) -> dict[str, Any]:
    """The same for D-BBCG, with blocks of ``share`` times sqrt(T) rounds, and its other steps tuned on other seeds."""
    held = dpfoa.Method("d-bbcg", block=max(1, round(share * math.sqrt(scenario.horizon))))
    tuned = dpfoa.tune(scenario, held, **search)
    found = _sent(scenario, tuned, seeds)
    return found | {"bits": 64.0 * found["numbers"], "steps": tuned.options}


def _method(options: dict[str, Any]) -> dpfoa.Method:
    return dpfoa.Method("anti-windup", **{"preset": "guaranteed", **options})


def _run(scenario: dpfoa.Scenario, method: dpfoa.Method, seeds: int) -> tuple[dpfoa.Result, dict[str, Any]]:
    with failures_expected():
        result = dpfoa.run(scenario, method, seeds=seeds, optimum="certified")
    sums = {"regret": result.regret_curves, "violation": result.violation_curves}
    size = scenario.network.size * scenario.horizon
    return result, {name: (worst_of(curves[-1]) / size).tolist() for name, curves in sums.items() if curves is not None}


def _measured(scenario: dpfoa.Scenario, options: dict[str, Any], seeds: int) -> dict[str, Any]:
    result, sums = _run(scenario, _method(options), seeds)
    return {"exchanges": result.exchanges, "hold": scenario.horizon // result.oracle_calls, **sums}


def _sent(scenario: dpfoa.Scenario, method: dpfoa.Method, seeds: int) -> dict[str, Any]:
    result, sums = _run(scenario, method, seeds)
    return {"numbers": result.numbers_sent, **sums}


def _chunks(loop: ClosedLoop) -> Iterator[Chunk]:
    """Run the loop to its horizon, with no regret."""
    scenario = loop.scenario
    blocks = scenario.cost.blocks(scenario, scenario.network.local_agents)
    for terms, span in zip(blocks, scenario.spans(), strict=True):
        yield from loop.run_block(terms, span)
