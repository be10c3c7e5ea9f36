import json
import re
import sys

import nbformat
import pytest
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import dpfoa
from paper_figures import parameters, runner, staleness
from paper_figures.cli import main

COMMITTED = sorted(runner.NOTEBOOKS.glob("*.ipynb"))
SECTION = "from paper_figures.section import Section; Section('trial', 'Trial').show(f'{agents} agents')"


def notebook(folder, code):
    cells = [
        new_code_cell("agents = 10\nshare = 0.5\ngraph = 'ring'\nsizes = [1, 2]", metadata={"tags": ["parameters"]}),
        new_markdown_cell("Said\nonce.\n\nAnd this.", metadata={"tags": ["report:trial"]}),
        new_code_cell(code),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "trial.ipynb")
    return folder / "trial.ipynb"


def test_a_notebook_runs_on_this_python_with_the_values_set(tmp_path, monkeypatch):
    kernel = tmp_path / "jupyter" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({"argv": ["false"], "display_name": "theirs", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.setattr(runner, "NOTEBOOKS", tmp_path)
    notebook(tmp_path, "import sys; print(sys.executable, agents, share)")
    CliRunner().invoke(main, ["trial", "--set", "agents=4", "--out", str(tmp_path / "out")], catch_exceptions=False)
    executed = nbformat.read(tmp_path / "out" / "trial.ipynb", 4)
    assert executed.cells[-1].outputs[0].text.strip() == f"{sys.executable} 4 0.5"
    assert executed.cells[1].metadata.tags == ["injected-parameters"]
    assert staleness.is_current(runner.read(tmp_path / "out" / "trial.ipynb"))


def test_a_section_gains_the_tagged_paragraphs_and_a_failure_loses_nothing(tmp_path):
    runner.run_as_script(notebook(tmp_path, SECTION), tmp_path / "out", {"agents": 4})
    with pytest.raises(ZeroDivisionError):
        runner.run_as_script(notebook(tmp_path, f"{SECTION}; 1 / 0"), tmp_path / "out")
    (section,) = map(runner.read, (tmp_path / "out").iterdir())
    assert section["paragraphs"] == ["Said once.", "And this.", "4 agents"]
    assert (section["notebook"], section["parameters"]) == ("trial.ipynb", {"agents": 4})


def test_a_value_takes_the_kind_of_its_default(tmp_path):
    texts = {"agents": "1e3", "share": "1", "graph": "star", "sizes": "3"}
    values = parameters.read_values("trial", runner.read(notebook(tmp_path, "")), texts)
    assert repr(values) == repr({"agents": 1000, "share": 1.0, "graph": "star", "sizes": [3]})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "--set agnets=4",
            "no parameter 'agnets'; its parameters are agents=10, share=0.5, graph='ring', sizes=[1, 2]",
        ),
        ("--set agents", "NAME=VALUE"),
        ("--set agents=2.5", "agents must be a whole number"),
        ("--set agents=inf", "agents must be a whole number"),
        ("--set share=nan", "share must be a number"),
        ("--set sizes=", "at least one value"),
        ("--set agents=4 --refresh", "one at a time"),
    ],
)
def test_a_bad_setting_is_refused_before_anything_runs(tmp_path, monkeypatch, arguments, message):
    monkeypatch.setattr(runner, "NOTEBOOKS", notebook(tmp_path, "").parent)
    done = CliRunner().invoke(main, ["trial", "--out", str(tmp_path / "out"), *arguments.split()])
    assert done.exit_code == 2 and message in done.output
    assert not (tmp_path / "out").exists()


def test_a_failing_notebook_is_named(tmp_path):
    with pytest.raises(dpfoa.RunError, match=r"(?s)trial\.ipynb failed.*ZeroDivisionError"):
        runner.execute(notebook(tmp_path, "1 / 0"), tmp_path / "out")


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
    executed = runner.execute(notebook(tmp_path, code), tmp_path / "out")
    assert nbformat.read(executed, 4).cells[-1].outputs[-1].text.strip() == "(1, 2, 10)"


@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.stem)
def test_a_committed_notebook_is_as_the_runner_left_it_and_shows_no_warning(path):
    committed = runner.read(path)
    code = [cell for cell in committed["cells"] if cell["cell_type"] == "code"]
    assert code[0]["metadata"]["tags"] == ["parameters"] and parameters.defaults(committed)
    assert not staleness.edited(committed), f"run dpfoa-figures --refresh {path.stem}"
    assert not [output for cell in code for output in cell["outputs"] if output.get("name") == "stderr"]


@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.stem)
def test_a_notebooks_text_names_only_real_parameters_files_and_sections(path):
    committed = runner.read(path)
    text = "\n".join(map(parameters.source, committed["cells"]))
    assert set(re.findall(r'--set "?(\w+)=', text)) <= set(parameters.defaults(committed))
    assert [link for link in re.findall(r"\]\(([\w./-]+)[#)]", text) if not (path.parent / link).exists()] == []
    for cell in committed["cells"]:
        for tag in (tag for tag in cell["metadata"].get("tags", []) if tag.startswith("report:")):
            assert f'Section("{tag.removeprefix("report:")}"' in text
            assert not re.search(r"`|\*\*|\]\(|\$\$", parameters.source(cell)), "the report prints plain text"
