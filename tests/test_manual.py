"""The README and the manual run as written, and say what the ledger says."""

import doctest
import importlib
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from verify.report.verdict_table import verdict_table

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
COMMANDS = {"dpfoa": "dpfoa", "dpfoa-verify": "verify"}


def blocks(page):
    """Each block that runs or is saved as a file: its language, the file's name if any, and its text."""
    found = re.findall(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)
    return [block for block in found if block[1] or block[0] in ("python", "pycon", "console")]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names, runner = {"__name__": "example"}, doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for language, file, code in blocks(page):
        if file:
            Path(file).write_text(code, encoding="utf-8")
            importlib.invalidate_caches()
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "console":
            for command, *arguments in map(shlex.split, re.findall(r"^\$ (.*)", code, re.MULTILINE)):
                subprocess.run([sys.executable, "-m", COMMANDS[command], *arguments], check=True)
        else:
            example = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            assert runner.run(example, clear_globs=False).failed == 0
            names = example.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|\$\$.*?\$\$|\$.*?\$", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_index_lists_every_page():
    listed = re.findall(r"\]\((\S+\.md)\)", (DOCS / "index.md").read_text(encoding="utf-8"))
    assert {page.relative_to(DOCS).as_posix() for page in PAGES[1:]} == {"index.md", *listed}


def test_the_code_beside_algorithm_1_is_the_librarys():
    page = (DOCS / "findings" / "algorithm.md").read_text(encoding="utf-8")
    sources = ("algorithm.py", "methods/anti_windup/fixed_steps.py")
    printed, ours = ((ROOT / "dpfoa" / name).read_text(encoding="utf-8") for name in sources)
    rows = re.findall(r"^\| (\S+) \|.*\| (`.*`) \|$", page, re.MULTILINE)
    assert len(rows) == 8
    for number, cell in rows:
        assert all(line in (ours if "*" in number else printed) for line in re.findall(r"`(.*?)`", cell))


def test_the_table_of_verdicts_is_the_ledgers():
    published = (DOCS / "findings" / "verdicts.md").read_text(encoding="utf-8")
    assert published == verdict_table(), "run python -m verify.report.verdict_table docs/findings/verdicts.md"


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.name)
def test_committed_notebooks_are_executed_small_and_free_of_paths(path):
    text = path.read_text(encoding="utf-8")
    cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
    assert len(text) < 600_000
    assert not re.search(r"/(home|root|tmp|work|Users)/|site-packages", re.sub(r'"image/png": "[^"]*"', "", text))
