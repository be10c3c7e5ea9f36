"""Check the ledger on a copy of the source that has one error in it, each time in a fresh process."""

import ast
import compileall
import multiprocessing
import os
import py_compile
import shutil
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from verify.evidence import FOUNDATIONS
from verify.mutants.rules import ROOT, Kind, Mutant

if TYPE_CHECKING:
    from verify.claim import Entry
    from verify.evidence import Evidence

PACKAGES = ("dpfoa", "verify")
_SLOW_TO_IMPORT = ["cvxpy", "networkx", "numba", "scipy.optimize", "sympy"]


class Failure(NamedTuple):
    """The first claim whose verdict is not the published one, or None if the ledger did not import; and why."""

    claim: str | None
    reason: str
    crashed: bool


def copy_source(folder: Path) -> Path:
    """Copy both packages into a folder. Their bytecode is checked by hash, as an error may keep a file's size."""
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    compileall.compile_dir(folder, quiet=1, invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)
    return folder


def try_mutant(copy: Path, mutant: Mutant) -> Failure | None:
    """Plant an error in the copy, return the first failure that it causes, and take it out again."""
    with _edited(copy, {mutant.file: mutant.planted((copy / mutant.file).read_bytes())}):
        return check_copy(copy, mutant=mutant)


def try_kind(copy: Path, kind: Kind) -> Failure | None:
    """Do the same for a listed kind of error, and its one claim."""
    with _edited(copy, kind.planted(copy)):
        return check_copy(copy, [kind.claim], foundations=kind.fails == FOUNDATIONS)


@contextmanager
def _edited(copy: Path, sources: Mapping[str, bytes]) -> Iterator[None]:
    before = {file: (copy / file).read_bytes() for file in sources}
    try:
        for file, source in sources.items():
            (copy / file).write_bytes(source)
        yield
    finally:
        for file, source in before.items():
            (copy / file).write_bytes(source)


def check_copy(
    copy: Path, names: Sequence[str] = (), mutant: Mutant | None = None, foundations: bool = False
) -> Failure | None:
    """Return the first failure among the claims named, or among those that a mutant can reach.

    What a claim rests on is checked too only with `foundations`.
    """
    forks = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if forks else "spawn")
    context.set_forkserver_preload(_SLOW_TO_IMPORT)
    with ProcessPoolExecutor(1, context) as process:
        return process.submit(_first_failure, copy, names, mutant, foundations).result()


def _first_failure(copy: Path, names: Sequence[str], mutant: Mutant | None, foundations: bool) -> Failure | None:
    own = {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in PACKAGES}
    sys.path.insert(0, str(copy))
    sys.dont_write_bytecode = True
    os.environ.update(DPFOA_SCALE="quick", DPFOA_STORE=str(copy / "store"))
    warnings.simplefilter("ignore")
    try:
        from verify import ledger

        entries = ledger.entries()
    except Exception as error:
        return Failure(None, repr(error), True)
    else:
        if not all(Path(sys.modules[name].__path__[0]).samefile(copy / name) for name in PACKAGES):
            raise RuntimeError("the ledger was not imported from the copy")
        for entry in _reached(list(entries.values()), mutant) if mutant else [entries[name] for name in names]:
            outcome = ledger.check(entry.claim.id) if foundations else _until_it_fails(entry).run()
            if not outcome.agrees:
                failed = [item.title for item in outcome.evidence if not item.passed] or [outcome.verdict.value]
                return Failure(entry.claim.id, (outcome.error or failed[0]).splitlines()[-1], bool(outcome.error))
        return None
    finally:
        sys.modules.update(own)  # the answer is pickled as this module's class


def _until_it_fails(entry: "Entry") -> "Entry":
    def check(seed: int) -> Iterator["Evidence"]:
        for item in entry.check(seed):
            yield item
            if not item.passed:
                return

    return replace(entry, check=check)


def _reached(entries: list["Entry"], mutant: Mutant) -> list["Entry"]:
    """Return the claims that can see a mutant, the likeliest to notice it first."""
    changed = mutant.file.removesuffix(".py").replace("/", ".")
    in_library, names = changed.startswith("dpfoa."), mutant.owner.split(", ")

    def remoteness(entry: "Entry") -> tuple[bool, ...]:
        module, claim = sys.modules[entry.check.__module__], entry.claim
        if in_library:
            checks_it = claim.id.startswith("library/") or claim.id.endswith("/recursion")
            about = "regret" if mutant.area == "regret" else "windup" if "windup" in changed else Path(mutant.file).stem
            return not checks_it, about.replace("_", "-") not in claim.id
        text = Path(str(module.__file__)).read_text(encoding="utf-8")
        return module.__name__ != changed, claim.published != "proved", not any(name in text for name in names)

    if not in_library:
        entries = [entry for entry in entries if changed in _imported(entry.check.__module__)]
    return sorted(entries, key=remoteness)


@cache
def _imported(module: str) -> set[str]:
    """Return a module of `verify`, with all others there that it imports, however indirectly."""
    if not module.startswith("verify.") or module not in sys.modules:
        return set()
    body = ast.parse(Path(str(sys.modules[module].__file__)).read_bytes()).body
    imports = [(node.module, alias.name) for node in body if isinstance(node, ast.ImportFrom) for alias in node.names]
    return {module}.union(*(_imported(str(base)) | _imported(f"{base}.{name}") for base, name in imports))
