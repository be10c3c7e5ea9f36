"""Which theorems state which claim. The table is read from the Coq sources, so it needs no Coq.

A statement is a ``Definition NAME_statement`` under ``Statements/``, after a comment that starts ``Claim ID.`` or
``Claims ID, ID.`` Some file under ``Proofs/`` then holds ``Theorem NAME``, and some file under
``Instances/`` holds ``Example NAME_instance``.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from verify.proofs import build

FOLDER = "verify/proofs"
_STATEMENT = re.compile(
    r"\(\* Claims? (?P<ids>\S+(?:, \S+)*)\.\s(?:(?!\*\)).)*\*\)\n"
    r"(?:(?!\(\* Claims? ).)*?^(?P<definition>Definition (?P<name>\w+)_statement :=).*?\.$",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Theorem:
    """A theorem in Coq. Files are named from `FOLDER`.

    Attributes:
        name: The theorem's name. Its statement is the definition ``NAME_statement``.
        statement_file: Where the statement is.
        line: The line of that file on which the statement starts.
        text: The statement's source, from the comment that names its claim.
        proof_file: Where the proof is, or None if there is none.
        instance_file: Where its hypotheses are shown to be met, or None if they are not.
    """

    name: str
    statement_file: str
    line: int
    text: str
    proof_file: str | None
    instance_file: str | None = None

    @property
    def whole(self) -> bool:
        """Whether it is more than a special case of its claim, which its comment would say."""
        return ". In a special case: " not in self.text


def read(files: Mapping[str, str]) -> dict[str, list[Theorem]]:
    """Return the theorems in these sources, by the id of the claim that they state between them."""
    proofs = _homes(files, "Proofs/", r"^Theorem (\w+) :\s+\1_statement\.")
    instances = _homes(files, "Instances/", r"^Example (\w+)_instance :")
    found: dict[str, list[Theorem]] = {}
    for file, text in files.items():
        for match in _STATEMENT.finditer(text) if file.startswith("Statements/") else ():
            line = text.count("\n", 0, match.start("definition")) + 1
            theorem = Theorem(
                match["name"], file, line, match[0], proofs.get(match["name"]), instances.get(match["name"])
            )
            for claim in match["ids"].split(", "):
                found.setdefault(claim, []).append(theorem)
    return found


def _homes(files: Mapping[str, str], folder: str, heading: str) -> dict[str, str]:
    return {
        name: file
        for file, text in files.items()
        if file.startswith(folder)
        for name in re.findall(heading, text, re.MULTILINE)
    }


@cache
def theorems() -> dict[str, Theorem]:
    """Return the first theorem of each formal claim, by the claim's id.

    >>> theorems()["theorem-III.1"].proof_file
    'Proofs/Theorem_III_1.v'
    """
    return {claim: stated[0] for claim, stated in read(build.sources()).items()}
