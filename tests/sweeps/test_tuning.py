"""The search is the same for every algorithm, and stops only when widening it gains little."""

from dataclasses import replace

import numpy as np
import pytest

import dpfoa
from dpfoa.sweeps.trials import Trials
from dpfoa.sweeps.tuning import TUNING_SEEDS

SCENARIO = dpfoa.builtin_scenario("circle-inside").over(500)


@pytest.mark.parametrize("name", ["anti-windup", "dpfoa", "dpfoa-restarts", "d-bbcg", "desa", "residual", "d-ocg"])
def test_a_search_spends_its_budget_on_its_own_seeds_and_returns_its_best(name, monkeypatch):
    runs, score = {}, Trials.score

    def watched(trials, method, hopeless):
        assert min(trials.seeds) >= 1000
        return runs.setdefault(repr(method), score(trials, method, hopeless))

    monkeypatch.setattr(Trials, "score", watched)
    tuned = dpfoa.tune(SCENARIO, name, budget=7)
    assert len(runs) == 7
    assert min(runs.values()) == runs[repr(tuned)]
    assert runs[repr(tuned)] == pytest.approx(
        dpfoa.run(SCENARIO, tuned, seeds=TUNING_SEEDS, optimum="certified").regret
    )


def test_a_black_box_is_scored_by_its_measured_cost():
    scenario, method = replace(SCENARIO, cost=lambda u, y: float(u @ u), horizon=10), dpfoa.Method("residual")
    assert Trials(scenario, [3]).score(method) == pytest.approx(
        dpfoa.run(scenario, method, seeds=[3]).cost_curves[-1].mean()
    )


def test_widening_reaches_steps_far_outside_the_first_survey(monkeypatch):
    def bowl(trials, method, hopeless):
        return 1 + np.log10(method.options["eta"] / 1e-7) ** 2 + np.log10(method.options["delta"] / 1e-5) ** 2

    monkeypatch.setattr(Trials, "score", bowl)
    assert bowl(None, dpfoa.tune(SCENARIO, "residual", budget=6), None) > 5
    assert bowl(None, dpfoa.tune(SCENARIO, "residual", budget=6, until=0.05), None) < 1.1


def test_a_search_that_never_stops_gaining_says_so(monkeypatch):
    monkeypatch.setattr(Trials, "score", lambda trials, method, hopeless: method.options["eta"])
    with pytest.warns(RuntimeWarning, match="still gained"):
        dpfoa.tune(SCENARIO, "d-ocg", budget=3, until=0.05)


def test_a_grid_around_the_result_gains_under_five_per_cent():
    scenario = dpfoa.builtin_scenario("switch-l1").over(2000)
    tuned, trials = dpfoa.tune(scenario, "residual", budget=30, until=0.05), Trials(scenario, TUNING_SEEDS)
    eta, delta = tuned.options.values()
    factors = (0.1, 0.3, 0.7, 1, 1.4, 3, 10)
    grid = [trials.score(tuned.with_options(eta=a * eta, delta=b * delta)) for a in factors for b in factors]
    assert min(grid) > 0.95 * trials.score(tuned)


@pytest.mark.parametrize(
    ("method", "cause"),
    [(dpfoa.Method("d-ocg", eta=0.1), "no step to tune"), (dpfoa.Method("dpfoa", delta=9), "delta"), (3, "algorithm")],
)
def test_what_cannot_be_tuned_is_refused(method, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        dpfoa.tune(SCENARIO, method, budget=3)
