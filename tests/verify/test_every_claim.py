"""What holds for the whole ledger, and so for any claim added to it."""

import json
import sys
from dataclasses import replace
from functools import partial
from graphlib import TopologicalSorter
from xml.etree import ElementTree

import cvxpy as cp
import numpy as np
import pytest
import sympy as sp
from latex2mathml.converter import convert

from verify import checks, ledger
from verify.checks import derivation, objections
from verify.verdicts import judge

CLAIMS = {name: entry.claim for name, entry in ledger.entries().items()}
NUDGE = sp.Rational(1, 1000)
TESTED_APART = {
    "projection-free-cost",
    "section-IV-target",
    "figure-1",
    "figure-2",
    "figure-2-sublinear/repaired",
    "eq-40/repaired",
}
"""These have only checks that the claim decides itself, `fact` and `measurement`. Other files show each one failing."""


def shifted_identity(honest, title, left, right):
    shift = sp.ones(*right.shape) if isinstance(right, sp.MatrixBase) else 1
    return checks.identity(title, left, right + NUDGE * shift)


def tightened_inequality(honest, title, left, right, certificate=None):
    return checks.inequality(
        title, left, right - NUDGE, sp.factor(right - left) if certificate is None else certificate
    )


def reversed_excess(honest, title, left, right):
    return checks.exceeds(title, right, left)


def tightened_monitor(honest, title, cases, **options):
    ratio = honest.numbers.get("closest ratio", 0)
    if ratio > 0.01:
        return checks.monitor(
            title, [(label, left, 0.9 * ratio * np.asarray(right)) for label, left, right in cases], **options
        )
    return checks.monitor(title, [(label, right, np.asarray(left) - 0.01) for label, left, right in cases], **options)


def shifted_agreement(honest, title, cases, tolerance=1e-9, **options):
    moved = [(label, left + 3 * tolerance * np.maximum(1, np.abs(right)), right) for label, left, right in cases]
    return checks.agreement(title, moved, tolerance=tolerance, **options)


def tightened_worst_case(honest, title, cases, tolerance=1e-6, **options):
    values = {label: case.value if isinstance(case, cp.Problem) else case for label, (case, _) in cases.items()}
    lowered = {label: (value, value - 3 * tolerance * max(1, abs(value))) for label, value in values.items()}
    return checks.worst_case(title, lowered, tolerance=tolerance, **options)


def shifted_expectation(honest, title, samples, relation, value, **options):
    shift = 10 * np.std(samples, axis=0) / np.sqrt(len(samples) / 100) + 1e-6
    return checks.expectation(
        title, samples, relation, np.mean(samples, axis=0) + (shift if relation == ">=" else -shift)
    )


def moved_statement(honest, title, statement, instances, **options):
    if statement.relation == "=":
        return checks.holds(title, replace(statement, right=2 * statement.right + statement.left + 1), instances)
    ratio = honest.numbers.get("closest ratio", 0)
    lower = sp.Rational(0.9 * ratio) * statement.right if ratio > 0.001 else statement.left - 1
    return checks.holds(title, replace(statement, right=lower), instances)


def lowered_step(title, statement, *arguments, **options):
    """Return the evidence for the same certificate of a statement whose right side has moved a little."""
    scratch = checks.Derivation("", ())
    shift = statement.left + statement.right if statement.relation == "=" else 1
    STEP(scratch, title, replace(statement, right=statement.right - NUDGE * shift), *arguments, **options)
    return next(iter(scratch))


STEP = checks.Derivation.step
TAMPERINGS = {
    "holds": moved_statement,
    "identity": shifted_identity,
    "inequality": tightened_inequality,
    "exceeds": reversed_excess,
    "monitor": tightened_monitor,
    "agreement": shifted_agreement,
    "worst_case": tightened_worst_case,
    "expectation": shifted_expectation,
}


def checked_twice(name, tampered, title, *arguments, **options):
    """Run a check as the claim asks, then with a false right side, and note whether that passes too."""
    if name in ("monitor", "agreement"):
        arguments = (list(arguments[0]),)
    honest = getattr(checks, name)(title, *arguments, **options)
    tampered.append(TAMPERINGS[name](honest, title, *arguments, **options))
    return honest


def stepped_twice(tampered, proof, *arguments, **options):
    tampered.append(lowered_step(*arguments, **options))
    return STEP(proof, *arguments, **options)


@pytest.mark.parametrize("name", CLAIMS)
def test_the_verdict_is_the_published_one_and_every_check_can_fail(name, monkeypatch):
    tampered = []
    monkeypatch.setattr(checks.Derivation, "step", lambda *given, **named: stepped_twice(tampered, *given, **named))
    users = [module for path, module in sys.modules.items() if path.startswith("verify.") and ".checks" not in path]
    for module in [*users, derivation, objections]:
        for check in TAMPERINGS:
            if vars(module).get(check) is getattr(checks, check):
                monkeypatch.setattr(module, check, partial(checked_twice, check, tampered))

    outcome = ledger.entries()[name].run()

    assert outcome.error is None, outcome.error
    assert [step.title for item in outcome.evidence for step in item.flattened() if not step.passed] == []
    assert outcome.verdict == CLAIMS[name].published
    assert [item.title for item in tampered if item.passed] == []
    assert bool(tampered) != (name in TESTED_APART)
    for item in outcome.evidence:
        assert judge([replace(item, passed=False), *outcome.evidence]) != outcome.verdict
    if name.startswith("lemma-") and outcome.verdict != "refuted":
        assert max(item.numbers.get("closest ratio", 0) for item in outcome.evidence) > 0.95
    assert json.loads(json.dumps(outcome.to_json(), allow_nan=False))["id"] == name


@pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)
def test_its_maths_is_well_formed(claim):
    for text in (claim.title, claim.statement, claim.finding, *claim.facts):
        parts = text.split("$")
        assert len(parts) % 2 == 1, text
        for tex in parts[1::2]:
            assert "\\" not in "".join(ElementTree.fromstring(convert(tex)).itertext()), tex


def test_claims_rest_on_known_claims_and_never_in_a_circle():
    assert set(TopologicalSorter({name: claim.rests_on for name, claim in CLAIMS.items()}).static_order()) == set(
        CLAIMS
    )


def test_what_is_proved_rests_only_on_what_is_proved():
    proved = [claim for claim in CLAIMS.values() if claim.published == "proved"]
    unproved = {base for claim in proved for base in claim.rests_on if CLAIMS[base].published != "proved"}
    assert all(name.endswith("/recursion") or name.startswith("library/") for name in unproved), unproved


def test_every_numbered_statement_of_the_paper_is_a_claim():
    counts = {"lemma-II": 1, "lemma-III": 6, "proposition-III": 3, "theorem-III": 1, "remark-II": 4, "remark-III": 2}
    assert {f"{kind}.{k + 1}" for kind, count in counts.items() for k in range(count)} <= set(CLAIMS)


def test_every_false_or_gapped_claim_has_a_repair_that_stands():
    faulty = [name for name, claim in CLAIMS.items() if claim.published in ("refuted", "gap")]
    standing = {name for name, claim in CLAIMS.items() if claim.published in ("proved", "supported")}
    assert [name for name in faulty if f"{name}/repaired" not in standing] == []
