"""The README and the manual run as written, and say what the ledger says."""

import doctest
import json
import re
import shutil
from pathlib import Path

import pytest

from verify.ledger import entries

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def blocks(page):
    return re.findall(r"^```(python|pycon)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names, runner = {"__name__": "example"}, doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for language, code in blocks(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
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


def test_published_verdicts_are_the_ledgers():
    published = {}
    table = (ROOT / "docs" / "findings" / "index.md").read_text(encoding="utf-8")
    for name, verdict, repaired in re.findall(r"^\| `(\S+)` \|.*\| (\w+) \|[^|]*\| *(\w*) *\|$", table, re.MULTILINE):
        published |= {name: verdict} | ({f"{name}/repaired": repaired} if repaired else {})
    assert published == {name: entry.claim.published for name, entry in entries().items()}


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.name)
def test_committed_notebooks_are_executed_small_and_free_of_paths(path):
    text = path.read_text(encoding="utf-8")
    cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
    assert len(text) < 600_000
    assert not re.search(r"/(home|root|tmp|work|Users)/|site-packages", re.sub(r'"image/png": "[^"]*"', "", text))
