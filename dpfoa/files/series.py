"""Targets and other series: tables with a row a round."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.matrices import read_matrix
from dpfoa.files.source import about
from dpfoa.files.text.numerals import is_count, is_number
from dpfoa.files.text.tables import Table, TextOptions, read_table
from dpfoa.files.variables import holds_variables
from dpfoa.validation.arguments import Floats, choice

_CLOCK = re.compile(r"(round|step|time|timestamp|date|datetime|index|zeit|datum)\b.*|[tk]")


def read_series(
    path: str | Path,
    width: int,
    columns: Sequence[str | int] | None = None,
    variable: str | None = None,
    **options: Unpack[TextOptions],
) -> Floats:
    """A row of ``width`` numbers for each round. A column of round numbers, times or labels is left out.

    Args:
        path: Any file that `read_matrix` reads.
        width: How many numbers a round needs.
        columns: Which columns hold them, by name or counted from 1.
        variable, options: As for `read_matrix`.
    """
    if holds_variables(Path(path)) or variable is not None:
        values = read_matrix(path, variable)
        with about(path):
            if columns is not None:
                values = values[:, [_column_number(column, values.shape[1]) for column in columns]]
            values = values.T if width == len(values) == 1 else values
            _require_width(values.shape[1], width)
        return values
    with about(path):
        table = read_table(Path(path), **options).numeric_body()
        if columns is None:
            table = _value_columns(table.as_one_column() if width == 1 else table, width)
        else:
            table.require_even_rows()
            table = table.select([_find_column(table, column) for column in columns])
        _require_width(table.width, width)
        return table.numbers()


def _value_columns(table: Table, width: int) -> Table:
    table = table.without_labels()
    clocks = [k for k in range(table.width) if any(map(_CLOCK.fullmatch, table.names(k)))]
    if not clocks and table.width == width + 1 and len(table.rows) > 1 and is_count(table.column(0)):
        clocks = [0]
    for clock in clocks:
        if all(map(is_number, table.column(clock))):
            backwards = np.flatnonzero(np.diff(table.select([clock]).numbers()[:, 0]) <= 0)
            if backwards.size:
                raise InputError(f"line {table.rows[backwards[0] + 1].line}: the rows are not in order of time")
    return table.select([k for k in range(table.width) if k not in clocks]) if clocks else table


def _find_column(table: Table, column: str | int) -> int:
    if isinstance(column, int):
        return _column_number(column, table.width)
    named = [(name, k) for k in range(table.width) for name in set(table.names(k)) if name]
    if not named:
        raise InputError(f"there is no header to find {column!r} in; give the columns by number, from 1")
    wanted = choice("column", column.casefold(), dict(named))
    first, *others = (k for name, k in named if name == wanted)
    if others:
        raise InputError(f"several columns are called {column!r}; give the columns by number, from 1")
    return first


def _column_number(column: str | int, count: int) -> int:
    if not isinstance(column, int) or not 1 <= column <= count:
        raise InputError(f"there is no column {column!r}; they are numbered from 1 to {count}")
    return column - 1


def _require_width(found: int, width: int) -> None:
    if found != width:
        advice = '; say which to read with columns = ["..."]' if found > width else ""
        raise InputError(f"a round needs {width} of the file's columns, and there are {found} with values{advice}")
