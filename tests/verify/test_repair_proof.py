"""The anti-windup proof's checks notice other steps, another measurement and a faulty algorithm."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from dpfoa.methods.anti_windup.controller import AntiWindupDPFOA
from dpfoa.problem.catalogue import builtin_scenario
from verify import ledger
from verify.bounds.anti_windup import ANY
from verify.claims.anti_windup import rate
from verify.claims.anti_windup.theorem import REGRET
from verify.runs import anti_windup as trials
from verify.runs import stress

STEPS = [name.removeprefix("anti-windup/") for name in ledger.entries() if name.startswith("anti-windup/")]


def fails(step, beginning):
    """Whether a check whose title begins so fails. The later checks are not run."""
    evidence = ledger.entries()[f"anti-windup/{step}"].check(0)
    return any(item.title.startswith(beginning) and not item.passed for item in evidence)


def test_the_rate_rests_on_every_step_of_the_proof():
    reached, waiting = set(), ["anti-windup/rate"]
    while waiting:
        reached.add(name := waiting.pop())
        waiting += [other for other in ledger.entries()[name].claim.rests_on if other.startswith("anti-windup/")]
    assert reached == {f"anti-windup/{step}" for step in STEPS}


def test_the_trials_take_every_set_and_rule_and_include_sets_far_from_the_origin():
    runs = trials.trials(0)
    assert all(any(f" {name}" in run.label for run in runs) for name in (*trials.DOMAINS, *trials.STEPS))
    assert max(run.meanings[ANY.L] / run.meanings[ANY.D] for run in runs) > 100


@pytest.mark.parametrize("check", ["The library takes", "Hard scenarios", "One agent"])
def test_other_steps_or_a_smaller_bound_fail_the_rate(monkeypatch, check):
    monkeypatch.setattr(rate, "HORIZONS", {"quick": (1000,)})
    monkeypatch.setattr(rate, "scale", lambda: "quick")
    monkeypatch.setattr(rate, "LONG_HORIZON", {"quick": 1000})
    monkeypatch.setattr(rate, "AntiWindupDPFOA", lambda *given, **named: AntiWindupDPFOA(*given, **named, sigma=0.5))
    monkeypatch.setattr(rate, "REGRET", replace(REGRET, right=REGRET.right / 1000))

    assert fails("rate", check)


def test_the_bound_is_broken_without_steady_state_measurement():
    steady = stress.constant_cost(4 * 10**6)
    late = replace(builtin_scenario("timing"), network=steady.scenario.network, horizon=steady.scenario.horizon)
    # At steady state its cost 2y - u is the same cost u, so it has the same constants.
    assert replace(steady, scenario=late).regret(0) > steady.bounds.value(REGRET.right)


def test_the_square_wave_has_the_path_length_that_the_bound_is_given():
    problem = stress.stresses(1000)["T^(1/3) switches"]
    assert np.abs(np.diff(problem.scenario.cost.slope.values(1000), axis=0)).sum() == problem.P == 18


class WindsUp(AntiWindupDPFOA):
    def begin(self, w):
        return super().begin(w)._replace(steps=self.steps._replace(kappa=0.0))


class DoublesEstimates(AntiWindupDPFOA):
    def begin(self, w):
        return super().begin(w)._replace(p=2 * self.domain.dim)


class FlipsOracle(AntiWindupDPFOA):
    def confine(self, delta, shrink):
        super().confine(delta, shrink)
        true = self.oracle
        self.oracle = SimpleNamespace(lmo=lambda direction, out: true.lmo(-direction, out))


class IgnoresShrinking(AntiWindupDPFOA):
    def confine(self, delta, shrink):
        super().confine(delta, False)


class KeepsSilent(AntiWindupDPFOA):
    def begin(self, w):
        self.links = SimpleNamespace(mix=lambda x, out: np.copyto(out, x))
        return super().begin(w)


class StepsAfterUpdating(AntiWindupDPFOA):
    """Calls the oracle with d_(t+1), which is not the paper's order."""

    def confine(self, delta, shrink):
        super().confine(delta, shrink)
        true = self.oracle
        self.oracle = SimpleNamespace(
            lmo=lambda _, out: true.lmo(self.steps.eta * self.state.d + 2 * self.state.w, out)
        )


@pytest.mark.parametrize(
    ("algorithm", "expected"),
    [
        (WindsUp, {"recursion": "The update of z", "no-windup": "On every path"}),
        (DoublesEstimates, {"recursion": "The estimate", "estimates": "$g$"}),
        (FlipsOracle, {"recursion": "The oracle's answer", "tracking": "The conditional"}),
        (IgnoresShrinking, {"recursion": "The shrunk set holds"}),
        (KeepsSilent, {"recursion": "The update of z", "consensus": "The distance from the mean"}),
        (StepsAfterUpdating, {"recursion": "The oracle's answer", "tracking": "The conditional"}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_sabotaged_algorithm_is_noticed(monkeypatch, algorithm, expected):
    monkeypatch.setattr(trials, "AntiWindupDPFOA", algorithm)
    assert [step for step, check in expected.items() if not fails(step, check)] == []
