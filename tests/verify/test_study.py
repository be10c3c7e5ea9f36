import os
from dataclasses import replace

import pytest

import dpfoa
from dpfoa.problem.catalogue import random_scenario
from verify.experiments import ensemble, split
from verify.experiments.section_iv import DESA, THEOREM, TUNED
from verify.experiments.stored import remembered, swept

PAPER = dpfoa.builtin_scenario("paper")


@pytest.fixture(autouse=True)
def empty_store(tmp_path, monkeypatch):
    monkeypatch.setenv("DPFOA_STORE", str(tmp_path))
    monkeypatch.setenv("DPFOA_SCALE", "quick")


def stamp(scenario, **settings):
    """Differs at every call, so an equal value came from the store."""
    return os.urandom(8).hex()


stamp.__module__ = "verify.experiments"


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
            edit.setattr("verify.experiments.stored._SOURCE", "edited")
        assert remembered(stamp, PAPER) != first
    assert remembered(stamp, PAPER) == first


def test_a_function_whose_edits_cannot_be_seen_is_not_stored():
    with pytest.raises(dpfoa.InputError, match="would go unnoticed"):
        remembered(lambda scenario: 1, PAPER)


def test_a_failed_run_stops_the_study():
    with pytest.raises(dpfoa.RunError, match="linear, horizon 1,000"):
        swept(replace(dpfoa.builtin_scenario("linear"), cost=dpfoa.LinearCost([1e140, 1e140])), [1000], 2)


def test_the_known_parts_of_a_scalar_plant():
    """The gain is 2, of which a round sees 1: u^2 + (2u - 3)^2 is least at 6/5, but w rests at 1."""
    scenario = dpfoa.Scenario(
        dpfoa.Network([[1.0]]), dpfoa.Box(-2, 2), dpfoa.LinearPlant(0.5, 1, 1), dpfoa.TrackingCost(1, 1, [3])
    )
    inside = {"floor": 0, "exploration": 5 * 0.1**2, "timing bias": 5 * 0.2**2}
    shrunk = {"floor": 0, "exploration": 5 * 0.9**2 + 5 * 0.1**2, "timing bias": 5 * 0.2**2 - 5 * 0.1**2}
    assert split.known_parts(scenario, 0.1) == pytest.approx(inside, abs=1e-8)
    assert split.known_parts(scenario, 0.9) == pytest.approx(shrunk, abs=1e-8)


@pytest.mark.parametrize("timing", ["before", "after", "steady"])
def test_the_known_parts_are_nearly_all_the_regret_of_an_algorithm_at_rest(timing):
    scenario = replace(PAPER, measurement=dpfoa.Measurement(timing), horizon=100_000)
    at_rest = dpfoa.Method("dpfoa", delta=0.3, eta=1e-4)
    curves = dpfoa.run(scenario, at_rest, seeds=4, optimum="certified").regret_curves
    marks = dpfoa.regret.checkpoints(scenario.horizon)
    late = (curves[-1] - curves[-5]).mean() / (marks[-1] - marks[-5])
    assert sum(split.known_parts(scenario, 0.3).values()) == pytest.approx(late, rel=0.03)


def instance(holds, desa=2.0):
    """An outcome in which every finding holds but DESA's two leads, or one in which only those do."""
    size, lead = (0.2, [1.0, 0.5, 1.5]) if holds else (0.001, [-1.0, -1.5, -0.5])
    return {
        "optimum_offset": -size,
        "floor": size,
        "late_offset": {THEOREM: [-0.2, -0.3, -size]},
        "tracking_error": {TUNED: [0.1, 0.0, 0.15], DESA: [0.3, size, 0.4]},
        "printed_timing_adds": [0.2, size - 0.1, 0.3],
        "final_regret": {THEOREM: [1 + 10 * size], TUNED: [1.0], DESA: [desa]},
        "dpfoa_lead": lead,
        "dpfoa_lead_unfiltered": lead,
    }


def test_each_finding_can_hold_and_fail():
    rows = ensemble.tally(instance(False), [[instance(True)]] * 3 + [[instance(False)]]).values()
    assert [(row["ours"], row["count"]) for row in rows] == [(False, 3)] * 7 + [(True, 1), (False, 3), (True, 1)]
    assert next(iter(rows))["interval"] == pytest.approx([0.194, 0.994], abs=1e-3)


def test_more_draws_on_the_same_plants_do_not_narrow_an_interval():
    outcomes = [instance(True, 2.0), instance(True, 8.0), instance(False, 4.0)]
    once, thrice = ([[each] * draws for each in outcomes] for draws in (1, 3))
    ratio, *interval = ensemble.regret_ratio(once, TUNED, DESA)
    assert ratio == pytest.approx(1 / 4)
    assert ensemble.regret_ratio(thrice, TUNED, DESA)[1:] == pytest.approx(interval)
    few, many = (next(iter(ensemble.tally(outcomes[0], groups).values())) for groups in (once, thrice))
    assert many["count"] == 3 * few["count"] and many["interval"] == pytest.approx(few["interval"])


def test_an_outcome_is_stored_without_change():
    scenario, settings = random_scenario(0).over(200), {"seeds": 3, "budget": 4}
    fresh, stored = (remembered(ensemble.outcome, scenario, **settings) for _ in range(2))
    assert fresh == stored
    assert 0 < stored["floor"] < stored["final_regret"][THEOREM][0]
