"""The one reader of text tables: it finds the data below any title and header, and turns cells into numbers."""

import functools
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self, TypedDict

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.labels import Labelled
from dpfoa.files.source import read_text
from dpfoa.files.text.cells import Row, comment_above, split_rows
from dpfoa.files.text.numerals import decimal_mark, is_count, is_number, is_value, parse_number
from dpfoa.validation.arguments import Floats, choice, whole

_SPLIT_DECIMAL = re.compile(r"[-+\u2212]?\d+(,\d+)?([eE][-+]?\d+)?")
_CORNER = re.compile(
    r"(date|time)[ _/]?(time|stamp)?|year|month|day|hour|period|round|step|index|t|datum|zeit|jahr|monat|tag|stunde"
)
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
    whole: Sequence[Row] = ()
    """The rows with all their columns, once some have been selected."""
    text: str = ""
    """The file's own, with its comments."""

    @functools.cached_property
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

    def find(self, column: str | int) -> int:
        """The position of a column that is given by its name, or counted from 1."""
        if not isinstance(column, str):
            return column_number(column, self.width)
        named = [(name, k) for k in range(self.width) for name in set(self.names(k)) if name]
        if not named:
            raise InputError(f"there is no header to find {column!r} in; give the columns by number, from 1")
        wanted = choice("column", column.strip().casefold(), dict(named))
        found = [k for name, k in named if name == wanted]
        exact = [k for k in found if any(header.cells[k] == column for header in self.headers)]
        if len(found) > 1 and len(exact) != 1:
            raise InputError(f"several columns are called {column!r}; give the columns by number, from 1")
        return (exact or found)[0]

    def select(self, columns: Sequence[int]) -> Self:
        """The table of these columns alone."""

        def cut(rows: Sequence[Row]) -> list[Row]:
            return [Row(line, [cells[k] if k < len(cells) else "" for k in columns]) for line, cells in rows]

        return replace(self, rows=cut(self.rows), headers=cut(self.headers), whole=self.whole or self.rows)

    def below(self, start: int) -> Self:
        """The table from row ``start`` on, with the full-width rows above it as its headers."""
        if start == len(self.rows):
            raise InputError(f"there is no data below {self.delimiter.join(self.rows[-1].cells)[:60]!r}")
        body = replace(self, rows=self.rows[start:])
        width = body.width
        headers = [row for row in self.rows[:start] if len(row.cells) >= width]
        if start and len((above := self.rows[start - 1]).cells) < width:
            # A header may name the columns of numbers alone, and leave out those of labels.
            numeric = [k for k in range(width) if any(map(is_value, body.column(k)))]
            if len(numeric) == len(above.cells) > 1:
                names = dict(zip(numeric, above.cells, strict=True))
                headers.append(Row(above.line, [names.get(k, "") for k in range(width)]))
        return replace(body, headers=headers)

    def headed_by_comment(self, needed: bool = False) -> Self:
        """With the comment above it for a header, if it has none and the comment has a word for each column.

        Words with spaces between them may as well be a sentence, so they count only if a header is ``needed``.
        """
        line = self.rows[0].line
        cells = comment_above(self.text, line, self.delimiter)
        if self.headers or len(cells) != self.width or any(map(is_number, cells)):
            return self
        header = Row(line - 1, [cell.strip() for cell in cells])
        spaced = self.delimiter == " " or any(cell.startswith(" ") for cell in cells)
        return replace(self, headers=[header]) if needed or not spaced else self

    def numeric_body(self) -> Self:
        """The table without the titles and headers above its numbers."""
        width = self.width
        named_rows = not any(is_value(_first(row)) for row in self.rows[-50:])

        def is_data(row: Row) -> bool:
            if named_rows:
                return len(row.cells) >= width and any(map(is_value, row.cells))
            return all(map(is_number, _first(row).split())) or (len(row.cells) == width and is_value(_first(row)))

        start = next((k for k, row in enumerate(self.rows) if is_data(row)), len(self.rows))
        while start and (damaged := _damaged_rows(self.rows[:start], width)):
            start -= damaged
        if start < len(self.rows) and _TOTAL.fullmatch(_first(self.rows[-1])):
            raise InputError(f"line {self.rows[-1].line} sums up the table and is no data; remove it")
        return self.below(start + _is_numbered_header(self.rows[start:]))

    def value_columns(self) -> list[int]:
        """All but a first column that names the rows, and columns of words or of nothing."""
        self.require_even_rows()
        kept = [k for k in range(self.width) if any(self.names(k)) or any(row.cells[k] for row in self.rows)]
        kept = kept[:1] + [k for k in kept[1:] if any(map(is_value, self.column(k))) or not any(self.column(k))]
        first = self.column(kept[0])
        blank = bool(self.headers) and self.names(kept[0])[-1] == ""
        indexed = blank and all(map(str.isdecimal, first)) and len(set(first)) == len(first)
        mirrored = any(sorted(header.cells[kept[0] + 1 :]) == sorted(first) for header in self.headers)
        worded = not any(map(is_number, first)) and (len(first) > 1 or bool(self.headers))
        return kept[1:] if len(kept) > 1 and (indexed or mirrored or worded) else kept

    def without_labels(self) -> Self:
        """The table of its `value_columns`."""
        kept = self.value_columns()
        return self if len(kept) == self.width else self.select(kept)

    def column_labels(self) -> list[str]:
        """The columns' names, in lower case: the last header that tells them all apart, if there is one."""
        headers = ([cell.casefold() for cell in header.cells[: self.width]] for header in reversed(self.headers))
        return next((names for names in headers if len(set(names) - {""}) == self.width), [])

    def labelled(self) -> Labelled:
        """The numbers, with the names of their rows and columns."""
        kept = self.value_columns()
        numbers = self.select(kept)
        names = ([cell.casefold() for cell in self.column(k)] for k in range(self.width) if k not in kept)
        rows = next((cells for cells in names if len(set(cells) - {""}) == len(cells)), [])
        return Labelled(numbers.numbers(), rows, numbers.column_labels())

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
        others = ((line, cell) for line, cells in self.whole for cell in cells)
        decimal = self.decimal or decimal_mark(numbered_cells, self.delimiter, others)
        values = []
        for line, cells in self.rows:
            for cell in cells:
                value = parse_number(cell, decimal)
                if value is None or not math.isfinite(value):
                    fault = f"{cell[:40]!r} is not a finite number" if cell else "a cell is empty"
                    if re.search(r"[,;|\t]", cell):
                        fault += f"; if {self.delimiter!r} is not what separates the cells, set delimiter"
                    raise InputError(f"line {line}: {fault}{self.hint(line)}")
                values.append(value)
        return np.reshape(values, (len(self.rows), -1))

    def hint(self, line: int) -> str:
        """What to add to a complaint about this line, in case it is a heading that was taken for data."""
        first, cells = (self.whole or self.rows)[0]
        below = (self.whole or self.rows)[-1].cells
        worded = any(cell and not is_value(cell) and is_value(under) for cell, under in zip(cells, below, strict=False))
        odd = not self.headers and (len(cells) != len(below) or not cells[0])
        return f"; if that line is a heading, set skip_rows = {line}" if line == first and (worded or odd) else ""


