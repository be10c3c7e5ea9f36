import json
import os
from dataclasses import replace

import numpy as np
import pytest

import dpfoa
from dpfoa.problem.catalogue import random_scenario
from paper_figures.study import dependence as dependence_figure
from paper_figures.study import ensemble as ensemble_figure
from paper_figures.study import regimes as regimes_figure
from paper_figures.study import split as split_figure
from paper_figures.study import step_sizes as step_sizes_figure
from verify.experiments.section_iv import DESA, THEOREM, TUNED
from verify.experiments.stored import remembered, swept
from verify.experiments.study import dependence, ensemble, regimes, split, step_sizes

PAPER = dpfoa.builtin_scenario("paper")
SHORT = {"quick": [200, 2000, 20_000]}


@pytest.fixture(autouse=True)
def empty_store(tmp_path, monkeypatch):
    monkeypatch.setenv("DPFOA_STORE", str(tmp_path))
    monkeypatch.setenv("DPFOA_SCALE", "quick")


def saved(section, folder):
    section.save(folder)
    return json.loads((folder / f"{section.name}.section.json").read_text(encoding="utf-8"))


def stamp(scenario, **settings):
    """Differs at every call, so an equal value came from the store."""
    return os.urandom(8).hex() + SUFFIX


SUFFIX = ""


def test_a_finished_part_is_reused_unless_it_is_damaged(tmp_path):
    first = remembered(stamp, PAPER, budget=1)
    assert remembered(stamp, PAPER, budget=1) == first
    (path,) = tmp_path.glob("parts/*.npz")
    path.write_bytes(path.read_bytes()[:100])
    assert remembered(stamp, PAPER, budget=1) != first


@pytest.mark.parametrize(
    "change", [{"scenario": replace(PAPER, instance=1)}, {"scenario": PAPER.over(200)}, {"budget": 2}]
)
def test_a_change_reuses_no_part(change):
    usual = {"scenario": PAPER, "budget": 1}
    first, changed, again = (remembered(stamp, **each) for each in (usual, usual | change, usual))
    assert first == again != changed


@pytest.mark.parametrize("edited", ["experiment", "library"])
def test_an_edit_reuses_no_part_and_loses_none(edited, monkeypatch):
    first = remembered(stamp, PAPER)
    with monkeypatch.context() as edit:
        if edited == "library":
            edit.setattr("dpfoa.sweeps.store.code_digest", lambda: "edited")
        else:
            edit.setitem(stamp.__globals__, "SUFFIX", "edited")
        assert remembered(stamp, PAPER) != first
    assert remembered(stamp, PAPER) == first


def test_a_failed_run_stops_the_study():
    with pytest.raises(dpfoa.RunError, match="linear, horizon 1,000"):
        swept(replace(dpfoa.builtin_scenario("linear"), cost=dpfoa.LinearCost([1e140, 1e140])), [1000], 2)


def test_the_shrunk_diamond_loses_root_two_delta():
    assert regimes.shrinking_price(10**5) == pytest.approx(np.sqrt(2) * 10**-0.5)


def test_the_known_parts_of_a_scalar_plant():
    """The gain is 2, of which a round sees 1: u^2 + (2u - 3)^2 is least at 6/5, but w rests at 1."""
    scenario = dpfoa.Scenario(
        dpfoa.Network([[1.0]]), dpfoa.Box(-2, 2), dpfoa.LinearPlant(0.5, 1, 1), dpfoa.TrackingCost(1, 1, [3])
    )
    inside = {"floor": 0, "exploration": 5 * 0.1**2, "timing bias": 5 * 0.2**2}
    shrunk = {"floor": 0, "exploration": 5 * 0.9**2 + 5 * 0.1**2, "timing bias": 5 * 0.2**2 - 5 * 0.1**2}
    assert split.known_parts(scenario, 0.1) == pytest.approx(inside, abs=1e-8)
    assert split.known_parts(scenario, 0.9) == pytest.approx(shrunk, abs=1e-8)


@pytest.mark.parametrize("timing", regimes.TIMINGS)
def test_the_known_parts_are_nearly_all_the_regret_of_an_algorithm_at_rest(timing):
    scenario = regimes.timed("paper", timing).over(100_000)
    at_rest = dpfoa.Method("dpfoa", delta=0.3, eta=1e-4)
    curves = dpfoa.run(scenario, at_rest, seeds=4, optimum="certified").regret_curves
    marks = dpfoa.regret.checkpoints(scenario.horizon)
    late = (curves[-1] - curves[-5]).mean() / (marks[-1] - marks[-5])
    assert sum(split.known_parts(scenario, 0.3).values()) == pytest.approx(late, rel=0.03)


@pytest.mark.parametrize(("agents", "gap", "inputs"), [(2, 1.0, 1), (8, 1e-3, 2), (32, 0.1, 4)])
def test_two_camps_have_the_gap_asked_for_and_one_optimum(agents, gap, inputs):
    scenario = dependence.two_camps(agents, gap, inputs)
    assert 1 - scenario.network.sigma2 == pytest.approx(gap)
    assert dpfoa.settling_point(scenario) == pytest.approx(np.eye(inputs)[0] / 2, abs=1e-9)


def test_camps_that_hardly_talk_go_their_own_ways():
    apart, together = (
        dpfoa.run(dependence.two_camps(gap=gap, noise=0), optimum="certified").final_iterates[0, :2, 0]
        for gap in (1e-9, 1.0)
    )
    assert apart == pytest.approx([1.5, -0.5], abs=0.1)
    assert together == pytest.approx([0.5, 0.5], abs=0.1)


