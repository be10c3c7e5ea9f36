import json
import sys

import nbformat
import pytest

import dpfoa
from paper_figures.runner import execute


def notebook(folder, code):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), folder / "trial.ipynb")
    return folder / "trial.ipynb"


def test_a_notebook_runs_on_this_python_and_not_on_the_users_kernel(tmp_path, monkeypatch):
    kernel = tmp_path / "jupyter" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({"argv": ["false"], "display_name": "theirs", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    executed = execute(notebook(tmp_path, "import sys; print(sys.executable)"), tmp_path / "out")
    assert nbformat.read(executed, 4).cells[0].outputs[0].text.strip() == sys.executable


def test_a_failing_notebook_is_named(tmp_path):
    with pytest.raises(dpfoa.RunError, match=r"(?s)trial\.ipynb failed.*ZeroDivisionError"):
        execute(notebook(tmp_path, "1 / 0"), tmp_path / "out")
