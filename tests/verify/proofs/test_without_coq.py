"""What holds on a machine with no Coq."""

import re
from pathlib import Path

import pytest

from verify import ledger
from verify.proofs import audit, build, table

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
    for name, theorem in theorems.items():
        assert f"Example {name}_instance :" in files[theorem.proof_file]


def test_no_source_has_a_forbidden_command():
    assert [fault for file, text in build.sources().items() for fault in audit.file_faults(file, text, [])] == []


def test_what_is_trusted_may_not_use_a_proof():
    assert audit.file_faults("Statements/A.v", "", ["Definitions/Setting.v"]) == []
    assert len(audit.file_faults("Statements/A.v", "", ["Library/Sums.v"])) == 1


def test_the_manual_lists_the_axioms_and_the_special_cases():
    assert all(f"`{axiom.rpartition('.')[2]}`" in TRUST for axiom in audit.AXIOMS)
    special = [name for name, theorem in table.theorems().items() if not theorem.whole]
    assert special == ["lemma-II.1"]
    assert all(f"| `{name}` |" in TRUST for name in special)
