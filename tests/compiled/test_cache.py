"""A warm cache gives what a cold one gives, and a cache that cannot be used costs only time."""

import errno
import re
from pathlib import Path

import pytest

import dpfoa
from dpfoa.compiled import kernel
from dpfoa.simulation.loop import _play


def fresh(limit):
    """As a new process would find it: a kernel that calls another, which reads a constant."""
    space = {"__name__": "dpfoa.trial", "kernel": kernel, "LIMIT": limit}
    exec("@kernel\ndef inner(x): return min(x, LIMIT)\n@kernel\ndef outer(x): return 2 * inner(x)", space)
    space["__name__"] = "dpfoa.errors"  # numba imports a cached function's module
    return space["outer"]


def hits(function):
    return sum(function.stats.cache_hits.values())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_constant_behind_another_kernel_is_part_of_the_key(folder):
    kernels = [fresh(1.0), fresh(2.0), fresh(1.0)]
    assert [(each(5.0), hits(each)) for each in kernels] == [(2, 0), (4, 0), (2, 1)]


def test_a_damaged_file_is_compiled_again(folder):
    fresh(1.0)(5.0)
    for path in folder.rglob("*.bin"):
        path.write_bytes(path.read_bytes()[:-1])
    assert [(each(5.0), hits(each)) for each in (fresh(1.0), fresh(1.0))] == [(2, 0), (2, 1)]


def test_a_folder_that_cannot_be_made_is_not_replaced_by_another(folder):
    folder.touch()
    assert [(each(5.0), hits(each)) for each in (fresh(1.0), fresh(1.0))] == [(2, 0), (2, 0)]


def test_a_full_disk_stops_nothing_and_leaves_nothing(folder, monkeypatch):
    def full(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert fresh(1.0)(5.0) == 2
    assert not [path for path in folder.rglob("*") if path.is_file()]


def test_the_loops_key_covers_the_methods_of_its_arguments(monkeypatch):
    dpfoa.run(dpfoa.builtin_scenario("switch"), horizon=5, optimum="certified")
    state = dpfoa.algorithm.State
    signature = next(each for each in _play.signatures if each[0].instance_class is state)
    before = _play._cache._path(signature, _play.targetctx)
    monkeypatch.setattr(dpfoa.algorithm, "move_toward", dpfoa.algorithm.add_scaled)
    assert before is not None
    assert _play._cache._path(signature, _play.targetctx) not in (before, None)


def test_no_other_module_hands_code_to_numba():
    """A function registered with numba in another way would be compiled in without being part of any key."""
    root = Path(dpfoa.__file__).parent
    pattern = re.compile(r"numba\.extending|cache=True")
    assert {path.parent.name for path in root.rglob("*.py") if pattern.search(path.read_text("utf-8"))} == {"compiled"}
