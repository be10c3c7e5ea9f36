"""Execute the notebooks on this environment's own Python."""

import json
import os
import shutil
import tempfile
from pathlib import Path

from dpfoa import RunError
from dpfoa.validation.extras import optional_module
from paper_figures.section import FOLDER_VARIABLE

_PACKAGED = Path(__file__).with_name("notebooks")
NOTEBOOKS = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[1] / "notebooks"
"""Inside the package in a wheel, and beside it in a checkout."""

_LONGEST_SOCKET_FOLDER = 90
"""In bytes. A socket's whole path may have 103 on macOS."""


def notebook_names() -> list[str]:
    """All notebooks."""
    return sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))


def execute(source: Path, out: Path) -> Path:
    """Run a notebook from a clean kernel. Its executed copy, sections and pictures go into ``out``."""
    nbformat, preprocessors, _ = (
        optional_module(name, "notebooks") for name in ("nbformat", "nbconvert.preprocessors", "ipykernel")
    )
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager

    sockets = tempfile.TemporaryDirectory()
    # Sockets in a folder open no port. Where they cannot be had, the kernel listens on this machine's loopback.
    local = os.name == "posix" and len(os.fsencode(sockets.name)) <= _LONGEST_SOCKET_FOLDER
    channel = {"transport": "ipc", "ip": str(Path(sockets.name, "kernel"))} if local else {}

    class OwnKernel(AsyncKernelManager):
        """With no folders to search, ``python3`` is this interpreter and never a kernel that the user installed."""

        def __init__(self, **settings: object) -> None:
            super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **channel, **settings)

        async def start_kernel(self, **settings: object) -> None:  # type: ignore[override]
            told = {FOLDER_VARIABLE: str(out.resolve()), "DPFOA_NOTEBOOK": source.name}
            await super().start_kernel(**{**settings, "env": {**os.environ, **told}})

    notebook = nbformat.read(source, as_version=4)
    executor = preprocessors.ExecutePreprocessor(
        kernel_name="python3", kernel_manager_class=OwnKernel, timeout=None, record_timing=False
    )
    try:
        with sockets:
            executor.preprocess(notebook)
    except preprocessors.CellExecutionError as error:
        raise RunError(f"the notebook {source.name} failed: {error}") from None
    notebook.metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    out.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, out / source.name)
    return out / source.name


def refresh(executed: Path) -> None:
    """Put an executed notebook in its source's place in the checkout, and its pictures in the manual."""
    shutil.copyfile(executed, NOTEBOOKS / executed.name)
    manual = NOTEBOOKS.parent / "docs" / "figures"
    manual.mkdir(parents=True, exist_ok=True)
    for path in executed.parent.glob("*.section.json"):
        section = json.loads(path.read_text(encoding="utf-8"))
        for picture in section["pictures"] if section["notebook"] == executed.name else []:
            shutil.copy(path.with_name(f"{picture['name']}.png"), manual)
