"""The rule that turns evidence into a verdict."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING

from verify.evidence import NUMERICAL, Evidence, Kind

if TYPE_CHECKING:
    from verify.checks.statement import Statement


class Verdict(StrEnum):
    """The five verdicts that can be published, and two that say the checks themselves went wrong."""

    PROVED = "proved"
    SUPPORTED = "supported"
    GAP = "gap"
    REFUTED = "refuted"
    UNSPECIFIED = "unspecified"
    INCONCLUSIVE = "inconclusive"
    CRASHED = "crashed"


def judge(evidence: Sequence[Evidence]) -> Verdict:
    """Return the verdict that the evidence earns.

    One failed check makes the whole inconclusive, as does a proof beside a witness against it. Loose symbolic steps
    prove nothing until `verify.checks.proof` declares that they cover the statement.

    >>> judge([Evidence(Kind.MONITOR, "holds on runs", passed=True)]).value
    'supported'
    """
    kinds = {item.kind for item in evidence}
    if not all(item.passed for item in evidence) or {Kind.PROOF, Kind.WITNESS} <= kinds:
        return Verdict.INCONCLUSIVE
    if Kind.WITNESS in kinds:
        return Verdict.REFUTED
    if Kind.MISSING in kinds:
        return Verdict.UNSPECIFIED
    if Kind.PROOF not in kinds and not kinds & NUMERICAL:
        return Verdict.INCONCLUSIVE
    if Kind.BROKEN_STEP in kinds:
        return Verdict.GAP
    return Verdict.PROVED if Kind.PROOF in kinds else Verdict.SUPPORTED


def is_exact(evidence: Sequence[Evidence]) -> bool:
    """Return whether the verdict is decided by a proof or a witness that supposes nothing."""
    deciding = [item for item in evidence if item.kind in (Kind.PROOF, Kind.WITNESS)]
    return bool(deciding) and not any(step.supposes for item in deciding for step in item.flattened())


def audit(conclusions: Sequence["Statement"], evidence: Sequence[Evidence]) -> list[str]:
    """Return the ways in which the evidence is not about what the claim prints."""
    steps = [step for item in evidence for step in item.flattened()]
    proofs, witnesses = ([item for item in evidence if item.kind == kind] for kind in (Kind.PROOF, Kind.WITNESS))
    proved, violated, tested = (
        {formula for item in items for step in item.flattened() for formula in step.about}
        for items in (proofs, witnesses, [step for step in steps if step.kind in NUMERICAL])
    )
    faults = []
    if any(step.supposes for item in proofs for step in item.flattened()):
        if conclusions:
            faults.append("Its proof supposes what is neither its hypothesis, a standard fact nor a citation.")
        elif not any(step.kind in NUMERICAL for step in steps):
            faults.append("Its proof supposes things that no numerical check tests.")
    for conclusion in conclusions:
        if witnesses and str(conclusion) not in violated:
            faults.append(f"No witness violates {conclusion}.")
        if proofs and str(conclusion) not in proved:
            faults.append(f"No proof ends in {conclusion}.")
        if not witnesses and conclusion.relation != "O" and str(conclusion) not in tested:
            faults.append(f"No numerical check tests {conclusion}.")
    return faults
