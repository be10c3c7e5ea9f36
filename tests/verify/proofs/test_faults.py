"""Each way to spoil a proof, or its tie to the ledger, makes ``dpfoa-verify --coq`` fail.

The tests share one build, so those that change the least come first.
"""

from dataclasses import replace

import pytest
import sympy as sp

from verify import ledger
from verify.proofs import bounds, build, pins, replay, table

PROOF, STATEMENT, INSTANCE = "Proofs/Paper/Eq_29.v", "Statements/Paper/Estimate.v", "Instances/Paper/Algebra.v"
START = "  intros X rho y z Hrho.\n"


@pytest.fixture(autouse=True)
def without_the_replay(sources):
    sources["Replay/Unused.v"] = sources.pop("Replay/Compare.v")


@pytest.fixture
def fails(verify):
    def fails(reason):
        status, claim, messages = verify("--coq")
        assert (status, claim["formal"]["checked"], claim["agrees"]) == (1, False, False)
        assert reason in messages

    return fails


def test_a_sound_proof_is_checked_and_nothing_is_written_beside_it(verify):
    def listing():
        return {path: path.stat().st_mtime_ns for path in build.ROOT.rglob("*") if "__pycache__" not in path.parts}

    before = listing()
    status, claim, messages = verify("--coqchk")
    assert (status, claim["formal"]["checked"], claim["known_by"]) == (0, True, "coq")
    assert "with coqchk accepted 1 of 1" in messages
    assert listing() == before


def changed(claim):
    concludes = [replace(each, right=sp.Rational(7, 6) * each.right) for each in claim.concludes]
    return replace(claim, concludes=concludes)


def test_a_constant_changed_in_the_ledger(monkeypatch, fails):
    entry = ledger.entries()["eq-29"]
    monkeypatch.setitem(ledger.entries(), "eq-29", replace(entry, claim=changed(entry.claim)))
    fails("No part of eq_29 states")


def test_a_change_to_any_conclusion_of_any_formal_claim_is_noticed(sources, coq_folder):
    pairs = [(changed(ledger.entries()[name].claim), stated) for name, stated in table.read(sources).items()]
    project = build.Build(sources | {"Generated/Bounds.v": bounds.source(pairs, sources)}, coq_folder)
    result = project.compile(["Generated/Bounds.v"])["Generated/Bounds.v"]
    assert result.accepted, result.output
    assert " has " not in result.output


def test_a_replay_that_does_not_agree(sources, verify, monkeypatch):
    sources["Replay/Compare.v"] = sources["Replay/Unused.v"]
    monkeypatch.setattr(replay, "source", lambda: "")
    status, _, messages = verify("--coq")
    assert (status, "The replay did not run" in messages) == (1, True)


def test_a_statement_that_is_not_the_one_pinned(sources, monkeypatch, fails):
    then = pins.digests(sources) | {STATEMENT: "of another text"}
    monkeypatch.setattr(pins, "pinned", lambda: then)
    fails(f"--pin {STATEMENT}")


def test_an_instance_of_something_else_under_the_same_name(sources, fails):
    sources[INSTANCE] = "Example eq_29_instance : True.\nProof. exact I. Qed.\n"
    fails("while it is expected to have type")


def test_an_admitted_proof(plant, fails):
    plant(PROOF, "  inner.\nQed.", "Admitted.")
    fails("Admitted is not allowed")


def test_a_new_axiom(plant, fails):
    plant(PROOF, "Theorem", "Axiom anything : False.\nTheorem")
    fails("Axiom is not allowed")


def test_a_hypothesis_outside_a_section(plant, fails):
    plant(PROOF, "Theorem", "Hypothesis anything : False.\nTheorem")
    fails("does not compile")


def test_an_axiom_of_the_standard_library_that_is_not_listed(plant, fails):
    plant(PROOF, "Theorem", "Require ProofIrrelevance.\nTheorem")
    plant(PROOF, START, START + "  destruct (ProofIrrelevance.proof_irrelevance True I I).\n")
    fails("It assumes ProofIrrelevance.proof_irrelevance")


def test_a_proof_of_something_else_under_the_same_name(sources, fails):
    sources[PROOF] = "Definition eq_29_statement := True.\nTheorem eq_29 : eq_29_statement.\nProof. exact I. Qed.\n"
    fails("while it is expected to have type")


def test_a_theorem_with_no_instance(plant, fails):
    plant(INSTANCE, "eq_29_instance", "another_instance")
    fails("No file under Instances/ has eq_29_instance")


def test_a_hypothesis_that_nothing_meets(plant, fails):
    plant(STATEMENT, "  0 < rho ->\n", "  0 < rho -> rho < 0 ->\n")
    plant(PROOF, START, "  intros X rho y z Hrho _.\n")
    fails("does not compile")


def test_a_constant_that_makes_the_statement_false(plant, fails):
    plant(STATEMENT, "<= young_bound rho", "<= 2 / 3 * young_bound rho")
    fails("does not compile")


def test_a_constant_that_makes_the_statement_weaker(plant, fails):
    plant(
        STATEMENT,
        "dot y z <= young_bound rho (norm y ^ 2) (norm z ^ 2)",
        "dot y z <= young_bound rho (norm y ^ 2) (norm z ^ 2) + 1",
    )
    plant(PROOF, START, START + "  apply Rle_trans with (young_bound rho (norm y ^ 2) (norm z ^ 2)); [|lra].\n")
    fails("No part of eq_29 states")


def test_a_compiled_file_is_used_again_only_while_it_is_what_its_source_gave(sources, tmp_path):
    files = {"A.v": "Definition a := 1.", "B.v": "Require Dpfoa.A.\nGoal A.a = 1. reflexivity. Qed."}
    product = tmp_path / "Dpfoa/A.vo"

    def accepted(changes):
        return build.Build(files | changes, tmp_path).compile(["B.v"])["B.v"].accepted

    assert accepted({})
    written, sound = product.stat().st_mtime_ns, product.read_bytes()
    assert accepted({})
    assert product.stat().st_mtime_ns == written
    assert not accepted({"A.v": "Definition a := 2."})
    product.write_bytes(sound)
    assert not accepted({"A.v": "Definition a := 2."})
