"""A digest changes with everything that code can reach, and with nothing else."""

import subprocess
import sys
import types
from typing import NamedTuple

import numba
import pytest

from dpfoa.compiled.digests import Digest
from dpfoa.errors import InputError

CELL = """
import dataclasses, functools, math
import numba, numpy as np
import helpers, config
from helpers import FAR

GAIN, TABLE, NAMES, UNUSED = 0.5, np.arange(200.0), {"a", "b", "c"}, 1

@dataclasses.dataclass
class Settings:
    size: int

SETTINGS = Settings(11)

def scaled(factor):
    return lambda x: factor * x

double = scaled(12)
third = functools.partial(pow, exp=13)

@functools.cache
def cached(): return 14

@numba.njit("int64()", fastmath=False)
def jitted(): return 15

def read(module): return getattr(module, "LEVEL")

def recursive(n, floor=16): return floor if n < 1 else recursive(n - 1)

class Base:
    rate = 17
    @property
    def inherited(self): return 18

class Mine(Base):
    def update(self):
        from late import LATE
        values = [GAIN * x for x in TABLE]  # a comment
        read(config), self.UNUSED
        return values, NAMES, SETTINGS, double, third, cached, jitted, recursive, helpers.near(), FAR, math.sin, LATE
"""
FILES = {
    "helpers": "FAR = 19\nINNER = 20\ndef near(): return INNER\n",
    "late": "LATE = 21\n",
    "config": "import threading\nLEVEL, LOCK = 22, threading.Lock()\ndef setting(name): return globals()[name]\n",
}


@pytest.fixture
def digest(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def after(old="", new=""):
        assert old in CELL + "".join(FILES.values())
        for name, text in FILES.items():
            (tmp_path / f"{name}.py").write_text(text.replace(old, new), encoding="utf-8")
        space = {"__name__": "__main__"}
        try:
            exec(CELL.replace(old, new), space)
            return Digest(space["Mine"], "__main__").text
        finally:
            for name in FILES:
                sys.modules.pop(name, None)

    return after


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *((str(number), "99") for number in (11, 12, 13, 14, 15, 16, 17, 18, 19, 21, 22)),
        ("INNER = 20", "INNER = 99"),
        ("0.5", "0.25"),
        ("int64()", "float64()"),
        ("fastmath=False", "fastmath=True"),
        ("arange(200.0)", "arange(200.0)[::-1]"),
        ('"c"', '"d"'),
        ("GAIN * x", "GAIN + x"),
        ("math.sin", "math.cos"),
    ],
)
def test_an_edit_is_seen(digest, old, new):
    assert digest(old, new) != digest()


@pytest.mark.parametrize(("old", "new"), [("# a comment", "\n\n"), ('"c"}, 1', '"c"}, 2')])
def test_what_cannot_matter_is_not(digest, old, new):
    assert digest(old, new) == digest()


def test_another_process_agrees(digest, tmp_path):
    expected = digest()
    code = f"{CELL}\nfrom dpfoa.compiled.digests import Digest\nprint(Digest(Mine, '__main__').text)"
    done = subprocess.run([sys.executable, "-B", "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == expected, done.stderr


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("math.sin", "eval('GAIN')", "calls eval"), ("Settings(11)", "__import__('threading').Lock()", "uses a lock")],
)
def test_what_cannot_be_followed_is_refused(digest, old, new, cause):
    with pytest.raises(InputError, match=cause):
        digest(old, new)


def test_the_annotations_of_python_3_14_are_no_part_of_a_class():
    class State(NamedTuple):
        eta: float

    before, body = Digest(State, __name__).text, {"__classdictcell__": types.CellType()}
    State.__annotate_func__ = lambda format: body
    assert Digest(State, __name__).text == before


@pytest.mark.parametrize("compile_it", [numba.njit, numba.vectorize])
@pytest.mark.parametrize(("body", "settled"), [("math.sqrt(x)", True), ("GAIN * x", False)])
def test_a_users_numba_function_may_hold_constants_that_cannot_be_seen(compile_it, body, settled):
    space = {"__name__": "__main__"}
    exec(f"import math\nGAIN = 2\ndef helper(x): return {body}", space)
    assert Digest(compile_it(space["helper"]), "__main__").settled == settled
