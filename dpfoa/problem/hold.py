"""Notice a plant that is too slow for the rounds."""

import bisect
import warnings

from dpfoa.problem.scenario import Scenario
from dpfoa.validation import limits

_TOO_SLOW, _SETTLED = 0.5, 0.05


class SlowPlantWarning(UserWarning):
    """A round sees less than half of the plant's response, so the gradient estimate is badly biased."""


def _unsettled(scenario: Scenario, hold: int) -> float:
    return max(plant.unsettled(hold, scenario.domain) for plant in scenario.local_plants)


def suggest_hold(scenario: Scenario) -> int:
    """A hold after which at most 5% of any plant's step response is still to come."""

    def settled(hold: int) -> bool:
        return _unsettled(scenario, hold) <= _SETTLED

    enough = 1
    while not settled(enough) and enough < limits.HOLD:
        enough *= 2
    return bisect.bisect_left(range(enough), True, lo=enough // 2 + 1, key=settled) if enough > 1 else 1


def warn_if_slow(scenario: Scenario) -> None:
    """Warn, and suggest a hold. Under the other timings the hold does not change what the estimate sees."""
    measurement = scenario.measurement
    left = _unsettled(scenario, measurement.hold) if measurement.timing == "after" else 0.0
    if left > _TOO_SLOW:
        warnings.warn(
            f"the plant is too slow for hold = {measurement.hold}: {left:.0%} of its response comes after the "
            f"measurement, which biases the gradient estimate. Try hold = {suggest_hold(scenario)}",
            SlowPlantWarning,
            stacklevel=4,
        )
