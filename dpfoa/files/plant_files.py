"""Linear plants from the matrices in a ``.mat`` or ``.npz`` file."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.matrices import as_vector, dense_matrix, find_variable
from dpfoa.files.source import about
from dpfoa.files.variables import holds_variables, read_variables
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.validation.arguments import Floats, array

REQUIRED = ("A", "B", "C")
OPTIONAL = ("D", "dx", "dy", "Ts")
_DELAYS = ("InputDelay", "OutputDelay", "InternalDelay")


def read_plant(path: str | Path, sample_time: float | None = None, variable: str | None = None) -> LinearPlant:
    """The plant whose ``A``, ``B``, ``C`` and, if present, ``D``, ``dx`` and ``dy`` are in a file.

    Args:
        path: A ``.mat`` or ``.npz`` file.
        sample_time: If given, the matrices are continuous-time, and are sampled with a zero-order hold.
        variable: Which struct to take from a ``.mat`` file that holds several plants.
    """
    parts = read_plant_parts(Path(path), variable)
    with about(path):
        return plant_from_parts(parts, sample_time)


def read_plant_parts(path: Path, variable: str | None) -> dict[str, Any]:
    """Those of a plant's matrices that the file holds; MATLAB's ``[]`` counts as absent."""
    with about(path):
        if not holds_variables(path):
            raise InputError('a whole plant comes from a .mat or .npz file; for a table, write A = "file.csv"')
        variables = read_variables(path)
        if variable is None:
            _require_one_plant(variables)
        parts = {}
        for part in REQUIRED + OPTIONAL:
            name = find_variable(variables, f"{variable}.{part}" if variable else part)
            if name is not None and (variables[name] is None or 0 not in variables[name].shape):
                parts[part] = dense_matrix(name, variables[name])
        if parts.keys().isdisjoint(REQUIRED):
            raise InputError(
                f"there is no A, B or C{f' in {variable}' if variable else ''}; the file holds "
                f"{', '.join(variables) or 'nothing'}. For a MATLAB ss or tf object, save the matrices that ssdata "
                'gives; a matrix of another name is read by A = { path = "...", variable = "Ad" }'
            )
    _warn_of_unused(path, variables, variable, parts)
    return parts


def _require_one_plant(variables: dict[str, Any]) -> None:
    structs = [name[:-2] for name in variables if name.endswith(".A")]
    if len(structs) > 1 and "A" not in variables:
        raise InputError(f"the plant may be any of {', '.join(structs)}; say which with variable = {structs[0]!r}")


def _warn_of_unused(path: Path, variables: dict[str, Any], struct: str | None, parts: dict[str, Any]) -> None:
    """MATLAB's models may have a descriptor matrix and delays, without which they are other plants."""
    for name, value in variables.items():
        owner, _, field = name.rpartition(".")
        if value is None or 0 in value.shape or struct not in (None, owner):
            continue
        if field in _DELAYS and dense_matrix(name, value).any():
            warnings.warn(f"{path}: {name} is not used; make the delay part of A with absorbDelay", stacklevel=2)
        square_like_a = field == "E" and value.shape == np.shape(parts.get("A", 0))
        if square_like_a and not np.array_equal(dense_matrix(name, value), np.eye(*value.shape)):
            warnings.warn(f"{path}: {name} is not used; for E x' = A x + B u, save what ssdata gives", stacklevel=2)


def plant_from_parts(parts: dict[str, Any], sample_time: float | None) -> LinearPlant:
    """Build the plant. Files blur rows, columns and scalars, so vectors are turned the one way that fits."""
    if missing := [part for part in REQUIRED if part not in parts]:
        raise InputError(f"{missing[0]} is missing: a plant needs A, B and C")
    if "Ts" in parts:
        _check_time_base(array("Ts", parts["Ts"], (1, 1)).item(), sample_time)
    a, b, c, d = (np.atleast_2d(array(part, parts.get(part, 0))) for part in "ABCD")
    states = len(a)
    b = b.T if b.shape == (1, states) else b
    c = c.T if c.shape == (states, 1) else c
    shape = (len(c), b.shape[1])
    if d.shape == (1, 1) and d.item() == 0:
        d = np.zeros(shape)
    elif 1 in shape and d.T.shape == shape:
        d = d.T
    dx, dy = (as_vector(parts.get(part)) for part in ("dx", "dy"))
    try:
        if sample_time is not None:
            return LinearPlant.sampled(a, b, c, d, dx, dy, sample_time=sample_time)
        plant = LinearPlant(a, b, c, d, dx, dy)
    except InputError as error:
        if "unstable" in str(error) and _stable_the_other_way(a, sample_time):
            other = "continuous-time, give a sample_time" if sample_time is None else "discrete, leave sample_time out"
            raise InputError(f"{error}. If the matrices are {other}") from None
        raise
    if _stable_the_other_way(a, sample_time):
        warnings.warn(
            "the plant is taken to be discrete in time, but every pole has a negative real part, as those of a "
            "continuous-time plant have. If it is one, give a sample_time",
            stacklevel=2,
        )
    return plant


def _stable_the_other_way(a: Floats, sample_time: float | None) -> bool:
    """Whether A would be stable if it were meant for the other kind of time."""
    poles = np.linalg.eigvals(a)
    return bool(np.all(poles.real < -1e-9 * np.abs(a).max() if sample_time is None else np.abs(poles) < 1))


def _check_time_base(stored: float, sample_time: float | None) -> None:
    if stored == 0 and sample_time is None:
        raise InputError("Ts = 0 marks the matrices as continuous-time; give a sample_time")
    if stored != 0 and sample_time is not None:
        raise InputError(
            f"Ts = {stored:g} marks the matrices as discrete-time already; leave sample_time out, "
            "or if they are continuous-time save them without Ts"
        )
