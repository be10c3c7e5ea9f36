"""The verdicts from (24) to Proposition III.3 and (39) change with a wrong constant or a faulty algorithm."""

import numpy as np
import pytest
import sympy as sp
from sabotage import DroppedScale

from dpfoa import DPFOA
from verify import ledger
from verify.bounds import paper as bounds
from verify.bounds.paper import D, M, T, beta, delta, eta, exponents, rho
from verify.claims.section_iii import eq_24 as smoothing
from verify.claims.section_iii import eq_27 as auxiliary
from verify.claims.section_iii import eq_28 as expansion
from verify.claims.section_iii import eq_32_summed as summed
from verify.claims.section_iii import eq_37 as assembly
from verify.claims.section_iii import eq_39_exponents as step_sizes
from verify.claims.section_iii import proposition_2 as tracking
from verify.claims.section_iii import proposition_3 as comparator
from verify.claims.section_iii import remark_2 as doubling
from verify.claims.section_iii import theorem_1_repaired as static
from verify.evidence import Kind
from verify.runs import sums as sides
from verify.runs.paper import substituted
from verify.witnesses import bias, square_wave


def failures(name):
    """The kinds of evidence that failed, once it is clear that the verdict changed without a crash."""
    outcome = ledger.check(name)
    assert outcome.verdict == "inconclusive", outcome.error
    return {item.kind for item in outcome.evidence if not item.passed}


@pytest.mark.parametrize(
    ("name", "module", "constant", "wrong", "kinds"),
    [
        ("eq-24", smoothing, "PRICE", delta * M / 10, {Kind.PROOF, Kind.MONITOR}),
        ("eq-27", auxiliary, "tau", rho / (1 - rho), {Kind.PROOF}),
        ("eq-28-expansion/repaired", expansion, "SQUARE", expansion.six_terms(2 * (1 - rho) ** 2), {Kind.PROOF}),
        ("eq-32", auxiliary, "VARIANCE", bounds.VARIANCE / 2, {Kind.PROOF}),
        ("proposition-III.2/repaired", tracking, "TRACKING", bounds.TRACKING / 100, {Kind.PROOF, Kind.EXPECTATION}),
        ("eq-39-step-sizes", step_sizes, "RATE", sp.Rational(89, 100), {Kind.PROOF, Kind.WORST_CASE}),
        ("eq-39-exponents", step_sizes, "CHOICE", {tracking.b: sp.S.One / 8, tracking.c: sp.S.Half}, {Kind.PROOF}),
        (
            "proposition-III.3/repaired",
            comparator,
            "STABILITY",
            sp.Rational(24, 100),
            {Kind.PROOF, Kind.WORST_CASE, Kind.MONITOR},
        ),
    ],
)
def test_a_wrong_constant_is_noticed_by_each_kind_of_evidence(monkeypatch, name, module, constant, wrong, kinds):
    monkeypatch.setattr(module, constant, wrong)

    assert failures(name) == kinds


@pytest.mark.parametrize("dropped", [2 * delta * M * T, M * D, bounds.LEADER, M * bounds.CONSENSUS, beta * D / rho])
def test_the_static_proof_needs_every_term_of_its_bound(monkeypatch, dropped):
    monkeypatch.setattr(static, "STATIC", bounds.STATIC - dropped)

    assert not next(iter(static.static_regret.check(0))).passed


def test_the_tuned_static_rate_needs_a_larger_rho_than_the_papers():
    assert max(exponents(bounds.STATIC, static.TUNED)) == sp.Rational(5, 6)
    assert max(exponents(bounds.STATIC, static.TUNED | {rho: sp.Rational(2, 5)})) == sp.Rational(9, 10)


def test_no_powers_of_the_horizon_beat_five_sixths_in_the_static_bound():
    b, a = sp.symbols("b a", positive=True)
    binding = {1 - b, sp.Rational(3, 2) - a + b, a}

    assert binding <= exponents(bounds.STATIC.subs(rho, 1), {delta: b, eta: a})
    assert sum(binding) / 3 == sp.Rational(5, 6)


def test_with_the_factor_t_restored_the_timing_witness_refutes_nothing(monkeypatch):
    printed = summed.summed_bound
    monkeypatch.setattr(summed, "summed_bound", lambda _: printed(T))

    assert failures("eq-32-summed") == {Kind.WITNESS}


def test_without_the_factor_t_the_repaired_sum_has_no_proof(monkeypatch):
    printed = summed.summed_bound
    monkeypatch.setattr(summed, "summed_bound", lambda _: printed(1))

    assert failures("eq-32-summed/repaired") == {Kind.PROOF}


def test_a_cost_that_does_not_switch_refutes_neither_the_comparator_nor_the_proposition(monkeypatch):
    monkeypatch.setattr(square_wave, "one_switch", lambda: square_wave.Wave(sp.S.Half, np.sign(np.arange(21))))

    assert failures("proposition-III.3-comparator") == failures("proposition-III.3") == {Kind.WITNESS}


