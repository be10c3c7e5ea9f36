import json

import pytest
from cli.invoking import answer, invoke

SWEEP = ("sweep", "linear", "--horizons", "1e3,1e1,1e2", "--seeds", 3, "--jobs", 1, "--set", "delta=0.3")


def test_each_horizon_is_a_fresh_run():
    swept = answer(*SWEEP)
    assert swept["horizons"] == [10, 100, 1000]
    assert swept["regret"][1] == answer("run", "linear", "--horizon", 100, "--seeds", 3, "--set", "delta=0.3")["regret"]
    low, high = swept["exponent_interval"]
    assert low < swept["exponent"] < high
    assert f"Exponent of regret: {swept['exponent']:.3f}" in invoke(*SWEEP).stdout


def test_a_repeated_sweep_takes_its_runs_from_the_folder(tmp_path):
    first, second = (invoke(*SWEEP, "--out", tmp_path) for _ in range(2))
    assert first.stdout == second.stdout
    assert "9 of the 9 runs" in second.stderr


def test_a_claim_is_judged_against_the_chosen_regret_and_exported(tmp_path):
    options = "--agents", 2, "--set", "delta=T**-0.2", "--claim", "n * T**0.5 * (1 + P)", "--regret", "static"
    swept = answer("sweep", "switch", *SWEEP[2:8], *options, "--export", tmp_path / "table.csv")
    alone = answer("run", "switch", "--horizon", 1000, "--seeds", 3, "--agents", 2, "--set", f"delta={1000**-0.2}")
    assert alone["agents"] == 2
    assert swept["path_length"] == pytest.approx([2, 2, 2])
    assert swept["ratio_to_bound"][2] == pytest.approx(alone["static_regret"] / (2 * 1000**0.5 * 3))
    assert f'"static regret",1000,{swept["static_regret"][2]}' in (tmp_path / "table.csv").read_text()


def test_one_horizon_has_no_exponent():
    assert "Exponent of regret: -" in invoke("sweep", "linear", "--horizons", 100, "--seeds", 1).stdout


@pytest.mark.filterwarnings("ignore")
def test_failed_runs_are_listed_and_give_status_1(tmp_path):
    path = tmp_path / "overflow.toml"
    path.write_text(
        'network = {graph = "path", agents = 2}\ndomain = {kind = "box", lower = -2, upper = 2}\n'
        'cost = {kind = "linear", slope = [1]}\nmeasurement = {cost_noise = 1e308}'
    )
    done = invoke("sweep", path, "--horizons", "100", "--seeds", 2, "--jobs", 1, "--json")
    assert done.exit_code == 1
    assert json.loads(done.stdout)["regret"] == [None]
    assert "2 runs failed:\n  horizon 100, seed 0: " in done.stderr


@pytest.mark.parametrize(
    ("horizons", "cause"), [("1e3,x", "'x' is not a whole number"), ("1e3,1e13", "past the limit")]
)
def test_bad_horizons(horizons, cause):
    done = invoke("sweep", "paper", "--horizons", horizons)
    assert done.exit_code == 2
    assert cause in done.stderr
