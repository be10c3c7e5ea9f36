"""Delayed plants answer as their closed forms say."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

import dpfoa
from dpfoa import InputError, LinearPlant, Measurement
from dpfoa.problem.plants.bank import start_bank
from dpfoa.storage.descriptions import describe

A, B = np.array([[-1.0, 2.0], [-0.5, -0.4]]), np.array([[1.0, 0.0, 2.0], [0.3, 1.0, -1.0]])
C, D = np.array([[1.0, 0.5], [0.0, 2.0]]), np.array([[0.2, -0.1, 0.0], [0.0, 0.4, 1.0]])
INPUTS = np.random.default_rng(0).normal(size=(12, 3))


def superposed(time, round_length, rounds, delays):
    """The output at a time, as the sum of the continuous step responses to the changes of the first inputs."""
    y = np.zeros(2)
    for (k, j), change in np.ndenumerate(np.diff(INPUTS[:rounds], axis=0, prepend=0)):
        for i in range(2):
            if (age := time - k * round_length - delays[i, j]) > -1e-12:
                y[i] += change * (C @ np.linalg.solve(A, expm(A * age) - np.eye(2)) @ B + D)[i, j]
    return y


@pytest.mark.parametrize(("timing", "hold"), [("after", 1), ("after", 4), ("before", 2)])
@pytest.mark.parametrize(
    "delays",
    [
        {"input_delay": 0.3},
        {"input_delay": [0.0, 0.04, 0.77]},
        {"output_delay": [0.25, 0.0]},
        {"input_delay": [0.1, 0, 0], "output_delay": 0.02, "io_delay": [[0.08, 0.3, 0.0], [0.61, 0.33, 0.2]]},
    ],
)
def test_a_sampled_plant_is_exact_at_any_delay(delays, timing, hold):
    total = np.zeros((2, 3)) + delays.get("input_delay", 0) + delays.get("io_delay", 0)
    total += np.reshape(delays.get("output_delay", 0), (-1, 1))
    respond = LinearPlant.sampled(A, B, C, D, sample_time=0.1, **delays).start(Measurement(timing, hold))
    for k, u in enumerate(INPUTS):
        assert_allclose(
            respond(u), superposed(0.1 * hold * (k + (timing == "after")), 0.1 * hold, k + 1, total), 0, 1e-12
        )


def test_a_discrete_delay_shifts_the_outputs_in_the_compiled_bank_too():
    prompt, late = (LinearPlant(A / 4, B, C, D, output_delay=delay) for delay in (None, [3, 1]))
    bank, outputs = start_bank([prompt, late], Measurement("before"), 1), np.zeros((len(INPUTS), 2, 2))
    for u, y in zip(INPUTS, outputs, strict=True):
        bank.respond(np.column_stack([u, u]), y)
    for i, delay in enumerate([3, 1]):
        assert_allclose(outputs[:, i, 1], np.append(np.zeros(delay), outputs[:-delay, i, 0]), atol=1e-12)


@pytest.mark.parametrize("dx", [[1.0, -2.0], "normal"])
def test_delays_leave_the_steady_state_alone(dx):
    plants = (LinearPlant.sampled(A, B, C, D, dx, "normal", sample_time=0.5, output_delay=d) for d in (None, [0.7, 2]))
    prompt, late = (plant.drawn(np.random.default_rng(1)).steady_state() for plant in plants)
    assert_allclose(np.column_stack(late), np.column_stack(prompt))


def test_only_a_real_delay_changes_the_description():
    plain = {"type": "LinearPlant", "A": [[0.5]], "B": [[1]], "C": [[1]], "D": [[0]], "dx": [0], "dy": [0]}
    assert describe(LinearPlant(0.5, 1, 1, io_delay=0)) == plain | {"dx_matrix": [[1]]}
    assert describe(LinearPlant(0.5, 1, 1, io_delay=1)) != describe(LinearPlant(0.5, 1, 1, io_delay=2))


def scenario(plant):
    box = dpfoa.Box([-1] * plant.inputs, [1] * plant.inputs)
    return dpfoa.Scenario(dpfoa.Network([[1.0]]), box, plant, dpfoa.TrackingCost(), horizon=5)


@pytest.mark.parametrize(
    ("plant", "hold"),
    [
        (LinearPlant.static(2, input_delay=7), 7),
        (LinearPlant(0.9, 0.1, 1, input_delay=40), 69),  # 0.9^29 < 5%
        (LinearPlant.static([[1e6, 1]], input_delay=[0, 9]), 9),
        (LinearPlant.static([[1, 0]], input_delay=[2, 9]), 2),
        (LinearPlant.sampled(-1, 1, 1, sample_time=1, output_delay=4.5), 8),  # exp(-3) < 5%
    ],
)
def test_the_suggested_hold_waits_for_the_delay(plant, hold):
    assert dpfoa.suggest_hold(scenario(plant)) == hold
    with pytest.warns(dpfoa.SlowPlantWarning, match=f"100% .* hold = {hold}"):
        dpfoa.problem.settling.warn_if_slow(scenario(plant))


def test_a_plant_of_zero_gain_is_as_slow_as_its_poles():
    plant = LinearPlant.sampled([[0, 1], [-3, -0.1]], [[0], [1]], [[0, 1]], sample_time=0.1)
    assert plant.unsettled(1, None) == pytest.approx(np.exp(-0.005))
    assert dpfoa.suggest_hold(scenario(plant)) == 600


@pytest.mark.parametrize(
    ("delays", "cause"),
    [
        ({"input_delay": 1.5}, "whole numbers of its steps, not 1.5"),
        ({"input_delay": [1, 2]}, "input_delay must be one number or 3"),
        ({"io_delay": np.ones((3, 2))}, "2 x 3, a row an output"),
        ({"output_delay": [1, -1]}, "zero or more"),
        ({"output_delay": np.nan}, "finite"),
        ({"input_delay": 1e12}, "past the limit of 2,000.*sample it less often"),
    ],
)
def test_faulty_delays(delays, cause):
    with pytest.raises(InputError, match=cause):
        LinearPlant(A / 4, B, C, D, **delays)
