"""What a search found, in words, as figures, and as the files of a witness."""

import contextlib
import itertools
import math
import shlex
import tempfile
import textwrap
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from dpfoa.errors import InputError
from dpfoa.falsification.envelope import GROWTH, HORIZON, LAST, Envelope
from dpfoa.falsification.family import Problem, toml_table
from dpfoa.methods import ALGORITHMS
from dpfoa.storage.descriptions import describe
from dpfoa.sweeps.export import Estimate, Exportable, Sheet
from dpfoa.sweeps.rates import INTERVAL_COVERS


class Counterexample(NamedTuple):
    """A problem, and its ratios on fresh seeds."""

    problem: Problem
    ratios: list[Estimate]


class Finding(Exportable):
    """What ``falsify`` found. Print it, or ``export`` its figure or table.

    Attributes:
        verdict: ``violated``, or ``survived``, which is no proof.
        reason: its grounds, in words.
        witness: the path of the scenario file that breaks the claim, or None. Its plot lies beside it.
        scenario: the same problem, or None.
        description: that problem in words, or None.
        horizons: those of the search, and the one at which a find is confirmed.
        notes: what else a reader should know.
    """

    def __init__(
        self, parts: Sequence[Envelope], found: Counterexample | None, seconds: float, out: str | PathLike[str] | None
    ) -> None:
        self._parts, self._found, self._seconds = parts, found, seconds
        self._method, self._claim, self.horizons = parts[0].method, parts[0].claim, list(parts[0].horizons[1:])
        self.verdict = "violated" if found else "survived"
        self.scenario = found and found.problem.scenario(self.horizons[-2])
        self.description = found and found.problem.sentence()
        self.reason, self.notes = self._reason(), self._notes()
        self.witness = found and self._write(found.problem, out)

    def __repr__(self) -> str:
        lines = [f"{self._title()}: {self.verdict}.", self.description, self.reason, *self.notes]
        text = "\n".join(textwrap.fill(line, 110) for line in lines if line)
        return f"{text}\nWitness: {self.witness}" if self.witness else text

    def summary(self) -> dict[str, Any]:
        """The figures, ready for JSON. A ratio is None where it was not measured, and infinite after divergence."""
        return {
            "verdict": self.verdict,
            "witness": self.witness and str(self.witness),
            "description": self.description,
            "reason": self.reason,
            "algorithm": self._method.name,
            "options": describe(self._method.options, strict=False),
            "claim": str(self._claim),
            "regret_kind": self._claim.regret,
            "horizons": self.horizons,
            "worst_ratios": {each.part.name: _worst_ratios(each) for each in self._parts},
            "witness_ratios": self._found and [ratio.value for ratio in self._found.ratios],
            "problems": self._problems,
            "rounds": self._rounds,
            "cpu_seconds": self._seconds,
            "notes": self.notes,
        }

    def sheet(self) -> Sheet:
        """The worst ratios and the witness's, for ``export``."""
        parts = self._parts[-1:] if self._found else self._parts
        columns = {f"worst ratio with {each.part.name}": [*map(Estimate, _worst_ratios(each))] for each in parts}
        if self._found:
            finite = [Estimate(None) if ratio.value == math.inf else ratio for ratio in self._found.ratios]
            columns["the witness's ratio, on fresh seeds"] = finite
        share = "" if "n" in self._claim.bound.names else ", divided by n"
        key = f"A ratio is the worst agent's regret over the claim{share}. The 95% intervals cover {INTERVAL_COVERS}."
        notes = [self.description or self.reason, key]
        return Sheet(f"{self._title()}: {self.verdict}", "horizon", self.horizons, columns, notes)

    @property
    def _problems(self) -> int:
        return len({problem for each in self._parts for problem in each.ratios[1].keys() - each.refusals.keys()})

    @property
    def _rounds(self) -> int:
        return sum(each.rounds for each in self._parts)

    def _title(self) -> str:
        options = ", ".join(f"{name}={value}" for name, value in self._method.options.items())
        return f"{self._method.name}{options and f' ({options})'} against {self._claim} for {self._claim.regret} regret"

    def _reason(self) -> str:
        if self._found is None:
            worst = " and ".join(f"{each.worst(LAST):.3g} with {each.part.name}" for each in self._parts)
            return (
                f"No problem was confirmed to raise the worst ratio of regret to claim faster than T**{GROWTH}. "
                f"At T = {self.horizons[-2]:,}, the longest horizon searched, that ratio is {worst}. "
                f"The search ran {self._problems:,} problems, for {self._rounds:,} rounds in all. This is no proof."
            )
        *_, before, last = (ratio.value or 0 for ratio in self._found.ratios)
        if last == math.inf:
            return f"On fresh seeds and at T = {self.horizons[-1]:,} too, the algorithm diverges on this problem."
        part = self._parts[-1]
        worst = ", ".join(f"{part.worst(level):.3g} at {part.horizons[level]:,}" for level in range(1, LAST + 1))
        return (
            f"On fresh seeds its ratio of regret to claim goes from {before:.3g} at T = {self.horizons[-2]:,} to "
            f"{last:.3g} at {self.horizons[-1]:,}. The worst found with {part.part.name} was {worst}."
        )

    def _notes(self) -> list[str]:
        notes = []
        if refusals := [error for each in self._parts for error in each.refusals.values()]:
            notes.append(f"The algorithm refused {len(refusals)} of the problems, as in: {refusals[0]}.")
        if any(each.left_the_set for each in self._parts):
            notes.append("The algorithm applied inputs outside the set, which can make its regret look small.")
        if self._claim.bound.names & {"n", "p"}:
            notes.append("Only growth in T is judged, and not growth in n or p.")
        if self.horizons[-1] < HORIZON:
            notes.append("The horizons are shorter than usual, so either verdict is less sure. Give a longer horizon.")
        return notes

    def _write(self, problem: Problem, out: str | PathLike[str] | None) -> Path:
        """Under the first name that is free, so that no earlier witness is lost."""
        folder = Path(tempfile.mkdtemp(prefix="dpfoa-") if out is None else out)
        names = itertools.chain(["witness"], (f"witness-{count}" for count in itertools.count(2)))
        path = next(folder / f"{name}.toml" for name in names if not any(folder.glob(f"{name}.*")))
        comment = textwrap.wrap(f"{self._title()}: violated. {self.description}", 110)
        algorithm, flags = self._algorithm()
        horizons = ",".join(map(str, self.horizons))
        flags += ["--claim", str(self._claim), "--regret", self._claim.regret, "--horizons", horizons, "--seeds", "4"]
        header = "".join(f"# {line}\n" for line in [*comment, shlex.join(["dpfoa", "sweep", path.name, *flags])])
        self.export(path.with_suffix(".png"))  # which makes the folder
        try:
            path.write_text(f"{header}horizon = {self.horizons[-2]}\n\n{problem.toml()}{algorithm}", encoding="utf-8")
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None
        return path

    def _algorithm(self) -> tuple[str, list[str]]:
        """A table for the file, or else flags for the command: a scenario file never names code."""
        method, kind = self._method, self._method.controller
        plain = {name: value for name, value in method.options.items() if value is not None}
        if method.name in ALGORITHMS:
            with contextlib.suppress(InputError):  # an option is code
                return "\n" + toml_table("[algorithm]", {"name": method.name} | describe(plain)), []
        module = "YOUR_FILE.py" if kind.__module__ == "__main__" else kind.__module__
        settings = [f"{name}={value}" for name, value in describe(plain, strict=False).items()]
        flags = [word for setting in settings for word in ("--set", " ".join(setting.split()))]
        return "", ["--algorithm", f"{module}:{kind.__name__}", *flags]


def _worst_ratios(part: Envelope) -> list[float | None]:
    return [*map(part.worst, range(1, LAST + 1)), None]
