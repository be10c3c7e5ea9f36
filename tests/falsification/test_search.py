"""The search, at short horizons and little effort. benchmarks/falsify.py runs it in full."""

import shlex
from types import SimpleNamespace

import numpy as np
import pytest
from cli.invoking import answer, invoke

import dpfoa
from dpfoa.falsification import envelope
from dpfoa.falsification.scoring import Measured

QUICK = {"horizon": 1e5, "effort": 0.15}


def planted(monkeypatch, regret):
    """Put a formula for an agent's regret, of the scenario's first slope and T, in place of the runs."""

    def measure(scenario, method, seeds):
        shape, terms = (len(seeds), scenario.network.size), next(scenario.cost.blocks(scenario, [0]))
        slope = abs(terms.slope[0, 0]) if len(terms.slope) else 0.0
        regrets = np.full(shape, shape[1] * regret(slope, scenario.horizon, tuple(seeds)))
        return Measured(regrets, regrets, np.zeros(shape), 0.0, False)

    monkeypatch.setattr(envelope, "measure", measure)


def is_searched(seeds):
    """Whether they are the seeds of a search with seed 0."""
    return seeds[0] in [np.random.default_rng([0, part]).integers(2**62) for part in (0, 1)]


def test_the_theorem_is_violated_and_the_command_in_the_witness_reproduces_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "witness.toml").write_text("an earlier one")
    found = answer("falsify", "--set", "rho=T**-0.4", "--horizon", "1e5", "--effort", 0.15, "--out", ".")
    assert (found["verdict"], found["witness"]) == ("violated", "witness-2.toml")
    assert (tmp_path / "witness.toml").read_text() == "an earlier one"
    assert (tmp_path / "witness-2.png").read_bytes().startswith(b"\x89PNG")

    command = next(line for line in (tmp_path / "witness-2.toml").read_text().splitlines() if "dpfoa sweep" in line)
    swept = answer(*shlex.split(command)[2:], "--jobs", 1)
    agents = dpfoa.load_scenario("witness-2.toml").network.size
    assert (swept["conclusion"], swept["options"]) == ("exceeds it", {"rho": "T**-0.4"})
    assert swept["ratio_to_bound"][-1] / agents == pytest.approx(found["witness_ratios"][-1], rel=0.05)


def test_the_static_bound_survives(tmp_path):
    found = dpfoa.falsify("dpfoa", "T**0.9", "static", out=tmp_path, **QUICK)
    assert (found.verdict, found.witness, list(tmp_path.iterdir())) == ("survived", None, [])
    assert "no proof" in found.reason


def test_a_seed_gives_one_answer(monkeypatch, tmp_path):
    planted(monkeypatch, lambda slope, T, seeds: slope * T**0.7 * (1 + seeds[0] % 7))
    first, again, other = (dpfoa.falsify("dpfoa", "T**0.75", seed=seed, horizon=1e5, effort=0.02) for seed in (1, 1, 2))
    assert first.summary()["worst_ratios"] == again.summary()["worst_ratios"] != other.summary()["worst_ratios"]


@pytest.mark.parametrize(
    ("regret", "verdict"),
    [
        (lambda slope, T, seeds: min(slope * T, 3 * T**0.75), "survived"),  # shallow slopes have long transients
        (lambda slope, T, seeds: slope * min(T, 10 * T**0.75), "survived"),  # it grows until the search ends
        (lambda slope, T, seeds: slope * T ** (0.9 if is_searched(seeds) else 0.75), "survived"),  # not on fresh seeds
        (lambda slope, T, seeds: slope * T**0.82, "violated"),
    ],
)
def test_only_growth_that_is_confirmed_is_a_violation(monkeypatch, tmp_path, regret, verdict):
    planted(monkeypatch, regret)
    assert dpfoa.falsify("dpfoa", "T**0.75", out=tmp_path, **QUICK).verdict == verdict


class InPython(dpfoa.DPFOA):
    def begin(self, w):
        state = super().begin(w)
        return SimpleNamespace(w=w, explore=state.explore, update=state.update)


def test_a_class_that_runs_in_python_gets_a_shorter_search_and_one_warning(monkeypatch):
    planted(monkeypatch, lambda slope, T, seeds: slope)
    with pytest.warns(dpfoa.SlowAlgorithmWarning) as warned:
        found = dpfoa.falsify(InPython, effort=0.01)
    assert (found.horizons[-1], len(warned)) == (1e6, 1)
    assert "shorter than usual" in str(found)
    assert dpfoa.falsify("dpfoa", effort=0.01).horizons[-1] == 1e7


class Fragile(dpfoa.DPFOA):
    """It refuses three agents, and diverges with two."""

    def begin(self, w):
        if self.network.size == 3:
            raise dpfoa.InputError("three is a crowd")
        return super().begin(w * (np.nan if self.network.size > 1 else 1))


def test_divergence_is_a_violation_and_refusals_are_reported(tmp_path):
    found = dpfoa.falsify(Fragile, "T**0.9", "static", out=tmp_path, **QUICK)
    assert (found.verdict, found.scenario.network.size) == ("violated", 2)
    assert "diverges" in found.reason
    assert f"--algorithm {__name__}:Fragile" in found.witness.read_text()
    assert "three is a crowd" in str(found)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--claim", "T**0.5 * P"], "write 1 + P"),
        (["--claim", "T^0.5"], "a power is written **"),
        (["--regret", "statik"], "did you mean 'static'"),
        (["--set", "delta=5", "--effort", 0.01], "refuses every problem"),
        (["--horizon", 1000], "at least 100000"),
        (["--export", "figure.doc"], "must end in"),
    ],
)
def test_bad_input(arguments, cause):
    done = invoke("falsify", *arguments)
    assert done.exit_code == 2
    assert cause in done.stderr
