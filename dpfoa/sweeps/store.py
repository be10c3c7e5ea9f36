"""One run of a sweep, and the folders in which runs and other long measurements are kept."""

import contextlib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from dpfoa.compiled.digests import in_package
from dpfoa.errors import InputError
from dpfoa.methods import Method
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.comparator import Certificate
from dpfoa.storage.archives import FORMAT, read_archive, write_archive
from dpfoa.storage.descriptions import describe, fingerprint
from dpfoa.storage.sources import code_digest, outside_key
from dpfoa.validation.arguments import Floats

_KIND, _PART = "sweep cell", "experiment part"
_ARRAYS = ("regret", "static_regret", "gradient_variation")


@dataclass(frozen=True, eq=False)
class Cell:
    """One seed at one horizon. Each array has a number an agent, and is NaN where that is unknown."""

    horizon: int
    seed: int
    regret: Floats
    static_regret: Floats
    gradient_variation: Floats
    certificate: Certificate | None
    failure: str | None = None  # why the run did not reach its horizon
    path_length: float | None = None  # of the optimum


class Store:
    """The cells of one scenario and method, in a subfolder named by a hash of all that determines them.

    The code is part of that, so cells that other code made are neither read nor replaced.
    """

    def __init__(self, out: str | PathLike[str], scenario: Scenario, method: Method, optimum: str) -> None:
        self._out, self._problem = out, [FORMAT, scenario.fingerprint(), method_key(method), optimum]
        self._about = {
            "scenario": scenario.name,
            "algorithm": method.controller.__name__,
            "options": describe(method.options, strict=False),
            "optimum": optimum,
        }
        self.code = ""
        self._follow_code()

    def path(self, horizon: int, seed: int) -> Path:
        """Where a cell is, or would be."""
        return self.folder / f"T{horizon}-seed{seed}.npz"

    def write(self, *cells: Cell) -> None:
        """Store cells, each whole or not at all."""
        if cells:
            self._follow_code()  # a worker that started after an edit has run the edited source
        for cell in cells:
            header = {"key": self.key, "code": self.code, **self._about, **asdict(cell)}
            arrays = {name: header.pop(name) for name in _ARRAYS}
            write_archive(self.path(cell.horizon, cell.seed), _KIND, header, arrays)

    def read(self, horizon: int, seed: int) -> tuple[Cell, str] | None:
        """A cell and the digest of the code that made it; None if its file is missing, damaged or another cell's."""
        cell, header = read_cell(self.path(horizon, seed)) or (None, {})
        return (cell, header["code"]) if cell and header["key"] == self.key else None

    def _follow_code(self) -> None:
        if (code := code_digest()) != self.code:
            self.code, self.key = code, fingerprint([self._problem, code])
            self.folder = _made(Path(self._out, self.key[:16]))


def read_cell(path: Path) -> tuple[Cell, dict[str, Any]] | None:
    """A cell and its header; None if the file is missing, damaged or misnamed."""
    with contextlib.suppress(Exception):  # damage to a zip file surfaces as many kinds of error
        header, arrays = read_archive(path, _KIND)
        if path.name == "T{horizon}-seed{seed}.npz".format(**header):
            certificate = header["certificate"] and Certificate(**header["certificate"])
            fields = {name: header[name] for name in ("horizon", "seed", "failure")}
            return Cell(**fields, **arrays, certificate=certificate, path_length=header.get("path_length")), header
    return None


def method_key(method: Method) -> Any:
    """Data that differs whenever the algorithm does. This package's own source is left to ``code_digest``."""
    kind = method.controller
    if in_package(kind.__module__):
        return [kind.__name__, describe(method.options)]
    try:
        return outside_key([kind, sorted(method.options.items())], kind.__module__)
    except InputError as error:
        raise InputError(f"the runs of {method.name} cannot be stored: {error}") from None


def remember(out: str | PathLike[str], key: Any, measure: Callable[[], Any]) -> Any:
    """``measure()``, which must be JSON data, or what the same code stored under the same key."""

    def path() -> Path:
        return Path(out, "parts", f"{fingerprint([key, code_digest()])[:32]}.npz")

    with contextlib.suppress(InputError):  # missing or damaged
        return read_archive(path(), _PART)[0]["value"]
    _made(path().parent)
    value = measure()
    write_archive(path(), _PART, {"value": value}, {})
    return value


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder.parent}: cannot be made a folder: {error.strerror}") from None
    return folder
