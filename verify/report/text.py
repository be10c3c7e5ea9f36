"""Outcomes as text for a terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import indent

from verify.claim import Claim, Outcome
from verify.evidence import Evidence


def listing(claims: Sequence[Claim]) -> str:
    """Return a line for each claim, with its published verdict."""
    return _columns([(claim.id, claim.published, claim.title) for claim in claims])


def table(outcomes: Sequence[Outcome]) -> str:
    """Return a line for each claim, and the count of each verdict."""
    lines = _columns([(outcome.claim.id, _verdict(outcome), outcome.claim.title) for outcome in outcomes])
    counts = Counter(outcome.verdict for outcome in outcomes)
    return "\n".join([lines, "", ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())])


def account(outcome: Outcome) -> str:
    """Return a claim with all its evidence."""
    claim = outcome.claim
    lines = [f"{claim.id}: {_verdict(outcome)}", f"{claim.title} ({claim.where})", "", claim.statement, ""]
    lines.append(f"Finding: {claim.finding}")
    if claim.rests_on:
        lines.append(f"Rests on: {', '.join(claim.rests_on)}")
    lines += [f"Standard fact: {fact}" for fact in claim.facts]
    for item in outcome.evidence:
        lines += ["", *_evidence_lines(item)]
    if outcome.error:
        lines += ["", outcome.error]
    return "\n".join(lines)


def _columns(rows: Sequence[tuple[str, str, str]]) -> str:
    width = max(len(name) for name, _, _ in rows)
    return "\n".join(f"{name:{width}}  {verdict:11}  {title}" for name, verdict, title in rows)


def _verdict(outcome: Outcome) -> str:
    return outcome.verdict if outcome.agrees else f"{outcome.verdict}, BUT PUBLISHED AS {outcome.claim.published}"


def _evidence_lines(item: Evidence) -> Iterator[str]:
    yield f"[{'ok' if item.passed else 'FAILED'}] {item.kind}: {item.title}"
    nested = [line for step in item.steps for line in _evidence_lines(step)]
    yield from (indent(line, "    ") for line in (item.summary, *item.details, *nested) if line)
