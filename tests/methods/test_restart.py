"""Saving, restoring and noise, as a user meets them."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dpfoa
from dpfoa.methods import ALGORITHMS

SCENARIO = dpfoa.builtin_scenario("quadratic").over(300)
METHODS = {name: dpfoa.Method(name) for name in ALGORITHMS} | {
    "proved": dpfoa.Method("anti-windup", preset="proved"),
    "washout": dpfoa.Method("desa", washout=0.3),
}
STOPS = (0, 37, 150)


def drive(controller, rounds):
    inputs = []
    for _ in range(rounds):
        inputs.append(controller.ask())
        goal = np.sin(controller.round / 20)
        gradients = [2 * (controller.w - goal)] if controller.needs_gradients else []
        controller.tell(((inputs[-1] - goal) ** 2).sum(axis=1), *gradients)
    return np.array(inputs)


def resume_all(folder):
    for name, method in METHODS.items():
        for stop in STOPS:
            controller = method.build(SCENARIO, [5])
            controller.restore(folder / f"{name}-{stop}.npz")
            np.save(folder / f"{name}-{stop}.npy", drive(controller, 300 - stop))


@pytest.fixture(scope="module")
def resumed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("states")
    for name, method in METHODS.items():
        for stop in STOPS:
            controller = method.build(SCENARIO, [5])
            drive(controller, stop)
            if stop % 2:  # a process may also stop between ask and tell
                controller.ask()
            controller.save(folder / f"{name}-{stop}.npz")
    subprocess.run([sys.executable, __file__, folder], check=True)
    return folder


@pytest.mark.parametrize("name", METHODS)
def test_a_new_process_goes_on_with_the_same_trajectory(resumed, name):
    unbroken = drive(METHODS[name].build(SCENARIO, [5]), 300)
    for stop in STOPS:
        np.testing.assert_array_equal(np.load(resumed / f"{name}-{stop}.npy"), unbroken[stop:])


def test_another_algorithms_state_is_refused_and_changes_nothing(resumed):
    controller, untouched = (METHODS["dpfoa"].build(SCENARIO, [5]) for _ in range(2))
    with pytest.raises(dpfoa.InputError, match="another algorithm"):
        controller.restore(resumed / "anti-windup-37.npz")
    np.testing.assert_array_equal(drive(controller, 5), drive(untouched, 5))


def test_noise_on_a_users_plant_has_its_size_and_follows_the_seed(small):
    scenario = small(np.tanh, lambda u, y: y @ y, output_noise=0.1, cost_noise=0.3, horizon=400)
    both = dpfoa.run(scenario, seeds=2, record=1).trajectory
    assert np.std(both.outputs - np.tanh(both.inputs)) == pytest.approx(0.1, rel=0.05)
    assert np.std(both.costs - (both.outputs**2).sum(axis=-1)) == pytest.approx(0.3, rel=0.05)
    alone = dpfoa.run(scenario, seeds=[1], record=1).trajectory
    np.testing.assert_array_equal(alone.costs[:, 0], both.costs[:, 1])


if __name__ == "__main__":
    resume_all(Path(sys.argv[1]))
