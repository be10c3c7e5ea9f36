import json
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from types import SimpleNamespace

import numpy as np
import pytest

from dpfoa.errors import InputError
from dpfoa.methods import Method
from dpfoa.methods.paper import DPFOA
from dpfoa.problem.catalogue import builtin_scenario
from dpfoa.problem.costs.builtin import TrackingCost
from dpfoa.problem.plants.base import Measurement
from dpfoa.problem.signals import Table
from dpfoa.simulation.run import run
from dpfoa.sweeps.batches import Batch
from dpfoa.sweeps.runner import _job_count, sweep

PAPER, SWITCH = builtin_scenario("paper"), builtin_scenario("switch")
HORIZONS = [100, 1000, 12_000]


def paper_sweep(**options):
    return sweep(PAPER, HORIZONS, seeds=5, optimum="certified", **options)


@pytest.fixture(scope="module")
def alone():
    return paper_sweep(jobs=1)


def assert_identical(one, other):
    assert one.summary() == other.summary()
    for name in ("regrets", "static_regrets", "variations"):
        assert np.array_equal(getattr(one, name), getattr(other, name))
    assert [cell.certificate for cell in one.cells] == [cell.certificate for cell in other.cells]


def test_a_cell_is_a_fresh_run(alone):
    result = run(PAPER, horizon=1000, seeds=[3], optimum="certified")
    assert np.array_equal(alone.regrets[1, 3], result.regret_curves[-1, 0])
    assert alone.cells[8].certificate == result.certificate
    assert alone.summary()["regret"][1] == run(PAPER, horizon=1000, seeds=5, optimum="certified").regret


def test_summary_is_json_with_the_public_keys(alone):
    summary = json.loads(json.dumps(alone.summary(), allow_nan=False))
    assert summary["horizons"] == HORIZONS
    assert summary["exponent_interval"][0] < summary["exponent"] < summary["exponent_interval"][1]
    assert summary["last_local_slope"] == summary["local_slopes"][-1]
    assert "seeds only" in summary["interval_covers"]
    assert summary["conclusion"] == "bound vacuous"
    assert summary["certificate"]["largest_gap"] < 1e-9
    assert summary["certificate"]["audited"] > 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_workers_change_nothing_and_progress_adds_up(alone, jobs):
    rounds = []
    assert_identical(alone, paper_sweep(jobs=jobs, progress=rounds.append))
    assert sum(rounds) == 5 * sum(HORIZONS)


@pytest.mark.parametrize("start", [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, get_context("spawn"))])
def test_any_executor_gives_the_same(alone, start):
    rounds = []
    with start() as executor:
        assert_identical(alone, paper_sweep(executor=executor, jobs=3, progress=rounds.append))
    assert sum(rounds) == 5 * sum(HORIZONS)


@pytest.mark.parametrize(
    ("seeds", "workers", "sizes"), [(8, 2, [4, 4]), (3, 8, [1, 1, 1]), (72, 2, [18] * 4), (0, 2, [])]
)
def test_batches_are_balanced(seeds, workers, sizes):
    parts = Batch(PAPER, Method("dpfoa"), "auto", tuple(range(seeds))).split(workers)
    assert [len(part.seeds) for part in parts] == sizes
    assert sorted(seed for part in parts for seed in part.seeds) == list(range(seeds))


def test_a_diverged_run_is_reported_and_spares_the_others(tmp_path):
    """Noise this large takes a cost past the usable range in about half of the seeds."""
    wild = replace(SWITCH, measurement=Measurement("steady", cost_noise=3e139))
    rounds = []
    found = sweep(wild, [2, 100], seeds=8, jobs=1, out=tmp_path, progress=rounds.append)
    assert 0 < len(found.failures) < 8
    assert "the cost of agent" in found.failures[0]["message"]
    assert np.isnan(found.regrets).any(axis=2).sum() == len(found.failures)
    assert sum(rounds) == 8 * 102
    summary = json.loads(json.dumps(found.summary(), allow_nan=False))
    assert (summary["regret"][1], summary["exponent"], summary["conclusion"]) == (None, None, "inconclusive")
    assert summary == sweep(wild, [2, 100], seeds=8, jobs=2).summary()
    assert summary == sweep(wild, [2, 100], seeds=8, out=tmp_path).summary()


def test_code_that_cannot_be_sent_runs_here_and_is_not_stored(tmp_path):
    class Local(DPFOA):
        lock = threading.Lock()

    assert np.array_equal(sweep(SWITCH, [50], Local, seeds=2).regrets, sweep(SWITCH, [50], seeds=2, jobs=1).regrets)
    with pytest.raises(InputError, match="cannot be sent to workers"):
        sweep(SWITCH, [50], Local, jobs=2)
    with pytest.raises(InputError, match="Local cannot be stored: it uses a lock"):
        sweep(SWITCH, [50], Local, out=tmp_path)


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    monkeypatch.setattr("dpfoa.sweeps.runner.sys", SimpleNamespace(platform="win32"))
    assert _job_count(Batch(SWITCH, Method("dpfoa"), "auto"), 128, None) == 61


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"horizons": []}, "at least one"),
        ({"horizons": 100}, "a list"),
        ({"horizons": [100, 1e2]}, "differ"),
        ({"horizons": [10.5]}, "whole number"),
        ({"horizons": [1e13]}, "limit"),
        ({"jobs": 0}, "jobs"),
        ({"seeds": 0}, "seeds"),
        ({"executor": 2}, "executor"),
        ({"scenario": "paper"}, "Scenario"),
        ({"scenario": replace(PAPER, cost=TrackingCost(target=Table([0.0] * 200)))}, "horizon 1,000: the table"),
        ({"scenario": builtin_scenario("linear"), "algorithm": Method("dpfoa", delta=5)}, "horizon 100: .*delta"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(change, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        sweep(**{"scenario": PAPER, "horizons": [100, 1000], "out": tmp_path} | change)
    assert not list(tmp_path.iterdir())
