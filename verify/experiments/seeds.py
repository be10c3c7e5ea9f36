"""From a run's seeds to a mean with its interval."""

from scipy import stats

from dpfoa import Result
from dpfoa.validation.arguments import Floats


def worst_agent(result: Result) -> Floats:
    """Each seed's regret, for the agent whose mean is the largest."""
    assert result.regret_curves is not None
    final = result.regret_curves[-1]
    return final[:, final.mean(axis=0).argmax()]


def with_interval(samples: Floats) -> list[float]:
    """The mean, and the ends of its 95% Student interval.

    >>> import numpy as np
    >>> [round(x, 3) for x in with_interval(np.array([1.0, 2.0, 3.0]))]
    [2.0, -0.484, 4.484]
    """
    mean, margin = float(samples.mean()), float(stats.t.ppf(0.975, len(samples) - 1) * stats.sem(samples))
    return [mean, mean - margin, mean + margin]
