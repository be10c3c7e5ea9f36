"""The findings on Figs. 1 and 2, tried again on other plants, graphs and disturbances."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import betaincinv

import dpfoa
from verify.experiments import failures_expected
from verify.experiments.section_iv import DESA, THEOREM, TO_TUNE, TUNED, TUNING_SEEDS, UNTIL, summarise
from verify.experiments.seeds import with_interval, worst_agent

Outcome = dict[str, Any]
Groups = Sequence[Sequence[Outcome]]
"""The outcomes of a group share their plants, so only the groups are independent."""

FINDINGS: dict[str, Callable[[Outcome], bool]] = {
    "Fig. 1: the optimum's output ends over 0.05 from the target": lambda x: abs(x["optimum_offset"]) > 0.05,
    "Fig. 1: DPFOA's output ends over 0.05 from the target": lambda x: (
        x["late_offset"][THEOREM][1] > 0.05 or x["late_offset"][THEOREM][2] < -0.05
    ),
    "Fig. 1: tuned DPFOA stays closer to the target than tuned DESA": lambda x: (
        x["tracking_error"][TUNED][2] < x["tracking_error"][DESA][1]
    ),
    "Fig. 2: the floor is over 0.01 a round": lambda x: x["floor"] > 0.01,
    "Fig. 2: the printed timing adds to DPFOA's regret": lambda x: x["printed_timing_adds"][1] > 0,
    "Fig. 2: tuning DPFOA matters more than the choice of algorithm": lambda x: (
        x["final_regret"][THEOREM][0] - x["final_regret"][TUNED][0]
        > max(abs(x["dpfoa_lead"][0]), abs(x["dpfoa_lead_unfiltered"][0]))
    ),
    "Fig. 2: tuned DPFOA has less regret than tuned DESA": lambda x: x["dpfoa_lead"][1] > 0,
    "Fig. 2: tuned DESA has less regret than tuned DPFOA": lambda x: x["dpfoa_lead"][2] < 0,
    "Fig. 2: without our filter, DPFOA has less regret": lambda x: x["dpfoa_lead_unfiltered"][1] > 0,
    "Fig. 2: without our filter, DESA has less regret": lambda x: x["dpfoa_lead_unfiltered"][2] < 0,
}
"""What may be true of one instance. Where seeds matter, it must be true over the whole 95% interval."""


def outcome(scenario: dpfoa.Scenario, seeds: int, budget: int) -> Outcome:
    """The comparison of Fig. 2 at the horizon, and what the printed timing adds to R_T/T at the theorem's steps."""
    search: dict[str, Any] = {"seeds": TUNING_SEEDS, "budget": budget, "until": UNTIL}
    with failures_expected():  # slow plants are part of what is being sampled
        tuned = {label: dpfoa.tune(scenario, method, **search) for label, method in TO_TUNE.items()}
        results = dpfoa.compare(scenario, {THEOREM: "dpfoa", **tuned}, seeds=seeds, optimum="certified", record=1)
        printed = dpfoa.run(
            replace(scenario, measurement=dpfoa.Measurement("before")), seeds=seeds, optimum="certified"
        )
    found = summarise(scenario, results)
    at_the_horizon = "final_regret", "tracking_error", "late_offset"
    return {
        **{key: {label: each[key] for label, each in found["algorithms"].items()} for key in at_the_horizon},
        **{key: found[key] for key in ("optimum_offset", "dpfoa_lead", "dpfoa_lead_unfiltered")},
        "floor": found["floor"][-1],
        "printed_timing_adds": with_interval((worst_agent(printed) - worst_agent(results[THEOREM])) / scenario.horizon),
    }


def regret_ratio(groups: Groups, label: str, other: str) -> list[float]:
    """The geometric mean of one algorithm's regret over another's, with its 95% interval over the groups."""
    ratios = [[each["final_regret"][label][0] / each["final_regret"][other][0] for each in group] for group in groups]
    return np.exp(with_interval(np.log(ratios).mean(axis=1))).tolist()


def tally(ours: Outcome, groups: Groups) -> dict[str, dict[str, Any]]:
    """For each finding: whether it holds on ours, on how many others, and a 95% interval of that share.

    The interval is Clopper and Pearson's, with each group counted as one trial, which errs on the wide side.
    """
    rows, trials = {}, len(groups)
    for finding, holds in FINDINGS.items():
        held = np.array([[holds(each) for each in group] for group in groups])
        hits = held.mean() * trials
        low = betaincinv(hits, trials - hits + 1, 0.025) if held.any() else 0.0
        high = 1.0 if held.all() else betaincinv(hits + 1, trials - hits, 0.975)
        rows[finding] = {"ours": holds(ours), "count": int(held.sum()), "interval": [float(low), float(high)]}
    return rows
