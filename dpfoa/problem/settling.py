"""Plants that are measured before they settle: how long to hold an input, and where w comes to rest."""

import bisect
import math
import warnings
from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dpfoa.errors import InputError, RunError
from dpfoa.problem.costs.builtin import LinearCost, TrackingCost
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.problem.scenario import Scenario
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, number, whole

_STEPS = 200_000
_TOO_SLOW, _SETTLED = 0.5, 0.05


class SlowPlantWarning(UserWarning):
    """A round sees less than half of the plant's response, so the gradient estimate is badly biased."""


def _unsettled(scenario: Scenario, hold: int) -> float:
    return max(plant.unsettled(hold, scenario.domain) for plant in scenario.local_plants)


def suggest_hold(scenario: Scenario) -> int:
    """A hold after which at most 5% of any plant's step response is still to come.

    Args:
        scenario: holds the plants.
    """
    return _least_hold(lambda hold: _unsettled(scenario, hold) <= _SETTLED)


def hold_for_decay(decay: float, horizon: int) -> int:
    """The hold H that the guaranteed preset's bound asks for: the least with decay^H <= N^(-1/2), in N holds.

    Args:
        decay: the share of a transient that outlives one round, below 1.
        horizon: the number of rounds.

    >>> [hold_for_decay(0.9, 10**power) for power in (4, 6, 8)]
    [28, 48, 68]
    """
    if number("decay", decay, zero=True) >= 1:
        raise InputError(f"decay must be below 1, or the plant never settles, not {decay:g}")
    return _hold_for(lambda hold: decay**hold, horizon)


def hold_for_plants(scenario: Scenario, horizon: int | None = None) -> int:
    """``hold_for_decay`` for known plants, whose delays and repeated poles count too. The answer is in rounds.

    Args:
        scenario: holds the plants, and says how a round meets them.
        horizon: in place of the scenario's.
    """
    measurement = scenario.measurement
    if measurement.timing == "steady":
        return 1
    if any(plant.decay is None for plant in scenario.plants):
        raise InputError("the hold cannot be chosen, as a plant does not say how fast it settles: give decay instead")

    def left(rounds: int) -> float:  # over all plants, so that every MPI rank finds the same hold
        return max(plant.unsettled(rounds * measurement.hold, scenario.domain) for plant in scenario.plants)

    return _hold_for(left, scenario.horizon if horizon is None else horizon) + (measurement.timing == "before")


def _hold_for(left: Callable[[int], float], horizon: int) -> int:
    rounds = whole("horizon", horizon)
    return _least_hold(lambda hold: left(hold) <= math.ceil(rounds / hold) ** -0.5)


def _least_hold(settled: Callable[[int], bool]) -> int:
    enough = 1
    while not settled(enough) and enough < limits.HOLD:
        enough *= 2
    return bisect.bisect_left(range(enough), True, lo=enough // 2 + 1, key=settled) if enough > 1 else 1


def warn_if_slow(scenario: Scenario, rounds_held: int = 1) -> None:
    """Warn, and suggest a hold. Under the other timings the hold does not change what the estimate sees."""
    measurement = scenario.measurement
    left = _unsettled(scenario, measurement.hold * rounds_held) if measurement.timing == "after" else 0.0
    if left > _TOO_SLOW:
        warnings.warn(
            f"the plant is too slow for hold = {measurement.hold}: {left:.0%} of its response comes after the "
            f"measurement, which biases the gradient estimate. Try hold = {suggest_hold(scenario)}",
            SlowPlantWarning,
            stacklevel=4,
        )


def settling_point(scenario: Scenario, delta: float = 0.0) -> Floats:
    """The point of the set shrunk by delta at which the expected estimate (6) pushes w nowhere.

    Only the part S v of the output moves with this round's v, where S is D under the timing ``before``,
    C (I + A + ... + A^(hold - 1)) B + D under ``after``, and the true gain H under ``steady``. So the agents follow
    sum_i dPsi_i/du + S_i' dPsi_i/dy at y = H_i w + e_i, which is the gradient only if S = H. The cost is the last
    round's, with redrawn weights at their mean.

    Args:
        scenario: with linear plants, and a tracking or a linear cost.
        delta: the exploration radius.
    """
    plants = [scenario.plant_of(agent) for agent in scenario.network.local_agents]
    linear = [plant for plant in plants if isinstance(plant, LinearPlant)]
    if len(linear) < len(plants) or not isinstance(scenario.cost, TrackingCost | LinearCost):
        raise InputError("the settling point is known only for linear plants with a tracking or a linear cost")
    if isinstance(scenario.cost, TrackingCost):
        scenario = replace(scenario, cost=scenario.cost.expected())
    terms, domain = deque(scenario.cost.blocks(scenario, [0]), maxlen=1)[0], scenario.domain.shrink(delta)
    seen = np.array([plant.round_map(scenario.measurement).D for plant in linear])
    if isinstance(scenario.cost, LinearCost):
        through_output = terms.output_slope @ seen.mean(axis=0) if len(terms.output_slope) else 0.0
        return domain.lmo(terms.slope[:, -1] + through_output)
    assert scenario.steady_states is not None
    (gains, offsets), a, b = scenario.steady_states, terms.a[0, -1], terms.b[0, -1]
    matrix = len(plants) * a * np.eye(domain.dim) + b * np.einsum("irj,irk->jk", seen, gains)
    constant = b * np.einsum("irj,ir->j", seen, offsets - terms.target[:, -1])
    w, step = domain.centre.copy(), 0.7 / (np.linalg.norm(matrix, 2) or 1.0)
    for _ in range(_STEPS):  # the extragradient method, as the field need not be a gradient
        ahead = domain.project(w - step * (matrix @ w + constant))
        if np.linalg.norm(ahead - w) <= 1e-13 * domain.diameter:
            return ahead
        w = domain.project(w - step * (matrix @ ahead + constant))
    raise RunError("the expected estimate has no stable point of rest under this timing")