def read_table(
    path: Path,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    skip_rows: int = 0,
    tidy: Callable[[str], str] = str,
) -> Table:
    """Every row of a text file that holds something, headings included. ``tidy`` may rewrite the text first."""
    if decimal is not None:
        choice("decimal", decimal, ".,")
    text = read_text(path, encoding)
    rows, delimiter = split_rows(tidy(text.content), delimiter, decimal, whole("skip_rows", skip_rows, least=0))
    return Table(rows, delimiter, decimal, text.guessed, text=text.content)


def column_number(column: str | int, count: int) -> int:
    """The position of a column that is counted from 1."""
    if not isinstance(column, int) or not 1 <= column <= count:
        raise InputError(f"there is no column {column!r}; they are numbered from 1 to {count}")
    return column - 1


def _first(row: Row) -> str:
    return next((cell for cell in row.cells if cell), "")


def _damaged_rows(rows: list[Row], width: int) -> int:
    """How many of the last of these rows are data with bad or missing cells, to be reported and not skipped."""
    if len(rows[-1].cells) == width:
        return any(map(is_number, rows[-1].cells))
    for count, row in enumerate(reversed(rows)):
        if len(row.cells) == width:
            return count
        if not any(map(is_value, row.cells if width == 1 else [_first(row)])):  # one column is split at its spaces
            break
    return 0


def _is_numbered_header(rows: list[Row]) -> bool:
    """Whether the first row numbers the columns beside a corner, as in ``,0,1,2`` and ``Year,Month,1,2,3``."""
    if len(rows) < 2 or is_value(rows[0].cells[0]):
        return False
    corner, *across = rows[0].cells
    down = [row.cells[0] for row in rows[1:]]
    numbers = list(filter(is_number, across))
    if _CORNER.fullmatch(corner.casefold()) and corner not in down and len(set(numbers)) == len(numbers):
        return all(map(is_value, down[:3])) or (len(corner) > 1 and all(map(str.isdecimal, numbers)))
    stamped = is_value(down[0]) and not is_number(down[0])
    if len(across) < 2:
        return rows[0].cells == ["", "0"] and (stamped or (down[0] == "0" and is_count(down)))
    same_ids = sorted(across) == sorted(down) and len(set(down)) == len(down) > 2 and all(map(str.isdecimal, down))
    return same_ids or (is_count(across) and (is_count(down) or stamped))
