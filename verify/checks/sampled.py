"""Evidence from samples: it can support a claim, and never prove one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from verify.evidence import Evidence, Kind, Plot

Case = tuple[str, ArrayLike, ArrayLike]

# Small enough that a ledger of many intervals gives the same verdicts for every seed that anyone will try.
FALSE_ALARM = 1e-6


def monitor(title: str, cases: Iterable[Case], *, tolerance: float = 1e-9, plot: Plot | None = None) -> Evidence:
    """Check ``left <= right`` entry by entry in each ``(label, left, right)``, and report the closest ratio.

    `tolerance` allows for rounding, relative to the larger of 1 and the right side.

    >>> monitor("a bound", [("one run", [1, 3], 4)]).summary
    '0 violations in 2 comparisons; closest ratio 0.75 (one run)'
    """
    count = violations = 0
    ratios: dict[str, float] = {}
    for label, *sides in cases:
        left, right = _broadcast(*sides)
        count += left.size
        violations += int(np.sum(~(np.isfinite(right) & (left <= right + tolerance * np.maximum(1, np.abs(right))))))
        # Ratios of two rounding errors would mean nothing.
        if (sizeable := right > 1e3 * tolerance).any():
            ratios[label] = max(ratios.get(label, -np.inf), float(np.max(left[sizeable] / right[sizeable])))
    numbers: dict[str, float] = {"comparisons": count, "violations": violations}
    summary = f"{violations:,} violations in {count:,} comparisons"
    if ratios:
        closest = max(ratios, key=ratios.__getitem__)
        numbers["closest ratio"] = ratios[closest]
        summary += f"; closest ratio {ratios[closest]:.4g} ({closest})"
    return Evidence(Kind.MONITOR, title, count > 0 and violations == 0, summary, numbers=numbers, plot=plot)


def agreement(title: str, cases: Iterable[Case], *, tolerance: float = 1e-9, plot: Plot | None = None) -> Evidence:
    """Check ``left == right`` in each ``(label, left, right)``, relative to the larger of 1 and the right side."""
    pairs = (_broadcast(left, right) for _, left, right in cases)
    errors = np.concatenate([(np.abs(left - right) / np.maximum(1, np.abs(right))).ravel() for left, right in pairs])
    largest = float(errors.max())
    summary = f"largest difference {largest:.1e} in {errors.size:,} comparisons"
    numbers = {"comparisons": errors.size, "largest difference": largest}
    return Evidence(Kind.MONITOR, title, largest <= tolerance, summary, numbers=numbers, plot=plot)


def expectation(
    title: str, samples: ArrayLike, relation: str, value: ArrayLike, *, plot: Plot | None = None
) -> Evidence:
    """Compare a mean with a value, by a Student interval that holds for all components at once.

    Args:
        title: What the mean is.
        samples: Independent samples along the first axis.
        relation: ``"=="`` passes if the interval holds the value; ``"<="`` and ``">="`` if all of it is on that side.
        value: What to compare the mean with.
        plot: A picture of it.
    """
    draws = np.asarray(samples, dtype=float)
    mean, target = (side.ravel() for side in _broadcast(draws.mean(axis=0), value))
    quantile = -special.stdtrit(len(draws) - 1, FALSE_ALARM / (2 * mean.size))  # Student's
    margin = quantile * draws.std(axis=0, ddof=1).ravel() / np.sqrt(len(draws))
    room = {"==": margin - np.abs(mean - target), "<=": target - mean - margin, ">=": mean - margin - target}[relation]
    k = int(np.argmin(room))
    low, high = mean[k] - margin[k], mean[k] + margin[k]
    summary = f"mean {mean[k]:.5g} in [{low:.5g}, {high:.5g}] against {target[k]:.5g}, from {len(draws):,} samples"
    if mean.size > 1:
        summary += f" (the closest call of {mean.size:,})"
    numbers = {"mean": mean[k], "low": low, "high": high, "value": target[k], "confidence": 1 - FALSE_ALARM}
    passed = bool(room[k] >= -1e-12 * max(1, abs(target[k])))
    return Evidence(Kind.EXPECTATION, title, passed, summary, numbers=numbers, plot=plot)


def measurement(
    title: str,
    passed: bool | np.bool_,
    summary: str,
    *,
    details: Sequence[str] = (),
    numbers: Mapping[str, Any] | None = None,
    plot: Plot | None = None,
) -> Evidence:
    """Record any other numerical finding, such as a fitted exponent, with the caller's test of it."""
    return Evidence(Kind.MEASUREMENT, title, bool(passed), summary, details, numbers or {}, plot=plot)


def _broadcast(left: ArrayLike, right: ArrayLike) -> tuple[np.ndarray, ...]:
    return np.broadcast_arrays(*(np.atleast_1d(np.asarray(side, dtype=float)) for side in (left, right)))
