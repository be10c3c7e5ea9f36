"""Linear plants from the matrices in a MATLAB, Octave or NumPy file."""

import itertools
import re
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.matrices import as_vector, dense_matrix, pick_variable
from dpfoa.files.source import about
from dpfoa.files.variables import holds_variables, read_variables
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array, choice

REQUIRED = ("A", "B", "C")
DELAYS = ("input_delay", "output_delay", "io_delay")
PARTS = (*REQUIRED, "D", "E", "dx", "dy", "Ts", *DELAYS)
# MATLAB's and Octave's models keep some fields in a parent, lti, or in a struct, Delay.
_SPELLINGS = {
    "dx": "dx",
    "dy": "dy",
    "Ts": r"(lti\.)?(ts|tsam)",
    "input_delay": r"(lti\.)?in(put)?_?delays?|delay\.input",
    "output_delay": r"(lti\.)?out(put)?_?delays?|delay\.output",
    "io_delay": r"(lti\.)?io_?delay(s|matrix)?|delay\.io",
}
_INTERNAL_DELAY = r"internal_?delays?|delay\.internal"
_OF_A_MODEL = r"(lti\.)?inputdelay|statename|stname"


def read_plant(
    path: str | Path, sample_time: float | None = None, variable: str | None = None, **parts: Any
) -> LinearPlant:
    """The plant whose ``A``, ``B``, ``C`` and, if present, ``D``, ``dx``, ``dy`` and delays are in a file.

    - The variables are ``A``, ``B``, ``C``, ``D``, ``dx``, ``dy``, ``Ts``, ``InputDelay``, ``OutputDelay`` and
      ``IODelay``, in either case, all loose or all in one struct. An ``InternalDelay`` is refused.
    - Another name needs a keyword, such as ``A="Ad"``. ``D=0`` ignores a stray ``D``.
    - A vector may be a row or a column. With ``A``, ``B`` and ``C`` empty, ``D`` is the gain.
    - ``Ts = 0`` needs a ``sample_time``, and any other ``Ts`` forbids one. With neither, time is discrete, and a
      warning asks about that if all poles have negative real parts.
    - ``E`` is read only from a saved model's struct; elsewhere a warning asks for the keyword.

    Args:
        path: A ``.mat`` or ``.npz`` file, or Octave's text format.
        sample_time: If given, the matrices are continuous-time, and are sampled with a zero-order hold.
        variable: Which struct to take from a file that holds several plants.
        **parts: What to use for ``A``, ``B``, ``C``, ``D``, ``E``, ``dx``, ``dy``, ``Ts``, ``input_delay``,
            ``output_delay`` or ``io_delay``: numbers, or the name of a variable in the file.
    """
    for part, value in parts.items():
        choice("part of a plant", part, PARTS)
        if isinstance(value, str) and value != "normal":
            parts[part] = read_part(part, Path(path), value)
    parts = read_plant_parts(Path(path), variable, parts) | parts
    with about(path):
        return plant_from_parts(parts, sample_time)


def read_part(part: str, path: Path, variable: str | None) -> Floats:
    """One variable of a file, as this part of a plant."""
    with about(path):
        return _matrix(part, *pick_variable(read_variables(path), variable))


def _matrix(part: str, name: str, value: Any) -> Floats:
    if value is not None and part in ("A", "E"):
        limits.require_at_most("the number of states", max(value.shape, default=1), limits.STATES)
    return dense_matrix(name, value)


def read_plant_parts(path: Path, variable: str | None, given: Collection[str] = ()) -> dict[str, Any]:
    """A plant's parts, all from one struct or all from none, but for those ``given`` elsewhere."""
    with about(path):
        if not holds_variables(path):
            raise InputError('a whole plant comes from a .mat, .npz or Octave file; for a table, write A = "file.csv"')
        variables = read_variables(path)
        owner = _owner(variables, variable, given)
        fields = {name.removeprefix(owner): value for name, value in variables.items() if name.startswith(owner)}
        names = _matrix_names(fields, given)
        static = len(names) == len(REQUIRED) and all(_is_empty(fields[name]) for name in names.values())
        fields = {name: value for name, value in fields.items() if not _is_empty(value)}  # MATLAB's [] is absent
        names |= _other_names(fields, names, given, of_a_model=bool(owner and _matching(_OF_A_MODEL, fields)))
        parts = {part: _matrix(part, owner + name, fields[name]) for part, name in names.items() if name in fields}
        if static and "D" in parts:
            outputs, inputs = parts["D"].shape
            parts |= {"A": np.empty((0, 0)), "B": np.empty((0, inputs)), "C": np.empty((outputs, 0))}
    doubts = {owner + name: _doubt(name, fields[name], parts, given) for name in fields.keys() - names.values()}
    for part in set(PARTS) - {*REQUIRED, "E", *parts, *given} if owner else ():
        for name in _matching(_SPELLINGS.get(part, f"(?-i:{part})"), variables):
            if _is_nonzero(variables[name]):
                doubts[name] = f"it lies outside {owner[:-1]}; if it belongs to the plant, {_setting(part, name)}"
    for name, doubt in sorted(doubts.items()):
        if doubt:
            warnings.warn(f"{path}: {name} is not used: {doubt}", stacklevel=2)
    return parts


