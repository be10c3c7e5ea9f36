"""A result's own proof: the steps that it uses, those that they use, and so on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from verify.claim import Outcome
from verify.verdicts import Verdict


@dataclass
class Step:
    """A claim in a proof. One that is used several times has its `premises` where it is nearest to the result."""

    outcome: Outcome
    premises: list["Step"] = field(default_factory=list)
    broken: bool = False
    """Whether it fails although all that it uses stands. An erratum breaks no proof."""

    def walk(self) -> Iterator["Step"]:
        """Yield this step and all below it."""
        yield self
        for premise in self.premises:
            yield from premise.walk()

    @property
    def leads_to_a_break(self) -> bool:
        """Whether it or a step below it is broken."""
        return any(step.broken for step in self.walk())


def chain(name: str, outcomes: Mapping[str, Outcome]) -> Step:
    """Return the proof of one claim, as far as these outcomes reach."""
    steps = [Step(outcomes[name])]
    seen: set[str] = set()
    for step in steps:  # which grows, so that the proof is laid out level by level
        premises = [outcomes[premise] for premise in step.outcome.claim.rests_on if premise in outcomes]
        step.broken = _fails(step.outcome) and not any(map(_fails, premises))
        if step.outcome.claim.id not in seen:
            seen.add(step.outcome.claim.id)
            step.premises = [Step(premise) for premise in premises]
            steps += step.premises
    return steps[0]


def _fails(outcome: Outcome) -> bool:
    return not outcome.agrees or (outcome.verdict == Verdict.REFUTED and outcome.label != "erratum")
