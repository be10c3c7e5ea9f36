"""With other parameters, the notebooks compute what their text says. tox executes them with their defaults."""

import json

import numpy as np
import pytest

import dpfoa
from paper_figures.runner import NOTEBOOKS, run_as_script
from paper_figures.section import Picture


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    """Runs a notebook without rendering its figures, and returns its variables and the sections that it saved."""

    def run(name, **values):
        out = tmp_path_factory.mktemp(name)
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("DPFOA_STORE", str(out / "store"))
            patch.setenv("DPFOA_SCALE", "quick")
            patch.setattr(Picture, "save", lambda *_: None)
            variables = run_as_script(NOTEBOOKS / f"{name}.ipynb", out, values)
        sections = (json.loads(path.read_text(encoding="utf-8")) for path in out.glob("*.section.json"))
        return variables | {"saved": {section["name"]: section for section in sections}}

    return run


def test_the_figures_are_drawn_for_the_built_in_scenario(lesson):
    found = lesson("paper-figures", horizon=150, seeds=2, budget=3, timings=["after"])
    assert found["scenario"].fingerprint() == dpfoa.builtin_scenario("paper").fingerprint()


def test_the_figures_follow_the_number_of_agents(lesson):
    found = lesson("paper-figures", agents=2, horizon=50, seeds=1, budget=3, timings=["steady"])
    section = found["saved"]["paper-figures"]
    plain = dpfoa.compare(found["timed"], {"": "dpfoa"})[""]
    assert plain.final_iterates.shape == (1, 2, 3)
    regret = section["data"][0]["algorithms"]["DPFOA, theorem's steps"]["final_regret"]
    assert regret == [pytest.approx(plain.regret / 50), None, None]
    assert all("2 agents" in picture["caption"] for picture in section["pictures"])
    assert "neither clearly leads" in section["paragraphs"][-1]


def test_the_witnesses_are_the_built_in_scenarios(lesson):
    found = lesson("witnesses", horizon=100, seeds=2)
    for name in "switch", "wave", "timing":
        assert found[name].fingerprint() == dpfoa.builtin_scenario(name).fingerprint()


def test_an_earlier_switch_turns_the_iterate_at_twice_its_time_and_costs_what_is_predicted(lesson):
    found = lesson("witnesses", agents=2, horizon=2000, seeds=2, switch_time=0.25)
    w = np.array(found["on_switch"]["w"])
    assert w[500:900].max() < 0 < w[1100:].min()
    delta = 2000**-0.1
    assert found["result"].regret / 4000 == pytest.approx(delta + 0.5 * (1 - delta), rel=0.1)
    assert found["fits"]["Wave"]["exponent"] == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(("side", "broken"), [(2, False), (10, True)])
def test_only_a_large_bipartite_graph_breaks_the_printed_bound(lesson, side, broken):
    found = lesson("lemmas", side=side, samples=10)
    printed, repaired = found["spread"].values()
    largest = np.abs(found["d"][:, 0]).max()
    assert (largest > printed) == broken and largest < repaired


@pytest.fixture(scope="module")
def study(lesson):
    short = [100, 1000, 10_000]
    camps = {"camp_horizons": [10_000], "agents": [2], "gaps": [1.0, 1e-6], "inputs": [1]}
    steps = {"map_horizons": [1000, 10_000], "b_values": [0.1, 0.2], "c_values": [0.4]}
    return lesson("study", horizons=short, other_horizons=short, **camps, **steps)


def test_the_regimes_conclusions_and_the_parts_of_regret(study):
    conclusions = {row[0]: row[-1] for row in study["saved"]["study-1-regimes"]["tables"][0]["rows"]}
    assert conclusions["One switch"] == conclusions["One-step delay, before"] == "exceeds it"
    assert conclusions["Constant quadratic"] == "within the bound"
    assert conclusions["Redrawn weights, after"] == "bound vacuous"
    before, after, steady = (rows[-1]["timing bias"] for rows in study["split"].values())
    assert before > after > steady == 0


def test_the_shrunk_diamond_loses_root_two_delta(study):
    assert study["regimes"]["Constant linear"]["shrinking_price"][-1] == pytest.approx(np.sqrt(2) * 10**-0.4)


@pytest.mark.parametrize(("agents", "gap", "inputs"), [(2, 1.0, 1), (8, 1e-3, 2), (32, 0.1, 4)])
def test_two_camps_have_the_gap_asked_for_and_one_optimum(study, agents, gap, inputs):
    scenario = study["two_camps"](agents, gap, inputs)
    assert 1 - scenario.network.sigma2 == pytest.approx(gap)
    assert dpfoa.settling_point(scenario) == pytest.approx(np.eye(inputs)[0] / 2, abs=1e-9)


def test_camps_that_hardly_talk_go_their_own_ways(study):
    talking, silent = (row["beyond_dither"][-1][0] for row in study["varied"]["gap"])
    assert 0 < talking < 0.1 and 0.8 < silent < 1


def test_the_family_holds_the_theorems_steps_and_others(study):
    (theorem,), (other,) = study["steps"]["measured"]["Constant linear"]
    assert theorem["exponent"] == pytest.approx(study["regimes"]["Constant linear"]["last_local_slope"])
    assert other["exponent"] < theorem["exponent"] - 0.03
    assert np.ravel(study["steps"]["printed"]) == pytest.approx([0.9, 1.0])


def test_momentum_only_delays_the_descent_of_a_linear_cost(study):
    """A delay of (1 - rho)/rho rounds costs that many times the fall from the start to the shrunk set's corner."""
    gain, steps = study["gains"]["Constant linear"], dpfoa.theorem_steps(10_000)
    fall = 10 * (2 - np.sqrt(2) * steps.delta)
    assert (gain["with"] - gain["without"]) * 10_000 == pytest.approx(fall * (1 - steps.rho) / steps.rho, rel=0.15)
    assert gain["saved"][2] < 0


def test_a_short_hold_ends_at_the_predicted_wrong_point_and_a_long_one_at_the_optimum(lesson):
    pytest.importorskip("control")
    found = lesson("tank", horizon=5000, nonlinear_rounds=4)
    data, gain = found["data"], found["data"]["gain"]
    optimum = np.linalg.solve(found["input_weight"] * np.eye(2) + gain.T @ gain, gain.T @ found["target"])
    np.testing.assert_allclose(data["optimum"], optimum, atol=1e-6)
    for final in data["final"].values():
        np.testing.assert_allclose(final, data["predicted"], atol=0.05)
        assert np.linalg.norm(final[0] - optimum) > 0.3 > 0.05 > np.linalg.norm(final[-1] - optimum)
    *runs, best = data["nonlinear"]["points"].values()
    assert best[-1] < min(run[-1] for run in runs)