def test_the_family_holds_the_theorems_steps_and_others():
    scenario, floors = dpfoa.builtin_scenario("linear"), {1000: 0.0, 10_000: 0.0}
    theorem = swept(scenario, list(floors), regimes.SEEDS).rate.regret.exponent
    assert step_sizes.family_fit(scenario, floors, 0.1, 0.4)["exponent"] == pytest.approx(theorem)
    assert step_sizes.family_fit(scenario, floors, 0.2, 0.4)["exponent"] < theorem - 0.03


def test_momentum_only_delays_the_descent_of_a_linear_cost():
    """A delay of (1 - rho)/rho rounds costs that many times the fall from the start to the shrunk set's corner."""
    horizon, steps = 10_000, dpfoa.theorem_steps(10_000)
    gain = step_sizes.momentum_gain(dpfoa.builtin_scenario("linear").over(horizon), 8)
    fall = 10 * (2 - np.sqrt(2) * steps.delta)
    assert (gain["with"] - gain["without"]) * horizon == pytest.approx(fall * (1 - steps.rho) / steps.rho, rel=0.15)
    assert gain["saved"][2] < 0


def instance(holds, desa=2.0):
    """An outcome in which every finding holds but DESA's lead, or one in which only that does."""
    size = 0.2 if holds else 0.001
    return {
        "optimum_offset": -size,
        "floor": size,
        "late_offset": {THEOREM: [-0.2, -0.3, -size]},
        "tracking_error": {TUNED: [0.1, 0.0, 0.15], DESA: [0.3, size, 0.4]},
        "printed_timing_adds": [0.2, size - 0.1, 0.3],
        "final_regret": {THEOREM: [1 + 10 * size], TUNED: [1.0], DESA: [desa]},
        "dpfoa_lead": [1.0, 0.5, 1.5] if holds else [-1.0, -1.5, -0.5],
    }


def test_each_finding_can_hold_and_fail():
    rows = ensemble.tally(instance(False), [instance(True)] * 3 + [instance(False)]).values()
    assert [(row["ours"], row["count"]) for row in rows] == [(False, 3)] * 7 + [(True, 1)]
    assert next(iter(rows))["interval"] == pytest.approx([0.194, 0.994], abs=1e-3)


@pytest.mark.parametrize(
    ("desa", "verdict"), [((2, 2.1, 2.2), "DPFOA"), ((0.5, 0.51, 0.52), "DESA"), ((0.5, 1, 2), "neither")]
)
def test_the_ensembles_verdict_follows_its_data(desa, verdict):
    others = [instance(True, each) for each in desa]
    data = {"horizon": 100, "seeds": 2, "budget": 3, "ours": others[0], "instances": others}
    section = ensemble_figure.section(data | {"findings": ensemble.tally(others[0], others)})
    assert f"{verdict} is ahead" in section.paragraphs[1]


def test_an_outcome_is_stored_without_change():
    scenario, settings = random_scenario(0).over(200), {"seeds": 3, "budget": 4}
    fresh, stored = (remembered(ensemble.outcome, scenario, **settings) for _ in range(2))
    assert fresh == stored
    assert 0 < stored["floor"] < stored["final_regret"][THEOREM][0]


def test_the_sections_on_regimes_and_parts(tmp_path, monkeypatch):
    monkeypatch.setattr(regimes, "_MAIN_HORIZONS", SHORT)
    monkeypatch.setattr(regimes, "_OTHER_HORIZONS", SHORT)
    fits = saved(regimes_figure.section(regimes.regime_rates()), tmp_path)["tables"][0]["rows"]
    conclusions = {row[0]: row[-1] for row in fits}
    assert conclusions["One switch"] == conclusions["One-step delay, before"] == "exceeds it"
    assert conclusions["Constant quadratic"] == "within the bound"
    assert conclusions["Redrawn weights, after"] == "bound vacuous"
    parts = saved(split_figure.section(split.regret_parts()), tmp_path)["data"]
    assert parts["before"][-1]["timing bias"] > parts["after"][-1]["timing bias"] > 0
    assert parts["steady"][-1]["timing bias"] == 0


def test_the_section_on_dependence(tmp_path, monkeypatch):
    for name, value in {"_HORIZONS": SHORT, "AGENTS": (2, 8), "GAPS": (1.0, 1e-6), "INPUTS": (1, 2)}.items():
        monkeypatch.setattr(dependence, name, value)
    section = saved(dependence_figure.section(dependence.regret_dependence()), tmp_path)
    talking, silent = (row["beyond_dither"][-1][0] for row in section["data"]["varied"]["gap"])
    assert 0 < talking < 0.1 and 0.8 < silent < 1


def test_the_section_on_steps(tmp_path, monkeypatch):
    small = {"_MAP_HORIZONS": SHORT, "_MOMENTUM_HORIZON": {"quick": 500}, "B": (0.1, 0.2), "C": (0.4,)}
    for name, value in small.items():
        monkeypatch.setattr(step_sizes, name, value)
    section = saved(step_sizes_figure.section(step_sizes.exponent_map(), step_sizes.momentum()), tmp_path)
    assert np.ravel(section["data"]["map"]["printed"]) == pytest.approx([0.9, 1.0])
    assert "Constant linear: regret at $10^{4}$ is least at $(b, c) = (0.2, 0.4)$" in section["paragraphs"][1]
