"""Recheck the formal claims with Coq, and put the result in their outcomes."""

import os
import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from verify.claim import Claim, Formal, Outcome
from verify.proofs import audit, bounds, build, pins, prover, quantities, replay, table
from verify.proofs.table import Theorem

CACHE = "DPFOA_COQ_CACHE"
NOT_RECHECKED = "The proofs were not rechecked on this machine: install Coq, and run dpfoa-verify --coq."


@dataclass(frozen=True)
class Recheck:
    """What Coq found in this run.

    Attributes:
        version: Coq's version.
        claims: What is wrong with each formal claim that was asked for, by id. An empty list is an acceptance.
        others: What is wrong and belongs to no one claim, such as a run of the library that Coq does not repeat.
        coqchk: Whether coqchk was run too.
    """

    version: str
    claims: Mapping[str, Sequence[str]]
    others: Sequence[str] = ()
    coqchk: bool = False

    @property
    def passed(self) -> bool:
        """Whether nothing is wrong."""
        return not self.others and not any(self.claims.values())

    def __str__(self) -> str:
        accepted = sum(not faults for faults in self.claims.values())
        by_fault = defaultdict(list)
        for claim, faults in self.claims.items():
            for fault in faults:
                by_fault[fault].append(claim)
        lines = [f"{', '.join(claims)}: {fault}" for fault, claims in by_fault.items()]
        lines += [fault for fault in self.others if fault not in by_fault]
        checkers = prover.name(self.version) + " with coqchk" * self.coqchk
        count = f"{checkers} accepted {accepted} of {len(self.claims)} formal claims"
        stated = table.theorems()
        if special := sum(not stated[claim].whole for claim in self.claims if claim in stated):
            count += f" ({len(self.claims) - special} stated whole, and {special} only in a special case)"
        return "\n".join([*lines, count + "."])


def with_formal(outcome: Outcome, found: Recheck | None) -> Outcome:
    """Return the outcome with its theorem, if it has one. A claim falls if Coq was run and found a fault in it."""
    theorem = table.theorems().get(outcome.claim.id)
    if theorem is None:
        return outcome
    faults = found.claims.get(outcome.claim.id) if found else None
    file = f"{table.FOLDER}/{theorem.proof_file or theorem.statement_file}"
    formal = Formal(theorem.name, file, faults == [], theorem.whole)
    return replace(outcome, formal=formal).failing("Coq accepts its theorem", faults or ())


def recheck(
    claims: Sequence[Claim], *, everything: bool = False, coqchk: bool = False, files: Mapping[str, str] | None = None
) -> Recheck:
    """Compile and audit the theorems of the claims that have one, compare their bounds, and replay the library.

    The build starts in an empty folder, unless the environment variable `CACHE` names one to keep.

    Args:
        claims: Those to recheck.
        everything: Whether they are the whole ledger. Then every file must compile, and every theorem have a claim.
        coqchk: Whether Coq's separate checker goes over the compiled files too.
        files: The Coq sources, if not the project's.

    Raises:
        CoqMissingError: If Coq is not installed.
    """
    with tempfile.TemporaryDirectory(prefix="dpfoa-coq-") as empty:
        project = build.Build(files or build.sources(), Path(os.environ.get(CACHE) or empty))
        return _Stages(project, claims, everything).run(coqchk)


class _Stages:
    """The stages of a recheck. Each adds to the faults, and the later ones skip the claims that have any."""

    def __init__(self, project: build.Build, claims: Sequence[Claim], everything: bool) -> None:
        self.project, self.sources, self.everything = project, dict(project.files), everything
        stated = table.read(self.sources)
        self.formal = {claim.id: (claim, stated[claim.id]) for claim in claims if claim.id in stated}
        self.faults: dict[str, list[str]] = {name: [] for name in self.formal}
        unknown = stated.keys() - self.formal.keys() if everything else ()
        self.others = [f"{stated[name][0].name} states {name}, which is not a claim." for name in sorted(unknown)]

    def run(self, coqchk: bool) -> Recheck:
        compiled = self._compile()
        self._audit_and_compare()
        if coqchk:
            self._coqchk(compiled)
        return Recheck(self.project.version, self.faults, self.others, coqchk)

    def _compile(self) -> list[str]:
        """Return the sources that were compiled."""
        project = self.project
        needs = {name: project.closure(_files(theorems)) for name, (_, theorems) in self.formal.items()}
        targets = set(self.sources) if self.everything else set().union(*needs.values())
        generated = {}
        if self.everything or (self.formal and "Replay/Compare.v" in self.sources):
            generated["Generated/Replay.v"] = replay.source()
        results = project.add(generated).compile([*targets, *generated])
        wrong = {
            file: audit.file_faults(file, text, project.uses[file])
            + ([results[file].output] if file in results and not results[file].accepted else [])
            for file, text in self.sources.items()
        }
        for file, fault in pins.faults(self.sources).items():
            wrong.setdefault(file, []).append(fault)
        for name, (_, theorems) in self.formal.items():
            used = sorted({*needs[name], quantities.DICTIONARY})
            self.faults[name] += dict.fromkeys(fault for file in used for fault in wrong.get(file, ()))
            for theorem in theorems:
                if not theorem.proof_file:
                    self.faults[name].append(f"No file under Proofs/ proves {theorem.name}.")
                if not theorem.instance_file:
                    self.faults[name].append(f"No file under Instances/ has {theorem.name}_instance.")
        self.others += dict.fromkeys(fault for faults in wrong.values() for fault in faults)
        self.others += [fault for file in generated for fault in replay.faults(results[file].output)]
        return [file for file in self.sources if file in results and results[file].accepted]

    def _audit_and_compare(self) -> None:
        sound = {name: pair for name, pair in self.formal.items() if not self.faults[name]}
        if not sound:
            return
        theorems = dict.fromkeys(theorem for _, each in sound.values() for theorem in each)
        used = self.project.closure(theorem.statement_file for theorem in theorems)
        generated = {
            "Generated/Audit.v": audit.source(theorems),
            "Generated/Bounds.v": bounds.source(sound.values(), {file: self.sources[file] for file in used}),
        }
        results = self.project.add(generated).compile(generated)
        compared = results["Generated/Bounds.v"]
        for name, (claim, stated) in sound.items():
            self.faults[name] += (
                bounds.faults(claim, stated, compared.output) if compared.accepted else [compared.output]
            )
        # Listing assumptions is slow, so theorems are audited one by one only to say which is at fault.
        if together := _audit_faults(results["Generated/Audit.v"]):
            self.others += together
            alone = {theorem: f"Generated/Audit_{theorem.name}.v" for theorem in theorems}
            self.project.add({file: audit.source([theorem]) for theorem, file in alone.items()})
            results = self.project.compile(alone.values())
            for name, (_, stated) in sound.items():
                self.faults[name] += [fault for theorem in stated for fault in _audit_faults(results[alone[theorem]])]

    def _coqchk(self, files: Sequence[str]) -> None:
        if not files:
            return
        result = prover.call("coqchk", *build.LOAD_PATH, *audit.coqchk_arguments(files), folder=self.project.folder)
        found = audit.coqchk_faults(result.output) if result.accepted else [f"coqchk fails: {result.output}"]
        self.others += found
        for faults in self.faults.values():
            faults += found


def _files(theorems: Sequence[Theorem]) -> list[str]:
    return [file for each in theorems for file in (each.statement_file, each.proof_file, each.instance_file) if file]


def _audit_faults(result: prover.Compiled) -> list[str]:
    return audit.faults(result.output) if result.accepted else [result.output]
