"""Which code made a stored result: this package's source, and the libraries that do its arithmetic."""

import functools
import hashlib
import secrets
import warnings
from importlib import metadata
from pathlib import Path

_LIBRARIES = ("numpy", "scipy", "numba", "cvxpy", "clarabel", "highspy")


def _read_sources() -> str:
    root, digest = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(root.rglob("[!.]*.py")):
        digest.update(path.relative_to(root).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


_AT_START = _read_sources()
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
