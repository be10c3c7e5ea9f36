"""Each known way to fool a ledger makes ``dpfoa-verify`` exit with 1; and the rules that plant further errors."""

import ast
import json
import os
import subprocess
import sys
import tomllib

import pytest
from click.testing import CliRunner

from verify.mutants import __main__ as command
from verify.mutants.rules import AREAS, ROOT, drawn, every_mutant, in_source
from verify.mutants.trial import Failure, copy_source, try_mutant

CLAIMS = "verify/claims"
MINUS_ONE = """
from verify.checks import assume, inequality, monitor, proof
@Claim(id="minus-one", title="", statement="Regret is -1 at most.", where="", order=0, published="proved", finding="")
def minus_one(seed):
    yield proof("A bound of -1", inequality("", 0, -1, assume("Standard", 1, 0)))
    yield monitor("", [("", 0, 1)])
@Claim(
    id="eq-3",
"""
KINDS = {
    "a term is deleted from a bound": (
        [("verify/bounds/paper.py", "LEADER = spread / eta + ", "LEADER = ")],
        "proposition-III.3/repaired",
        "With the constants",
    ),
    "the printed statement is not the proved one": (
        [
            (
                f"{CLAIMS}/section_iii/lemma_4.py",
                "Then {LIPSCHITZ}.",
                "Then {at_most(LIPSCHITZ.left, LIPSCHITZ.right / 100)}.",
            )
        ],
        "lemma-III.4",
        "The evidence is about what the claim prints",
    ),
    "anything is assumed": (
        [(f"{CLAIMS}/section_ii/eq_3.py", '@Claim(\n    id="eq-3",\n', MINUS_ONE)],
        "minus-one",
        "A bound of -1",
    ),
    "a constant and its assumption change together": (
        [
            ("verify/bounds/facts.py", "M * delta * p / (p + 1)", "M * delta / 10 * p / (p + 1)"),
            (f"{CLAIMS}/section_ii/lemma_1.py", "M * delta", "M * delta / 10"),
        ],
        "lemma-II.1",
        "(15), from above",
    ),
    "a lemma under a claim has fallen": (
        [(f"{CLAIMS}/section_ii/remark_2.py", "range(500)", "range(1)")],
        "remark-II.3",
        "What it rests on stands",
    ),
    "the library has another exponent": (
        [("dpfoa/step_sizes.py", "eta=T**-0.75", "eta=T**-0.76")],
        "library/step-sizes",
        "eta, with a horizon and without",
    ),
    "regret is charged at the iterate": (
        [("dpfoa/regret/builtin.py", "chunk.offset, chunk.u, allowed", "chunk.offset, chunk.w, allowed")],
        "library/regret",
        "Dynamic regret: a kink, solver 'cvxpy'",
    ),
    "the floor is not subtracted": (
        [(f"{CLAIMS}/section_iv/figure_2_sublinear.py", "whole - floors", "whole")],
        "figure-2-sublinear/repaired",
        "Above the floor, for one agent with $y = u + 2$",
    ),
}


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    return copy_source(tmp_path_factory.mktemp("source"))


@pytest.mark.parametrize(("edits", "claim", "failed"), KINDS.values(), ids=KINDS)
def test_the_command_exits_with_1(copy, request, edits, claim, failed):
    for file, old, new in edits:
        source = (copy / file).read_text(encoding="utf-8")
        assert old in source
        request.addfinalizer(lambda file=file, source=source: (copy / file).write_text(source, encoding="utf-8"))
        (copy / file).write_text(source.replace(old, new), encoding="utf-8")

    arguments, environment = [sys.executable, "-m", "verify", claim, "--json"], os.environ | {"PYTHONPATH": str(copy)}
    result = subprocess.run(arguments, cwd=copy, env=environment, capture_output=True, text=True, check=False)

    assert result.returncode == 1
    (outcome,) = json.loads(result.stdout)["claims"]
    assert outcome["verdict"] == "inconclusive"
    assert failed in [item["title"] for item in outcome["evidence"] if not item["passed"]]


def test_a_draw_covers_every_area_and_rule_and_starts_any_larger_one():
    possible = every_mutant()
    mutants = drawn(possible, command.COUNT)

    assert len({(mutant.area, mutant.rule) for mutant in mutants[:16]}) == 4 * len(AREAS)
    assert mutants[:20] == drawn(possible[::-1], 20) != drawn(possible, 20, seed=1)
    for mutant in mutants:
        source = (ROOT / mutant.file).read_bytes()
        assert ast.dump(ast.parse(mutant.planted(source))) != ast.dump(ast.parse(source))


def test_in_a_claim_only_statements_are_changed():
    source = "é = at_most(x[1], y**2); proof.conclude('', é, 3 * z, near=0.5)".encode()

    assert [mutant.planted(source).decode().partition(";")[0] for mutant in in_source("statements", "", source)] == [
        "é = at_most(x[1], (y ** 2 / 2))",
        "é = at_most(x[1], (y ** 3))",
    ]


def test_each_explained_survivor_can_still_be_planted():
    assert set(tomllib.loads(command.SURVIVORS.read_text(encoding="utf-8"))) <= set(map(str, every_mutant()))


def test_a_trial_names_the_claim_that_notices_and_restores_the_copy(copy):
    mutant = next(mutant for mutant in every_mutant() if mutant.file.endswith("eq_42.py") and mutant.old == "2")

    assert try_mutant(copy, mutant) == Failure("eq-42/repaired", "In every dimension", crashed=False)
    assert (copy / mutant.file).read_bytes() == (ROOT / mutant.file).read_bytes()


@pytest.mark.parametrize(
    ("planted", "unplanted", "status", "words"),
    [
        (Failure("eq-3", "", False), None, 0, "1 noticed"),
        (None, None, 1, "1 SURVIVED"),
        (Failure("eq-3", "", False), Failure("eq-3", "", False), 1, "with no error planted, eq-3 fails"),
    ],
)
def test_only_a_failure_that_the_error_causes_counts(monkeypatch, planted, unplanted, status, words):
    monkeypatch.setattr(command, "copy_source", lambda folder: folder)
    monkeypatch.setattr(command, "try_mutant", lambda *_: planted)
    monkeypatch.setattr(command, "check_copy", lambda *_: unplanted)

    result = CliRunner().invoke(command.main, ["--sample", "1"])

    assert (result.exit_code, words in result.output) == (status, True)
