"""The experiment behind Figs. 1 and 2: DPFOA against DESA, with the same tuning effort."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

import dpfoa
from dpfoa.validation.arguments import Floats
from verify.experiments.seeds import with_interval

THEOREM, TUNED, DESA = "DPFOA, theorem's steps", "DPFOA, tuned", "DESA, tuned"
UNFILTERED = "DESA without the filter, tuned"
"""``DESA`` may take a running mean off its costs: a washout filter that is ours, as the paper gives no equations."""
SEEDS, BUDGET, UNTIL = 20, 24, 0.05
TUNING_SEEDS = (10**10, 10**10 + 1, 10**10 + 2, 10**10 + 3)
WINDOWS = 100
"""Outputs are averaged over this many equal windows of rounds, since a single round shows mostly the dither."""


@cache
def comparison(timing: str = "after", seed: int = 0) -> dict[str, Any]:
    """``duel`` on the paper's scenario under a measurement timing, with DESA both with and without the filter."""
    scenario = replace(dpfoa.builtin_scenario("paper"), measurement=dpfoa.Measurement(timing))
    return duel(scenario, seed=seed, until=UNTIL, unfiltered=True)


def duel(
    scenario: dpfoa.Scenario,
    seeds: int = SEEDS,
    budget: int = BUDGET,
    seed: int = 0,
    until: float | None = None,
    unfiltered: bool = False,
) -> dict[str, Any]:
    """Tune both algorithms by the same search, then run them, and DPFOA at the theorem's steps, on other seeds.

    The scenario must have one output, a tracking cost, and a horizon that is a multiple of ``WINDOWS``.
    """
    methods = {THEOREM: dpfoa.Method("dpfoa")}
    tuned = {TUNED: dpfoa.Method("dpfoa"), DESA: dpfoa.Method("desa"), UNFILTERED: dpfoa.Method("desa", washout=0.0)}
    for label in tuned if unfiltered else (TUNED, DESA):
        methods[label] = dpfoa.tune(scenario, tuned[label], seeds=TUNING_SEEDS, budget=budget, until=until)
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
    outcomes: dict[str, Any] = {}
    for label, suffix in ((DESA, ""), (UNFILTERED, "_unfiltered")):
        if label in regrets:
            lead = with_interval(regrets[label] - regrets[TUNED])
            winner = TUNED if lead[1] > 0 else label if lead[2] < 0 else None
            outcomes |= {f"dpfoa_lead{suffix}": lead, f"winner{suffix}": winner}
    return {
        "timing": scenario.measurement.timing,
        "horizon": horizon,
        "seeds": seeds,
        "budget": budget,
        "until": until,
        "checkpoints": marks.tolist(),
        "floor": (dpfoa.causal_floor(scenario) / marks).tolist(),
        "windows": _windowed(np.arange(1.0, horizon + 1)).tolist(),
        "target": target.tolist(),
        "optimum_output": optimum.tolist(),
        "optimum_offset": float((optimum - target)[-WINDOWS // 4 :].mean()),
        "algorithms": algorithms,
        **outcomes,
    }


def _windowed(values: Floats) -> Floats:
    return values.reshape(WINDOWS, -1, *values.shape[1:]).mean(axis=1)


def _band(samples: Floats) -> dict[str, list[float]]:
    """The mean over seeds, on the last axis, and the range of the middle 80% of them."""
    low, high = np.quantile(samples, [0.1, 0.9], axis=-1)
    return {"mean": samples.mean(axis=-1).tolist(), "low": low.tolist(), "high": high.tolist()}
