"""What holds on a machine with no Coq."""

import re
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from verify import ledger
from verify.proofs import audit, build, pins, table
from verify.proofs.__main__ import main

STATED = table.read(build.sources())
TRUST = (Path(__file__).parents[3] / "docs/findings/trust.md").read_text("utf-8")


@pytest.fixture
def no_coq(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


@pytest.mark.parametrize("option", ["--coq", "--coqchk"])
def test_asking_for_coq_is_bad_input(no_coq, verify, option):
    status, claim, messages = verify(option)
    assert (status, claim) == (2, "")
    assert "apt install coq" in messages


@pytest.mark.parametrize("options", [(), ("--coq-if-installed",)])
def test_a_formal_claim_passes_unchecked_and_says_so(no_coq, verify, options):
    status, claim, messages = verify(*options)
    assert status == 0
    assert claim["formal"] == {"theorem": "eq_29", "file": "verify/proofs/Proofs/Paper/Eq_29.v", "checked": False}
    assert "not rechecked on this machine" in messages


def test_every_numbered_result_is_formal_as_printed_or_as_corrected():
    assert len(STATED) >= 30
    assert STATED.keys() <= ledger.entries().keys()
    for name in ledger.entries():
        if re.fullmatch(r"(lemma|proposition|theorem)-I+\.\d", name):
            assert {name, f"{name}/repaired"} & STATED.keys(), name


def test_every_statement_has_a_claim_a_proof_and_an_instance():
    files = build.sources()
    theorems = {theorem.name: theorem for stated in STATED.values() for theorem in stated}
    assert set(re.findall(r"Definition (\w+)_statement\b", "".join(files.values()))) == theorems.keys()
    assert [name for name, theorem in theorems.items() if not (theorem.proof_file and theorem.instance_file)] == []


def test_what_is_trusted_is_as_it_was_pinned():
    assert list(pins.faults(build.sources()).values()) == []


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("Statements/Theorem_III_1.v", "(i < n)%nat ->", "(i < 0)%nat ->"),
        ("Definitions/Randomness.v", "lipschitz ball L F ->", "bounded ball F ->"),
        ("Definitions/Nonvacuity.v", "Euclid 2", "Line"),
    ],
)
def test_a_change_to_what_is_trusted_is_a_fault_until_it_is_pinned(file, old, new, monkeypatch, tmp_path):
    files = build.sources()
    files[file] = files[file].replace(old, new)
    del files["Statements/Paper/Leader.v"]
    monkeypatch.setattr(build, "sources", lambda: files)
    monkeypatch.setattr(pins, "FOLDER", shutil.copytree(pins.FOLDER, tmp_path / "pins"))
    assert pins.faults(files).keys() == {file, "Statements/Paper/Leader.v"}

    assert CliRunner().invoke(main, ["--pin", "Library/Sums.v"]).exit_code == 2
    assert CliRunner().invoke(main, ["--pin", file]).output == f"Pinned {file}.\n"
    assert pins.faults(files).keys() == {"Statements/Paper/Leader.v"}
    CliRunner().invoke(main, ["--pin"])
    assert pins.faults(files) == {}


def test_no_source_has_a_forbidden_command():
    assert [fault for file, text in build.sources().items() for fault in audit.file_faults(file, text, [])] == []


def test_what_is_trusted_may_not_use_a_proof():
    assert audit.file_faults("Statements/A.v", "", ["Definitions/Setting.v"]) == []
    assert len(audit.file_faults("Statements/A.v", "", ["Library/Sums.v"])) == 1


def test_the_manual_lists_the_axioms_and_the_special_cases():
    assert all(f"`{axiom.rpartition('.')[2]}`" in TRUST for axiom in audit.AXIOMS)
    special = {name for name, theorem in table.theorems().items() if not theorem.whole}
    assert set(re.findall(r"^\| `(\S+)` \|", TRUST.partition("## Special cases")[2], re.MULTILINE)) == special
    assert f"Coq states {len(STATED) - len(special)} claims whole, and {len(special)} more" in TRUST
