"""A user's state runs compiled with the code that it has now, or else in Python with the reason."""

import os
import subprocess
import sys
import types
import warnings

import numba
import pytest

import dpfoa
from dpfoa.compiled.outside import SlowAlgorithmWarning
from dpfoa.simulation.loop import _play

SCENARIO = dpfoa.builtin_scenario("switch").over(20)
# It has a built-in state's name, and a method that the links have too.
CELL = """
from typing import NamedTuple
import numpy as np
import dpfoa
from dpfoa.algorithm import add_scaled
from dpfoa.compiled import compiled_methods

PUSH = 0.01

def push():
    return PUSH

@compiled_methods
class State(NamedTuple):
    w: np.ndarray
    extra: object

    def mix(self):
        return push()

    def explore(self, v, u):
        add_scaled(self.w, 0.0, v, u)

    def update(self, t, v, cost, links, domain):
        self.w[0, 0] += self.mix()

class Mine(dpfoa.Controller):
    def begin(self, w):
        return State(w, 0)
"""


def defined(old="", new=""):
    space = {"__name__": "__main__"}
    exec(CELL.replace(old, new), space)
    return space


def last(space):
    return dpfoa.run(SCENARIO, space["Mine"], optimum="certified").final_iterates[0, 0, 0]


def test_it_is_compiled_again_when_a_helpers_constant_changes(monkeypatch):
    """The helper has its module's name. It calls a numba function whose signature truncates, and which must stay so."""
    module = types.ModuleType("gain")
    monkeypatch.setitem(sys.modules, "gain", module)
    exec("import dpfoa\nPUSH = 0.01\n@dpfoa.kernel\ndef gain(): return PUSH * whole(1.75)", vars(module))
    module.whole = numba.njit("int64(float64)")(lambda x: x)
    space = defined("return PUSH", "return gain.gain()")
    space["gain"] = module
    with warnings.catch_warnings(action="error", category=SlowAlgorithmWarning):
        assert last(space) == pytest.approx(0.19)
        module.PUSH = 0.02
        assert last(space) == pytest.approx(0.38)
    own = [each for each in _play.signatures if each[0].instance_class.__name__.startswith("State_")]
    assert len(own) >= 2
    assert {_play._cache._path(each, _play.targetctx) for each in own} == {None}, "another process could load it"


def test_it_runs_in_python_under_numbas_switch_for_debugging():
    run = "dpfoa.run(dpfoa.builtin_scenario('switch'), Mine, horizon=20, optimum='certified')"
    code = f"{CELL}\nprint({run}.final_iterates[0, 0, 0])"
    variables = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", code], env=variables, capture_output=True, text=True)
    assert float(done.stdout) == pytest.approx(0.19), done.stderr


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("@compiled_methods", "", "not marked with @dpfoa.compiled_methods"),
        ("State(w, 0)", "State(w, {})", "its field extra is a dict"),
        ("return PUSH", "return np.polyval([PUSH], 0)", "numba says: .*polyval"),
    ],
)
def test_what_cannot_be_compiled_runs_and_says_why(old, new, reason):
    with pytest.warns(SlowAlgorithmWarning, match=reason):
        assert last(defined(old, new)) == pytest.approx(0.19)
