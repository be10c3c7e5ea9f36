"""One run of a sweep, and the folder in which such runs are kept."""

import hashlib
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from dpfoa.errors import InputError
from dpfoa.methods import Method
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.comparator import Certificate
from dpfoa.storage.archives import FORMAT, read_archive, write_archive
from dpfoa.storage.descriptions import describe, fingerprint
from dpfoa.validation.arguments import Floats

_KIND = "sweep cell"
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

    def agrees_with(self, other: "Cell") -> bool:
        """Whether two runs gave the same numbers, up to rounding."""
        return all(np.allclose(getattr(self, x), getattr(other, x), rtol=1e-9, atol=0, equal_nan=True) for x in _ARRAYS)


class Store:
    """The cells of one scenario and method, in a subfolder named by a hash of all that determines them."""

    def __init__(self, out: str | PathLike[str], scenario: Scenario, method: Method, optimum: str) -> None:
        if not method.controller.__module__.startswith("dpfoa."):
            raise InputError(f"{method.name} is Python code, so a stored result could not tell when it has changed")
        settings = {"algorithm": method.controller.__name__, "options": describe(method.options), "optimum": optimum}
        self.key = fingerprint([FORMAT, scenario.fingerprint(), settings])
        self.folder = Path(out, self.key[:16])
        self.code = _code_digest()
        self._header = {"key": self.key, "code": self.code, "scenario": scenario.name, **settings}
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{out}: cannot be made a folder: {error.strerror}") from None

    def path(self, horizon: int, seed: int) -> Path:
        """Where a cell is, or would be."""
        return self.folder / f"T{horizon}-seed{seed}.npz"

    def write(self, cell: Cell) -> None:
        """Store a cell, whole or not at all."""
        header = asdict(cell)
        arrays = {name: header.pop(name) for name in _ARRAYS}
        write_archive(self.path(cell.horizon, cell.seed), _KIND, self._header | header, arrays)

    def read(self, horizon: int, seed: int) -> tuple[Cell, str] | None:
        """A cell and the digest of the code that made it; None if its file is missing, damaged or another cell's."""
        try:
            header, arrays = read_archive(self.path(horizon, seed), _KIND)
            if (header["key"], header["horizon"], header["seed"]) != (self.key, horizon, seed):
                return None
            certificate = header["certificate"] and Certificate(**header["certificate"])
            return Cell(horizon, seed, **arrays, certificate=certificate, failure=header["failure"]), header["code"]
        except Exception:  # damage to a zip file surfaces as many kinds of error, and each means "run it again"
            return None


def _code_digest() -> str:
    """A hash of this package's source."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
