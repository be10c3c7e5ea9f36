"""A claim, and the outcome of checking it."""

import re
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Literal, get_args

from dpfoa.errors import WorseThanIdleWarning
from verify.evidence import Evidence, Kind
from verify.verdicts import Verdict, audit, is_exact, judge

if TYPE_CHECKING:
    from verify.checks.statement import Statement

Published = Literal["proved", "supported", "gap", "refuted", "unspecified"]
Importance = Literal["changes-the-result", "repairable", "wording", "none"]
Group = Literal["paper", "repair"]
KnownBy = Literal["coq", "algebra", "words"]
Checks = Iterator[Evidence]
"""What the function under a claim yields."""
Check = Callable[[int], Iterable[Evidence]]

_BOUND = re.compile(r"\\[lg]eq?\b|[<>≤≥]|O(\\left)?\(")


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A statement and its published verdict. Use it to decorate the function that checks it.

    Attributes:
        id: As the paper numbers it: ``lemma-III.2``, ``eq-22``, ``lemma-III.2/repaired``.
        title: A few words.
        statement: The claim, with TeX between dollar signs.
        where: Its place in the paper.
        order: Its place in the ledger: the number of the last equation up to it, with decimals to break ties.
        published: The verdict that the check is expected to reach. It plays no part in reaching it.
        finding: What the reader should conclude, in a sentence or two.
        importance: How much a fault in it matters.
        rests_on: The ids of the claims that its argument uses.
        facts: What its argument takes in words. A claim that lists any is not known by algebra alone.
        group: Whether it concerns the paper or the anti-windup variant.
        concludes: Its formulas. `statement` prints these objects, and its evidence must be about them.
        follows_from: The id of the claim whose fault this one only inherits.
        erratum: Whether its fault is a typo, or a routine hypothesis left out.
        outside_model: Whether its witness needs a plant that has not settled, which the paper's model (1) excludes.
    """

    id: str
    title: str
    statement: str
    where: str
    order: float
    published: Published
    finding: str
    importance: Importance = "none"
    rests_on: Sequence[str] = ()
    facts: Sequence[str] = ()
    group: Group = "paper"
    concludes: Sequence["Statement"] = ()
    follows_from: str | None = None
    erratum: bool = False
    outside_model: bool = False

    def __post_init__(self) -> None:
        for name, choices in (("published", Published), ("importance", Importance), ("group", Group)):
            if getattr(self, name) not in get_args(choices):
                raise ValueError(f"{self.id}: {name} must be one of {get_args(choices)}, not {getattr(self, name)!r}")

    def misprints(self) -> list[str]:
        """Return the ways in which `statement` differs from the formulas that are checked."""
        faults, words = [], self.statement
        for conclusion in sorted(map(str, self.concludes), key=len, reverse=True):
            if conclusion not in words:
                faults.append(f"It does not print {conclusion}.")
            words = words.replace(conclusion, "")
        if (self.concludes or self.published == "proved") and _BOUND.search(words):
            faults.append("It prints a bound that is not one of its conclusions.")
        return faults

    @property
    def root(self) -> bool:
        """Whether it is a finding of its own: a fault that is neither an erratum nor inherited."""
        return self.published in ("refuted", "gap") and not self.erratum and self.follows_from is None

    @property
    def label(self) -> str:
        """The published verdict as a reader should see it: no harsher than the fault.

        It is "erratum" where the fault is a slip or only repeats one, and "refuted outside the model" where the
        witness needs a plant that the paper's model (1) excludes.
        """
        if self.published in ("refuted", "gap") and (self.erratum or self.importance == "wording"):
            return "erratum"
        return f"{self.published} outside the model" if self.outside_model else self.published

    def __call__(self, check: Check) -> "Entry":
        return Entry(self, check)


@dataclass(frozen=True)
class Formal:
    """The Coq theorem that states a claim, its file, and whether Coq accepted it in this run.

    A claim that Coq states only in a special case is not `whole`, and does not count as known by Coq.
    """

    theorem: str
    file: str
    checked: bool = False
    whole: bool = True


@dataclass(frozen=True)
class Outcome:
    """A claim with the evidence found for one seed. `error` is the traceback of a check that crashed."""

    claim: Claim
    seed: int
    evidence: Sequence[Evidence]
    seconds: float
    error: str | None = None
    formal: Formal | None = None

    @property
    def verdict(self) -> Verdict:
        """The verdict computed from the evidence."""
        return Verdict.CRASHED if self.error else judge(self.evidence)

    @property
    def agrees(self) -> bool:
        """Whether the computed verdict is the published one."""
        return self.verdict == self.claim.published

    @property
    def label(self) -> str:
        """The claim's `Claim.label` if this run bears it out, and otherwise the computed verdict."""
        return self.claim.label if self.agrees else self.verdict.value

    def failing(self, title: str, faults: Sequence[str]) -> "Outcome":
        """Return the outcome with a failed audit among its evidence, if there are any faults."""
        found = [Evidence(Kind.AUDIT, title, False, details=faults)] if faults else []
        return replace(self, evidence=(*self.evidence, *found))

    @property
    def known_by(self) -> KnownBy:
        """How the verdict is known: by a Coq theorem, by exact algebra, or by words and numbers."""
        if self.agrees and self.formal and self.formal.whole:
            return "coq"
        return "algebra" if self.agrees and not self.claim.facts and is_exact(self.evidence) else "words"

    @property
    def command(self) -> str:
        """The command that repeats this outcome alone."""
        return f"dpfoa-verify {self.claim.id}" + (f" --seed {self.seed}" if self.seed else "")

    def _repr_markdown_(self) -> str:
        """Show the statement, the evidence and the finding in a notebook."""
        evidence = "\n".join(line for item in self.evidence for line in _listed(item))
        crash = self.error and f"```\n{self.error}```"
        blocks = [f"#### `{self.claim.id}`: {self.label}", self.claim.statement, evidence, crash, self.claim.finding]
        return "\n\n".join(filter(None, blocks))

    def to_json(self) -> dict[str, Any]:
        """Return the claim's fields, the verdict and the evidence as plain data."""
        return {field.name: getattr(self.claim, field.name) for field in fields(Claim)} | {
            "concludes": [str(statement) for statement in self.claim.concludes],
            "root": self.claim.root,
            "verdict": self.verdict.value,
            "label": self.label,
            "known_by": self.known_by,
            "formal": self.formal and {key: getattr(self.formal, key) for key in ("theorem", "file", "checked")},
            "agrees": self.agrees,
            "command": self.command,
            "seconds": round(self.seconds, 3),
            "error": self.error,
            "evidence": [item.to_json() for item in self.evidence],
        }


