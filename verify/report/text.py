"""Outcomes as text for a terminal."""

from collections.abc import Iterator, Sequence
from textwrap import indent

from verify.claim import Claim, Outcome
from verify.evidence import Evidence
from verify.report.findings import KNOWN_BY, ROLES, fault, findings
from verify.report.plain import as_text


def listing(claims: Sequence[Claim]) -> str:
    """Return a line for each claim, with its published verdict."""
    return _columns([(claim.id, claim.label, _title(claim)) for claim in claims])


def table(outcomes: Sequence[Outcome]) -> str:
    """Return a line for each claim and, for several, a count in which no fault stands twice."""
    lines = [_columns([(outcome.claim.id, _verdict(outcome), _title(outcome.claim)) for outcome in outcomes])]
    roles = findings(outcomes).roles
    if (total := sum(map(len, roles.values()))) > 1:
        lines += ["", f"Of {total} statements and proof steps of the paper:"]
        named = {"root": "carry the root findings: " + ", ".join(each.claim.id for each in roles.get("root", ()))}
        lines += [f"{len(group):4} {(ROLES | named)[key]}" for key, group in roles.items()]
    return "\n".join(lines)


def account(outcome: Outcome) -> str:
    """Return a claim with all its evidence."""
    claim = outcome.claim
    lines = [f"{claim.id}: {_verdict(outcome)}", f"{claim.title} ({claim.where})", "", claim.statement, ""]
    lines.append(f"Finding: {claim.finding}")
    lines.append(f"Known by: {KNOWN_BY[outcome.known_by]}")
    if formal := outcome.formal:
        rechecked = "accepted by Coq in this run" if formal.checked else "not rechecked in this run"
        lines.append(f"Formal theorem: {formal.theorem}, in {formal.file}; {rechecked}")
    if claim.rests_on:
        lines.append(f"Rests on: {', '.join(claim.rests_on)}")
    lines += [f"Taken in words: {fact}" for fact in claim.facts]
    for item in outcome.evidence:
        lines += ["", *_evidence_lines(item)]
    return "\n".join([*map(as_text, lines), *(["", outcome.error] if outcome.error else [])])


def _columns(rows: Sequence[tuple[str, str, str]]) -> str:
    width = max(len(name) for name, _, _ in rows)
    return "\n".join(f"{name:{width}}  {verdict:11}  {as_text(title)}" for name, verdict, title in rows)


def _title(claim: Claim) -> str:
    return claim.title if fault(claim) in ("", claim.label) else f"{claim.title} ({fault(claim)})"


def _verdict(outcome: Outcome) -> str:
    return outcome.label if outcome.agrees else f"{outcome.verdict}, BUT PUBLISHED AS {outcome.claim.published}"


def _evidence_lines(item: Evidence) -> Iterator[str]:
    yield f"[{'ok' if item.passed else 'FAILED'}] {item.kind}: {item.title}"
    nested = [line for step in item.steps for line in _evidence_lines(step)]
    yield from (indent(line, "    ") for line in (item.summary, *item.details, *nested) if line)
