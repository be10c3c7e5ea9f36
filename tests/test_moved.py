"""Every module of release 1.0.0 still imports by its path, with the functions and classes that it defined."""

import importlib
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
RELEASED = [line.split() for line in (ROOT / "tests" / "released-names.txt").read_text(encoding="utf-8").splitlines()]


@pytest.mark.filterwarnings("ignore:dpfoa.* has moved:DeprecationWarning")
@pytest.mark.parametrize("row", RELEASED, ids=lambda row: row[0])
def test_a_released_path_offers_its_names(row):
    path, *names = row
    module = importlib.import_module(path)
    assert module is sys.modules[module.__name__]
    assert [name for name in names if not hasattr(module, name)] == []


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT, check=True)


def test_an_old_path_warns_and_gives_the_same_classes():
    done = python("import dpfoa.domains.box; assert dpfoa.domains.box.Box is dpfoa.Box")
    assert "dpfoa.domains.box has moved to dpfoa.problem.domains.box" in done.stderr


@pytest.mark.filterwarnings("ignore:dpfoa.* has moved:DeprecationWarning")
@pytest.mark.parametrize("path", ["dpfoa.nothing", "dpfoa.costs.nothing"])
def test_a_path_that_never_existed_is_not_found(path):
    with pytest.raises(ModuleNotFoundError, match=path):
        importlib.import_module(path)


def test_cases_load_on_first_use():
    code = "import sys, dpfoa; assert not {'cvxpy', 'matplotlib'} & set(sys.modules); print(dpfoa.cases.tank.__name__)"
    assert python(code).stdout.strip() == "dpfoa.cases.tank"


def test_an_old_module_is_still_an_attribute_of_the_package():
    code = "import dpfoa; assert dpfoa.catalogue.builtin_scenario is dpfoa.builtin_scenario; print(hasattr(dpfoa, 'x'))"
    assert python(code).stdout.strip() == "False"
