"""The findings on Figs. 1 and 2, tried again on random plants and graphs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from scipy import stats

import dpfoa
from dpfoa.problem.catalogue import random_scenario
from verify.experiments import failures_expected, scale
from verify.experiments.section_iv import DESA, THEOREM, TUNED, duel
from verify.experiments.seeds import with_interval, worst_agent
from verify.experiments.stored import remembered

SEEDS, BUDGET = 8, 20
_INSTANCES = {"quick": 6, "full": 100}
_AT_THE_HORIZON = ("final_regret", "tracking_error", "late_offset")

Outcome = dict[str, Any]

FINDINGS: dict[str, Callable[[Outcome], bool]] = {
    "Fig. 1: the optimum's output ends over 0.05 from the target": lambda x: abs(x["optimum_offset"]) > 0.05,
    "Fig. 1: DPFOA's output ends over 0.05 from the target": lambda x: _beyond(x["late_offset"][THEOREM], 0.05),
    "Fig. 1: tuned DPFOA stays closer to the target than tuned DESA": lambda x: (
        x["tracking_error"][TUNED][2] < x["tracking_error"][DESA][1]
    ),
    "Fig. 2: the floor is over 0.01 a round": lambda x: x["floor"] > 0.01,
    "Fig. 2: the printed timing adds to DPFOA's regret": lambda x: x["printed_timing_adds"][1] > 0,
    "Fig. 2: tuning DPFOA matters more than the choice of algorithm": lambda x: (
        x["final_regret"][THEOREM][0] - x["final_regret"][TUNED][0] > abs(x["dpfoa_lead"][0])
    ),
    "Fig. 2: tuned DPFOA has less regret than tuned DESA": lambda x: x["dpfoa_lead"][1] > 0,
    "Fig. 2: tuned DESA has less regret than tuned DPFOA": lambda x: x["dpfoa_lead"][2] < 0,
}
"""What may be true of one instance. Where seeds matter, it must be true over the whole 95% interval."""


def ensemble() -> dict[str, Any]:
    """The ``outcome`` of each random instance and of our own plants, and how often each finding holds."""
    paper = dpfoa.builtin_scenario("paper")
    scenarios = [paper, *map(random_scenario, range(_INSTANCES[scale()]))]
    ours, *others = (remembered(outcome, each, seeds=SEEDS, budget=BUDGET) for each in scenarios)
    settings = {"horizon": paper.horizon, "seeds": SEEDS, "budget": BUDGET}
    return settings | {"ours": ours, "instances": others, "findings": tally(ours, others)}


def outcome(scenario: dpfoa.Scenario, seeds: int, budget: int) -> Outcome:
    """What ``duel`` finds at the horizon, and what the printed timing adds to R_T/T at the theorem's steps."""
    with failures_expected():  # slow plants are part of what is being sampled
        found = duel(scenario, seeds, budget)
        printed = replace(scenario, measurement=dpfoa.Measurement("before"))
        before, after = (worst_agent(dpfoa.run(each, seeds=seeds, optimum="certified")) for each in (printed, scenario))
    return {
        **{key: {label: each[key] for label, each in found["algorithms"].items()} for key in _AT_THE_HORIZON},
        "floor": found["floor"][-1],
        "optimum_offset": found["optimum_offset"],
        "dpfoa_lead": found["dpfoa_lead"],
        "printed_timing_adds": with_interval((before - after) / scenario.horizon),
    }


def tally(ours: Outcome, others: list[Outcome]) -> dict[str, dict[str, Any]]:
    """For each finding: whether it holds on ours, on how many others, and the exact 95% interval of that share."""
    rows = {}
    for finding, holds in FINDINGS.items():
        count = sum(map(holds, others))
        low, high = stats.binomtest(count, len(others)).proportion_ci()
        rows[finding] = {"ours": holds(ours), "count": count, "interval": [float(low), float(high)]}
    return rows


def _beyond(interval: list[float], distance: float) -> bool:
    return interval[1] > distance or interval[2] < -distance
