"""Numbers as people and spreadsheets write them: either decimal mark, grouped thousands, a typographic minus."""

import re
from collections.abc import Iterable

from dpfoa.errors import InputError

SPREADSHEET_ERROR = r"#(?:[A-Z/0]+[!?]|N/?[AVD]\b)"
_MISSING = re.compile(rf"(?i:[-+]?(?:nan|inf|infinity)|n/[ae]|n\.a\.|null|none|missing)|NA|-+|\?|{SPREADSHEET_ERROR}")
_VALUE_LIKE = re.compile(r"^[-+\u2212(]?[.,]?\d|\d[.,]\d")
_THOUSANDS = re.compile(r"[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}")
_DOTTED_DATE = re.compile(r"\d\d?\.\d\d?\.\d\d")
_GROUP_MARKS = "\u00a0\u202f\u2009'\u2019"


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_GROUP_MARKS}]\d{{3}})+)"
    return re.compile(rf"[-+\u2212]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:(?:[eE][-+\u2212]?|[dD][-+])\d+)?")


_GRAMMAR = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("\u2212dD", "-ee", "," + _GROUP_MARKS),
    ",": str.maketrans("\u2212,dD", "-.ee", "." + _GROUP_MARKS),
}


def parse_number(cell: str, decimal: str) -> float | None:
    """The cell's value with this decimal mark, or None if it is no number.

    >>> parse_number("1.234,5", ","), parse_number("1.234,5", ".")
    (1234.5, None)
    """
    return float(cell.translate(_TO_PLAIN[decimal])) if _GRAMMAR[decimal].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return any(grammar.fullmatch(cell) for grammar in _GRAMMAR.values())


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds one of the usual stand-ins for a missing value."""
    return not cell or bool(_MISSING.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Whether the cell is meant as data, if perhaps damaged (``n/a``, ``0.5 kW``), and so is no heading."""
    return bool(cell) and (is_missing(cell) or bool(_VALUE_LIKE.search(cell)))


def is_count(cells: list[str]) -> bool:
    """Whether the cells read 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, first)) for first in (0, 1))


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str, others: Iterable[tuple[int, str]] = ()) -> str:
    """The decimal mark of some cells, given with their line numbers; an error if they leave it in doubt.

    Where they could all be thousands, as ``1.346`` could, the ``others`` of their table decide.
    """
    cells = list(cells)
    sure, doubtful = _marks(cells)
    seen = doubtful | sure
    if len(seen) == 2:
        advice = "use one decimal mark" if len(sure) == 2 else 'say which is the decimal mark: decimal = "." or ","'
        raise InputError(f"{seen['.']} has a point but {seen[',']} a comma; {advice}")
    if sure or not seen:
        return "," if "," in seen else "."
    others = list(others)
    if len(around := _marks(others)[0]) == 1:
        return next(iter(around))
    # Spreadsheets separate by semicolons just where the comma is the decimal mark.
    doubted = delimiter != ";"
    if "." in seen:
        foreign = any(_DOTTED_DATE.match(cell) for _, cell in others)
        # Whoever writes 977 would write 1.04, and not 1.040.
        padded = any(_THOUSANDS.fullmatch(cell) and (cell.endswith("0") or delimiter == ";") for _, cell in cells)
        short = any(re.fullmatch(r"-?[1-9]\d\d", cell) for _, cell in cells)
        doubted = delimiter != "," and (foreign or (padded and short))
    if doubted or around:
        mark, place = seen.popitem()
        name = "comma" if mark == "," else "point"
        raise InputError(f'the {name} in {place} may mark decimals or thousands; set decimal = "," or "."')
    return next(iter(seen))


def _marks(cells: list[tuple[int, str]]) -> tuple[dict[str, str], dict[str, str]]:
    """The first cell that is sure to use each decimal mark, and the first that may."""
    sure: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    for line, cell in cells:
        mark = "," if cell.rfind(",") > cell.rfind(".") else "."
        if mark in cell:
            mark = mark if cell.count(mark) == 1 else ".,".replace(mark, "")  # only thousands are marked twice
            if mark not in sure and parse_number(cell, mark) is not None:
                (doubtful if _THOUSANDS.fullmatch(cell) else sure).setdefault(mark, f"{cell!r} on line {line}")
    return sure, doubtful
