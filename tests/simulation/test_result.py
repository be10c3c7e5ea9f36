"""Saved results and fingerprints."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import dpfoa

PAPER = dpfoa.builtin_scenario("paper")


@pytest.fixture(scope="module")
def result():
    return dpfoa.run(PAPER, dpfoa.Method("dpfoa", delta=0.2), horizon=50, seeds=2, record=7)


def test_a_saved_result_comes_back_whole(result, tmp_path):
    path = result.save(tmp_path / "new")
    loaded = dpfoa.Result.load(tmp_path / "new")
    assert loaded.summary() == result.summary()
    assert list(loaded.trajectory.rounds) == [7, 14, 21, 28, 35, 42, 49]
    for ours, theirs in zip(loaded.trajectory, result.trajectory, strict=True):
        assert_array_equal(ours, theirs)
    with np.load(path, allow_pickle=False) as plain:
        assert json.loads(str(plain["header"]))["format"] == 1
        assert_array_equal(plain["regret_curves"], result.regret_curves)


def test_a_result_is_overwritten_only_on_request(result, tmp_path):
    (tmp_path / "result.npz").write_text("earlier")
    with pytest.raises(ValueError, match="already exists"):
        result.save(tmp_path)
    with pytest.raises(ValueError, match="damaged"):
        dpfoa.Result.load(tmp_path)
    assert (tmp_path / "result.npz").read_text() == "earlier"
    assert dpfoa.Result.load(result.save(tmp_path, overwrite=True)).regret == result.regret


def test_a_result_of_format_1_opens(result):
    stored = dpfoa.Result.load(Path(__file__).with_name("format_1_result.npz"))
    assert (stored.algorithm, stored.options, stored.seeds) == ("dpfoa", {"delta": 0.2}, [0, 1])
    assert stored.trajectory.inputs.shape == (7, 2, 10, 3)
    assert stored.regret == pytest.approx(result.regret)


def test_the_fingerprint_follows_every_part_but_name_and_horizon():
    changes = [
        {"network": dpfoa.Network.from_graph(dpfoa.named_graph("path", 10))},
        {"domain": dpfoa.L2Ball(3, 2.0)},
        {"domain": dpfoa.L1Ball(3, 2.0 + 1e-12)},
        {"plants": PAPER.plants[::-1]},
        {"cost": dpfoa.TrackingCost("uniform", 0.5, "paper")},
        {"cost": dpfoa.TrackingCost(target=dpfoa.Table(np.arange(999)))},
        {"cost": dpfoa.TrackingCost(target=dpfoa.Table(np.minimum(np.arange(999), 997)))},
        {"measurement": dpfoa.Measurement(hold=2)},
        {"instance": 1},
        {"link_loss": 0.1},
        {},
    ]
    assert len({replace(PAPER, **change).fingerprint() for change in changes}) == len(changes)
    assert replace(PAPER, name="other", horizon=5).fingerprint() == dpfoa.builtin_scenario("paper").fingerprint()


def test_a_controller_loads_neither_cvxpy_nor_matplotlib():
    code = "import dpfoa, sys; dpfoa.DPFOA, dpfoa.run; print({'cvxpy', 'matplotlib', 'verify'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_every_public_name_exists():
    assert all(getattr(dpfoa, name).__doc__ for name in dpfoa.__all__)
