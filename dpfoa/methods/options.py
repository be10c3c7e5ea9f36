"""The step sizes that a caller may give to an algorithm, and what each must satisfy."""

import math
from typing import Any

from dpfoa.validation import limits
from dpfoa.validation.arguments import number, whole

FRACTIONS = ("rho", "kappa", "sigma", "washout")
"""At most 1."""
COUNTS = ("block", "period")
"""Whole numbers of rounds."""


def given_steps(**steps: float | None) -> dict[str, Any]:
    """The steps that are not None, checked."""
    return {name: _checked(name, step) for name, step in steps.items() if step is not None}


def _checked(name: str, step: float) -> float:
    if name in COUNTS:
        return whole(name, step, most=limits.HORIZON)
    return number(name, step, zero=name in ("kappa", "washout"), most=1 if name in FRACTIONS else math.inf)
