"""Under each timing, w settles where the closed form says."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dpfoa

pytestmark = pytest.mark.filterwarnings("ignore::dpfoa.SlowPlantWarning")
RING = dpfoa.Network.from_graph(dpfoa.named_graph("ring", 4))


def resting(scenario, delta):
    method = dpfoa.Method("dpfoa", delta=delta, eta=0.002)
    return (
        dpfoa.run(scenario, method, horizon=60_000, seeds=4, record=50).trajectory.iterates[600:].mean(axis=(0, 1, 2))
    )


@pytest.mark.parametrize(
    ("timing", "hold", "seen"),
    [("before", 1, 0.2), ("before", 4, 0.2), ("after", 1, 0.7), ("after", 3, 1.075), ("steady", 1, 1.2)],
)
def test_scalar_plant(timing, hold, seen):
    """x+ = (x + u)/2 and y = x + u/5 has gain 1.2. The cost is u^2 + (y - 1)^2."""
    plant, cost = dpfoa.LinearPlant(0.5, 0.5, 1, 0.2), dpfoa.TrackingCost(1, 1, [1])
    scenario = dpfoa.Scenario(RING, dpfoa.Box(-1, 1), plant, cost, dpfoa.Measurement(timing, hold))
    point = seen / (1 + 1.2 * seen)
    assert_allclose(dpfoa.settling_point(scenario, 0.2), [point], atol=1e-9)
    assert_allclose(resting(scenario, 0.2), [point], atol=0.004)


@pytest.mark.parametrize("target", [1.0, 9.0], ids=["inside", "boundary"])
@pytest.mark.parametrize(("timing", "hold"), [("before", 1), ("after", 1), ("after", 2), ("steady", 1)])
def test_three_kinds_of_plant(timing, hold, target):
    cost, measurement = dpfoa.TrackingCost(0.5, 0.5, [target]), dpfoa.Measurement(timing, hold)
    scenario = replace(dpfoa.builtin_scenario("paper"), cost=cost, measurement=measurement)
    assert_allclose(resting(scenario, 0.3), dpfoa.settling_point(scenario, 0.3), atol=0.06 if target > 1 else 0.015)


@pytest.mark.parametrize(("hold", "end"), [(1, 0.8), (10, -0.8)])
def test_holding_mends_the_sign_of_a_linear_cost(hold, end):
    plant, cost = dpfoa.LinearPlant(0.75, 0.25, 1), dpfoa.LinearCost([-1], [2])
    scenario = dpfoa.Scenario(RING, dpfoa.Box(-1, 1), plant, cost, dpfoa.Measurement(hold=hold))
    assert_allclose([resting(scenario, 0.2), dpfoa.settling_point(scenario, 0.2)], end, atol=1e-6)


@pytest.mark.parametrize(("matrices", "gain"), [((0.5, 0.5, 1, 0), 1), ((0, 1, -1, 1), 0), ((0.8, 1, 1, 0), 5)])
def test_steady_state_gain(matrices, gain):
    assert_allclose(dpfoa.LinearPlant(*matrices).gain, [[gain]], atol=1e-12)


@pytest.mark.parametrize("A", [1.0, -1.0, 1.5, [[0, 1], [-1, 0]]])
def test_a_pole_on_or_outside_the_circle_is_refused(A):
    n = len(np.atleast_2d(A))
    with pytest.raises(ValueError, match=r"unstable.*spectral radius"):
        dpfoa.LinearPlant(A, np.ones((n, 1)), np.ones((1, n)))


def test_sampling_keeps_the_steady_state():
    plant = dpfoa.LinearPlant.sampled(-0.5, 2, 3, dx=[1], sample_time=0.7)
    assert_allclose(
        [plant.A[0, 0], *np.ravel(plant.steady_state()[0]), *plant.steady_state()[1]], [np.exp(-0.35), 12, 6]
    )


def test_a_slow_plant_gets_a_warning_with_a_hold_that_silences_it(recwarn):
    scenario = dpfoa.Scenario(RING, dpfoa.Box(-1, 1), dpfoa.LinearPlant(0.9, 0.1, 1), dpfoa.TrackingCost(), horizon=9)
    with pytest.warns(dpfoa.SlowPlantWarning, match="Try hold = 29"):  # 0.9^28 > 5% > 0.9^29
        dpfoa.run(scenario)
    dpfoa.run(replace(scenario, measurement=dpfoa.Measurement(hold=29)))
    assert not [warning for warning in recwarn if warning.category is dpfoa.SlowPlantWarning]
