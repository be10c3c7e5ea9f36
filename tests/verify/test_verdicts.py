"""The rule from evidence to verdict."""

import pytest

from verify import ledger
from verify.checks import broken_step, exceeds, fact, missing, monitor, proof, witness
from verify.claim import Outcome
from verify.evidence import Evidence, Kind
from verify.verdicts import judge

STEP = fact("", True)
PROOF = proof("", STEP)
RUNS = monitor("", [("", 1, 2)])
WITNESS = witness("", {"": True}, exceeds("", 2, 1))
BROKEN = broken_step("", {"": True}, exceeds("", 2, 1))


@pytest.mark.parametrize(
    ("evidence", "verdict"),
    [
        ([PROOF, RUNS], "proved"),
        ([RUNS] * 100, "supported"),
        ([STEP, RUNS], "supported"),
        ([BROKEN, RUNS], "gap"),
        ([BROKEN, PROOF], "gap"),
        ([WITNESS, BROKEN, RUNS], "refuted"),
        ([missing("", "the plant"), RUNS], "unspecified"),
        ([], "inconclusive"),
        ([STEP], "inconclusive"),
        ([BROKEN], "inconclusive"),
        ([missing("")], "inconclusive"),
        ([PROOF, WITNESS], "inconclusive"),
        ([PROOF, monitor("", [("", 3, 2)])], "inconclusive"),
        ([proof("", STEP, fact("", False)), RUNS], "inconclusive"),
    ],
)
def test_verdict(evidence, verdict):
    assert judge(evidence) == verdict


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("lemma-III.5", "erratum"),
        ("lemma-III.3", "erratum"),
        ("proposition-III.2", "refuted outside the model"),
        ("proposition-III.3", "refuted"),
    ],
)
def test_a_label_is_no_harsher_than_the_fault_and_leaves_the_verdict_in_json(name, label):
    claim = ledger.entries()[name].claim
    borne_out, failed = (Outcome(claim, 0, [Evidence(Kind.WITNESS, "", passed)], 0) for passed in (True, False))

    assert (borne_out.to_json()["verdict"], borne_out.to_json()["label"]) == ("refuted", label)
    assert f"`{name}`: {label}" in borne_out._repr_markdown_()
    assert failed.label == "inconclusive" and "FAILED" in failed._repr_markdown_()
