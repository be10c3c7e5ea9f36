"""Each way of gathering evidence passes what is true and fails what is not."""

import json
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest
import sympy as sp

from verify.checks import (
    agreement,
    dot,
    exceeds,
    expectation,
    fact,
    identity,
    inequality,
    measurement,
    monitor,
    norm2,
    proof,
    solve,
    suppose,
    vectors,
    witness,
    worst_case,
)
from verify.evidence import Plot, Series

x, y = sp.symbols("x y", real=True)
a, b, c = vectors("a b c")


def test_an_identity_must_hold_for_all_values():
    assert identity("", (x**2 - 1) / (x - 1), x + 1).passed
    assert not identity("", sp.sqrt(x**2), x).passed
    assert not identity("", sp.Matrix([x, y]), sp.Matrix([x, x])).passed


@pytest.mark.parametrize(
    ("left", "right", "certificate", "fault"),
    [
        (2 * x * y, x**2 + y**2, (x + y) ** 2, "off by"),
        (3 * x * y, x**2 + y**2, (x - y) ** 2, "off by"),
        (3 * x * y, x**2 + y**2, (x - y) ** 2 - x * y, "sign"),
        (0, dot(a, b), dot(a, b), "sign"),
        (y, x, -suppose("given", x, y), "sign"),
        (0, 1 / (y - x), 1 / suppose("may be zero", x, y), "sign"),
        (x, x**2, None, "sign"),
    ],
)
def test_a_wrong_certificate_fails_and_says_why(left, right, certificate, fault):
    evidence = inequality("", left, right, certificate)
    assert not evidence.passed
    assert fault in evidence.details[-1]


def test_a_certificate_lists_the_hypotheses_that_it_uses():
    evidence = inequality("", 0, 1 / (y - x), 1 / suppose("apart", x, y, strict=True))
    assert evidence.passed
    assert evidence.details == ["apart: $x < y$"]


def test_vector_algebra_does_not_assume_one_dimension():
    assert inequality("", 2 * dot(a, b), norm2(a) + norm2(b), norm2(a - b)).passed
    assert not identity("", dot(a, b) ** 2, norm2(a) * norm2(b)).passed


def test_a_value_for_an_inner_product_reaches_inside_others():
    assert sp.expand(norm2(a + b).subs(dot(b, a), 0)) == norm2(a) + norm2(b)


def test_an_inner_product_can_be_a_coefficient():
    assert identity("", dot(dot(a, b) * c, a), dot(a, b) * dot(a, c)).passed


@pytest.mark.parametrize("combination", [a * b, a + 1, a**2, x])
def test_only_linear_combinations_have_inner_products(combination):
    with pytest.raises(TypeError, match="not a linear combination"):
        dot(combination, a)


def test_exact_checks_see_what_floats_cannot():
    assert exceeds("", 1 + Fraction(1, 10**30), 1).passed
    assert not exceeds("", sp.sqrt(8), 2 * sp.sqrt(2)).passed
    assert not exceeds("", x, 0).passed


@pytest.mark.parametrize("check", [identity, inequality, exceeds])
def test_exact_checks_refuse_floats(check):
    with pytest.raises(TypeError, match="floating-point"):
        check("", 0.1 * x, x)


@pytest.mark.parametrize("undecided", [None, x > 0, 1, "yes"])
def test_a_fact_must_be_decided(undecided):
    with pytest.raises(TypeError, match="true or false"):
        fact("", undecided)


@pytest.mark.parametrize("steps", [(), (fact("", True), monitor("", [("", 1, 2)]))])
def test_a_proof_takes_no_samples(steps):
    with pytest.raises(ValueError, match="exact steps only"):
        proof("", *steps)


def test_a_witness_needs_every_hypothesis_and_the_violation():
    assert witness("", {"one": True}, exceeds("", 2, 1)).passed
    assert not witness("", {"one": True, "two": False}, exceeds("", 2, 1)).passed
    assert not witness("", {"one": True}, exceeds("", 1, 1)).passed
    with pytest.raises(ValueError, match="needs hypotheses"):
        witness("", {}, exceeds("", 2, 1))


@pytest.mark.parametrize(
    ("bound", "tight", "passes"), [(2, True, True), (3, False, True), (3, True, False), (1.999, False, False)]
)
def test_a_worst_case_against_its_bound(bound, tight, passes):
    z = cp.Variable()
    assert worst_case("", {"": (cp.Problem(cp.Maximize(z), [z <= 2]), bound)}, tight=tight).passed is passes


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_only_an_optimal_status_is_evidence():
    z = cp.Variable(3)
    with pytest.raises(RuntimeError, match="unbounded"):
        solve(cp.Problem(cp.Maximize(z[0])))
    with pytest.raises(RuntimeError, match="optimal_inaccurate"):
        solve(cp.Problem(cp.Maximize(cp.sum(z)), [cp.norm(z) <= 1]), max_iter=6, tol_gap_abs=1e-15, tol_gap_rel=1e-15)


@pytest.mark.parametrize("cases", [[("", [1, 2.001], 2)], [("", np.nan, 2)], [("", 1, np.nan)], [("", 1, np.inf)], []])
def test_a_monitor_fails_on_a_violation_or_on_nothing_to_compare(cases):
    assert not monitor("", cases).passed


def test_a_monitor_names_the_closest_run():
    evidence = monitor("", [("far", [1, 0], [10, 0]), ("near", 9, 10)])
    assert evidence.passed
    assert evidence.summary.endswith("closest ratio 0.9 (near)")


@pytest.mark.parametrize(("left", "passes"), [(1, True), (0.999, False), (1.001, False), (np.nan, False)])
def test_agreement_is_two_sided(left, passes):
    assert agreement("", [("", left, 1)]).passed is passes


@pytest.mark.parametrize(
    ("relation", "value", "passes"),
    [("==", 0, True), ("==", 0.1, False), ("<=", 0.1, True), ("<=", 0, False), (">=", -0.1, True), (">=", 0, False)],
)
def test_an_expectation_uses_its_whole_interval(relation, value, passes):
    samples = np.random.default_rng(0).normal(size=(10_000, 3))
    assert expectation("", samples, relation, value).passed is passes


def test_evidence_becomes_strict_json():
    plot = Plot("x", "y", [Series("curve", range(2), [Fraction(1, 2), np.inf], low=np.zeros(2))])
    evidence = measurement("", np.True_, "", numbers={"count": np.int64(3), "root": sp.sqrt(4)}, plot=plot)
    data = json.loads(json.dumps(evidence.to_json(), allow_nan=False))
    assert data["numbers"] == {"count": 3, "root": 2}
    assert data["plot"]["series"][0]["y"] == [0.5, None]
