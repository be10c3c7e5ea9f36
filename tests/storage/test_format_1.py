"""What release 1.0.0 stored still opens whole. The files in ``format-1`` were written by it and are never rewritten."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import dpfoa

STORED = Path(__file__).with_name("format-1")
SCENARIO = dpfoa.builtin_scenario("quadratic").over(300)
NAMES = ("dpfoa", "anti-windup", "desa", "residual", "d-bbcg", "dpfoa-restarts", "d-ocg")
CONTROLLERS = {name: (name, 300, {}) for name in NAMES} | {
    "doubling": ("dpfoa", None, {}),
    "endless": ("anti-windup", None, {}),
    "proved": ("anti-windup", 300, {"preset": "proved", "path_length": 2.0}),
    "fixed": ("anti-windup", 300, {"eta": 0.01, "delta": 0.1, "kappa": 0.02}),
    "washout": ("desa", 300, {"washout": 0.3}),
}


def build(label):
    name, horizon, options = CONTROLLERS[label]
    return dpfoa.Method(name).controller(SCENARIO.domain, SCENARIO.network, horizon, 5, **options)


def drive(controller, rounds):
    inputs = []
    for _ in range(rounds):
        inputs.append(controller.ask())
        goal = controller.round % 40 / 40
        gradients = [2 * (controller.w - goal)] if controller.needs_gradients else []
        controller.tell(((inputs[-1] - goal) ** 2).sum(axis=1), *gradients)
    return np.array(inputs)


@pytest.mark.parametrize("label", CONTROLLERS)
def test_a_saved_controller_goes_on_with_the_same_inputs(label):
    controller = build(label)
    controller.restore(STORED / "controllers" / f"{label}.npz")
    with np.load(STORED / "next-inputs.npz") as expected:
        np.testing.assert_allclose(drive(controller, 40), expected[label], rtol=0, atol=1e-11)


def test_a_result_opens_whole():
    result = dpfoa.Result.load(STORED / "result")
    expected = json.loads((STORED / "result-summary.json").read_text(encoding="utf-8"))
    assert {key: result.summary()[key] for key in expected} | {"certificate": None} == expected | {"certificate": None}
    assert expected["certificate"].items() <= result.summary()["certificate"].items()
    assert result.trajectory.inputs.shape[:3] == (6, 2, SCENARIO.network.size)


def test_a_sweep_gives_its_numbers_and_loses_no_file(tmp_path):
    folder = shutil.copytree(STORED / "sweep", tmp_path / "sweep")
    before = {path.read_bytes() for path in folder.rglob("*.npz")}
    sweep = dpfoa.sweep(SCENARIO, [100, 300], "dpfoa", seeds=2, jobs=1, out=folder)
    np.testing.assert_allclose(sweep.regrets, np.load(STORED / "sweep-regrets.npy"), rtol=1e-9)
    assert len(before) == 4
    assert before <= {path.read_bytes() for path in folder.rglob("*.npz")}
