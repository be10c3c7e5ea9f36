"""Long runs of each algorithm that has a proved rate, on a problem that needs every one of its terms.

A bound's constants are too large for a short run to break it. An exponent shows a term that is missing or stops acting.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

import dpfoa
from verify.checks import measurement
from verify.evidence import Evidence
from verify.runs.paper import batch
from verify.symbols import T

HORIZONS = (10**5, 10**6)
MARGIN = 0.05
"""For terms of lower order: half the distance from the paper's exponent, which is the largest, to linear regret."""

_OFFSETS, _TARGET = ([3, 0.6], [-3, -0.6]), np.array([2, 0.3])
AT_REST = dpfoa.Scenario(
    dpfoa.Network([[0.7, 0.3], [0.3, 0.7]]),
    dpfoa.Box([-1, -1], [1, 1]),
    [dpfoa.LinearPlant.static(np.eye(2), offset) for offset in _OFFSETS],
    dpfoa.TrackingCost(0, 0.25, _TARGET),
    dpfoa.Measurement("steady"),
)
"""The optimum is on a face in one input, and inside in the other. Alone, an agent would go to the opposite face."""
SWITCHING = replace(AT_REST, cost=dpfoa.TrackingCost(0, 0.25, dpfoa.Switch(_TARGET, -_TARGET, at=0.7)))
"""The same with a late switch, which a dual variable that winds up cannot follow."""
SLOW = replace(
    SWITCHING,
    plants=[dpfoa.LinearPlant(np.eye(2) / 2, np.eye(2) / 2, np.eye(2), dy=offset) for offset in _OFFSETS],
    measurement=dpfoa.Measurement(),
)


def preset(name: str = "guaranteed", **options: Any) -> dpfoa.Method:
    """Return a preset of the anti-windup variant, told the path length of `SWITCHING` unless the options give one."""
    return dpfoa.Method("anti-windup", **{"preset": name, "path_length": math.hypot(2, 0.6), **options})


def has_its_exponent(
    bound: sp.Expr,
    method: dpfoa.Method,
    seed: int,
    scenario: dpfoa.Scenario = SWITCHING,
    sums: Sequence[str] = ("regret",),
) -> Evidence:
    """Check that regret grows no faster than a bound does, between the two `HORIZONS`.

    Args:
        bound: A power of T, times factors without T.
        method: The algorithm.
        seed: Of its exploration.
        scenario: The problem.
        sums: Which totals of a `dpfoa.Result` must obey it, such as ``"static_regret"`` or ``"violation"``.
    """
    power = float(bound.as_powers_dict()[T])
    seeds = 8 if scenario.measurement.output_noise else 2
    results = [dpfoa.run(scenario, method, horizon=end, optimum="certified", **batch(seed, seeds)) for end in HORIZONS]
    # A bound counts holds, so in plant steps it gains a power of their length.
    holds = np.array([method.build(replace(scenario, horizon=end), [0]).rounds_held for end in HORIZONS])
    found = {}
    for name in sums:
        before, after = [getattr(result, name) for result in results] / holds ** (1 - power)
        found[name] = math.log(after / before, HORIZONS[1] / HORIZONS[0]) if min(before, after) > 0 else math.nan
    return measurement(
        f"On long runs the exponent is at most {power:.3g} + {MARGIN}",
        all(exponent <= power + MARGIN for exponent in found.values()),
        ", ".join(f"{name.replace('_', ' ')} {exponent:.3f}" for name, exponent in found.items())
        + f", from T = {HORIZONS[0]:,} to {HORIZONS[1]:,}, over {seeds} seeds",
        numbers=found,
    )
