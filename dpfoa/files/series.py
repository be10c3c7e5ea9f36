"""Targets and other series: tables with a row a round."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.labels import Labelled
from dpfoa.files.matrices import read_matrix
from dpfoa.files.source import about
from dpfoa.files.text.cells import without_legend
from dpfoa.files.text.numerals import is_count, is_number, is_value
from dpfoa.files.text.tables import Table, TextOptions, column_number, read_table
from dpfoa.files.text.times import ORDERS, calendar_unit, is_stamped, order_of_time
from dpfoa.files.variables import holds_variables
from dpfoa.validation.arguments import Floats, choice
from dpfoa.validation.labels import Axis

_CLOCK = re.compile(
    r"(round|step|time|time_?stamp|date_?time|date|index|zeit|datum)\b.*"
    r"|time_(s|sec|ms|min|h)|unnamed: 0|epoch|(unix|utc)_?time\w*"
)
_LETTERS = {"t", "k"}
"""These head a clock, or else a temperature or a gain."""


def read_series(
    path: str | Path,
    width: int,
    columns: Sequence[str | int] | None = None,
    variable: str | None = None,
    *,
    order: str | None = None,
    **options: Unpack[TextOptions],
) -> Floats:
    """A row of ``width`` numbers for each round, oldest first. Columns of round numbers, times or labels are left out.

    Nothing is interpolated. Columns of dates or times, or headed like ``step`` or ``hour``, give the order. Dated rows
    may run newest first, and repeat an hour when the clocks change. A clock may pass midnight, or run through its
    values again. Any other disorder is refused, as are several rows for each time.

    Args:
        path: Any file that `read_matrix` reads.
        width: How many numbers a round needs.
        columns: Which columns hold them, by name or counted from 1.
        variable: Which array to take from a file that holds several.
        order: ``"time"`` sorts a text table's rows by their times, and ``"file"`` takes them as they stand. If it is
            left out, the times must run forwards or backwards throughout.
        **options: ``encoding``, ``delimiter``, ``decimal`` and ``skip_rows``, where a text file leaves them open.
    """
    return series_along(Axis(), path, width, columns, variable, order, **options)


def series_along(
    axis: Axis,
    path: str | Path,
    width: int,
    columns: Sequence[str | int] | None = None,
    variable: str | None = None,
    order: str | None = None,
    **options: Unpack[TextOptions],
) -> Floats:
    """As `read_series`. Columns that bear the names of the axis come in its order, unless ``columns`` picks them."""
    if order is not None:
        choice("order", order, ORDERS)
    if holds_variables(Path(path)) or variable is not None:
        values = read_matrix(path, variable)
        with about(path):
            return _from_array(values, width, columns, order)
    with about(path):
        table = read_table(Path(path), **options, tidy=without_legend).numeric_body().headed_by_comment()
        table = table.as_one_column() if columns is None and width == 1 else table
        table = table.headed_by_comment(needed=columns is not None or table.width != width)
        table.require_even_rows()
        chosen = None if columns is None else [table.find(column) for column in columns]
        clocks = [k for k in _clocks(table, width if chosen is None else None) if k not in (chosen or ())]
        chosen = chosen or [k for k in table.value_columns() if k not in clocks]
        _require_width(len(chosen), width)
        _check_first_row(table, chosen, options.get("skip_rows", 0))
        values = table.select(chosen).numbers()[order_of_time(table, clocks, order)]
        names = table.select(chosen).column_labels() if columns is None else ()
        return Labelled(values, (), names).along(None, axis).values


def _from_array(values: Floats, width: int, columns: Sequence[str | int] | None, order: str | None) -> Floats:
    if order == "time":
        raise InputError('order = "time" applies to text tables')
    if columns is not None:
        values = values[:, [column_number(column, values.shape[1]) for column in columns]]
    elif values.shape[1] == width + 1 and len(values) > 1 and is_count([f"{k:.17g}" for k in values[:, 0]]):
        values = values[:, 1:]
    values = values.T if width == len(values) == 1 else values
    _require_width(values.shape[1], width)
    return values


def _clocks(table: Table, width: int | None) -> list[int]:
    """The columns that tell the time. Where a name leaves it open, ``width`` values must be left, if that is given."""
    every = range(table.width)
    sure = [k for k in every if any(map(_CLOCK.fullmatch, table.names(k))) or is_stamped(table.column(k))]
    values = [k for k in table.value_columns() if k not in sure]
    calendar = [k for k in values if calendar_unit(table, k)]
    letters = [k for k in values if _LETTERS & set(table.names(k)) and all(map(is_number, table.column(k)))]
    spare = len(values) - (width or 0)
    likely = calendar if len(calendar) <= spare else []
    for k in letters:
        steps = np.diff(table.select([k]).numbers()[:, 0])
        even = np.all(steps > 0) and np.allclose(steps, steps[:1], rtol=0.01)
        only = not sure and not likely and (k == values[0] or np.all(steps > 0))
        falling = table.headers[-1].cells[k] == "t" and np.all(steps < 0)
        if len(likely) < spare and (only or even) and (width is not None or falling):
            likely = [*likely, k]
    if not sure and not likely and spare == 1 and width and len(table.rows) > 1 and is_count(table.column(values[0])):
        likely = values[:1]
    return sorted(sure + likely)


def _check_first_row(table: Table, chosen: list[int], skipped: int) -> None:
    """A heading that numbers its columns looks like data in the columns that are read."""
    (line, first), below = table.rows[0], table.rows[1:4]
    for k in set(range(table.width)) - set(chosen):
        cells = [row.cells[k] for row in below]
        counted = bool(cells) and (all(map(is_number, cells)) or is_stamped(cells))
        if counted and not (is_value(first[k]) or is_stamped([first[k]])) and (first[k] or not (k or table.headers)):
            raise InputError(f"line {line} has {first[k]!r} above {cells[0]!r}{table.hint(line)}")
    counting = [k for k, cell in enumerate(first) if is_number(cell)]
    numbered = len(counting) > 1 and is_count([first[k] for k in counting]) and not table.headers and not skipped
    if numbered and below and not any(row.cells[k].isdecimal() for row in table.rows[1:] for k in counting):
        if not (is_value(first[0]) or is_stamped(first[:1])):
            raise InputError(f"line {line} seems to number the columns; set skip_rows = {line}, or write 1.0 for 1")
        warnings.warn(
            f"line {line} is read as round 1; if it numbers the columns, set skip_rows = {line}", stacklevel=4
        )


def _require_width(found: int, width: int) -> None:
    if found != width:
        raise InputError(
            f"a round needs {width} of the file's columns, and there are {found} with values; "
            'say which to read with columns = ["..."]'
        )
