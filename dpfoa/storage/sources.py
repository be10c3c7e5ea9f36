"""Which code made a stored result: this package's source, and the libraries that do its arithmetic."""

import functools
import hashlib
import secrets
import sys
import time
import warnings
from importlib import metadata
from pathlib import Path
from typing import Any

from dpfoa.compiled.digests import Digest

_LIBRARIES = ("numpy", "scipy", "numba", "cvxpy", "clarabel", "highspy")


def _read_sources() -> str:
    root, digest = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(root.rglob("[!.]*.py")):
        digest.update(path.relative_to(root).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


_AT_START = _read_sources()
_STARTED = time.time()
_THIS_PROCESS = secrets.token_hex(8)


@functools.cache
def _versions() -> str:
    return " ".join(found.version for name in _LIBRARIES for found in list(metadata.distributions(name=name))[:1])


def code_digest() -> str:
    """A hash of the code that is running.

    If the files were edited after this process started, it may be running parts of both versions. Its results then
    get a hash of their own, which no later process shares.
    """
    if _read_sources() != _AT_START:
        message = "dpfoa was edited after this process started, so later runs will not reuse its results: restart it"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return _THIS_PROCESS
    return hashlib.sha256(f"{_AT_START} {_versions()}".encode()).hexdigest()[:16]


def outside_key(value: Any, home: str) -> list[str]:
    """Data that differs whenever code from outside this package does, or any installed package that it might call.

    Where that cannot be told, it holds a number that no other process shares.
    """
    digest, packages = Digest(value, home), hashlib.sha256()
    records = sorted(path for folder in sys.path for path in Path(folder).glob("*.dist-info/RECORD"))
    for path in records:  # each lists the hashes of a package's files, so a new build of one version shows too
        packages.update(path.parent.name.encode() + path.read_bytes())
    known = digest.settled and all(path.stat().st_mtime < _STARTED for path in records)
    return [digest.text, packages.hexdigest(), "" if known else _THIS_PROCESS]
