"""The paper's family of steps, delta = T^-b and rho = T^-c with eta = T^(-3/4), and what the momentum is worth."""

from typing import Any

import numpy as np

import dpfoa
from verify.bounds import powers as printed
from verify.experiments import scale
from verify.experiments.seeds import with_interval
from verify.experiments.stored import decades, swept
from verify.experiments.study.regimes import COSTS, SEEDS, timed, worst_of
from verify.experiments.study.split import floor

B = (0.05, 0.1, 0.2, 0.3, 0.4)
C = (0.0, 0.2, 0.4, 0.6, 0.8)
MOMENTUM_SEEDS = 16
_MAP_HORIZONS = {"quick": decades(3, 5), "full": decades(4, 6)}
_MOMENTUM_HORIZON = {"quick": 10**4, "full": 10**5}
_REDRAWN = "Redrawn weights, above the floor"


def exponent_map() -> dict[str, Any]:
    """``measured[label][b][c]`` is a ``family_fit``, and ``printed[b][c]`` the largest power of T in (39)."""
    horizons, powers = _MAP_HORIZONS[scale()], printed.powers()
    scenarios = {"Constant linear": dpfoa.builtin_scenario("linear"), _REDRAWN: timed("paper", "steady")}
    measured = {}
    for label, scenario in scenarios.items():
        floors = {horizon: floor(scenario.over(horizon)) for horizon in horizons}
        measured[label] = [[family_fit(scenario, floors, b, c) for c in C] for b in B]
    largest = [[float(max(power.subs({printed.b: b, printed.c: c}) for power in powers)) for c in C] for b in B]
    return {"b": B, "c": C, "horizons": horizons, "seeds": SEEDS, "measured": measured, "printed": largest}


def family_fit(scenario: dpfoa.Scenario, floors: dict[int, float], b: float, c: float) -> dict[str, Any]:
    """The growth of regret above the floor, which is given for each horizon, and its last value a round."""
    above = [swept(scenario, [T], SEEDS, delta=T**-b, rho=T**-c).regrets[0] - least for T, least in floors.items()]
    fit = dpfoa.fit_exponent(list(floors), np.array(above))
    slopes = {"exponent": fit.exponent, "exponent_interval": fit.interval, "last_local_slope": fit.last_slope}
    return slopes | {"regret": fit.means[-1] / max(floors)}


def momentum() -> dict[str, Any]:
    """``momentum_gain`` in each regime whose measurement is the steady state."""
    horizon = _MOMENTUM_HORIZON[scale()]
    names = COSTS | {"Slow drift, noisy cost": "noisy"}
    scenarios = {label: dpfoa.builtin_scenario(name) for label, name in names.items()}
    scenarios[_REDRAWN] = timed("paper", "steady")
    gains = {label: momentum_gain(scenario.over(horizon), MOMENTUM_SEEDS) for label, scenario in scenarios.items()}
    return {"horizon": horizon, "seeds": MOMENTUM_SEEDS, "gains": gains}


def momentum_gain(scenario: dpfoa.Scenario, seeds: int) -> dict[str, Any]:
    """Regret a round above the floor, with the theorem's rho and with none; and the share saved, paired by seed."""
    horizon, least = scenario.horizon, floor(scenario)
    kept = worst_of(swept(scenario, [horizon], seeds).regrets[0]) - least
    dropped = worst_of(swept(scenario, [horizon], seeds, rho=1.0).regrets[0]) - least
    return {
        "with": float(kept.mean() / horizon),
        "without": float(dropped.mean() / horizon),
        "saved": with_interval((dropped - kept) / dropped.mean()),
    }
