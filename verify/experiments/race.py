"""The race: the anti-windup variant against its rivals, each of them tuned by the same search."""

from typing import Any

import numpy as np

import dpfoa
from dpfoa.sweeps.race import enter
from verify.experiments import failures_expected, store
from verify.experiments.seeds import with_interval
from verify.experiments.stored import floor

SCENARIOS = ("linear", "quadratic", "switch-l1", "circle-inside", "circle-outside", "noisy", "slow-plant", "paper")
DEFAULT, PROVED, THEOREM = "anti-windup, default", "anti-windup, proved", "DPFOA, theorem's steps"
UNTUNED = {
    DEFAULT: dpfoa.Method("anti-windup"),
    PROVED: dpfoa.Method("anti-windup", preset="proved"),
    THEOREM: dpfoa.Method("dpfoa"),
}
BANDIT_RIVALS = {
    "DPFOA": "dpfoa",
    "DPFOA with restarts": "dpfoa-restarts",
    "D-BBCG": "d-bbcg",
    "DESA": "desa",
    "residual descent": "residual",
}
TUNED = {"anti-windup, fixed steps": "anti-windup", **BANDIT_RIVALS, "D-OCG, true gradients": "d-ocg"}

UNTIL = 0.05
"""At each stage the search is widened until that gains less than this share of the regret above the floor."""


def heat(scenario: dpfoa.Scenario, searches: list[tuple[int, int]], seeds: int) -> dict[str, Any]:
    """Tune, then run on other seeds. For each algorithm: its steps, its work, and each seed's ``excess``.

    That is the worst agent's regret above the causal floor, for one agent and round. ``searches`` has the horizon
    and the budget of each stage of tuning, and its last horizon is the race's.
    """
    *rehearsals, (horizon, budget) = searches
    scenario, search = scenario.over(horizon), {"budget": budget, "rehearsals": rehearsals, "until": UNTIL}
    least, size, entrants = floor(scenario), scenario.network.size * horizon, {}
    for label, method in (UNTUNED | {label: dpfoa.Method(name) for label, name in TUNED.items()}).items():
        with failures_expected():
            found = enter(scenario, method, list(range(seeds)), search if label in TUNED else None, store())
        excess = [(regret - least) / size for regret in found.regrets]
        entrants[label] = {"regret": found.regrets, **found.counts, "steps": found.options, "excess": excess}
    return {"floor": least / size, "entrants": entrants}


def ratio(entrants: dict[str, Any], label: str, other: str) -> list[float]:
    """One algorithm's excess over another's: the geometric mean over seeds, and its 95% interval."""
    return np.exp(with_interval(np.log(np.divide(entrants[label]["excess"], entrants[other]["excess"])))).tolist()


def best_rival(entrants: dict[str, Any]) -> str:
    """The tuned bandit rival with the least mean regret."""
    return min(BANDIT_RIVALS, key=lambda label: np.mean(entrants[label]["excess"]))


def median_ratio(entrants: dict[str, Any]) -> float:
    """The self-scaling preset's median seed over a tuned bandit rival's least. It forgives a rival's bad seeds."""
    least = min(np.median(entrants[label]["excess"]) for label in BANDIT_RIVALS)
    return float(np.median(entrants[DEFAULT]["excess"]) / least)


def erratic(entrants: dict[str, Any]) -> list[str]:
    """The algorithms whose worst seed has over ten times the excess of their median one."""
    return [label for label, each in entrants.items() if max(each["excess"]) > 10 * np.median(each["excess"])]
