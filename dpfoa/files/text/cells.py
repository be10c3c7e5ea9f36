"""Split delimited text into rows of cells, whatever separates them."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from dpfoa.errors import InputError
from dpfoa.files.text.numerals import SPREADSHEET_ERROR, is_missing, is_number, is_value
from dpfoa.validation import limits

MOST_CELLS = 30_000_000
"""Cells in one text table. Each costs about 200 bytes while it is read."""

_COMMENT = re.compile(rf"^[ \t]*(?:%|(?!{SPREADSHEET_ERROR})#).*$|[ \t]#[ \t].*$", re.MULTILINE)
_NETWORKX_ATTRIBUTES = re.compile(r"\{(?:'.*)?\}[ \t]*$", re.MULTILINE)
_SPACED_DECIMALS = re.compile(r"-?\d+\.\d+(?:[eE][-+]?\d+)? +-?\d+\.\d")
_EXCEL_DELIMITER = re.compile(r'\A"?sep=(.)"?$', re.MULTILINE | re.IGNORECASE)


class Row(NamedTuple):
    """The cells of one line, trimmed, without the empty ones at its end, unless those are gaps in the data."""

    line: int
    cells: list[str]


def split_rows(text: str, delimiter: str | None, decimal: str | None, skip_rows: int) -> tuple[list[Row], str]:
    """The rows that hold something, and the delimiter that was used."""
    if declared := _EXCEL_DELIMITER.match(text):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    limits.require_at_most("the number of lines", text.count("\n"), MOST_CELLS)
    lines = _NETWORKX_ATTRIBUTES.sub("", _COMMENT.sub("", text)).split("\n")[skip_rows:]
    delimiter = delimiter or _find_delimiter(lines, decimal)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"delimiter must be one character, and no quote or line end, not {delimiter!r}")
    if delimiter == " ":
        lines = [re.sub(r"[ \t]+", " ", line.strip()) for line in lines]
    limits.require_at_most("the number of cells", sum(line.count(delimiter) + 1 for line in lines), MOST_CELLS)

    rows, blanks, lengths = [], [], []
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(skip_rows + reader.line_num, cells))
                lengths.append(len(raw))
            elif lines[reader.line_num - 1] == '""':
                blanks.append(Row(skip_rows + reader.line_num, [""]))
    except csv.Error as error:
        raise InputError(f"line {skip_rows + reader.line_num}: {error}; is a quote left open?") from None
    if not rows:
        raise InputError("the file holds no data")
    _restore_gaps(rows, lengths)
    if _lacks_corner(rows, [lines[row.line - skip_rows - 1] for row in rows[:2]]):
        rows[0].cells.insert(0, "")
    if blanks and len(rows[-1].cells) == 1:
        # In a single column, "" is how pandas writes a missing value. Dropping it would shift every later row.
        header = max((line for line, cells in rows if not is_number(cells[0])), default=0)
        rows = sorted(rows + [blank for blank in blanks if blank.line > header])
    return rows, delimiter


def without_legend(text: str) -> str:
    """The text of a table of numbers, without the paragraphs of words that follow it after an empty line."""
    lines = text.split("\n")
    end, numbered_end = len(lines), None
    for k in reversed(range(len(lines))):
        words = _words(lines[k])
        numbers = sum(is_number(word) or is_missing(word) for word in words)
        if not lines[k].strip(" \t,;"):
            end = k
        elif numbers and k and all(map(is_value, words + _words(lines[k - 1])[:1])) and lines[k - 1].strip():
            return "\n".join(lines[:end])
        elif numbers or any(map(is_value, words[:1])):
            # A sentence with a number in it looks like a row with a label: it is legend only below rows with none.
            numbered_end = numbered_end or end
            if 2 * numbers >= len(words):
                break
    return "\n".join(lines[:numbered_end])


def _words(line: str) -> list[str]:
    return re.findall(r'[^\s,;|"]+', _COMMENT.sub("", line))


def comment_above(text: str, line: int, delimiter: str) -> list[str]:
    """The cells of a comment that stands right above a line. ``numpy.savetxt`` writes its header so."""
    above = ["", *text.split("\n", line)][line - 1].strip().rstrip(delimiter)
    cells = above.lstrip("#% ").split(None if delimiter == " " else delimiter)
    return [cell.strip('\t"') for cell in cells] if above.startswith(("#", "%")) else []


def _restore_gaps(rows: list[Row], lengths: list[int]) -> None:
    """A row of data that has all its delimiters keeps its last cells, even if they are empty. A title does not."""
    usual = Counter(lengths[-50:]).most_common(1)[0][0]
    width = max(len(row.cells) for row, length in zip(rows, lengths, strict=True) if length == usual)
    below_full_row = False
    for (_, cells), length in zip(rows, lengths, strict=True):
        if length == usual and len(cells) < width:
            values = sum(map(is_value, cells))
            if (values and below_full_row) or is_number(cells[0]) or (values > 1 and is_value(cells[0])):
                cells += [""] * (width - len(cells))
        below_full_row = len(cells) == width


def _lacks_corner(rows: list[Row], lines: list[str]) -> bool:
    """R's write.table puts no cell above the rows' names, and quotes all names."""
    quoted = len(rows) > 1 and lines[0].count('"') == 2 * len(rows[0].cells) and lines[1].startswith('"')
    names = quoted and (lines[1].count('"') == 2 or (len(rows[0].cells) > 1 and rows[1].cells[0] == "1"))
    return names and all(len(row.cells) == len(rows[0].cells) + 1 for row in rows[1:])


def _find_delimiter(lines: list[str], decimal: str | None) -> str:
    """Judge by the last lines, as titles stand at the top. ``csv.Sniffer`` takes decimal commas for delimiters."""
    last = [line for line in lines if line.strip(" \t,;")][-50:]
    bare = [re.sub(r'"[^"]*"', "q", re.sub(r"([,;])\t", r"\1", line.strip(" "))) for line in last]
    bare = [line for line in bare if re.search(r"\d", line)] if re.search(r"\d", "".join(bare[-1:])) else bare
    if any(_SPACED_DECIMALS.match(line) for line in bare):
        return " "
    for candidate in "\t;|,":
        holding = [line for line in bare if candidate in line]
        if holding and 2 * len(holding) >= len(bare) and not _only_in_labels(candidate, bare):
            return " " if candidate == "," and _commas_are_decimal(holding[-1], decimal) else candidate
    return " "


def _only_in_labels(candidate: str, lines: list[str]) -> bool:
    """Whether some lines lack the candidate, and it sets off no number, while another does so in every line."""

    def numbered(delimiter: str) -> list[bool]:
        return [delimiter in line and any(is_number(cell.strip()) for cell in line.split(delimiter)) for line in lines]

    rare = not all(candidate in line for line in lines) and not any(numbered(candidate))
    return rare and any(all(numbered(other)) for other in "\t;|,")


def _commas_are_decimal(line: str, decimal: str | None) -> bool:
    words = line.split()
    numbers = all(is_number(word) and "," not in (word[0], word[-1]) for word in words)
    return numbers and (len(words) > 1 or decimal == ",")
