"""Compile Coq files in a folder of their own, each only if it or something that it uses has changed."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Self

from verify.proofs.prover import Compiled, call, version
from verify.proofs.prover import CoqMissingError as CoqMissingError

ROOT = Path(__file__).parent
LOAD_PATH = ("-Q", "Dpfoa", "Dpfoa")
JOBS = 2
# Outside a section, a Variable or a Hypothesis is an axiom, of which Coq would only warn.
_OPTIONS = ("-q", "-noglob", "-w", "+local-declaration")


def sources(root: Path = ROOT) -> dict[str, str]:
    """Return the text of every Coq file under `root`, by its path from there. Nothing else is ever read from it."""
    return {path.relative_to(root).as_posix(): path.read_text("utf-8") for path in sorted(root.rglob("*.v"))}


def module(file: str) -> str:
    """Return Coq's name for a file.

    >>> module("Library/Sums.v")
    'Dpfoa.Library.Sums'
    """
    return "Dpfoa." + file.removesuffix(".v").replace("/", ".")


class Build:
    """A copy of `files` in `folder`, to be compiled there.

    A compiled file is used again only if its seal matches. The seal is a digest of Coq's version, the source, the
    seals of all that it uses, and the compiled file itself; so one that is stale, or was put there, is compiled anew.
    """

    def __init__(self, files: Mapping[str, str], folder: Path) -> None:
        self.folder, self.version = folder, version()
        self.files: dict[str, str] = {}
        self.uses: dict[str, list[str]] = {}
        self._tree = folder / "Dpfoa"
        self._seals: dict[str, str] = {}
        self._results: dict[str, Compiled] = {}
        # What is left of a source that has gone must not be there for Coq to load.
        for path in self._tree.rglob("*.*"):
            if path.is_file() and path.relative_to(self._tree).with_suffix(".v").as_posix() not in files:
                path.unlink()
        self.add(files)

    def add(self, files: Mapping[str, str]) -> Self:
        """Copy in more files, and find what each uses."""
        self.files |= files
        self.uses |= {file: [] for file in files}
        for file, text in files.items():
            (self._tree / file).parent.mkdir(parents=True, exist_ok=True)
            (self._tree / file).write_text(text, "utf-8")
        listing = call("coqdep", *LOAD_PATH, *(f"Dpfoa/{file}" for file in self.files), folder=self.folder).output
        for name, used in re.findall(r"^Dpfoa/(\S+)\.vo .*?:(.*)$", listing, re.MULTILINE):
            self.uses[f"{name}.v"] = [f"{other}.v" for other in re.findall(r"Dpfoa/(\S+)\.vo\b", used)]
        # With its uses unknown, a file could load one that was never held to its seal.
        for file in files:
            if f"Dpfoa/{file}o " not in listing:
                self._results[file] = Compiled(False, f"coqdep cannot read the sources: {listing.splitlines()[-1:]}")
        return self

    def closure(self, targets: Iterable[str]) -> set[str]:
        """Return the targets and every file that they use, directly or not."""
        found, waiting = set(), list(targets)
        while waiting:
            if (file := waiting.pop()) not in found:
                found.add(file)
                waiting += self.uses[file]
        return found

    def compile(self, targets: Iterable[str], jobs: int = JOBS) -> dict[str, Compiled]:
        """Compile the targets and all that they use, and return the result for each of those files."""
        needed = sorted(self.closure(targets))
        order = TopologicalSorter({file: self.uses[file] for file in needed})
        order.prepare()
        running: dict[Future[Compiled], str] = {}
        with ThreadPoolExecutor(jobs) as pool:
            while order.is_active():
                running |= {pool.submit(self._compile, file): file for file in order.get_ready()}
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    file = running.pop(future)
                    self._results[file] = future.result()
                    order.done(file)
        return {file: self._results[file] for file in needed}

    def _compile(self, file: str) -> Compiled:
        if file in self._results:
            return self._results[file]
        if failed := [self._results[used] for used in self.uses[file] if not self._results[used].accepted]:
            return failed[0]
        product, seal, log = ((self._tree / file).with_suffix(suffix) for suffix in (".vo", ".seal", ".log"))
        warnings = ""
        if not all(path.is_file() for path in (product, seal, log)) or seal.read_text() != self._seal(file):
            product.unlink(missing_ok=True)
            result = call("coqc", *_OPTIONS, *LOAD_PATH, f"Dpfoa/{file}", folder=self.folder)
            if not result.accepted:
                return Compiled(False, f"{file} does not compile:\n{result.output.replace('./Dpfoa/', '')}")
            log.write_text(result.output, "utf-8")
            warnings = result.warnings
            seal.write_text(self._seal(file))
        self._seals[file] = seal.read_text()
        return Compiled(True, log.read_text("utf-8"), warnings)

    def _seal(self, file: str) -> str:
        inputs = (self.version, file, self.files[file], *(self._seals[used] for used in self.uses[file]))
        products = ((self._tree / file).with_suffix(suffix).read_bytes() for suffix in (".vo", ".log"))
        return hashlib.sha256(b"\0".join([*(text.encode() for text in inputs), *products])).hexdigest()
