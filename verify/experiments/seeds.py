"""From a run's seeds to a mean with its interval."""

import math

from scipy.special import stdtrit

from dpfoa import Result
from dpfoa.sweeps.table import Sweep
from dpfoa.validation.arguments import Floats


def worst_of(regrets: Floats) -> Floats:
    """From regrets by seed and agent, those of the agent whose mean is the largest."""
    return regrets[:, regrets.mean(axis=0).argmax()]


def worst_agent(result: Result) -> Floats:
    """Each seed's regret, for the agent whose mean is the largest."""
    assert result.regret_curves is not None
    return worst_of(result.regret_curves[-1])


def mean_regret(found: Sweep) -> list[list[float]]:
    """At each horizon, the worst agent's R_T/(nT) and the ends of its 95% interval."""
    agents = found.regrets.shape[2]
    return [with_interval(worst_of(runs) / (agents * T)) for T, runs in zip(found.horizons, found.regrets, strict=True)]


def with_interval(samples: Floats) -> list[float]:
    """The mean, and the ends of its 95% Student interval, which are NaN for one sample.

    >>> import numpy as np
    >>> [round(x, 3) for x in with_interval(np.array([1.0, 2.0, 3.0]))]
    [2.0, -0.484, 4.484]
    """
    mean, count = float(samples.mean()), len(samples)
    margin = float(stdtrit(count - 1, 0.975) * samples.std(ddof=1)) / math.sqrt(count) if count > 1 else math.nan
    return [mean, mean - margin, mean + margin]
