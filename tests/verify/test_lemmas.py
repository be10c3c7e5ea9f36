"""The claims up to Proposition III.1 notice a faulty algorithm, a tighter constant and an invalid witness."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from sabotage import ColumnStochastic, DroppedScale, FlippedOracle

from verify import ledger
from verify.bounds import constants
from verify.bounds.worst_consensus import deviation, row_norm_sum, step
from verify.checks import worst_case
from verify.claims.section_ii import eq_3 as reformulation
from verify.claims.section_ii import eq_12 as feasibility
from verify.claims.section_ii import remark_1 as mixing
from verify.claims.section_ii import remark_3 as real_time
from verify.claims.section_ii import remark_4_cost as shrinking
from verify.claims.section_iii import definition_d_t as variation
from verify.claims.section_iii import eq_19 as distance_to_consensus
from verify.claims.section_iii import eq_22 as gap_recursion
from verify.claims.section_iii import lemma_1 as bounded_estimates
from verify.claims.section_iii import lemma_2 as dual_consensus
from verify.claims.section_iii import lemma_4 as projection
from verify.claims.section_iii import lemma_5 as gap_bound
from verify.runs.paper import substituted

u = sp.Symbol("u", real=True)


@pytest.mark.parametrize(
    ("algorithm", "name"),
    [
        (DroppedScale, "lemma-II.1"),
        (DroppedScale, "lemma-III.1/repaired"),
        (ColumnStochastic, "lemma-III.3/repaired"),
        (ColumnStochastic, "eq-19"),
        (FlippedOracle, "eq-22"),
        (FlippedOracle, "lemma-III.5/repaired"),
        (FlippedOracle, "proposition-III.1/repaired"),
    ],
)
def test_a_sabotaged_algorithm_loses_the_verdict(algorithm, name):
    with substituted(algorithm):
        assert ledger.check(name).verdict == "inconclusive"
    assert ledger.check(name).verdict == "proved"


@pytest.mark.parametrize(
    ("constant", "name"),
    [
        ("alpha", "lemma-III.2/repaired"),
        ("alpha_prime", "lemma-III.3/repaired"),
        ("estimate_bound", "lemma-III.1/repaired"),
        ("consensus_sum", "proposition-III.1/repaired"),
    ],
)
def test_a_constant_lowered_by_one_percent_loses_the_verdict(constant, name, monkeypatch):
    honest = getattr(constants, constant)
    monkeypatch.setattr(constants, constant, lambda *arguments: 99 * honest(*arguments) / 100)
    assert ledger.check(name).verdict == "inconclusive"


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
        (lambda: feasibility.leaves_the_set(start=2), "the start"),
        (lambda: feasibility.leaves_the_set(direction=2), "unit sphere"),
        (lambda: feasibility.leaves_the_set(direction=-1), "beyond the end"),
        (lambda: shrinking.empty_when_shrunk(height=1), "second coordinate"),
        (lambda: variation.varies_without_change(-sp.sqrt(1 + u**2)), "convex"),
        (lambda: variation.varies_without_change(u), "round 2"),
        (lambda: bounded_estimates.unbounded(bounded_estimates.t), "is above it"),
        (lambda: bounded_estimates.printed_constant_fails(slack=1), "is above that"),
        (lambda: dual_consensus.alternating("", mixing.SWAP, step, constants.alpha, size=2), r"\le \beta"),
        (lambda: dual_consensus.alternating("", dual_consensus.bipartite(2), step, constants.alpha), "left side"),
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


def test_at_steady_state_the_real_time_cost_refutes_nothing(monkeypatch):
    monkeypatch.setattr(real_time, "TIMING", replace(real_time.TIMING, delayed=False))

    (witness,) = ledger.check("remark-II.3").evidence

    assert any("is negative" in step.title for step in witness.steps if not step.passed)
