"""restore never replaces a setting of the caller's, and save never writes a state that cannot come back."""

import collections
import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from dpfoa.storage.archives import read_archive, write_archive

ALONE, SQUARE = dpfoa.Network([[1.0]]), dpfoa.Box([-1, -1], [1, 1])
RELEASED_SAFE_MODE = Path(__file__).parents[1] / "storage" / "safe-mode-1" / "safe.npz"
"""Written by an earlier release after ten rounds of `play_safe(safe(0.3))`, and never rewritten."""


class Descent:
    def __init__(self, w, gains, memory):
        self.w, self.gains, self.memory, self.count = w, np.array(gains)[:, None], memory(), 0

    def explore(self, v, u):
        u[:] = self.w + 0.1 * v

    def update(self, t, v, cost, links, domain):
        self.count += 1
        self.w[:] = np.clip(self.w - self.gains * v * cost / self.count, -0.9, 0.9)
        if hasattr(self.memory, "append"):
            self.memory.append(cost[0])


class Mine(dpfoa.Controller):
    def __init__(self, gains=(0.1, 0.1), memory=object, domain=SQUARE):
        self.gains, self.memory = np.array(gains), memory
        super().__init__(domain, ALONE)

    def begin(self, w):
        return Descent(w, self.gains, self.memory)


def cube(radius):
    return dpfoa.OracleDomain(lambda g: np.where(g < 0, radius, -radius), centre=[0, 0], inradius=0.1, diameter=3)


def safe(start, margin=0.2):
    options = {"preset": "guaranteed", "limit_mode": "safe", "constraint_slope": 1.0}
    return dpfoa.AntiWindupDPFOA(dpfoa.Box(-1, 1), ALONE, start=[start], margin=margin, **options)


def play(controller, rounds):
    for _ in range(rounds):
        controller.tell(((controller.ask() - 0.4) ** 2).sum(axis=1))
    return controller.ask()


def play_safe(controller, rounds):
    for _ in range(rounds):
        u = controller.ask()
        controller.tell(-u[:, 0], constraints=u - 0.5)
    return controller.history.arrays().inputs[-rounds:]


def model_descent(**options):
    return dpfoa.ModelDescent(SQUARE, ALONE, **options)


@pytest.mark.parametrize(
    ("build", "then", "now", "message"),
    [
        (lambda move: model_descent(max_move=move), None, 0.1, r"max_move: .*inf.*, where this one has .*0\.1"),
        (lambda top: model_descent(context=dpfoa.Box(0, top)), 100, 1000, r"context: .*\[100\.0\].*\[1000\.0\]"),
        (lambda radius: Mine(domain=cube(radius)), 1.0, 0.1, r"domain: .* reached 1\.\d+, where .* reaches 0\.1"),
        (safe, 0.3, -0.4, r"safe start: \[\[0\.3\]\], where this one has \[\[-0\.4\]\]"),
        (lambda margin: safe(0.3, margin), 0.2, 0.1, r"margin: 0\.2, where this one has 0\.1"),
        (lambda delay: dpfoa.AntiWindupDPFOA(SQUARE, ALONE, delay=delay), 0, 2, "delay: 0, where this one has 2"),
        (Mine, [0.1, 0.1], [0.1, 0.2], r"gains: \[0\.1, 0\.1\], where this one has \[0\.1, 0\.2\]"),
    ],
)
def test_another_setting_is_refused_with_both_values(build, then, now, message, tmp_path):
    build(then).save(tmp_path / "state.npz")
    build(then).restore(tmp_path / "state.npz")
    with pytest.raises(dpfoa.InputError, match=f"another {message}"):
        build(now).restore(tmp_path / "state.npz")


def test_an_earlier_releases_safe_mode_goes_on_but_not_from_another_start():
    resumed = safe(0.3)
    resumed.restore(RELEASED_SAFE_MODE)
    assert_allclose(play_safe(resumed, 20), play_safe(safe(0.3), 30)[10:], rtol=0, atol=1e-11)
    with pytest.raises(dpfoa.InputError, match="another safe start"):
        safe(-0.4).restore(RELEASED_SAFE_MODE)


def test_a_python_state_comes_back_with_its_counter(tmp_path):
    old, new = Mine(), Mine()
    play(old, 10)
    old.save(tmp_path / "state.npz")
    new.restore(tmp_path / "state.npz")
    assert_array_equal(play(new, 5), play(old, 5))


@pytest.mark.parametrize("memory", [collections.deque, list])
def test_a_state_that_could_not_come_back_is_not_saved(memory, tmp_path):
    controller = Mine(memory=memory)
    play(controller, 3)
    with pytest.raises(dpfoa.InputError, match=f"its memory is a {memory.__name__} that has changed"):
        controller.save(tmp_path / "state.npz")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("lost", ["state.w", "generators", "drawn", "history.costs", "clock"])
def test_a_damaged_file_changes_nothing(lost, tmp_path):
    saved, controller, untouched = Mine(), Mine(), Mine()
    play(saved, 7)
    saved.save(tmp_path / "state.npz")
    parts = read_archive(tmp_path / "state.npz", "controller state")
    write_archive(tmp_path / "state.npz", "controller state", *({k: x[k] for k in x if k != lost} for x in parts))
    with pytest.raises(dpfoa.InputError, match="is damaged"):
        controller.restore(tmp_path / "state.npz")
    assert_array_equal(play(controller, 3), play(untouched, 3))


def test_a_later_version_of_the_state_is_refused(tmp_path):
    later = Mine()
    later.state_version = 1
    later.save(tmp_path / "state.npz")
    with pytest.raises(dpfoa.InputError, match="version 1, and this release reads up to 0"):
        Mine().restore(tmp_path / "state.npz")


def test_the_draft_of_a_killed_save_goes_with_the_next_save(tmp_path, monkeypatch):
    def killed(descriptor):
        raise KeyboardInterrupt

    others = {tmp_path / ".other.npz.0123abcd.part", tmp_path / ".state[1].npz.notes.part"}
    for path in others:
        path.touch()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "fsync", killed)
        patch.setattr(Path, "unlink", lambda path: None)  # a killed process tidies nothing
        Mine().save(tmp_path / "state[1].npz")
    assert len(list(tmp_path.iterdir())) == 3
    Mine().save(tmp_path / "state[1].npz")
    assert set(tmp_path.iterdir()) == others | {tmp_path / "state[1].npz"}


def test_two_writers_of_one_file_both_succeed(tmp_path, monkeypatch):
    def overtaken(descriptor):
        monkeypatch.undo()
        write_archive(tmp_path / "cell.npz", "cell", {"writer": 2}, {})

    monkeypatch.setattr(os, "fsync", overtaken)
    write_archive(tmp_path / "cell.npz", "cell", {"writer": 1}, {})
    assert read_archive(tmp_path / "cell.npz", "cell")[0] == {"writer": 2} and len(list(tmp_path.iterdir())) == 1
