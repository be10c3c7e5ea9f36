"""The anti-windup proof's verdicts hold, and every piece of their evidence can fail."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from dpfoa.methods.anti_windup.controller import AntiWindupDPFOA
from dpfoa.problem.catalogue import builtin_scenario
from verify import ledger
from verify.bounds import potential as algebra
from verify.bounds.anti_windup import Bounds
from verify.claims.anti_windup import descent, potential, rate
from verify.runs import anti_windup as trials
from verify.runs import stress

STEPS = [name.removeprefix("anti-windup/") for name in ledger.entries() if name.startswith("anti-windup/")]


def failures(step):
    """The titles of the checks that fail, after making sure that the verdict notices them."""
    outcome = ledger.check(f"anti-windup/{step}")
    assert outcome.error is None, outcome.error
    failed = [item.title for item in outcome.evidence if not item.passed]
    assert outcome.agrees == (not failed)
    return failed


def assert_fails(step, *beginnings):
    failed = failures(step)
    assert all(any(title.startswith(beginning) for title in failed) for beginning in beginnings), failed


def scale_constant(monkeypatch, name, divisor):
    member = vars(Bounds)[name]
    function = member.fget if isinstance(member, property) else member

    def scaled(*arguments):
        return function(*arguments) / divisor

    monkeypatch.setattr(Bounds, name, property(scaled) if isinstance(member, property) else scaled)


@pytest.fixture
def short_runs(monkeypatch):
    monkeypatch.setattr(rate, "HORIZONS", {"quick": (1000,)})
    monkeypatch.setattr(rate, "scale", lambda: "quick")
    monkeypatch.setattr(rate, "LONG_HORIZON", {"quick": 1000})


@pytest.mark.parametrize("step", STEPS)
def test_the_published_verdict_is_reached(step):
    assert failures(step) == []


def test_the_rate_rests_on_every_step_of_the_proof():
    reached, waiting = set(), ["anti-windup/rate"]
    while waiting:
        reached.add(name := waiting.pop())
        waiting += [other for other in ledger.entries()[name].claim.rests_on if other.startswith("anti-windup/")]
    assert reached == {f"anti-windup/{step}" for step in STEPS if step != "recursion"}


def test_the_trials_take_every_set_and_rule_and_include_sets_far_from_the_origin():
    runs = trials.trials(0)
    assert all(any(f" {name}" in run.label for run in runs) for name in (*trials.DOMAINS, *trials.STEPS))
    assert max(run.bounds.L / run.bounds.D for run in runs) > 100


@pytest.mark.parametrize(
    ("constant", "divisor", "step", "checks"),
    [
        ("leash", 2, "no-windup", ["For estimates", "The largest", "The distance", "Over all"]),
        ("m", 3, "consensus", ["For $n", "The spread", "The mean's", "An agent's"]),
        ("gap", 10, "tracking", ["For every", "The largest", "Each"]),
        ("S", 20, "tracking", ["For every", "Their sum"]),
        ("shortfall", 3, "comparator", ["For every", "The cost of shrinking"]),
        ("leash", -1, "comparator", ["For every", "The potential's"]),
        ("linear_regret", 10**4, "comparator", ["For every", "Over all"]),
        ("momentum", 100, "momentum", ["With", "The sum"]),
        ("bias", 10, "linearisation", ["For any", "Each round"]),
        ("regret", 10**4, "theorem", ["With", "Over all possible draws: the regret", "The mean regret"]),
    ],
)
def test_a_tightened_constant_fails_its_certificate_and_its_runs(monkeypatch, constant, divisor, step, checks):
    scale_constant(monkeypatch, constant, divisor)
    assert_fails(step, *checks)


def test_the_diameter_cannot_replace_the_distance_from_the_origin(monkeypatch):
    monkeypatch.setattr(Bounds, "leash", lambda self, size: self.D + self.gamma * size / self.kappa)
    assert_fails("no-windup", "For estimates", "The largest", "The distance")


def test_a_smaller_network_factor_fails(monkeypatch):
    monkeypatch.setattr("verify.claims.anti_windup.consensus.network_factor", lambda n, s: 1 / (2 - s))
    assert_fails("consensus", "For $n", "The largest spread", "Two agents")


def test_a_steeper_potential_fails(monkeypatch):
    for module in (potential, descent, trials):
        monkeypatch.setattr(module, "potential", lambda *arguments: 2 * algebra.potential(*arguments))
    assert_fails("potential", "With", "The constant", "(b)", "(d)")
    assert_fails("descent", "For the agents'", "The loss", "Each round")


def test_a_smaller_beta_fails_its_certificate(monkeypatch):
    monkeypatch.setattr("verify.claims.anti_windup.estimates.estimate_bound", lambda p, M, V, D, sigma, delta: p * M)
    assert_fails("estimates", "For every")


@pytest.mark.usefixtures("short_runs")
@pytest.mark.parametrize("which", range(3))
def test_each_constant_of_the_rate_is_needed(monkeypatch, which):
    true = Bounds.rate_constants
    halved = lambda self, b: [C / (2 if k == which else 1) for k, C in enumerate(true(self, b))]  # noqa: E731
    monkeypatch.setattr(Bounds, "rate_constants", halved)
    assert_fails("rate", "For every")


@pytest.mark.usefixtures("short_runs")
def test_other_steps_or_a_smaller_bound_fail_the_rate(monkeypatch):
    monkeypatch.setattr(rate, "AntiWindupDPFOA", lambda *given, **named: AntiWindupDPFOA(*given, **named, sigma=0.5))
    scale_constant(monkeypatch, "regret", 1000)
    assert_fails("rate", "The library", "Hard scenarios", "One agent")


def test_the_bound_is_broken_without_steady_state_measurement():
    steady = stress.constant_cost(4 * 10**6)
    late = replace(builtin_scenario("timing"), network=steady.scenario.network, horizon=steady.scenario.horizon)
    # At steady state its cost 2y - u is the same cost u, so it has the same constants.
    assert replace(steady, scenario=late).regret(0) > steady.bounds.regret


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
        (WindsUp, {"recursion": ["Each line"], "no-windup": ["The distance"]}),
        (
            DoublesEstimates,
            {
                "estimates": ["The lengths", "Over all possible draws: g", "Over all possible draws: the", "In more"],
                "theorem": ["Over all possible draws: g"],
            },
        ),
        (FlipsOracle, {"recursion": ["Each line"], "tracking": ["The conditional", "Each", "Their sum"]}),
        (IgnoresShrinking, {"recursion": ["w stays"]}),
        (KeepsSilent, {"recursion": ["Each line"], "consensus": ["The spread"]}),
        (StepsAfterUpdating, {"recursion": ["Each line"], "tracking": ["The conditional"]}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_sabotaged_algorithm_is_noticed(monkeypatch, algorithm, expected):
    monkeypatch.setattr(trials, "AntiWindupDPFOA", algorithm)
    for step, checks in expected.items():
        assert_fails(step, *checks)
