import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from dpfoa.errors import InputError
from dpfoa.methods import Method
from dpfoa.problem.catalogue import builtin_scenario
from dpfoa.problem.domains.box import Box
from dpfoa.problem.plants.base import Measurement
from dpfoa.sweeps.runner import sweep
from dpfoa.sweeps.store import Store
from dpfoa.sweeps.table import stored_sweeps

SWITCH = builtin_scenario("switch")


def stored(out, **change):
    usual = {"scenario": SWITCH, "horizons": [100, 200], "seeds": 2, "jobs": 1, "optimum": "certified"}
    return sweep(**usual | change, out=out)


@pytest.fixture
def first(tmp_path):
    return stored(tmp_path)


@pytest.fixture
def store(first, tmp_path):
    return Store(tmp_path, SWITCH, Method("dpfoa"), "certified")


def test_only_missing_cells_are_run(first, tmp_path):
    again = stored(tmp_path, scenario=replace(SWITCH, name="renamed", horizon=7))
    assert (first.reused, again.reused) == (0, 4)
    assert again.summary() == first.summary() | {"scenario": "renamed"}
    wider = stored(tmp_path, horizons=[200, 400], seeds=3)
    assert wider.reused == 2
    assert np.array_equal(wider.regrets, stored(None, horizons=[200, 400], seeds=3).regrets)


@pytest.mark.parametrize(
    "change",
    [
        {"scenario": replace(SWITCH, domain=Box(-1, 1.001))},
        {"scenario": replace(SWITCH, instance=1)},
        {"scenario": replace(SWITCH, measurement=Measurement("steady", cost_noise=0.1))},
        {"algorithm": Method("dpfoa", rho=1)},
        {"optimum": "cvxpy"},
        {"seed": 2},
    ],
)
def test_a_change_reuses_nothing_and_loses_nothing(first, tmp_path, change):
    assert stored(tmp_path, **change).reused == 0
    assert stored(tmp_path).reused == 4


def test_numpy_alone_opens_a_cell(first, store):
    with np.load(store.path(200, 1), allow_pickle=False) as cell:
        header = json.loads(str(cell["header"]))
        assert np.array_equal(cell["regret"], first.regrets[1, 1])
    assert (header["format"], header["horizon"], header["seed"], header["scenario"]) == (1, 200, 1, "switch")
    assert header["certificate"]["largest_gap"] < 1e-9


def test_no_flipped_byte_gives_a_wrong_cell(first, store):
    path = store.path(100, 0)
    whole, refused = path.read_bytes(), 0
    for place in range(0, len(whole), 3):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0x04]) + whole[place + 1 :])
        if found := store.read(100, 0):
            np.testing.assert_equal(vars(found[0]), vars(first.cells[0]))
            assert found[0].certificate == first.cells[0].certificate
        refused += not found
    assert refused > len(whole) / 6


def test_cut_and_misplaced_cells_are_run_again(first, store, tmp_path):
    store.path(100, 0).write_bytes(store.path(100, 0).read_bytes()[:500])
    shutil.copy(store.path(200, 0), store.path(200, 1))
    again = stored(tmp_path)
    assert (again.reused, again.summary()) == (2, first.summary())
    assert stored(tmp_path).reused == 4


def test_cells_of_other_code_are_kept_and_never_used(tmp_path, monkeypatch):
    """Not even when the shortest of them is still right."""
    cold = stored(None)
    with monkeypatch.context() as earlier:
        earlier.setattr("dpfoa.sweeps.store.code_digest", lambda: "earlier")
        old = Store(tmp_path, SWITCH, Method("dpfoa"), "certified")
        old.write(*cold.cells[:2], *(replace(cell, regret=2 * cell.regret) for cell in cold.cells[2:]))
    again = stored(tmp_path)
    assert (again.reused, again.summary()) == (0, cold.summary())
    kept = stored_sweeps(tmp_path)
    assert len(kept) == 2
    assert np.array_equal(kept[old.folder.name].regrets[1], 2 * cold.regrets[1])


def test_a_process_whose_source_was_edited_under_it_shares_no_cells(first, tmp_path, monkeypatch):
    monkeypatch.setattr("dpfoa.storage.sources._AT_START", "as it was before the edit")
    with pytest.warns(RuntimeWarning, match="restart"):
        assert [stored(tmp_path).reused, stored(tmp_path).reused] == [0, 4]
        monkeypatch.setattr("dpfoa.storage.sources._THIS_PROCESS", "another")
        assert stored(tmp_path).reused == 0


def test_the_releases_store_is_read_without_running():
    folder = Path(__file__).parents[1] / "storage" / "format-1"
    (found,) = stored_sweeps(folder / "sweep").values()
    assert np.array_equal(found.regrets, np.load(folder / "sweep-regrets.npy"))


def test_every_cell_of_a_ragged_store_is_in_some_sweep(first, tmp_path):
    stored(tmp_path, horizons=[200], seeds=3)
    shapes = [(each.horizons, each.seeds) for each in stored_sweeps(tmp_path).values()]
    assert shapes == [([100, 200], [0, 1]), ([200], [0, 1, 2])]


def test_a_file_is_not_a_store(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="cannot be made a folder"):
        stored(tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "mine"