def _owner(variables: dict[str, Any], wanted: str | None, given: Collection[str]) -> str:
    """The struct that holds most of A, B and C, as ``sys.``; or nothing, for variables that stand alone."""
    held: dict[str, set[str]] = {}
    for name in variables:
        if (field := name.rpartition(".")[2].upper()) in REQUIRED:
            held.setdefault(name[:-1], set()).add(field)
    if wanted is not None:
        near = {owner: held[owner] for owner in held if f".{owner}".casefold().endswith(f".{wanted}.".casefold())}
        held = {f"{wanted}.": near[f"{wanted}."]} if f"{wanted}." in near else near
    if not held and wanted is None and all(part in given for part in REQUIRED):
        return ""
    if not held:
        raise InputError(
            f"there is no A, B or C{f' in {wanted}' if wanted else ''}; the file holds "
            f"{', '.join(variables) or 'nothing'}. For a MATLAB ss or tf object, save the matrices that ssdata "
            f"gives; for a matrix of another name, {_setting('A', 'Ad')}"
        )
    most = max(map(len, held.values()))
    owners = [owner for owner in held if len(held[owner]) == most]
    # Loose a, b and c are as likely to be any three parameters.
    owners = [""] if "" in owners and ("A" in variables or len(owners) == 1) else [owner for owner in owners if owner]
    if len(owners) > 1:
        structs = [owner[:-1] for owner in owners]
        raise InputError(f"the plant may be any of {', '.join(structs)}; say which with variable = {structs[0]!r}")
    return owners[0]


def _matrix_names(fields: dict[str, Any], given: Collection[str]) -> dict[str, str]:
    """The fields that are A, B and C. Where a letter is there in both cases, the shapes decide."""
    spellings = {part: [name for name in (part, part.lower()) if name in fields] for part in REQUIRED}
    spellings = {part: names for part, names in spellings.items() if names and part not in given}
    choices = list(itertools.product(*spellings.values()))

    def fits(names: tuple[str, ...]) -> bool:
        shapes = [getattr(fields[name], "shape", (0,)) or (1,) for name in names]
        return all(shapes[0][0] in shape for shape in shapes) and shapes[0][0] == shapes[0][-1]

    if len(choices) > 1:
        choices = list(filter(fits, choices)) or choices[:1]
    if len(choices) > 1 and not "".join(choices[0]).isupper():
        part = next(part for part, names in spellings.items() if len(names) > 1)
        raise InputError(f"both {part} and {part.lower()} may be the plant's {part}; {_setting(part, part)}")
    return dict(zip(spellings, choices[0], strict=True))


def _other_names(
    fields: dict[str, Any], matrices: dict[str, str], given: Collection[str], of_a_model: bool
) -> dict[str, str]:
    """The fields that are the optional parts. Only in a saved model is E sure to be a descriptor matrix."""
    if any(_is_nonzero(fields[name]) for name in _matching(_INTERNAL_DELAY, fields)) and "io_delay" not in given:
        raise InputError(
            "the plant has an InternalDelay, which its matrices leave out. If it lies in no feedback loop, give it as "
            "io_delay; else save the matrices of absorbDelay(c2d(sys, Ts))"
        )
    found = {part: _matching(spelling, fields) for part, spelling in _SPELLINGS.items()}
    cases = {name.isupper() for part, name in matrices.items() if part != "A"} or {True, False}
    for part in "DE" if of_a_model else "D":
        letters = [name for name in (part, part.lower()) if name in fields]
        found[part] = [name for name in letters if name.isupper() in cases][:1]
        if letters and not found[part] and part not in given and _is_nonzero(fields[letters[0]]):
            raise InputError(
                f"{letters[0]} is in another letter case than {' and '.join(matrices.values())}, so it may not be the "
                f"plant's {part}. If it is, {_setting(part, letters[0])}; if not, set {part} = {int(part == 'E')}"
            )
    for part, names in found.items():
        if len(names) > 1 and part not in (*given, *names):
            raise InputError(f"{part} may be any of {', '.join(names)}; {_setting(part, names[0])}")
    return {part: part if part in names else names[0] for part, names in found.items() if names and part not in given}


