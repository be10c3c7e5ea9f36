"""The dates and times in a table, read only as far as is needed to tell the order of its rows."""

import functools
import re
from typing import NamedTuple

import numpy as np

from dpfoa.errors import InputError
from dpfoa.files.text.numerals import is_number
from dpfoa.files.text.tables import Table
from dpfoa.validation.arguments import Floats

ORDERS = ("file", "time")
_HOUR, _DAY = 3600, 86_400
_DAYS = (24, 1440, 2400, _DAY)
"""A day in hours, in minutes, as HHMM and in seconds."""
_SECONDS = {
    "year|yr|yyyy|jahr": 372 * _DAY,
    "month|monat": 31 * _DAY,
    "date|datum|day|tag": _DAY,
    "hour|hr|hour.?ending|stunde": _HOUR,
    "minute|(settlement|trading).?period": 60,
}
_MONTHS = (
    "j[aä]n(uary?)? feb(ruary?)? m(ar(ch)?|[äa]?rz?) apr(il)? ma[yi] jun[ei]? jul[yi]? aug(ust)? sep(t(ember)?)? "
    "o[ck]t(ober)? nov(ember)? de[cz](ember)?"
)
_TIME = re.compile(
    r"T?(?<![\d:])(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([-+])([01]\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(?:[^\W\d]{2,9}\.?,? )?(?:\d{1,4}|[^\W\d]{3,9})(?:(?:[-/. ]|[.,] )(?:\d{1,4}|[^\W\d]{3,9})){1,2}\.?"
)
_SETTLE = 'set order = "time" to sort them, or order = "file" to take them as they stand'


class _Reading(NamedTuple):
    """One way to read the rows' times, in seconds. Without a year, they may start over."""

    seconds: Floats
    cyclic: bool


def is_stamped(cells: list[str]) -> bool:
    """Whether a column holds dates or times of day."""
    return all(not is_number(cell) and (_TIME.search(cell) or _days(cell)) for cell in cells[:3] + cells[-3:])


def calendar_unit(table: Table, column: int) -> int | None:
    """The seconds in one unit of a column of numbers that is headed year, month, day, hour or minute."""
    named = (unit for words, unit in _SECONDS.items() if any(re.fullmatch(words, name) for name in table.names(column)))
    unit = next(named, None)
    return unit if unit and all(map(is_number, table.column(column))) else None


def order_of_time(table: Table, clocks: list[int], order: str | None) -> list[int]:
    """The rows' positions from the oldest to the newest, by these columns. Only ``order = "time"`` shuffles them."""
    rows = list(range(len(table.rows)))
    readings = _readings(table, clocks) if order != "file" and len(rows) > 1 else []
    if not readings:
        counters = [k for k in clocks if all(map(is_number, table.column(k)))]
        if order == "time" and not counters and len(rows) > 1:
            raise InputError('order = "time" needs a column of times, such as 2024-01-31 13:00, with one in every row')
        return _by_counter(table, counters[0], order) if counters and order != "file" else rows
    if order == "time":
        orders = {tuple(np.argsort(reading.seconds, kind="stable").tolist()) for reading in readings}
    else:
        forwards = [reading for reading in readings if not _faults(reading).size]
        backwards = [reading for reading in readings if _runs_backwards(reading)]
        if forwards:
            _require_one_row_a_time(table, forwards[0].seconds, clocks)
        elif not backwards:
            line = table.rows[max(_faults(reading)[0] for reading in readings) + 1].line
            raise InputError(f"line {line}: the rows are not in order of time; {_SETTLE}")
        orders = {tuple(rows) for _ in forwards} | {tuple(rows[::-1]) for each in backwards if not each.cyclic}
        orders = orders or {tuple(rows[::-1])}
    if len(orders) > 1:
        raise InputError(
            "the order of time depends on whether days or months come first; write dates as 2024-01-31, "
            'or set order = "file" to take the rows as they stand'
        )
    return list(orders.pop())


