"""A user's state runs compiled with the code that it has now, or else in Python with the reason."""

import warnings

import pytest

import dpfoa
from dpfoa.compiled.outside import SlowAlgorithmWarning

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


def test_it_is_compiled_again_when_a_helpers_constant_changes():
    space = defined()
    with warnings.catch_warnings(action="error", category=SlowAlgorithmWarning):
        assert last(space) == pytest.approx(0.19)
        space["PUSH"] = 0.02
        assert last(space) == pytest.approx(0.38)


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
