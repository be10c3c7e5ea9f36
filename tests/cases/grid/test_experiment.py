import numpy as np
import pytest

import dpfoa
from dpfoa.cases.feeders import hindsight, ten_feeders
from dpfoa.cases.load_profiles import DAY, YEAR, load_profiles
from dpfoa.cases.loss_surface import best_setpoints, fitted_losses
from dpfoa.cases.power_flow import losses
from paper_figures.grid import table, who_wins
from verify.experiments.grid import ALGORITHMS, TOLD_THE_LOAD, measure, share_of_saving


def test_over_the_year_untuned_anti_windup_saves_nine_tenths_of_the_fixed_saving_and_the_paper_does_not():
    scenario = ten_feeders(fitted=True)
    powers = np.concatenate([hindsight(span)[0] for span in scenario.spans()]).mean(axis=0, keepdims=True)
    none, fixed = (fitted_losses(point, powers).item() for point in (np.zeros((3, 1)), best_setpoints(powers)[0]))
    results = dpfoa.compare(scenario, {"ours": "anti-windup", "paper": "dpfoa"}, seeds=3)
    ours, paper = ((none - result.cost_curves[-1].mean() / YEAR) / (none - fixed) for result in results.values())
    assert ours >= 0.9 > paper
    assert results["ours"].infeasible_inputs == 0


@pytest.fixture(scope="module")
def three_days():
    return measure(days=3, seeds=2, tuning_runs=3)


def test_the_days_and_seeds_are_those_of_a_plain_run(three_days):
    second = dpfoa.run(ten_feeders(3 * DAY), "anti-windup", seed=1, record=1).trajectory.costs[DAY : 2 * DAY]
    assert three_days["untuned"]["Anti-windup"]["daily"][1, 1] == pytest.approx(second.mean())
    none, fixed, moving = three_days["yardsticks"].values()
    assert none[1] == pytest.approx(losses([0, 0, 0], load_profiles()[DAY : 2 * DAY]).mean())
    assert share_of_saving(three_days, none) == 0
    assert share_of_saving(three_days, moving) > share_of_saving(three_days, fixed) == pytest.approx(100)


def test_told_the_load_model_descent_beats_the_fixed_setpoints_by_the_third_day(three_days):
    told = three_days["untuned"][TOLD_THE_LOAD]
    assert (told["daily"][-1] < three_days["yardsticks"]["fixed"][-1]).all()
    assert told["outside"] == 0


def test_the_section_follows_its_data(three_days):
    three_days = three_days | {"untuned": {label: three_days["untuned"][label] for label in ALGORITHMS}}
    assert "set-points: none." in who_wins(three_days)
    perfect = three_days["tuned"]["DESA"] | {
        "daily": np.tile(three_days["yardsticks"]["moving"], (2, 1)).T,
        "outside": 7,
    }
    changed = three_days | {"tuned": {"DESA": perfect}}
    assert "set-points: DESA, tuned." in who_wins(changed)
    assert table(changed).rows[-1][-1] == "7 of 5,760"
