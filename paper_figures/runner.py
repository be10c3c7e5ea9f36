"""Execute the notebooks on this environment's own Python."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch

from dpfoa import InputError, RunError
from dpfoa.validation.extras import optional_module
from paper_figures import FOLDER_VARIABLE, staleness
from paper_figures.parameters import Notebook, source, tagged, with_values

_PACKAGED = Path(__file__).with_name("notebooks")
NOTEBOOKS = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[1] / "notebooks"
"""Inside the package in a wheel, and beside it in a checkout."""

_LONGEST_SOCKET_FOLDER = 90
"""In bytes. A socket's whole path may have 103 on macOS."""


def notebook_names() -> list[str]:
    """All notebooks."""
    return sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))


def read(path: Path) -> Notebook:
    """A notebook's JSON, for which Jupyter need not be installed."""
    return json.loads(path.read_text(encoding="utf-8"))


def execute(path: Path, out: Path, values: Mapping[str, Any] | None = None) -> Path:
    """Run a notebook from a clean kernel, with ``values`` for some of its parameters.

    If it runs to the end, its executed copy, sections and pictures go into ``out``.
    """
    nbformat, nbclient, _ = (optional_module(name, "notebooks") for name in ("nbformat", "nbclient", "ipykernel"))
    notebook = nbformat.reads(json.dumps(with_values(read(path), values or {})), as_version=4)
    code = staleness.code_digest()
    with _sections(path, out, values or {}) as folder, _own_kernel() as manager:
        client = nbclient.NotebookClient(notebook, km=manager, record_timing=False, coalesce_streams=True)
        try:
            client.execute(env=os.environ | {FOLDER_VARIABLE: str(folder)}, cleanup_kc=True)
        except nbclient.exceptions.CellExecutionError as error:
            if error.ename == InputError.__name__:
                raise InputError(f"the notebook {path.name}: {error.evalue}") from None
            raise RunError(f"the notebook {path.name} failed: {error}") from None
        notebook.metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
        notebook.metadata["dpfoa"] = staleness.stamp(notebook, code)
        nbformat.write(notebook, folder / path.name)
    return out / path.name


def run_as_script(path: Path, out: Path, values: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Run a notebook's code in this process, with no Jupyter and no executed copy. Return its variables."""
    variables: dict[str, Any] = {"__name__": path.stem}
    with _sections(path, out, values or {}) as folder, patch.dict(os.environ, {FOLDER_VARIABLE: str(folder)}):
        for cell in with_values(read(path), values or {})["cells"]:
            if cell["cell_type"] == "code":
                exec(compile(source(cell), path.name, "exec"), variables)
    return variables


def refresh(executed: Path) -> None:
    """Put an executed notebook in its source's place in the checkout, and its pictures in the manual.

    A notebook is committed at the quick scale, at which CI repeats it. If it has a full scale, its pictures are.
    """
    notebook = read(executed)
    has_two_scales = any("full_scale()" in source(cell) for cell in tagged(notebook, "parameters"))
    at_full_scale = has_two_scales and notebook["metadata"]["dpfoa"]["scale"] == "full"
    if not at_full_scale:
        shutil.copyfile(executed, NOTEBOOKS / executed.name)
    if at_full_scale or not has_two_scales:
        manual = NOTEBOOKS.parent / "docs" / "figures"
        manual.mkdir(parents=True, exist_ok=True)
        for section in map(read, executed.parent.glob("*.section.json")):
            for picture in section["pictures"] if section["notebook"] == executed.name else []:
                shutil.copy(executed.with_name(f"{picture['name']}.png"), manual)


@contextmanager
def _sections(path: Path, out: Path, values: Mapping[str, Any]) -> Iterator[Path]:
    """A folder for a notebook to write in, whose files then move to ``out``. A failure leaves ``out`` as it was.

    Each section gains the paragraphs of the cells tagged ``report:`` and its name, so that these are written once.
    """
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=out.resolve()) as name:
        yield Path(name)
        for file in Path(name).glob("*.section.json"):
            section = json.loads(file.read_text(encoding="utf-8"), parse_constant=lambda _: None)  # JSON has no NaN
            cells = tagged(read(path), f"report:{section['name']}")
            fixed = [" ".join(paragraph.split()) for cell in cells for paragraph in source(cell).split("\n\n")]
            section |= {"notebook": path.name, "parameters": values, "paragraphs": fixed + section["paragraphs"]}
            file.write_text(json.dumps(section), encoding="utf-8")
        for file in list(Path(name).iterdir()):
            file.replace(out / file.name)


@contextmanager
def _own_kernel() -> Iterator[Any]:
    """With no folders to search, ``python3`` is this interpreter and never a kernel that the user installed."""
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager

    with tempfile.TemporaryDirectory() as sockets:
        # Sockets in a folder open no port. Where they cannot be had, the kernel listens on this machine's loopback.
        local = os.name == "posix" and len(os.fsencode(sockets)) <= _LONGEST_SOCKET_FOLDER
        channel = {"transport": "ipc", "ip": str(Path(sockets, "kernel"))} if local else {}
        yield AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **channel)
