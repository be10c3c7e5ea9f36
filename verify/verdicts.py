"""The rule that turns evidence into a verdict."""

from collections.abc import Sequence
from enum import StrEnum

from verify.evidence import NUMERICAL, Evidence, Kind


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
    """Return whether a proof or a witness decides the verdict. Any other verdict leans on numbers or on words."""
    kinds = {item.kind for item in evidence}
    return Kind.PROOF in kinds or Kind.WITNESS in kinds