def test_estimates_above_beta_break_the_hypotheses_of_a_square_wave(monkeypatch):
    wave = square_wave.Wave(sp.S.Half, 2 * square_wave.one_switch().a)
    monkeypatch.setattr(square_wave, "one_switch", lambda: wave)

    witness = ledger.check("proposition-III.3").evidence[0]

    assert [step.title.startswith("Hypothesis") for step in witness.steps if not step.passed] == [True]


@pytest.mark.parametrize("name", ["proposition-III.1", "eq-25", "eq-35", "eq-37"])
def test_a_wave_that_w_can_follow_shows_no_fault(monkeypatch, name):
    short = square_wave.swinging(sp.Rational(3, 20), 100, 2000)
    monkeypatch.setattr(square_wave, "swinging", lambda *_: short)

    assert failures(name) <= {Kind.WITNESS, Kind.BROKEN_STEP}


def test_the_exact_iterates_refuse_to_guess_at_a_tie():
    with pytest.raises(ArithmeticError, match="round 2"):
        square_wave.Wave(sp.Integer(2), np.array([1, 0])).beyond_consensus("")


def test_without_a_switch_the_leader_meets_its_printed_bound():
    assert not comparator.at_theorem_steps(0, horizon=4000, later_slope=1.0).passed


def test_a_bound_that_fails_at_one_horizon_only_is_not_refuted():
    witness = bias.against("Above it at $T = 2^{20}$", lambda error: (error, T**2 / 2**30))

    assert [step.title[:10] for step in witness.steps if not step.passed] == ["As $T$ gro"]


@pytest.mark.parametrize(
    ("name", "module", "constant", "wrong", "step"),
    [
        ("remark-III.2/repaired", doubling, "STATIC", bounds.STATIC + 1 / T, "The bound rises"),
        ("remark-III.2/repaired", doubling, "STATIC", bounds.STATIC + T, "Its largest power"),
        ("theorem-III.1/repaired", static, "STATIC", bounds.STATIC + T, "At the paper's"),
        ("theorem-III.1/repaired", static, "TUNED", bounds.PAPER_POWERS, "At tuned"),
        ("eq-38", assembly, "PRINTED_CONSENSUS", T, "So the right side"),
        ("eq-39/repaired", assembly, "CONSENSUS", bounds.PRINTED_CONSENSUS, "The largest powers"),
        ("eq-39-step-sizes", step_sizes, "CHOICE", {tracking.b: 0, tracking.c: 0}, "The weights"),
        ("eq-39-step-sizes", step_sizes, "PRINTED_POWERS", set(), "Three powers"),
        ("eq-39-exponents", step_sizes, "PRINTED_POWERS", {sp.Rational(7, 10)}, "None is"),
        ("proposition-III.2", tracking, "PRINTED_POWERS", {sp.S.One}, "At the theorem's"),
        ("proposition-III.2/repaired", tracking, "TRACKING", bounds.TRACKING + T, "The powers"),
    ],
)
def test_each_fact_about_powers_of_the_horizon_can_fail(monkeypatch, name, module, constant, wrong, step):
    monkeypatch.setattr(module, constant, wrong)

    first = next(iter(ledger.entries()[name].check(0)))

    assert any(item.title.startswith(step) for item in first.steps if not item.passed)


def test_a_dropped_scale_biases_the_estimate():
    with substituted(DroppedScale):
        assert failures("proposition-III.2/repaired") == {Kind.EXPECTATION}


class LeakyDual(DPFOA):
    """Forgets a hundredth of d each round, as if the columns of A summed to 0.99."""

    def tell(self, costs):
        super().tell(costs)
        self.state.d[:] *= 0.99


class NoMomentum(DPFOA):
    """Reports the theorem's rho, and runs with rho = 1."""

    def begin(self, w):
        state = super().begin(w)
        return state._replace(steps=state.steps._replace(rho=1.0))


@pytest.mark.parametrize(
    ("algorithm", "name"),
    [
        (LeakyDual, "proposition-III.3-average"),
        (LeakyDual, "proposition-III.3-stability/repaired"),
        (LeakyDual, "proposition-III.3/repaired"),
        (LeakyDual, "lemma-III.6"),
        (NoMomentum, "eq-27"),
    ],
)
def test_a_faulty_algorithm_fails_the_monitor(algorithm, name):
    with substituted(algorithm):
        assert failures(name) == {Kind.MONITOR}


def test_the_ensembles_repeat_one_problem_of_each_family_under_different_explorations():
    ensembles = sides.ensembles(0)

    assert len({run.label.split(", ")[-1] for run, _ in ensembles}) == 4
    for original, repeats in ensembles:
        assert len({run.u.tobytes() for run in repeats}) == sides.REPEATS
        assert {(run.D, run.eta, run.w[0].tobytes()) for run in repeats} == {
            (original.D, original.eta, original.w[0].tobytes())
        }
