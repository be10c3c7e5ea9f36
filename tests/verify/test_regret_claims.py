"""The verdicts from (24) to (40) change with a wrong constant or a spoilt witness."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp

from verify import ledger
from verify.bounds import paper as bounds
from verify.bounds.paper import D, M, T, beta, delta, eta, exponents, rho
from verify.checks import at_most
from verify.claims.section_iii import eq_32_summed as summed
from verify.claims.section_iii import eq_34, eq_38, eq_39, eq_39_exponents, eq_39_step_sizes, eq_40
from verify.claims.section_iii import proposition_2 as tracking
from verify.claims.section_iii import proposition_3 as comparator
from verify.claims.section_iii import remark_2 as doubling
from verify.claims.section_iii import theorem_1 as static
from verify.evidence import Kind
from verify.witnesses import bias, square_wave


def failures(name):
    """The kinds of evidence that failed, once it is clear that the verdict changed without a crash."""
    outcome = ledger.entries()[name].run()
    assert outcome.verdict == "inconclusive", outcome.error
    return {item.kind for item in outcome.evidence if not item.passed} - {Kind.AUDIT}


def first_evidence(name):
    return next(iter(ledger.entries()[name].check(0)))


def plus(statement, term):
    return replace(statement, right=statement.right + term)


def test_a_wrong_constant_is_noticed_by_the_proof_the_runs_and_the_worst_case(monkeypatch):
    monkeypatch.setattr(comparator, "AGAINST_FIXED", plus(comparator.AGAINST_FIXED, -bounds.LEADER / 5))

    assert failures("proposition-III.3/repaired") == {Kind.PROOF, Kind.MONITOR, Kind.WORST_CASE}


@pytest.mark.parametrize("dropped", [2 * delta * M * T, M * D, bounds.LEADER, M * bounds.CONSENSUS, beta * D / rho])
def test_the_static_proof_needs_every_term_of_its_bound(monkeypatch, dropped):
    monkeypatch.setattr(static, "STATIC_BOUND", plus(static.STATIC_BOUND, -dropped))

    assert not first_evidence("theorem-III.1/repaired").passed


def test_the_tuned_static_rate_needs_a_larger_rho_than_the_papers():
    assert max(exponents(bounds.STATIC, static.TUNED)) == sp.Rational(5, 6)
    assert max(exponents(bounds.STATIC, static.TUNED | {rho: sp.Rational(2, 5)})) == sp.Rational(9, 10)


def test_no_powers_of_the_horizon_beat_five_sixths_in_the_static_bound():
    b, a = sp.symbols("b a", positive=True)
    binding = {1 - b, sp.Rational(3, 2) - a + b, a}

    assert binding <= exponents(bounds.STATIC.subs(rho, 1), {delta: b, eta: a})
    assert sum(binding) / 3 == sp.Rational(5, 6)


def test_with_the_factor_t_restored_the_timing_witness_refutes_nothing(monkeypatch):
    monkeypatch.setattr(summed, "PRINTED_SUMMED", summed.SUMMED)

    assert failures("eq-32-summed") == {Kind.WITNESS}


def test_without_the_factor_t_the_repaired_sum_has_no_proof(monkeypatch):
    monkeypatch.setattr(summed, "SUMMED", summed.PRINTED_SUMMED)

    assert failures("eq-32-summed/repaired") == {Kind.PROOF}


def test_a_cost_that_does_not_switch_refutes_neither_the_comparator_nor_the_proposition(monkeypatch):
    monkeypatch.setattr(square_wave, "one_switch", lambda: square_wave.Wave(sp.S.Half, np.sign(np.arange(21))))

    assert failures("proposition-III.3-comparator") == failures("proposition-III.3") == {Kind.WITNESS}


def test_estimates_above_beta_break_the_hypotheses_of_a_square_wave(monkeypatch):
    wave = square_wave.Wave(sp.S.Half, 2 * square_wave.one_switch().a)
    monkeypatch.setattr(square_wave, "one_switch", lambda: wave)

    witness = first_evidence("proposition-III.3")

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
    witness = bias.against(
        "Above it at $T = 2^{20}$", at_most(eq_34.errors, T**2 / 2**30), lambda least: {eq_34.errors: least}
    )

    assert [step.title[:10] for step in witness.steps if not step.passed] == ["As $T$ gro"]


@pytest.mark.parametrize(
    ("name", "module", "constant", "wrong", "step"),
    [
        ("remark-III.2/repaired", doubling, "STATIC_BOUND", plus(static.STATIC_BOUND, 1 / T), "The bound rises"),
        ("remark-III.2/repaired", doubling, "STATIC_BOUND", plus(static.STATIC_BOUND, T), "Its largest power"),
        ("theorem-III.1/repaired", static, "STATIC_RATE", static.TUNED_RATE, "At the paper's"),
        ("theorem-III.1/repaired", static, "TUNED", bounds.PAPER_POWERS, "At the tuned"),
        ("eq-38", eq_38, "PRINTED_MEAN", plus(eq_38.PRINTED_MEAN, T), "But the right side"),
        (
            "eq-39/repaired",
            eq_39,
            "GENERAL_RATE",
            replace(eq_39.GENERAL_RATE, right=bounds.PRINTED_RATE),
            "The largest",
        ),
        ("eq-40/repaired", eq_40, "STATIC_AS_PRINTED", static.TUNED_RATE, "The static bound"),
        ("eq-39-step-sizes", eq_39_step_sizes, "CHOICE", {tracking.b: 0, tracking.c: 0}, "The weights"),
        ("eq-39-step-sizes", eq_39_step_sizes, "powers", lambda: {tracking.b, tracking.c}, "Three powers"),
        ("eq-39-exponents", eq_39_exponents, "exponents", lambda _: {sp.Rational(7, 10)}, "None is"),
        ("proposition-III.2", tracking, "PRINTED_FOLLOWS", plus(tracking.PRINTED_FOLLOWS, T), "At the theorem's"),
        ("proposition-III.2/repaired", tracking, "FOLLOWS", plus(tracking.FOLLOWS, T), "The powers"),
    ],
)
def test_each_fact_about_powers_of_the_horizon_can_fail(monkeypatch, name, module, constant, wrong, step):
    monkeypatch.setattr(module, constant, wrong)

    assert any(item.title.startswith(step) for item in first_evidence(name).steps if not item.passed)
