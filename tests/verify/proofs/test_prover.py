"""A prover that is new is accepted, and one that cannot work is blamed in place of the proofs."""

import os
import shutil

import pytest

from verify.proofs import build, prover

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-ins are shell scripts")

# As Rocq 9.2 prints them.
WARNING = """File "./Dpfoa/A.v", line 1, characters 0-30:
Warning: "From Coq" has been replaced by "From Stdlib".
[deprecated-from-Coq,deprecated-since-9.0,deprecated,default]"""
NO_LIBRARY = "Error: Cannot find a physical path bound to logical path Reals with prefix Stdlib."


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(**scripts):
        for name, script in scripts.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    return install


def answering(version, otherwise="exit 0"):
    return f'case "$*" in *print-version) echo "{version} 5.4.1"; exit 0;; esac\n{otherwise}'


@pytest.mark.parametrize(
    ("coqc", "reason"),
    [
        (answering("8.12.0"), "Coq 8.12.0 is installed, and the proofs need"),
        (answering("10.0"), "Rocq 10.0 is installed, and the proofs need"),
        (answering("9.2", f"echo '{NO_LIBRARY}' >&2; exit 1"), "Rocq 9.2 cannot use its standard library"),
        ("exit 3", "coqc does not run"),
    ],
)
def test_an_unusable_prover_is_blamed(install, verify, coqc, reason):
    install(coqc=coqc, coqdep="exit 0")
    status, claim, messages = verify("--coq")
    assert (status, claim) == (2, "")
    assert reason in messages
    status, claim, messages = verify("--coq-if-installed")
    assert (status, claim["agrees"], claim["formal"]["checked"]) == (0, True, False)
    assert "not rechecked" in messages
    assert reason in messages


def test_rocq_is_run_by_its_own_commands_and_without_a_users_libraries(install, monkeypatch):
    install(rocq=answering("9.2", 'echo "$1$COQPATH$ROCQPATH"'))
    monkeypatch.setenv("COQPATH", "mine")
    monkeypatch.setenv("ROCQPATH", "mine")
    assert prover.version(coqchk=True) == "9.2"
    assert [prover.call(each).output for each in ("coqc", "coqdep", "coqchk")] == ["compile", "dep", "check"]


def test_a_warning_is_not_read_as_an_assumption(coq_folder, install, tmp_path):
    real = {name: shutil.which(name) or pytest.skip(f"there is no {name}") for name in ("coqc", "coqdep")}
    install(coqc=f"echo '{WARNING}' >&2; exec {real['coqc']} \"$@\"", coqdep=f'exec {real["coqdep"]} "$@"')
    result = build.Build({"A.v": "Print Assumptions I."}, tmp_path / "build").compile(["A.v"])["A.v"]
    assert (result.output, result.warnings) == ("Closed under the global context", WARNING)
