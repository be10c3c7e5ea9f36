"""A part of the report, as a notebook shows it and hands it on."""

import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from dpfoa.plotting import small_png
from paper_figures import FOLDER_VARIABLE
from verify.experiments import scale


@dataclass(frozen=True)
class Table:
    """Cells are shown as given, except that a float gets three significant digits."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    @classmethod
    def of(cls, caption: str, records: Iterable[Mapping[str, Any]]) -> "Table":
        """A row for each record, whose keys are the header."""
        records = list(records)
        return cls(caption, list(records[0]), [list(record.values()) for record in records])

    def cells(self) -> list[list[str]]:
        """The rows as text."""
        return [[f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row] for row in self.rows]

    def markdown(self) -> str:
        """The table without its caption."""
        rows = [self.header, ["---"] * len(self.header), *self.cells()]
        return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)

    def _repr_markdown_(self) -> str:
        return f"{self.caption}\n\n{self.markdown()}"


@dataclass(frozen=True)
class Picture:
    """A figure, saved as ``name.png`` and ``name.pdf``."""

    name: str
    figure: Figure
    caption: str

    @cached_property
    def png(self) -> bytes:
        """The figure, drawn once."""
        return small_png(self.figure)

    def save(self, folder: Path) -> None:
        """Write both files, the same bytes each time."""
        (folder / f"{self.name}.png").write_bytes(self.png)
        self.figure.set_layout_engine("none")  # the layout is settled, and finding it is half the work
        self.figure.savefig(folder / f"{self.name}.pdf", metadata={"CreationDate": None})


@dataclass
class Section:
    """Prose, tables and pictures, with the data behind them. Text is plain, with TeX between dollar signs."""

    name: str
    title: str
    paragraphs: Sequence[str] = ()
    tables: Sequence[Table] = ()
    pictures: Sequence[Picture] = ()
    data: Any = None

    def show(self, *parts: str | Table | Picture) -> None:
        """In a notebook: add paragraphs, tables and pictures to the section, save it for the report, and show them.

        A part replaces one with the same text, caption or name, so that a cell can be run again.
        """
        folder = _folder()
        for part in parts:
            if isinstance(part, Picture):
                self.pictures = [*(other for other in self.pictures if other.name != part.name), part]
                part.save(folder)
            elif isinstance(part, Table):
                self.tables = [*(other for other in self.tables if other.caption != part.caption), part]
            else:
                self.paragraphs = [*(other for other in self.paragraphs if other != part), part]
            _display(part)
        self._write(folder)

    def publish(self) -> None:
        """In a notebook: save a finished section for the report, and show all of it."""
        self.save(_folder())
        parts: list[str | Table | Picture] = [f"### {self.title}", *self.paragraphs, *self.tables, *self.pictures]
        for part in parts:
            _display(part)

    def save(self, folder: Path) -> None:
        """Write the pictures, and ``name.section.json``, which the report picks up."""
        folder.mkdir(parents=True, exist_ok=True)
        for picture in self.pictures:
            picture.save(folder)
        self._write(folder)

    def _write(self, folder: Path) -> None:
        content = {
            "format": 1,
            "name": self.name,
            "title": self.title,
            "scale": scale(),
            "notebook": None,  # the runner fills in these two
            "parameters": {},
            "paragraphs": list(self.paragraphs),
            "tables": [asdict(table) | {"rows": table.cells()} for table in self.tables],
            "pictures": [{"name": picture.name, "caption": picture.caption} for picture in self.pictures],
            "data": self.data,
        }
        text = json.dumps(content, default=lambda values: values.tolist())
        (folder / f"{self.name}.section.json").write_text(text, encoding="utf-8")


def _folder() -> Path:
    folder = Path(os.environ.get(FOLDER_VARIABLE, "build/figures"))
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _display(part: str | Table | Picture) -> None:
    if "IPython" not in sys.modules or sys.modules["IPython"].get_ipython() is None:
        return  # the cells are running as a script
    from IPython.display import Image, Markdown, display

    if isinstance(part, Picture):
        display(Image(part.png), Markdown(part.caption))
    else:
        display(Markdown(part if isinstance(part, str) else part._repr_markdown_()))
