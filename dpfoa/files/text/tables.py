"""The one reader of text tables: it finds the data below any title and header, and turns cells into numbers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self, TypedDict

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.source import read_text
from dpfoa.files.text.cells import Row, split_rows
from dpfoa.files.text.numerals import decimal_mark, is_count, is_number, is_value, parse_number
from dpfoa.validation.arguments import Floats, choice, whole

_SPLIT_DECIMAL = re.compile(r"[-+\u2212]?\d+(,\d+)?([eE][-+]?\d+)?")
_TOTAL = re.compile(r"(grand total|totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)


class TextOptions(TypedDict, total=False):
    """What a user may say about a text file that cannot be told from the file itself."""

    encoding: str | None
    delimiter: str | None
    decimal: str | None
    skip_rows: int


@dataclass(frozen=True)
class Table:
    """Rows of cells. ``headers`` are the full-width rows above the data: names, units, names of groups."""

    rows: list[Row]
    delimiter: str
    decimal: str | None
    guessed_encoding: bool
    headers: Sequence[Row] = ()

    @property
    def width(self) -> int:
        """The usual number of cells in a row, judged by the last rows."""
        counts = Counter(len(row.cells) for row in self.rows[-50:] if any(map(is_value, row.cells)))
        counts = counts or Counter(len(row.cells) for row in self.rows[-50:])
        return max(counts, key=lambda width: (counts[width], width))

    def column(self, index: int) -> list[str]:
        """The cells of one column; those that a short row lacks are empty."""
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    def names(self, index: int) -> list[str]:
        """What the headers call one column, in lower case."""
        return [header.cells[index].casefold() for header in self.headers if index < len(header.cells)]

    def select(self, columns: Sequence[int]) -> Self:
        """The table of these columns alone."""

        def cut(rows: Sequence[Row]) -> list[Row]:
            return [Row(line, [cells[k] if k < len(cells) else "" for k in columns]) for line, cells in rows]

        return replace(self, rows=cut(self.rows), headers=cut(self.headers))

    def below(self, start: int) -> Self:
        """The table from row ``start`` on, with the full-width rows above it as its headers."""
        if start == len(self.rows):
            raise InputError(f"there is no data below {self.delimiter.join(self.rows[-1].cells)[:60]!r}")
        body = replace(self, rows=self.rows[start:])
        width = body.width
        return replace(body, headers=[row for row in self.rows[:start] if len(row.cells) >= width])

    def numeric_body(self) -> Self:
        """The table without the titles and headers above its numbers."""
        width = self.width
        named_rows = not any(is_value(_first(row)) for row in self.rows[-50:])

        def is_data(row: Row) -> bool:
            if named_rows:
                return len(row.cells) >= width and any(map(is_value, row.cells))
            return all(map(is_number, _first(row).split())) or (len(row.cells) == width and is_value(_first(row)))

        start = next((k for k, row in enumerate(self.rows) if is_data(row)), len(self.rows))
        while start and _is_damaged_data(self.rows[:start], width):
            start -= 1
        if start < len(self.rows) and _TOTAL.fullmatch(_first(self.rows[-1])):
            raise InputError(f"line {self.rows[-1].line} sums up the table and is no data; remove it")
        return self.below(start + _is_numbered_header(self.rows[start:]))

    def without_labels(self) -> Self:
        """The table without a first column that names the rows, and without columns of words or of nothing."""
        self.require_even_rows()
        kept = [k for k in range(self.width) if any(self.names(k)) or any(row.cells[k] for row in self.rows)]
        kept = kept[:1] + [k for k in kept[1:] if any(map(is_value, self.column(k))) or not any(self.column(k))]
        first = self.column(kept[0])
        indexed = bool(self.headers) and self.names(kept[0])[-1] == "" and is_count(first)
        mirrored = any(header.cells[kept[0] + 1 :] == first for header in self.headers)
        worded = not any(map(is_number, first)) and (len(first) > 1 or bool(self.headers))
        if len(kept) > 1 and (indexed or mirrored or worded):
            kept = kept[1:]
        return self if len(kept) == self.width else self.select(kept)

    def as_one_column(self) -> Self:
        """Where one column is expected, read ``0,5`` as a half: a single column has no semicolons to show it by."""
        if self.delimiter != "," or self.decimal == "." or self.width != 2 or self.headers:
            return self
        joined = [Row(line, [",".join(cells)]) for line, cells in self.rows]
        if not all(_SPLIT_DECIMAL.fullmatch(row.cells[0]) for row in joined):
            return self
        if len(joined) > 1 and is_count(self.column(0)) and all(self.column(1)):
            raise InputError(
                f"{joined[0].cells[0]!r} on line {joined[0].line} may be a row's number and a value, or one value "
                'with a decimal comma; set decimal = "." for the first or decimal = "," for the second'
            )
        return replace(self, rows=joined)

    def require_even_rows(self) -> None:
        """Refuse a row with more or fewer cells than the others."""
        width = self.width
        for line, cells in self.rows:
            if len(cells) != width:
                raise InputError(f"line {line} has {len(cells)} cells where others have {width}{self.hint(line)}")

    def numbers(self) -> Floats:
        """Every cell as a finite number."""
        self.require_even_rows()
        numbered_cells = ((line, cell) for line, cells in self.rows for cell in cells)
        decimal = self.decimal or decimal_mark(numbered_cells, self.delimiter)
        values = []
        for line, cells in self.rows:
            for cell in cells:
                value = parse_number(cell, decimal)
                if value is None or not math.isfinite(value):
                    fault = f"{cell[:40]!r} is not a finite number" if cell else "a cell is empty"
                    raise InputError(f"line {line}: {fault}{self.hint(line)}")
                values.append(value)
        return np.reshape(values, (len(self.rows), -1))

    def hint(self, line: int) -> str:
        """What to add to a complaint about this line, in case it is a heading that was taken for data."""
        return f"; if that line is a heading, set skip_rows = {line}" if line == self.rows[0].line else ""


def read_table(
    path: Path,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    skip_rows: int = 0,
) -> Table:
    """Every row of a text file that holds something, headings included."""
    if decimal is not None:
        choice("decimal", decimal, ".,")
    text = read_text(path, encoding)
    rows, delimiter = split_rows(text.content, delimiter, decimal, whole("skip_rows", skip_rows, least=0))
    return Table(rows, delimiter, decimal, text.guessed)


def _first(row: Row) -> str:
    return next((cell for cell in row.cells if cell), "")


def _is_damaged_data(rows: list[Row], width: int) -> bool:
    """Whether the last of these rows is data with a bad or missing cell, which must be reported and not skipped."""
    if len(rows[-1].cells) == width:
        return any(map(is_number, rows[-1].cells))
    suspects = rows[-1].cells if width == 1 else [_first(rows[-1])]  # one column is split at its spaces
    return any(map(is_value, suspects)) and len(rows) > 1 and len(rows[-2].cells) == width


def _is_numbered_header(rows: list[Row]) -> bool:
    """Whether the first row numbers the columns beside a corner cell, as pandas writes ``,0,1,2``."""
    if len(rows) < 2 or is_value(rows[0].cells[0]):
        return False
    across, down = rows[0].cells[1:], [row.cells[0] for row in rows[1:]]
    if len(across) < 2:
        return rows[0].cells == ["", "0"] and down[0] == "0" and is_count(down)
    same_ids = across == down and len(set(down)) == len(down) > 2 and all(map(str.isdecimal, down))
    return same_ids or (is_count(across) and is_count(down))
