"""Matrices from text tables, and from files of named arrays."""

import math
from pathlib import Path
from typing import Any, Unpack

import numpy as np
import scipy.sparse

from dpfoa.errors import InputError
from dpfoa.files.labels import Labelled
from dpfoa.files.source import about
from dpfoa.files.text.cells import without_legend
from dpfoa.files.text.tables import TextOptions, read_table
from dpfoa.files.variables import holds_variables, read_variables
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array


def read_matrix(
    path: str | Path, variable: str | None = None, *, one_column: bool = False, **options: Unpack[TextOptions]
) -> Floats:
    """A two-dimensional array of finite numbers. A scalar is 1 x 1, and a flat NumPy array one column.

    If the rows and the columns bear the same names, they are matched by name.

    A text table may be in UTF-8, UTF-16 or UTF-32; other bytes are read as Windows-1252, which never changes a number.
    Cells may be quoted, and are separated by commas, semicolons, tabs, bars, spaces or what Excel's ``sep=`` line
    names. Numbers may have decimal points or commas, exponents and grouped thousands.

    - Left out: titles, empty rows and columns, labels, an index, a legend after an empty line, and lines that start
      with ``#`` or ``%``. Such a line right above the data may name its columns.
    - Refused: a missing or non-numeric value that is read, a row of another length, a row of totals.

    Args:
        path: A MATLAB, Octave, NumPy or Matrix Market file; any other is read as a text table.
        variable: Which array to take from a file that holds several.
        one_column: Whether a single column is expected, so that ``0,5`` is one number.
        **options: ``encoding``, ``delimiter``, ``decimal`` and ``skip_rows``, where a text file leaves them open.
    """
    return read_labelled(Path(path), variable, one_column, **options).values


def read_labelled(
    path: Path, variable: str | None = None, one_column: bool = False, **options: Unpack[TextOptions]
) -> Labelled:
    """As `read_matrix`, with the names of the rows and columns."""
    with about(path):
        if holds_variables(path):
            return Labelled(dense_matrix(*pick_variable(read_variables(path), variable)))
        if variable is not None:
            raise InputError("variable applies to MATLAB, Octave and NumPy files, and this is a text table")
        table = read_table(path, **options, tidy=without_legend).numeric_body().headed_by_comment()
        if path.suffix.lower() == ".mtx" and table.rows[0].cells[2:] == [str(len(table.rows) - 1)]:
            raise InputError(
                "a Matrix Market file needs a first line like %%MatrixMarket matrix coordinate real general"
            )
        return (table.as_one_column() if one_column else table).labelled().matched()


def find_variable(variables: dict[str, Any], wanted: str) -> str | None:
    """The name under which ``wanted`` is stored: as it is, else as a struct's field, else in another letter case."""
    if wanted in variables:
        return wanted
    for fold in (str, str.casefold):
        found = [name for name in variables if fold(f".{name}").endswith(fold(f".{wanted}"))]
        if len(found) > 1:
            raise InputError(f"{wanted} may be any of {', '.join(found)}; say which with variable = {found[0]!r}")
        if found:
            return found[0]
    return None


def pick_variable(variables: dict[str, Any], wanted: str | None) -> tuple[str, Any]:
    """The name and value of the ``wanted`` variable, or of the only one."""
    held = ", ".join(variables) or "nothing"
    if wanted is None and len(variables) != 1:
        raise InputError(f'the file holds {held}; say which to read with variable = "..."')
    name = next(iter(variables)) if wanted is None else find_variable(variables, wanted)
    if name is None:
        raise InputError(f"there is no variable {wanted!r}; the file holds {held}")
    return name, variables[name]


def dense_matrix(name: str, value: Any) -> Floats:
    """A stored variable as a dense matrix."""
    if value is None:
        raise InputError(
            f"{name} holds text, cells, objects or damaged data, not real numbers; objects are never unpickled"
        )
    limits.require_at_most(f"the number of entries in {name}", math.prod(value.shape), limits.ARRAY_NUMBERS)
    values = array(name, value.toarray() if scipy.sparse.issparse(value) else value)
    if values.ndim > 2 or values.size == 0:
        raise InputError(f"{name} must be a matrix, but has shape {values.shape}")
    return values if values.ndim == 2 else np.reshape(values, (-1, 1))


def as_vector(value: Any) -> Any:
    """A single row or column as a flat array; anything else as it is."""
    return value.ravel() if isinstance(value, np.ndarray) and 1 in value.shape else value
