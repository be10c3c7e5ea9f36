"""The experiment behind Figs. 1 and 2: DPFOA against DESA, with the same tuning effort."""

from collections.abc import Mapping
from typing import Any

import numpy as np

import dpfoa
from dpfoa.validation.arguments import Floats
from verify.experiments.seeds import with_interval

THEOREM, TUNED, DESA = "DPFOA, theorem's steps", "DPFOA, tuned", "DESA, tuned"
UNFILTERED = "DESA without the filter, tuned"
"""``DESA`` may take a running mean off its costs: a washout filter that is ours, as the paper gives no equations."""
TO_TUNE = {TUNED: dpfoa.Method("dpfoa"), DESA: dpfoa.Method("desa"), UNFILTERED: dpfoa.Method("desa", washout=0.0)}
TUNING_SEEDS = (10**10, 10**10 + 1, 10**10 + 2, 10**10 + 3)
UNTIL = 0.05
"""A search is widened until that gains less than this share of the regret above the floor."""
WINDOWS = 100
"""Outputs are averaged over this many windows of rounds, since a single round shows mostly the dither."""


def summarise(scenario: dpfoa.Scenario, results: Mapping[str, dpfoa.Result]) -> dict[str, Any]:
    """The curves of both figures and their values at the horizon, from runs that recorded every round.

    The scenario has one output and a tracking cost. A ``dpfoa_lead`` is DESA's R_T/T less tuned DPFOA's.
    """
    marks, horizon = results[THEOREM].checkpoints, scenario.horizon
    target = _windowed(scenario.cost.target.values(horizon)[:, 0])
    late = slice(3 * len(target) // 4, None)
    algorithms, regrets = {}, {}
    for label, result in results.items():
        assert result.regret_curves is not None and result.trajectory is not None
        worst = result.regret_curves.mean(axis=1).argmax(axis=1)
        regret = result.regret_curves[np.arange(len(marks)), :, worst] / marks[:, None]
        output = _windowed(result.trajectory.outputs[..., 0].mean(axis=2))
        regrets[label], best = regret[-1], result.trajectory.optimum
        algorithms[label] = {
            "steps": result.options or dpfoa.theorem_steps(horizon)._asdict(),
            "regret": _band(regret),
            "output": _band(output),
            "final_regret": with_interval(regret[-1]),
            "tracking_error": with_interval(np.abs(output - target[:, None]).mean(axis=0)),
            "late_offset": with_interval((output - target[:, None])[late].mean(axis=0)),
        }
    assert scenario.steady_states is not None
    gains, offsets = scenario.steady_states
    optimum = _windowed(best @ gains.mean(axis=0)[0] + offsets.mean())
    outcomes: dict[str, Any] = {}
    for label, suffix in ((DESA, ""), (UNFILTERED, "_unfiltered")):
        lead = with_interval(regrets[label] - regrets[TUNED])
        winner = TUNED if lead[1] > 0 else label if lead[2] < 0 else None
        outcomes |= {f"dpfoa_lead{suffix}": lead, f"winner{suffix}": winner}
    return {
        "timing": scenario.measurement.timing,
        "horizon": horizon,
        "seeds": len(results[THEOREM].seeds),
        "checkpoints": marks.tolist(),
        "floor": (dpfoa.causal_floor(scenario) / marks).tolist(),
        "windows": _windowed(np.arange(1.0, horizon + 1)).tolist(),
        "target": target.tolist(),
        "optimum_output": optimum.tolist(),
        "optimum_offset": float((optimum - target)[late].mean()),
        "algorithms": algorithms,
        **outcomes,
    }


def _windowed(values: Floats) -> Floats:
    return np.array([window.mean(axis=0) for window in np.array_split(values, min(WINDOWS, len(values)))])


def _band(samples: Floats) -> dict[str, list[float]]:
    """The mean over seeds, on the last axis, and the range of the middle 80% of them."""
    low, high = np.quantile(samples, [0.1, 0.9], axis=-1)
    return {"mean": samples.mean(axis=-1).tolist(), "low": low.tolist(), "high": high.tolist()}
