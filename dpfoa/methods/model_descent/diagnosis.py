"""What an operator is told: how sure the best input is, and whether the readings look late."""

import warnings

import numpy as np

from dpfoa.methods.history import Told
from dpfoa.methods.model_descent.quadratic import GRADIENT
from dpfoa.methods.model_descent.state import Frame, State
from dpfoa.validation.arguments import Floats

FIRST_CHECK = 64
LONGEST_DELAY = 12
CHECKED_LANES = 8
BETTER_FIT = 3.0
"""A delay is suspected if it leaves so many times less of the readings' variance unexplained."""


def uncertainty(state: State) -> Floats:
    """(lanes, p): the standard deviation of the model's least point, at most each input's range.

    It is the gradient's, over the curvature. So it is too large for an input that a bound of the set holds in place.
    """
    gradient = slice(GRADIENT, GRADIENT + state.inputs)
    weights = np.ones(state.filters.status.shape)
    weights[:, 1:] = (state.limits["multiplier"] / np.maximum(state.limits["steepness"], 1e-300)) ** 2
    covariance = np.einsum("ij,ijsab->iab", weights, state.filters.parts[..., gradient, gradient]) / state.agents
    known = (state.filters.status["age"][:, 0] > 0) & (state.curvatures > 0).all(axis=1)
    axes, curvatures = state.axes[known], state.curvatures[known]
    response = state.frame.outward.T @ (axes.transpose(0, 2, 1) / curvatures[:, None]) @ axes
    deviations = np.full(state.w.T.shape, np.inf)
    variances = ((response @ covariance[known]) * response).sum(axis=2)
    deviations[known] = np.minimum(np.sqrt(np.abs(variances)), state.frame.highest - state.frame.lowest)
    return deviations


def is_due(round: int) -> bool:
    """Lateness is checked in rounds 64, 128, 256 and so on, which costs next to nothing."""
    return round >= FIRST_CHECK and round.bit_count() == 1


def warn_if_late(told: Told, frame: Frame) -> None:
    lanes = range(min(told.costs.shape[1], CHECKED_LANES))
    if delay := likely_delay([((told.inputs[:, i] - frame.origin) @ frame.inward.T, told.costs[:, i]) for i in lanes]):
        warnings.warn(
            f"the costs fit the inputs of {delay} round{'s' * (delay > 1)} before far better than those of their own "
            f"round: if they arrive late, build ModelDescent with delay={delay}; if the plant is slow, hold each input "
            "until it settles",
            stacklevel=4,
        )


def likely_delay(runs: list[tuple[Floats, Floats]]) -> int:
    """The delay at which a quadratic of the points explains the costs far better than at none; else 0."""
    misfits = [misfit for points, costs in runs if (misfit := _misfits(points, costs)) is not None]
    if not misfits:
        return 0
    mean = np.log(misfits).mean(axis=0)
    return int(mean.argmin()) if mean[0] - mean.min() > np.log(BETTER_FIT) else 0


def _misfits(points: Floats, costs: Floats) -> Floats | None:
    """For each delay, the share of the costs' changes that least squares leaves. Changes are free of slow drifts."""
    rows, q = len(points) - LONGEST_DELAY - 1, points.shape[1]
    if rows < 4 * q:
        return None
    one, other = np.triu_indices(q) if rows >= q * (q + 3) else np.diag_indices(q)
    features = np.diff(np.hstack([points, points[:, one] * points[:, other]]), axis=0)[:rows]
    changes = np.lib.stride_tricks.sliding_window_view(np.nan_to_num(np.diff(costs)), LONGEST_DELAY + 1)
    lengths = np.linalg.norm(features[:, :q], axis=1, keepdims=True)
    weights = 1 / (lengths + np.median(lengths) + 1e-12)  # or a few long steps would decide
    largest = np.quantile(np.abs(changes * weights), 0.95, axis=0)  # or one wild reading would
    features, changes = features * weights, (changes * weights).clip(-largest, largest)
    totals = (changes**2).sum(axis=0)
    if not totals.all():
        return None
    left = changes - features @ np.linalg.lstsq(features, changes)[0]
    return (left**2).sum(axis=0) / totals + 1e-12
