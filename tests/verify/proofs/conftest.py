import json
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from verify.cli import main
from verify.proofs import build, pins, prover, recheck


@pytest.fixture(scope="session")
def coq_folder(tmp_path_factory):
    """One folder for all the tests' builds, so that each compiles only what it changes. A kept build starts it off."""
    try:
        prover.version()
    except prover.CoqMissingError as error:
        pytest.skip(str(error))
    folder = tmp_path_factory.mktemp("coq")
    if (kept := os.environ.get(recheck.CACHE)) and Path(kept).is_dir():
        shutil.copytree(kept, folder, dirs_exist_ok=True)
    return folder


@pytest.fixture
def sources(coq_folder, monkeypatch):
    """The Coq sources that dpfoa-verify reads. A test may change them, and they count as pinned whatever it does."""
    files = build.sources()
    monkeypatch.setattr(build, "sources", lambda: files)
    monkeypatch.setattr(pins, "pinned", lambda: pins.digests(files))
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
