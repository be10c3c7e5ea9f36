"""Write what a sweep, a rate or a race found as a figure (PDF, PNG) or a table (LaTeX, CSV)."""

import csv
import io
import math
import os
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dpfoa.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Estimate(NamedTuple):
    """A figure and its 95% interval. What is unknown is None."""

    value: float | None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Sheet:
    """What is exported, in whichever form. All its text is plain: each form escapes it.

    Attributes:
        title: one line.
        key: what the rows are, such as ``horizon``.
        rows: numbers, against which each column is drawn as a curve; or names, which give a dot each.
        columns: by heading, an estimate for each row.
        notes: sentences that go below.
        exponents: by heading, the power of the key that was fitted to a column.
        panels: how many of the columns the figure draws.
    """

    title: str
    key: str
    rows: Sequence[Any]
    columns: Mapping[str, Sequence[Estimate]]
    notes: Sequence[str] = ()
    exponents: Mapping[str, Estimate] = field(default_factory=dict)
    panels: int = 2


class Exportable(ABC):
    """Findings that can be drawn and tabulated."""

    @abstractmethod
    def sheet(self) -> Sheet:
        """The figures that ``export`` writes."""

    def figure(self) -> "Figure":
        """The findings with their 95% intervals, as a Matplotlib figure."""
        return _draw(self.sheet())

    def export(self, *paths: str | os.PathLike[str]) -> None:
        """Write the findings with their 95% intervals.

        Args:
            *paths: files whose suffix picks the form: ``.pdf`` or ``.png`` for the figure, ``.tex`` or ``.csv`` for
                the table.
        """
        if not paths:
            raise InputError(f"export needs the name of a file that ends in {', '.join(_FORMS)}")
        require_exportable(paths)
        sheet = self.sheet()
        for path in map(Path, paths):
            content = _FORMS[path.suffix.lower()](sheet)
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            except OSError as error:
                raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def require_exportable(paths: Iterable[str | os.PathLike[str]]) -> None:
    """Refuse a file that ``export`` could not write, before a long run depends on it."""
    for path in paths:
        if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() not in _FORMS:
            raise InputError(f"cannot export to {path}: the name must end in {', '.join(_FORMS)}")
        existing = next(folder for folder in Path(path).absolute().parents if folder.exists())
        if Path(path).is_dir() or not (existing.is_dir() and os.access(existing, os.W_OK)):
            raise InputError(f"cannot export to {path}: no file can be written there")


