import json
import sys

import nbformat
import pytest

import dpfoa
from paper_figures.runner import NOTEBOOKS, execute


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


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_committed_notebook_shows_results_and_no_warning(path):
    outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    assert outputs and not [output for output in outputs if output.get("name") == "stderr"]


def test_a_failing_notebook_is_named(tmp_path):
    with pytest.raises(dpfoa.RunError, match=r"(?s)trial\.ipynb failed.*ZeroDivisionError"):
        execute(notebook(tmp_path, "1 / 0"), tmp_path / "out")


def test_a_notebook_sweeps_on_spawned_workers_with_a_long_temporary_folder(tmp_path, monkeypatch):
    """The folder's path is too long for a socket, and the workers cannot import the notebook's class."""
    (long := tmp_path / ("x" * 100)).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(long))
    code = """
import multiprocessing, dpfoa
multiprocessing.set_start_method("spawn", force=True)
class Mine(dpfoa.DPFOA): pass
print(dpfoa.sweep(dpfoa.builtin_scenario("switch"), [20], Mine, seeds=2, jobs=2, optimum="certified").regrets.shape)
"""
    executed = execute(notebook(tmp_path, code), tmp_path / "out")
    assert nbformat.read(executed, 4).cells[0].outputs[-1].text.strip() == "(1, 2, 10)"
