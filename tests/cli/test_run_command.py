import json
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.signal
from cli.invoking import answer, invoke

from dpfoa.cli import terminal
from dpfoa.cli.terminal import print_json
from dpfoa.errors import CostError
from dpfoa.methods import Method
from dpfoa.problem.catalogue import NAMES, builtin_scenario
from dpfoa.simulation import run as running
from dpfoa.simulation.result import Result

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples" / "scenarios"
SHORT = ("run", "quadratic", "--horizon", "2e2")


def test_json_holds_the_librarys_numbers():
    printed = answer(
        *SHORT, "--seeds", 2, "--seed", 5, "--set", "delta=.25", "--set", "start=[0.5, 0]", "--set", "shrink=False"
    )
    method = Method("dpfoa", delta=0.25, start=[0.5, 0], shrink=False)
    assert (
        printed
        == {"format": 1} | running.run(builtin_scenario("quadratic"), method, horizon=200, seeds=[5, 6]).summary()
    )
    assert printed["final_optimum"] == pytest.approx([0.5, -0.3], abs=1e-6)


def test_json_is_strict(capsys):
    print_json({"regret": [float("nan"), float("-inf"), 1.5]})
    assert json.loads(capsys.readouterr().out)["regret"] == [None, None, 1.5]


def test_the_summary_is_readable():
    text = invoke(*SHORT).stdout
    assert text.startswith("dpfoa on quadratic: 10 agents, 200 rounds, 1 seed\n")
    assert f"{answer(*SHORT)['regret']:,.6g}" in text


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_the_examples_run(example):
    printed = answer("run", example, "--horizon", 200)
    assert printed["regret"] > 0
    assert printed["infeasible_inputs"] == 0


def test_a_files_options_belong_to_its_algorithm():
    shares = ("run", EXAMPLES / "shares.toml", "--horizon", 50)
    assert answer(*shares, "--set", "eta=1e-2")["options"] == {"delta": 0.05, "eta": 0.01}
    assert answer(*shares, "--algorithm", "DPFOA", "--set", "delta=0.1")["options"] == {"delta": 0.1}
    assert answer(*shares, "--algorithm", "anti-windup")["options"] == {}


@pytest.mark.filterwarnings("default")
def test_each_warning_is_one_plain_line_beside_the_json(tmp_path):
    path = tmp_path / "slow.toml"
    path.write_text((EXAMPLES / "smallest.toml").read_text() + "[[plant]]\nA = 0.99\nB = [[1, 1]]\nC = [[1], [1]]")
    done = invoke("run", path, "--horizon", 50, "--json")
    assert json.loads(done.stdout)["horizon"] == 50
    slow, harmful = done.stderr.splitlines()
    assert slow.startswith("Warning: ") and "too slow for hold = 1" in slow
    assert harmful.startswith("Warning: dpfoa did worse than holding its start")


def test_a_warning_leaves_no_progress_bar_in_a_log(capsys):
    with terminal.reporting(mpi=False), terminal.progress_bar(10, shown=True):
        warnings.warn("too slow", stacklevel=1)
    assert capsys.readouterr().err == "Warning: too slow\n"


def test_a_continuous_and_a_discrete_mat_file_run_alike(tmp_path):
    text = """
        network = { graph = "ring", agents = 4 }
        domain = { kind = "box", lower = [0, 0], upper = [3, 2] }
        cost = { kind = "tracking", input_weight = 0.1, output_weight = 1.0, target = [2.0] }
        measurement = { hold = 100 }
        algorithm = { name = "anti-windup" }
        [[plant]]
        file = "plant.mat"
        sample_time = 5.0
    """
    continuous = np.array([[-0.01, 0.008], [0.013, -0.03]]), np.diag([0.02, 0.03]), np.eye(2)[1:], np.zeros((1, 2))
    answers = []
    for parts, scenario in [
        ((*continuous, 0), text),
        (scipy.signal.cont2discrete(continuous, 5.0), text.replace("sample_time", "#")),
    ]:
        scipy.io.savemat(tmp_path / "plant.mat", dict(zip([*"ABCD", "Ts"], parts, strict=True)))
        (tmp_path / "plant.toml").write_text(scenario)
        command = "run", tmp_path / "plant.toml", "--horizon", 2000, "--seeds", 4
        ours = answer(*command)
        assert ours["final_iterate"] == pytest.approx(ours["final_optimum"], abs=0.2)
        # Steps that set themselves amplify rounding, so fixed steps make the comparison.
        answers.append(answer(*command, "--algorithm", "dpfoa", "--set", "eta=1e-4"))
    assert answers[0]["regret"] == pytest.approx(answers[1]["regret"], rel=1e-6)


def test_a_result_is_saved_and_replaced_only_on_request(tmp_path, monkeypatch):
    out = tmp_path / "new" / "folder"
    first = answer(*SHORT, "--out", out, "--record", 50)
    assert (out / "result.png").read_bytes().startswith(b"\x89PNG")
    assert len(Result.load(out).trajectory.rounds) == 4
    with monkeypatch.context() as patch:
        patch.setattr(running, "run", lambda *_, **__: pytest.fail("the run began"))
        refused = invoke(*SHORT, "--out", out, "--seed", 1)
    assert refused.exit_code == 2
    assert "--overwrite" in refused.stderr
    assert Result.load(out).regret == first["regret"]
    second = answer(*SHORT, "--out", out, "--seed", 1, "--overwrite")
    assert Result.load(out).regret == second["regret"] != first["regret"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("papre", "did you mean 'paper'"),
        ("plant.mat", 'file = "plant.mat" under [[plant]]'),
        ("gone.toml", "gone.toml: no such file"),
        ("typo.toml", "typo.toml: unknown key 'horizn': did you mean 'horizon'"),
        ("paper --horizon 1.5", "'1.5' is not a whole number"),
        ("paper --horizon nan", "'nan' is not a whole number"),
        ("paper --horizon 1e999999", "past the limit"),
        ("paper --seeds 0", "at least 1"),
        ("paper --algorithm antiwindup", "did you mean 'anti-windup'"),
        ("paper --set delta", "KEY=VALUE"),
        ("paper --set detla=1", "did you mean 'delta'"),
        ("paper --set delta=big", "delta must be a finite number"),
        ("paper --set delta=5 --out unused", "largest"),
        ("paper --optimum guess", "unknown optimum"),
        ("paper --record 5", "needs --out"),
        ("paper --out typo.toml/inside", "cannot write to"),
    ],
)
def test_bad_input_gives_status_2_and_one_message(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("typo.toml").write_text("horizn = 5")
    done = invoke("run", *arguments.split())
    assert (done.exit_code, done.stdout, done.stderr.count("Error: ")) == (2, "", 1)
    assert cause in done.stderr
    assert not Path("unused").exists()


def test_a_failed_run_gives_status_1(monkeypatch):
    def fail(*_, **__):
        raise CostError("agent 3 measured NaN in round 7")

    monkeypatch.setattr(running, "run", fail)
    done = invoke(*SHORT, "--json")
    assert (done.exit_code, done.stdout, done.stderr) == (1, "", "Error: agent 3 measured NaN in round 7\n")


def test_the_built_in_scenarios_are_listed():
    assert [line.split()[0] for line in invoke("scenarios").stdout.splitlines()] == list(NAMES)


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "dpfoa", "run", "--help"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "anti-windup" in done.stdout
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in loaded
    assert loaded.isdisjoint({"numba", "scipy", "cvxpy", "matplotlib", "pydantic", "networkx"})