def _draw(sheet: Sheet) -> "Figure":
    from dpfoa.plotting import new_figure

    drawn = list(sheet.columns.items())[: sheet.panels]
    named = any(isinstance(row, str) for row in sheet.rows)
    size = (max(7, 4.5 * len(drawn)), 1.6 + 0.35 * len(sheet.rows) if named else 4.2)
    figure, panels = new_figure(1, len(drawn), size, squeeze=False)
    for panel, (heading, estimates) in zip(panels[0], drawn, strict=True):
        value, low, high = np.array(estimates, dtype=float).reshape(-1, 3).T
        # An interval that reaches below zero then runs off the panel, and does not flatten the rest.
        scale = "log" if 0 < 5 * np.nanmin(value, initial=np.inf) < np.nanmax(value, initial=0) else "linear"
        if named:
            panel.errorbar(value, range(len(value)), xerr=[value - low, high - value], fmt="o", capsize=3)
            panel.set_yticks(range(len(value)), sheet.rows, parse_math=False)
            panel.set(xscale=scale, ylim=(len(value) - 0.5, -0.5))
            panel.set_xlabel(heading, parse_math=False)
        else:
            panel.errorbar(sheet.rows, value, yerr=[value - low, high - value], fmt="o-", capsize=3)
            panel.set(xscale="log", yscale=scale)
            panel.set_xlabel(sheet.key, parse_math=False)
            panel.set_ylabel(textwrap.fill(heading, 40), parse_math=False)
        if heading in sheet.exponents:
            panel.set_title(f"exponent {_written(sheet.exponents[heading], '{:.3f}'.format)}", fontsize="medium")
    letters = int(10 * size[0])
    figure.suptitle(textwrap.fill(sheet.title, letters), parse_math=False)
    notes = "\n".join(textwrap.fill(note, 3 * letters // 2) for note in sheet.notes)
    figure.supxlabel(notes, fontsize=8, parse_math=False)
    figure.set_figheight(size[1] + 0.15 * notes.count("\n"))
    return figure


def _picture(form: str, sheet: Sheet) -> bytes:
    import matplotlib

    file = io.BytesIO()
    # Publishers refuse the default Type 3 fonts, and usetex would hand users' text to TeX.
    with matplotlib.rc_context({"pdf.fonttype": 42, "text.usetex": False}):
        _draw(sheet).savefig(file, format=form, dpi=200, metadata={"CreationDate": None} if form == "pdf" else None)
    return file.getvalue()


def _written(estimate: Estimate, number: Callable[[Any], str]) -> str:
    """``1.5 (1.2 to 1.8)``."""
    if estimate.value is None:
        return "unknown"
    interval = "" if estimate.low is None else f" ({number(estimate.low)} to {number(estimate.high)})"
    return number(estimate.value) + interval


def _latex(sheet: Sheet) -> bytes:
    """A title, a ``tabular`` and the notes, for ``\\input``. It needs no package."""
    head = [_tex_text(heading) for heading in (sheet.key, *sheet.columns)]
    body = [
        [_tex_text(row) if isinstance(row, str) else _tex_number(row), *(_written(e, _tex_number) for e in estimates)]
        for row, *estimates in zip(sheet.rows, *sheet.columns.values(), strict=True)
    ]
    fitted = [_written(sheet.exponents[c], "${:.3f}$".format) if c in sheet.exponents else "" for c in sheet.columns]
    lines = [_tex_text(sheet.title) + r"\par\smallskip", r"\begin{tabular}{l" + "r" * len(sheet.columns) + "}"]
    for part in filter(None, ([head], body, [["exponent", *fitted]] if sheet.exponents else [])):
        lines += [r"\hline", *(" & ".join(cells) + r" \\" for cells in part)]
    lines += [r"\hline", r"\end{tabular}\par\smallskip"]
    lines += [r"{\footnotesize " + _tex_text(note) + r"\par}" for note in sheet.notes]
    return "".join(f"{line}\n" for line in lines).encode()


_TEX_NAMES = {"\\": "backslash", "^": "asciicircum", "~": "asciitilde", "<": "less", ">": "greater", "|": "bar"}
_TEX_ESCAPES = (
    {letter: rf"\text{name}{{}}" for letter, name in _TEX_NAMES.items()}
    | {letter: f"\\{letter}" for letter in "{}$&#_%"}
    | {letter: f"{{{letter}}}" for letter in "[*-`"}  # options of a row's \\, and halves of ligatures
    | {'"': r"\texttt{\char34}"}
)


def _tex_text(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f]+", " ", text).translate(str.maketrans(_TEX_ESCAPES))


def _tex_number(value: float) -> str:
    """A whole number in full; any other to four digits."""
    if isinstance(value, int) or (math.isfinite(value) and 1000 <= abs(value) < 1e6):
        return f"${value:,.0f}$".replace(",", "{,}")
    digits, _, power = f"{value:#.4g}".partition("e")
    return rf"${digits} \times 10^{{{int(power)}}}$" if power else f"${digits}$"


def _csv(sheet: Sheet) -> bytes:
    """A row for each estimate, with every digit."""
    rows: list[Sequence[Any]] = [("quantity", sheet.key, "value", "low", "high")]
    for heading, estimates in sheet.columns.items():
        rows += [(heading, row, *estimate) for row, estimate in zip(sheet.rows, estimates, strict=True)]
    rows += [(f"exponent of {heading}", None, *estimate) for heading, estimate in sheet.exponents.items()]
    file = io.StringIO()
    csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_inert, row) for row in rows)
    return file.getvalue().encode()


def _inert(cell: Any) -> Any:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


_FORMS: dict[str, Callable[[Sheet], bytes]] = {
    ".pdf": partial(_picture, "pdf"),
    ".png": partial(_picture, "png"),
    ".tex": _latex,
    ".csv": _csv,
}
