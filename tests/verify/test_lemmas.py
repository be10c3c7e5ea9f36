"""The claims up to Proposition III.1 notice a faulty algorithm, a tighter constant and an invalid witness."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from sabotage import ColumnStochastic, DroppedScale, FlippedOracle, LeakyDual, NoMomentum

from verify import ledger
from verify.bounds.worst_consensus import deviation, row_norm_sum, step
from verify.checks import holds, worst_case
from verify.claims.section_ii import eq_3 as reformulation
from verify.claims.section_ii import remark_1 as mixing
from verify.claims.section_ii import remark_3 as real_time
from verify.claims.section_ii import remark_4_cost as shrinking
from verify.claims.section_iii import definition_d_t as variation
from verify.claims.section_iii import eq_20 as distance_to_consensus
from verify.claims.section_iii import eq_22 as gap_recursion
from verify.claims.section_iii import lemma_1 as bounded_estimates
from verify.claims.section_iii import lemma_2 as dual_consensus
from verify.claims.section_iii import lemma_4 as projection
from verify.claims.section_iii import lemma_5 as gap_bound
from verify.claims.section_iii.proposition_3 import AGAINST_MOVING
from verify.runs import paper
from verify.witnesses import alternating

u = sp.Symbol("u", real=True)


@pytest.mark.parametrize(
    ("algorithm", "names"),
    [
        (DroppedScale, ["lemma-III.1/repaired", "eq-27-unbiased", "proposition-III.2/repaired"]),
        (ColumnStochastic, ["lemma-III.3/repaired", "eq-19"]),
        (FlippedOracle, ["eq-22", "lemma-III.5/repaired", "proposition-III.1/repaired"]),
        (LeakyDual, ["proposition-III.3-average", "proposition-III.3/repaired"]),
        (NoMomentum, ["eq-27"]),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_sabotaged_algorithm_loses_the_verdict(monkeypatch, algorithm, names):
    monkeypatch.setattr(paper, "LONG_HORIZON", 1000)  # these faults show at once
    with paper.substituted(algorithm):
        for name in ("library/algorithm-1", *names):
            assert any(item.kind == "monitored runs" and not item.passed for item in ledger.entries()[name].check(0))


def test_the_ledgers_own_runs_are_long_enough_to_break_the_printed_proposition():
    evidence = holds("", AGAINST_MOVING, paper.instances(0))
    assert not evidence.passed and "of up to 100,001 rounds" in evidence.summary


def test_the_tight_constants_cannot_be_lowered():
    assert not worst_case("", {"": (projection.largest_move(1.0), 0.499**2)}).passed
    assert not worst_case("", {"": (gap_recursion.still_target(0.5), 0.249)}).passed


def test_worst_cases_on_two_agents_are_geometric_sums():
    weights = np.array([[0.25, 0.75], [0.75, 0.25]])
    assert row_norm_sum(weights, deviation, 60) == pytest.approx([2, 2])
    assert row_norm_sum(weights, step, 60) == pytest.approx([4, 4])


@pytest.mark.parametrize(
    ("build", "failure"),
    [
        (lambda: reformulation.opposed_costs((2 * u, -2 * u)), "Lipschitz"),
        (lambda: reformulation.opposed_costs((u, u)), "minimum of (3)"),
        (lambda: mixing.never_agrees(sp.eye(2)), "connected"),
        (lambda: mixing.never_agrees(-mixing.SWAP), "negative entry"),
        (lambda: mixing.never_agrees(sp.ones(2) / 2), "restore the start"),
        (lambda: shrinking.empty_when_shrunk(height=1), "second coordinate"),
        (lambda: bounded_estimates.unbounded(bounded_estimates.t), "is above it"),
        (lambda: bounded_estimates.printed_constant_fails(slack=1), "is above that"),
        (lambda: alternating.alternating("", mixing.SWAP, step, dual_consensus.SLOW, size=2), r"\le \beta"),
        (lambda: alternating.alternating("", alternating.bipartite(2), step, dual_consensus.SLOW), "left side"),
        (lambda: distance_to_consensus.gradient_does_not_vanish(pull=1), "length"),
        (lambda: gap_bound.far_from_the_origin(1, 2), "is above"),
        (lambda: gap_bound.far_from_the_origin(-1, 3), "condition on"),
    ],
)
def test_a_spoilt_witness_fails_at_the_right_step(build, failure):
    evidence = build()
    assert not evidence.passed
    assert any(failure in item.title for item in evidence.steps if not item.passed)


def test_the_variation_of_a_smooth_cost_does_not_outgrow_the_bound():
    assert not variation.growth_at_a_kink(0, "quadratic").passed


def test_at_steady_state_the_real_time_cost_does_not_differ(monkeypatch):
    monkeypatch.setattr(real_time, "TIMING", replace(real_time.TIMING, delayed=False))

    evidence = ledger.entries()["remark-II.3"].check(0)

    assert any("is negative" in item.title for item in evidence if not item.passed)
