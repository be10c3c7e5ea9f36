"""The notebook's walk through the witnesses."""

from dataclasses import replace

from paper_figures.witnesses.section import walk
from verify import ledger


def test_an_instance_is_told_once_and_each_violation_is_shown():
    outcomes = [ledger.check(name) for name in ("proposition-III.3-comparator", "proposition-III.3-stability")]

    text = walk(outcomes)

    assert text.count(outcomes[0].evidence[0].summary) == 1
    assert "As for `proposition-III.3-comparator`" in text
    assert "$21 > 1$" in text
    assert "$3 > 0$" in text


def test_a_failed_step_is_not_passed_off_as_shown():
    outcome = ledger.check("proposition-III.3-radius")
    witness = outcome.evidence[-1]
    broken = replace(witness, passed=False, steps=[replace(step, passed=False) for step in witness.steps])

    text = walk([replace(outcome, evidence=[broken])])

    assert "inconclusive" in text
    assert "FAILED" in text