@dataclass(frozen=True)
class Entry:
    """A line of the ledger: a claim joined to its check."""

    claim: Claim
    check: Check

    def repaired(self, **fields: Any) -> Claim:
        """Return the claim's corrected form, ``<id>/repaired``: by default proved, and in the same place."""
        usual: dict[str, Any] = {"where": self.claim.where, "order": self.claim.order, "published": "proved"}
        return Claim(id=f"{self.claim.id}/repaired", **usual | fields)

    def run(self, seed: int = 0) -> Outcome:
        """Gather the claim's own evidence; `verify.ledger.check` adds what it rests on.

        A crash is recorded, not raised, so that it hides no other claim's verdict.
        """
        evidence: list[Evidence] = []
        error = None
        started = time.perf_counter()
        try:
            # Many claims are there to show an algorithm failing.
            with warnings.catch_warnings(action="ignore", category=WorseThanIdleWarning):
                evidence.extend(self.check(seed))
        except Exception:
            error = traceback.format_exc()
        outcome = Outcome(self.claim, seed, tuple(evidence), time.perf_counter() - started, error)
        faults = [] if error else self.claim.misprints() + audit(self.claim.concludes, evidence)
        return outcome.failing("The evidence is about what the claim prints", faults)


def _listed(item: Evidence, indent: str = "") -> Iterator[str]:
    """Yield a Markdown list of the evidence, with the steps that make a witness one, and any step that failed."""
    algebra = item.kind in (Kind.CERTIFICATE, Kind.IDENTITY)
    summary = f": {item.summary}" if item.summary and not algebra else ""
    yield f"{indent}- {'' if item.passed else '**FAILED** '}{item.title} (*{item.kind}*){summary}"
    for step in item.steps:
        if not step.passed or not (item.kind == Kind.PROOF or step.title.startswith("Hypothesis")):
            yield from _listed(step, indent + "    ")
