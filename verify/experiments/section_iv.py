"""The experiment behind Figs. 1 and 2: DPFOA against DESA, with the same tuning effort."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

import dpfoa
from dpfoa.validation.arguments import Floats
from verify.experiments.seeds import with_interval

THEOREM, TUNED, DESA = "DPFOA, theorem's steps", "DPFOA, tuned", "DESA, tuned"
SEEDS, BUDGET = 20, 60
TUNING_SEEDS = (10**10, 10**10 + 1, 10**10 + 2, 10**10 + 3)
WINDOWS = 100
"""Outputs are averaged over this many equal windows of rounds, since a single round shows mostly the dither."""


@cache
def comparison(timing: str = "after", seed: int = 0) -> dict[str, Any]:
    """``duel`` on the paper's scenario under a measurement timing."""
    return duel(replace(dpfoa.builtin_scenario("paper"), measurement=dpfoa.Measurement(timing)), seed=seed)


def duel(scenario: dpfoa.Scenario, seeds: int = SEEDS, budget: int = BUDGET, seed: int = 0) -> dict[str, Any]:
    """Tune both algorithms by the same search, then run them, and DPFOA at the theorem's steps, on other seeds.

    The scenario must have one output, a tracking cost, and a horizon that is a multiple of ``WINDOWS``.
    """
    methods = {THEOREM: dpfoa.Method("dpfoa")}
    for label, name in ((TUNED, "dpfoa"), (DESA, "desa")):
        methods[label] = dpfoa.tune(scenario, name, seeds=TUNING_SEEDS, budget=budget)
    results = dpfoa.compare(scenario, methods, seeds=seeds, seed=seed, record=1)
    marks, horizon = results[THEOREM].checkpoints, scenario.horizon
    target = _windowed(scenario.cost.target.values(horizon)[:, 0])
    algorithms, regrets = {}, {}
    for label, result in results.items():
        assert result.regret_curves is not None and result.trajectory is not None
        worst = result.regret_curves.mean(axis=1).argmax(axis=1)
        regret = result.regret_curves[np.arange(len(marks)), :, worst] / marks[:, None]
        output = _windowed(result.trajectory.outputs[..., 0].mean(axis=2))
        regrets[label], best = regret[-1], result.trajectory.optimum
        algorithms[label] = {
            "steps": methods[label].options or dpfoa.theorem_steps(horizon)._asdict(),
            "regret": _band(regret),
            "output": _band(output),
            "final_regret": with_interval(regret[-1]),
            "tracking_error": with_interval(np.abs(output - target[:, None]).mean(axis=0)),
            "late_offset": with_interval((output - target[:, None])[-WINDOWS // 4 :].mean(axis=0)),
        }
    assert scenario.steady_states is not None
    gains, offsets = scenario.steady_states
    optimum = _windowed(best @ gains.mean(axis=0)[0] + offsets.mean())
    lead = with_interval(regrets[DESA] - regrets[TUNED])
    return {
        "timing": scenario.measurement.timing,
        "horizon": horizon,
        "seeds": seeds,
        "budget": budget,
        "checkpoints": marks.tolist(),
        "floor": (dpfoa.causal_floor(scenario) / marks).tolist(),
        "windows": _windowed(np.arange(1.0, horizon + 1)).tolist(),
        "target": target.tolist(),
        "optimum_output": optimum.tolist(),
        "optimum_offset": float((optimum - target)[-WINDOWS // 4 :].mean()),
        "algorithms": algorithms,
        "dpfoa_lead": lead,
        "winner": TUNED if lead[1] > 0 else DESA if lead[2] < 0 else None,
    }


def _windowed(values: Floats) -> Floats:
    return values.reshape(WINDOWS, -1, *values.shape[1:]).mean(axis=1)


def _band(samples: Floats) -> dict[str, list[float]]:
    """The mean over seeds, on the last axis, and the range of the middle 80% of them."""
    low, high = np.quantile(samples, [0.1, 0.9], axis=-1)
    return {"mean": samples.mean(axis=-1).tolist(), "low": low.tolist(), "high": high.tolist()}
