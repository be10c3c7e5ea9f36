"""The race reports whoever wins."""

import numpy as np
import pytest

import dpfoa
from paper_figures.race import who_wins
from verify.experiments import race

SCENARIO = dpfoa.builtin_scenario("circle-inside").over(500)


@pytest.fixture(scope="module")
def heat(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DPFOA_STORE", str(tmp_path_factory.mktemp("store")))
        return race.heat(SCENARIO, [(500, 1)], seeds=3)


def test_a_heat_reports_the_regret_of_a_plain_run(heat):
    for label, name in race.TUNED.items():
        entrant = heat["entrants"][label]
        regret = dpfoa.run(SCENARIO, dpfoa.Method(name, **entrant["steps"]), seeds=3, optimum="certified").regret
        assert np.mean(entrant["excess"]) == pytest.approx(regret / 5000)


@pytest.mark.parametrize(("factor", "sentence"), [(1e-6, "loses on: none"), (1e6, "loses on: circle-inside")])
def test_the_section_says_who_won(heat, factor, sentence):
    entrants = heat["entrants"]
    scaled = entrants[race.DEFAULT] | {"excess": np.multiply(entrants[race.DEFAULT]["excess"], factor).tolist()}
    heats = {"circle-inside": heat | {"entrants": entrants | {race.DEFAULT: scaled}}}
    assert sentence in who_wins(heats)[0]


def test_a_rival_with_one_wild_seed_is_named_and_still_counts_by_its_median():
    entrants = {label: {"excess": [4, 4, 4]} for label in race.BANDIT_RIVALS}
    entrants |= {race.DEFAULT: {"excess": [2, 2, 2]}, "DESA": {"excess": [1, 1, 100]}}
    assert race.best_rival(entrants) != "DESA"
    assert race.erratic(entrants) == ["DESA"]
    assert race.median_ratio(entrants) == 2
