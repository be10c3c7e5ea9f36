"""``record``, ``check`` and ``lemmas``, as a user meets them."""

import json
from typing import NamedTuple

import numpy as np
import pytest
import sympy as sp
from click.testing import CliRunner

import dpfoa
from verify import at_most, check, equal, ledger, lemmas, record
from verify import symbols as s
from verify.cli import main
from verify.runs.hard import PROBLEMS, known_costs

MOVE = s.length(s.later(s.w) - s.w)
LEAKY = """
import dpfoa

class Leaky(dpfoa.Variant):
    def line_8(x):
        return 0.99 * x.mixed + x.a
"""


@pytest.fixture(scope="module")
def runs():
    return record()


class Still(NamedTuple):
    w: np.ndarray

    def explore(self, v, u):
        u[:] = self.w

    def update(self, t, v, cost, links, domain):
        pass


class Idle(dpfoa.Controller):
    def begin(self, w):
        return Still(w)


def test_only_false_claims_of_the_paper_are_violated_or_rising(runs):
    found = lemmas(runs)
    alarms = {name for name, verdict in found.items() if verdict in ("violated", "rising")}

    assert (found["proposition-III.3"], found["theorem-III.1"], found.changed) == ("violated", "rising", [])
    assert {ledger.entries()[name].claim.published for name in alarms} == {"refuted"}
    assert found["lemma-III.3/repaired"] == found["proposition-III.3/repaired"] == "holds"
    assert "up to 100,000 rounds" in repr(found)


def test_a_violation_names_its_run_round_agent_and_sides(runs):
    assert check(at_most(MOVE, s.sigma * s.D), runs).verdict == "holds"

    finding = check(at_most(MOVE, s.sigma * s.D / 2), runs)
    place = finding.violation
    (run,) = (run for run in runs if run.label == place.run)

    assert finding.verdict == "violated"
    assert run.value(MOVE)[:, place.round - 1, place.agent].max() == place.left == pytest.approx(2 * place.right)
    assert f"round {place.round}, agent {place.agent} ({place.run})" in repr(finding)


def test_a_generous_constant_does_not_hide_a_wrong_exponent(runs):
    finding = check(at_most(s.against_leader(s.optimum), 1000 * s.PRINTED_LEADER), runs)
    assert (finding.verdict, list(finding.ratios)) == ("rising", [1000, 10_000, 100_000])


def test_a_true_bound_is_not_rising_while_its_largest_term_takes_over(runs):
    finding = check(at_most(s.T, s.T + 1000 * s.sqrt(s.T)), runs)
    assert finding.verdict == "holds" and finding.ratios[100_000] > 5 * finding.ratios[1000]


def test_a_statement_may_have_decimals_and_the_usual_functions(runs):
    assert at_most(MOVE, 0.5 * s.T**0.9) == at_most(MOVE, s.T ** sp.Rational(9, 10) / 2)
    assert check(at_most(abs(s.cost(s.u) - s.cost(s.w)), s.M * sp.Min(s.delta, s.sqrt(s.T))), runs).verdict == "holds"


def test_T_is_the_horizon_that_the_algorithm_was_told(runs):
    assert check(equal(s.delta**10 * s.T, 1), runs).verdict == "holds"
    assert check(equal(s.total(1) + 0 * s.t, s.T), runs).tally.rounds == 100_000


def test_a_mean_is_violated_only_where_it_is_exact(runs):
    false = check(at_most(s.mean(s.length(s.v)), s.sigma_2), runs)
    assert (false.verdict, false.tally.rounds) == ("violated", 8)
    assert check(equal(s.mean(s.v), 0), runs).verdict == "holds"


def test_an_algorithm_without_the_papers_fields_is_judged_on_what_it_has():
    runs = record(Idle, horizon=1000)
    assert check(equal(MOVE, 0), runs).verdict == "holds"
    assert repr(check(at_most(s.length(s.d), 1), runs)) == "does not apply: the runs have no $d_{i,t}$"
    assert lemmas(runs)["lemma-III.3/repaired"] == "does not apply"


def test_a_variant_keeps_the_lemmas_that_it_meets_and_loses_the_others(tmp_path):
    (tmp_path / "leaky.py").write_text(LEAKY)
    result = CliRunner().invoke(main, ["--algorithm", f"{tmp_path}/leaky.py:Leaky", "--horizon", "1e3", "--json"])
    found = json.loads(result.stdout)

    assert (result.exit_code, found["changed"]) == (0, ["(8)"])
    assert (found["lemmas"]["lemma-III.3/repaired"], found["lemmas"]["proposition-III.3-average"]) == (
        "holds",
        "violated",
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: record(dpfoa.Method("dpfoa", delta=5.0), horizon=1000), "took none of the longest problems"),
        (lambda: record(horizon=10), "horizon"),
        (lambda: check(s.D, []), "takes a statement"),
        (lambda: lemmas(dpfoa.DPFOA), "verify.record"),
    ],
)
def test_bad_input_is_refused(call, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        call()


@pytest.mark.parametrize("problem", [problem for group in PROBLEMS.values() for problem in group.values()])
def test_the_hard_problems_have_the_costs_of_their_scenarios(problem):
    scenario = problem.scenario(30)
    inputs, simulator = (
        np.random.default_rng(0).normal(size=(30, problem.agents, problem.inputs)),
        dpfoa.Simulator(scenario),
    )
    assert known_costs(scenario)[:30].value(inputs) == pytest.approx(np.array([simulator.measure(u) for u in inputs]))
