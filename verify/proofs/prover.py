"""Find the installed Coq, or Rocq as it is called from version 9, and run its programs."""

import functools
import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

_SUPPORTED = "the proofs need Coq 8.16 to 8.20, or Rocq 9"
_ROCQ_COMMANDS = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}
_PROBE = "From Coq Require Import Reals Lra Floats.\nGoal (0 < 1)%R. lra. Qed.\n"


class CoqMissingError(RuntimeError):
    """No prover is installed that could check the proofs. That says nothing about them."""


@dataclass(frozen=True)
class Compiled:
    """Whether Coq accepted a file, and what it printed.

    Attributes:
        accepted: Whether the program ended well.
        output: What it printed, but for `warnings`.
        warnings: What the compiler said on standard error of a file that it accepted. That differs by version.
    """

    accepted: bool
    output: str
    warnings: str = ""


def call(program: str, *arguments: str, folder: Path | None = None) -> Compiled:
    """Run coqc, coqdep or coqchk, or Rocq's command in its place, with no library on its path but the standard one."""
    if path := shutil.which(program):
        command = [path]
    elif path := shutil.which("rocq"):
        command = [path, _ROCQ_COMMANDS[program]]
    else:
        raise CoqMissingError(f"{program} was not found; install Coq (on Debian or Ubuntu: apt install coq)")
    environment = {name: value for name, value in os.environ.items() if name not in ("COQPATH", "ROCQPATH")}
    try:
        done = subprocess.run(
            [*command, *arguments], cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise CoqMissingError(f"{path} does not run: {error.strerror}") from None
    if program == "coqc" and done.returncode == 0:
        return Compiled(True, done.stdout.strip(), done.stderr.strip())
    return Compiled(done.returncode == 0, (done.stdout + done.stderr).strip())


def version(coqchk: bool = False) -> str:
    """Return the version of the installed prover, having seen that it can prove 0 < 1 for the reals.

    Raises:
        CoqMissingError: If it is missing, of another version, or without its library; or if `coqchk` is wanted and
            missing.
    """
    found = _working_version(os.environ.get("PATH"))
    if coqchk:
        call("coqchk", "--version")
    return found


def name(version: str) -> str:
    """Return what that version is called.

    >>> name("8.16.1"), name("9.2")
    ('Coq 8.16.1', 'Rocq 9.2')
    """
    return f"{'Coq' if version.startswith('8.') else 'Rocq'} {version}"


@functools.cache
def _working_version(search_path: str | None) -> str:
    answer = call("coqc", "--print-version")
    found = re.match(r"(\d+)\.(\d+)\S*", answer.output)
    if not (answer.accepted and found):
        raise CoqMissingError(f"coqc does not run: {answer.output}")
    if not (8, 16) <= (int(found[1]), int(found[2])) < (10, 0):
        raise CoqMissingError(f"{name(found[0])} is installed, and {_SUPPORTED}")
    with tempfile.TemporaryDirectory(prefix="dpfoa-coq-") as folder:
        Path(folder, "Probe.v").write_text(_PROBE, "utf-8")
        results = [call(program, "Probe.v", folder=Path(folder)) for program in ("coqc", "coqdep")]
    if failed := [result.output for result in results if not result.accepted]:
        said = " ".join(failed[0].rpartition("Error:")[2].split())
        raise CoqMissingError(
            f"{name(found[0])} cannot use its standard library (on Debian: apt install libcoq-stdlib). It says: {said}"
        )
    return found[0]