def _by_counter(table: Table, column: int, order: str | None) -> list[int]:
    values = _numbers(table, column)
    falls = np.flatnonzero(np.diff(values) < 0)
    # A count may start over only to run through its values again. A time of day may also pass midnight.
    timed = any(name.startswith(("time", "zeit")) for name in table.names(column))
    midnight = timed and any(np.all((day - values[falls]) // (day / 24) <= 1) and values.max() <= day for day in _DAYS)
    restarts = np.all(values[falls + 1] == values.min()) and 2 * len(falls) < len(values)
    if order is None and (not falls.size or (restarts and (midnight or values[0] in values[falls[0] + 1 :]))):
        return list(range(len(values)))
    if order is None:
        raise InputError(
            f"line {table.rows[falls[0] + 1].line}: the rows are not in order of time; {_SETTLE}. "
            f"If column {column + 1} holds no times, name the values with columns"
        )
    return np.argsort(values, kind="stable").tolist()


def _numbers(table: Table, column: int) -> Floats:
    try:
        return table.select([column]).numbers()[:, 0]
    except InputError as error:
        raise InputError(f'{error}; or set order = "file" to leave the times unread') from None


def _readings(table: Table, clocks: list[int]) -> list[_Reading]:
    units: dict[int, Floats] = {}
    dates: list[dict[str, int]] = []
    times = None
    for k in clocks:
        cells = table.column(k)
        if unit := calendar_unit(table, k):
            units.setdefault(unit, _numbers(table, k))
        elif is_stamped(cells):
            # Of a span such as 00:00 - 00:15, the start counts.
            split = [_split(re.split(r" [-\u2013] |(?<=^\d\d:\d\d)-(?=\d\d:\d\d$)", cell)[0]) for cell in cells]
            if split[0][0]:
                if dates:
                    continue
                dates = [days for days, _ in split]
            if times is None and any(time is not None for _, time in split):
                times = np.array([time or 0.0 for _, time in split])
    if times is None and not dates and not units:
        return []
    finest = 0 if times is None else _HOUR
    rest = np.zeros(len(table.rows)) if times is None else times
    rest = rest + sum(unit * values for unit, values in units.items() if finest < unit < (_DAY if dates else np.inf))
    if not dates:
        dated = max(units, default=0) == 372 * _DAY or units.get(_DAY, rest * 0).max() > 366
        readings = [_Reading(rest, not dated)]
        yearless = [rest - 372 * _DAY * units[372 * _DAY]] if 372 * _DAY in units else []
    else:
        styles = sorted(set.intersection(*(set(days) for days in dates)))
        if not all(dates):
            line = table.rows[dates.index({})].line
            raise InputError(f'line {line} has no date; set order = "file" to take the rows as they stand')
        counts = {style: np.array([days[style] for days in dates]) for style in styles}
        readings = [_Reading(_DAY * days + rest, "y" not in style) for style, days in counts.items()]
        yearless = [_DAY * (days % 372) + rest for days in counts.values()]
    # A typical meteorological year takes each of its months from another year.
    typical = [seconds for seconds in yearless if len(seconds) >= 12 and np.all(np.diff(seconds) > 0)]
    if times is not None and len(set(times)) > 2:  # some meters end a day with its own date and 00:00
        late = (reading.seconds + _DAY * (times == 0) for reading in readings if not reading.cyclic)
        typical += [seconds for seconds in late if (times == 0).any() and np.all(np.diff(seconds) > 0)]
    return [_Reading(typical[0], False)] if typical else readings


def _split(cell: str) -> tuple[dict[str, int], float | None]:
    """A cell's date, and its time of day in seconds."""
    if not (time := _TIME.search(cell)):
        return _days(cell), None
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = time.groups("")
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    zone = int(f"{sign}1") * (_HOUR * int(zone_hours) + 60 * int(zone_minutes or 0)) if sign else 0
    year = re.search(r" \d{4}$", cell[time.end() - 1 :])  # as in Mon Jan 1 00:00:00 2024
    days = _days(cell[: time.start()].strip(" ,_") + (year[0] if year else ""))
    return days, _HOUR * hour + 60 * int(minutes) + float(seconds.replace(",", ".") or 0) - zone


@functools.lru_cache(maxsize=1024)
def _days(text: str) -> dict[str, int]:
    """A count of days, in months of 31, for each order of year, month and day in which the text is a date."""
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        text = "-".join(compact.groups())
    if quarter := re.fullmatch(r"(\d{4})\W?Q([1-4])", text):
        text = f"{quarter[1]}-{3 * int(quarter[2])}"
    fields: list[tuple[int, str]] = []
    for word in re.findall(r"\d+|[^\W\d]+", text) if _DATE.fullmatch(text) else ():
        if word.isdecimal():
            fields.append((int(word), "y" if len(word) > 2 else "ymd" if len(word) == 2 else "md"))
        else:
            fields += [(k, "m") for k, month in enumerate(_MONTHS.split(), 1) if re.fullmatch(month, word.lower())]
    styles = [] if re.fullmatch(r"\d\W\d\d?|\d\d\W\d", text) else ["dmy", "mdy", "ym", "my", "dm", "md"]
    # A year of two digits comes first only beside dashes.
    styles += ["ymd"] if re.match(r"\d{4}|\d\d-\d\d-", text) else []
    counts = {}
    for style in styles:
        if len(style) == len(fields) and all(role in roles for role, (_, roles) in zip(style, fields, strict=True)):
            date = {"y": 0, "d": 1} | {role: value for role, (value, _) in zip(style, fields, strict=True)}
            if 1 <= date["m"] <= 12 and 1 <= date["d"] <= 31:
                year = date["y"] + 100 * (date["y"] < 69)
                counts[style] = 372 * year + 31 * (date["m"] - 1) + date["d"] - 1
    return counts


def _faults(reading: _Reading) -> np.ndarray:
    """The rows after which time falls back, other than by starting over or as clocks do in an autumn night."""
    seconds, steps = reading.seconds, np.diff(reading.seconds)
    falls = np.flatnonzero(steps < 0)
    if len(falls) > np.count_nonzero(steps > 0):
        return falls
    # Times start over as an hour, a day, a month or a year ends, or to run through the same times again.
    cycle = next((length for length in (_HOUR, _DAY, 31 * _DAY, 372 * _DAY) if seconds.max() < 1.1 * length), 0)
    again = falls.size and seconds[0] in seconds[falls[0] + 1 :]
    restarts = reading.cyclic & (-2 * steps[falls] >= max(np.ptp(seconds), 0 if again else cycle))
    nightly = (steps[falls] > -_HOUR) & ((seconds[falls + 1] + _HOUR) % _DAY <= 4 * _HOUR)
    nightly &= np.append(steps, 0)[falls + 1] <= _HOUR
    alone = np.diff(seconds[falls], prepend=-np.inf) > _DAY
    return falls[~(restarts | (nightly & alone))]


def _runs_backwards(reading: _Reading) -> bool:
    """Rows that share a time could go either way, so there must be none but those of a change of the clocks."""
    seconds = reading.seconds[::-1]
    return bool(np.ptp(seconds) > 0 and not _faults(_Reading(seconds, reading.cyclic)).size and not _ties(seconds).size)


def _ties(seconds: Floats) -> np.ndarray:
    """The rows that have the time of the next one, but for the hour that a change of the clocks repeats."""
    ties = np.flatnonzero(np.diff(seconds) == 0)
    nightly = ((seconds[ties] + _HOUR) % _DAY <= 4 * _HOUR).all() and np.ptp(seconds % _DAY) > 0
    once = not ties.size or np.ptp(seconds[ties]) < _HOUR or 100 * len(ties) < len(seconds)
    return ties[:0] if nightly and once else ties


def _require_one_row_a_time(table: Table, seconds: Floats, clocks: list[int]) -> None:
    """Refuse a table that lists several zones or meters in turn. A clock that is merely coarse repeats itself too."""
    ties, steps = _ties(seconds), np.diff(seconds)
    if len(ties) < max(2, len(steps) / 2):
        return
    others = (table.column(k) for k in range(table.width) if k not in clocks)
    named = any(not any(map(is_number, cells)) and all(cells[k] != cells[k + 1] for k in ties) for cells in others)
    if named or 60 < steps[steps > 0].min(initial=np.inf) < _DAY:
        raise InputError(
            f"lines {table.rows[ties[0]].line} and {table.rows[ties[0] + 1].line} have the same time, as do many "
            'others. A row is a round: give each series a column, or set order = "file" to take the rows as they stand'
        )
