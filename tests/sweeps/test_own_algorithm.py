"""The worked example, and the other doors by which a user's class comes in."""

import json
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from cli.invoking import answer, invoke

import dpfoa
from dpfoa.sweeps.race import RIVALS, race

ROOT = Path(__file__).parents[2]
SCENARIO = dpfoa.builtin_scenario("circle-inside").over(100)
PLAIN = """
import numpy as np
import dpfoa

GAIN = 1.0

def gain():
    return GAIN

class PlainState:
    def __init__(self, w, eta, delta):
        self.w, self.eta, self.delta = w, eta, delta

    def explore(self, v, u):
        u[:] = self.w + self.delta * v

    def update(self, t, v, cost, links, domain):
        domain.project(self.w - gain() * self.eta / self.delta * cost * v, self.w)

class Plain(dpfoa.Controller):
    def __init__(self, domain, network, horizon=None, seed=0, *, eta=0.5, delta=1.0, label="mine"):
        self.eta, self.radius = eta, delta
        super().__init__(domain, network, horizon, seed)

    def begin(self, w):
        self.confine(self.radius, shrink=True)
        return PlainState(w, self.eta, self.radius)
"""
slow = pytest.mark.filterwarnings("ignore:PlainState runs in Python")


def plain(old="", new=""):
    space = {"__name__": "__main__"}
    exec(PLAIN.replace(old, new), space)
    return space["Plain"]


@pytest.mark.filterwarnings("error:.*runs in Python")
def test_the_example_goes_from_an_algorithm_to_its_exponent_and_its_place(tmp_path, capsys, monkeypatch):
    example = SimpleNamespace(**runpy.run_path(ROOT / "examples" / "own_algorithm.py"))
    settings = {"horizons": [100, 1000, 10_000], "race_horizon": 200, "budget": 3, "out": tmp_path}
    sweep, found = example.main(**settings)
    printed = capsys.readouterr().out
    assert 0.3 < sweep.rate.regret.exponent < 0.8
    assert f"last local slope {sweep.rate.regret.local_slopes[-1]:.3f}" in printed
    assert set(found.entrants) == {"SignDescent", *RIVALS, "anti-windup"}
    mine = found.entrants["SignDescent"]
    assert found.place("SignDescent") == 1 + sum(each.regret < mine.regret for each in found.entrants.values())
    tuned = dpfoa.Method(example.SignDescent, **mine.options)
    assert mine.regret == pytest.approx(dpfoa.run(SCENARIO, tuned, horizon=200, seeds=8, optimum="certified").regret)
    json.dumps(found.summary(), allow_nan=False)

    controller, simulator = tuned.build(SCENARIO, [0]), dpfoa.Simulator(SCENARIO)
    for inputs in dpfoa.run(SCENARIO, tuned, record=1, optimum="certified").trajectory.inputs[:, 0]:
        np.testing.assert_array_equal(controller.ask(), inputs)
        controller.tell(simulator.measure(inputs))

    monkeypatch.setattr("dpfoa.sweeps.race.tune", None)
    monkeypatch.setattr("dpfoa.sweeps.race.run", None)
    assert example.main(**settings)[0].reused == 12
    assert capsys.readouterr().out == printed


@slow
def test_a_plain_class_is_tuned_by_its_constructors_arguments():
    kind = plain()
    tuned = dpfoa.tune(SCENARIO, name=kind, budget=12)  # the survey meets deltas that the set refuses
    assert (tuned.controller, set(tuned.options)) == (kind, {"eta", "delta"})
    assert dpfoa.run(SCENARIO, tuned).regret < dpfoa.run(SCENARIO, kind).regret / 2
    assert dpfoa.tune(SCENARIO, dpfoa.Method(kind, delta=0.3), budget=2).options["delta"] == 0.3


@slow
def test_a_stored_sweep_sees_an_edit_to_a_constant_and_loses_nothing(tmp_path):
    def stored(kind, out=tmp_path):
        return dpfoa.sweep(SCENARIO, [20], kind, seeds=2, jobs=1, optimum="certified", out=out)

    first, edited = stored(plain()), stored(plain("GAIN = 1.0", "GAIN = 0.1"))
    assert (edited.reused, stored(plain()).reused) == (0, 2)
    assert np.array_equal(edited.regrets, stored(plain("GAIN = 1.0", "GAIN = 0.1"), None).regrets)
    assert not np.array_equal(edited.regrets, first.regrets)


@slow
def test_the_command_line_finds_a_class_in_the_current_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    (tmp_path / "MyAlgorithms.py").write_text(PLAIN, encoding="utf-8")
    (tmp_path / "broken.py").write_text("1 / 0", encoding="utf-8")
    expected = dpfoa.run(SCENARIO, dpfoa.Method(plain(), eta=0.01), horizon=20).regret
    for place in ("MyAlgorithms", tmp_path / "MyAlgorithms.py"):
        found = answer("run", "circle-inside", "--horizon", 20, "--algorithm", f"{place}:Plain", "--set", "eta=0.01")
        assert (found["algorithm"], found["regret"]) == ("Plain", expected)
    for reference, cause in {
        "MyAlgorithms:Plane": "has no class Plane",
        "MyAlgorithms:PlainState": "not a subclass of dpfoa.Controller",
        "nowhere:Plain": "No module named 'nowhere'",
        "broken:Plain": "ZeroDivisionError",
        "MyAlgorithms:": "module:Class",
    }.items():
        done = invoke("run", "switch", "--algorithm", reference)
        assert done.exit_code == 2
        assert cause in done.stderr
    del sys.modules["MyAlgorithms"]


def test_spawned_workers_get_a_class_from_a_script_with_no_guard(tmp_path):
    """Spawning is what macOS and Windows do. As with a notebook, the workers cannot import the class."""
    sweeps = """
import multiprocessing
multiprocessing.set_start_method("spawn")
one, two = (dpfoa.sweep(dpfoa.builtin_scenario("switch"), [20], dpfoa.Method(Plain, delta=0.3), seeds=2, jobs=jobs,
                        optimum="certified") for jobs in (1, 2))
print(one.summary() == two.summary())
"""
    (tmp_path / "script.py").write_text(PLAIN + sweeps, encoding="utf-8")
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    assert done.stdout == "True\n", done.stderr


def test_a_rival_that_cannot_run_is_named_and_one_whose_default_does_not_fit_is_tuned():
    small = dpfoa.Scenario(SCENARIO.network, dpfoa.Box([-0.1] * 2, [0.1] * 2), None, SCENARIO.cost, horizon=50)
    found = race(small, rivals=["dpfoa"], untuned=["dpfoa"], seeds=2, budget=2, until=None)
    assert list(found.entrants) == ["dpfoa"]
    assert "delta" in found.left_out["dpfoa (2)"]
    with pytest.raises(dpfoa.InputError, match="for tuning"):
        race(small, seeds=[1000, 1])
