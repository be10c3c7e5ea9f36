import json
import shutil

import pytest
from click.testing import CliRunner

from verify.cli import main
from verify.proofs import build, recheck


@pytest.fixture(scope="session")
def coq_folder(tmp_path_factory):
    """One folder for all the tests' builds, so that each compiles only what it changes."""
    if not shutil.which("coqc"):
        pytest.skip("Coq is not installed")
    return tmp_path_factory.mktemp("coq")


@pytest.fixture
def sources(coq_folder, monkeypatch):
    """The Coq sources that dpfoa-verify reads. A test may change them."""
    files = build.sources()
    monkeypatch.setattr(build, "sources", lambda: files)
    monkeypatch.setenv(recheck.CACHE, str(coq_folder))
    return files


@pytest.fixture
def plant(sources):
    def plant(file, old, new):
        assert old in sources[file]
        sources[file] = sources[file].replace(old, new, 1)

    return plant


@pytest.fixture
def verify():
    """Runs dpfoa-verify on (29), whose proof needs few files, and returns the status, its record and the messages."""

    def verify(*options):
        result = CliRunner().invoke(main, ["eq-29", "--json", *options])
        return result.exit_code, result.stdout and json.loads(result.stdout)["claims"][0], result.stderr

    return verify
