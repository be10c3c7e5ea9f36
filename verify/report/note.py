"""The technical note, for a reviewer to send. Its verdicts, bounds and measured numbers are those of one run."""

from collections.abc import Sequence
from typing import Any

from verify.claim import Outcome
from verify.evidence import Evidence
from verify.ledger import entries
from verify.report.findings import findings
from verify.report.formulas import rate, stated
from verify.report.templating import render


def note(outcomes: Sequence[Outcome], provenance: dict[str, Any]) -> str | None:
    """Return the note as a page, or None unless every claim was checked and reached its published verdict."""
    found = {outcome.claim.id: outcome for outcome in outcomes if outcome.agrees}
    if not entries().keys() <= found.keys():
        return None

    def measured(name: str, *numbers: str) -> Evidence:
        """A claim's first piece of evidence that has these numbers."""
        steps = (step for item in found[name].evidence for step in item.flattened())
        return next(step for step in steps if {*numbers} <= step.numbers.keys())

    formulas = {
        "rate": lambda name, which=1: rate(found[name].claim, which),
        "stated": lambda name, *beginnings: ", ".join(stated(found[name].claim, each) for each in beginnings),
    }
    shown = {"found": found, "findings": findings(outcomes), "provenance": provenance}
    return render("note.html", measured=measured, **formulas, **shown)
