"""Regret against the bits sent, for the guaranteed preset and for D-BBCG, which was designed to send few."""

import math
from collections import deque
from typing import Any

import dpfoa
from dpfoa.simulation.loop import ClosedLoop
from verify.experiments import scale
from verify.experiments.guaranteed import problems
from verify.experiments.guaranteed.rates import chunks, method, quietly
from verify.experiments.seeds import worst_agent
from verify.experiments.stored import remembered

TARGETS = {"Fixed target": problems.OFFSETS_AT_REST, "Target that jumps": problems.OFFSETS}
MESSAGES = {
    "every round": {},
    "every round, rounded": {"rounding": "changes"},
    "few": {"messages": "few"},
    "few, rounded": {"messages": "few", "rounding": "changes"},
}
SEEDS = 4
_HORIZON = {"quick": 10**4, "full": 250_000}
_SEARCH: dict[str, dict[str, Any]] = {"quick": {"budget": 12}, "full": {"budget": 18, "until": 0.05}}
_BLOCKS = {"quick": (0.1, 1, 10), "full": (0.01, 0.1, 1, 10, 100)}
"""In multiples of sqrt(T), the block of D-BBCG's analysis."""


def regret_against_bits() -> dict[str, Any]:
    """For each target and algorithm, points with the ``bits`` sent to a neighbour and each seed's ``regret``.

    D-BBCG's other steps are tuned for each block, on seeds that are not reported. The guaranteed preset is not tuned.
    """
    horizon, search, points = _HORIZON[scale()], _SEARCH[scale()], {}
    for target, trial in TARGETS.items():
        scenario = trial.scenario.over(horizon)
        ours = {label: remembered(_ours, scenario, options=trial.options | more) for label, more in MESSAGES.items()}
        rival = [remembered(_rival, scenario, share=share, search=search) for share in _BLOCKS[scale()]]
        points[target] = {"guaranteed": ours, "D-BBCG": rival}
    return {"horizon": horizon, "seeds": SEEDS, "search": search, "points": points}


def _regret(scenario: dpfoa.Scenario, chosen: dpfoa.Method) -> tuple[list[float], int]:
    result = quietly(scenario, chosen, SEEDS)
    return (worst_agent(result) / (scenario.network.size * scenario.horizon)).tolist(), result.numbers_sent


def _ours(scenario: dpfoa.Scenario, options: dict[str, Any]) -> dict[str, Any]:
    (regret, numbers), loop = _regret(scenario, method(options)), ClosedLoop(scenario, method(options), [0])
    deque(chunks(loop), maxlen=0)
    assert isinstance(loop.controller, dpfoa.AntiWindupDPFOA)
    return {"regret": regret, "numbers": numbers, "bits": float(loop.controller.bits_sent.max())}


def _rival(scenario: dpfoa.Scenario, share: float, search: dict[str, Any]) -> dict[str, Any]:
    held = dpfoa.Method("d-bbcg", block=max(1, round(share * math.sqrt(scenario.horizon))))
    tuned = dpfoa.tune(scenario, held, **search)
    regret, numbers = _regret(scenario, tuned)
    return {"regret": regret, "numbers": numbers, "bits": 64.0 * numbers, "steps": tuned.options}