def _doubt(name: str, value: Any, parts: dict[str, Any], given: Collection[str]) -> str | None:
    """Why the plant may be another one without this field."""
    if not _is_nonzero(value):
        return None
    if re.search("delay|dead_?time", name, re.IGNORECASE) and not {*given, *parts} & set(DELAYS):
        return f"if it delays the inputs, {_setting('input_delay', name)}; there are also output_delay and io_delay"
    like_a = name in ("E", "e") and "E" not in given and "A" in parts and (value.shape or (1, 1)) == parts["A"].shape
    if like_a and _is_nonzero(value - np.eye(len(parts["A"]))):
        return f"if the plant is E x' = A x + B u, {_setting('E', name)}; if not, set E = 1"
    return None


def _setting(part: str, name: str) -> str:
    return f'set {part} = {{ path = "...", variable = "{name}" }}, or in Python {part}="{name}"'


def _matching(spelling: str, names: Collection[str]) -> list[str]:
    return [name for name in names if re.fullmatch(spelling, name, re.IGNORECASE)]


def _is_empty(value: Any) -> bool:
    return value is not None and 0 in value.shape


def _is_nonzero(value: Any) -> bool:
    return value is not None and bool((value != 0).sum())


def plant_from_parts(parts: dict[str, Any], sample_time: float | None) -> LinearPlant:
    """Build the plant. Files blur rows, columns and scalars, so vectors are turned the one way that fits."""
    if missing := [part for part in REQUIRED if part not in parts]:
        raise InputError(f"{missing[0]} is missing: a plant needs A, B and C")
    a, b, c, d = (np.atleast_2d(array(part, parts.get(part, 0))) for part in "ABCD")
    states, delays = len(a), {name: parts.get(name) for name in DELAYS}
    if "Ts" in parts and (states or any(np.any(delay) for delay in delays.values())):
        _check_time_base(array("Ts", np.ravel(parts["Ts"]), (1,)).item(), sample_time)
    b = b.T if b.shape == (1, states) else b
    c = c.T if c.shape == (states, 1) else c
    shape = (len(c), b.shape[1])
    if d.shape == (1, 1) and d.item() == 0:
        d = np.zeros(shape)
    elif 1 in shape and d.T.shape == shape:
        d = d.T
    dx, dy = (as_vector(parts.get(part)) for part in ("dx", "dy"))
    dx, dy = (None if np.size(push) == 1 and np.ravel(push)[0] == 0 else push for push in (dx, dy))
    if "E" in parts:
        a, b, dx = _without_descriptor(np.atleast_2d(array("E", parts["E"])), a, b, dx)
    try:
        if sample_time is not None:
            return LinearPlant.sampled(a, b, c, d, dx, dy, sample_time=sample_time, **delays)
        plant = LinearPlant(a, b, c, d, dx, dy, **delays)
    except InputError as error:
        if "unstable" in str(error) and _stable_the_other_way(a, sample_time):
            other = "continuous-time, give a sample_time" if sample_time is None else "discrete, leave sample_time out"
            raise InputError(f"{error}. If the matrices are {other}") from None
        if (part := str(error).partition(" must have shape")[0]) in ("D", "dx", "dy"):
            raise InputError(f"{error}; if it is no part of the plant, set {part} = 0") from None
        raise
    if states and _stable_the_other_way(a, sample_time):
        warnings.warn(
            "the plant is taken to be discrete in time, but every pole has a negative real part, as those of a "
            "continuous-time plant have. If it is one, give a sample_time",
            stacklevel=2,
        )
    return plant


def _without_descriptor(e: Floats, a: Floats, b: Floats, dx: Any) -> tuple[np.ndarray, np.ndarray, Any]:
    """E x' = A x + B u + dx, solved for x'. A number stands for that multiple of the identity."""
    n = len(a)
    e = e.item() * np.eye(n) if e.size == 1 else array("E", e, (n, n))
    rows = e / np.maximum(np.abs(e).max(axis=1, keepdims=True), 1e-300)
    if np.linalg.matrix_rank(rows / np.maximum(np.abs(rows).max(axis=0), 1e-300)) < n:
        raise InputError("E is singular, so some states are algebraic: save the matrices that ssdata gives")
    if dx is not None and not isinstance(dx, str):
        dx = np.linalg.solve(e, array("dx", dx, (n,)))
    return np.linalg.solve(e, a), np.linalg.solve(e, array("B", b, (n, None))), dx


def _stable_the_other_way(a: Floats, sample_time: float | None) -> bool:
    """Whether A would be stable if it were meant for the other kind of time."""
    poles = np.linalg.eigvals(a)
    return bool(np.all(poles.real < -1e-9 * min(1, np.abs(a).max()) if sample_time is None else np.abs(poles) < 1))


def _check_time_base(stored: float, sample_time: float | None) -> None:
    if stored == 0 and sample_time is None:
        raise InputError("Ts = 0 marks the matrices as continuous-time; give a sample_time")
    if stored != 0 and sample_time is not None:
        raise InputError(
            f"Ts = {stored:g} marks the matrices as discrete-time already; leave sample_time out, "
            "or if they are continuous-time set Ts = 0"
        )
