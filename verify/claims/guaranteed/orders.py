"""That a bound which is proved in words has the rate, once the library's own steps are put in it."""

from collections.abc import Callable
from typing import Any

from verify.bounds.guaranteed import MeanSquare, Problem
from verify.checks import agreement
from verify.evidence import Evidence
from verify.experiments.guaranteed.thresholds import preset


def has_the_rate(title: str, bound: Callable[[MeanSquare], float], problem: Problem, **timing: Any) -> Evidence:
    """Check that the bound over T^(3/4) has settled, between two horizons so long that lower orders are gone."""
    shorter, longer = (bound(preset(problem, T, **timing)) / T**0.75 for T in (10**60, 10**80))
    return agreement(f"{title} grows as $T^{{3/4}}$", [("from 1e60 to 1e80", longer / shorter, 1)], tolerance=1e-4)
