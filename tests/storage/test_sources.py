"""The key of a user's stored runs changes with any installed package, and is not shared when it is in doubt."""

import os

import numba
import pytest

from dpfoa.storage import sources

GAIN = 2.0


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)

    def install(version, files, when=0):
        for old in tmp_path.glob("*/RECORD"):
            old.unlink()
        record = tmp_path / f"labtools-{version}.dist-info" / "RECORD"
        record.parent.mkdir(exist_ok=True)
        record.write_text(files, encoding="utf-8")
        os.utime(record, when if when is None else (when, when))
        return sources.outside_key(1, __name__)

    return install


def test_a_new_version_or_a_new_build_of_a_package_is_seen(install):
    first = install("1.0", "labtools.py,sha256=a")
    assert first != install("2.0", "labtools.py,sha256=a")
    assert first != install("1.0", "labtools.py,sha256=b")
    assert first == install("1.0", "labtools.py,sha256=a")
    assert sources._THIS_PROCESS not in first


def test_a_package_installed_while_the_process_runs_may_not_be_the_one_loaded(install):
    assert sources._THIS_PROCESS in install("1.0", "", when=None)


def test_a_numba_function_may_hold_an_older_constant():
    assert sources._THIS_PROCESS in sources.outside_key(numba.njit(lambda: GAIN), __name__)
