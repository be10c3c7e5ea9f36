"""The rules and the list that plant errors. ``python -m verify.mutants`` holds the ledger against them."""

import ast
import tomllib

import pytest
from click.testing import CliRunner

from verify.mutants import __main__ as command
from verify.mutants.rules import AREAS, ROOT, drawn, every_mutant, in_source, kinds
from verify.mutants.trial import Failure, copy_source, try_mutant


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    return copy_source(tmp_path_factory.mktemp("source"))


@pytest.mark.parametrize("kind", kinds(), ids=lambda kind: kind.name)
def test_each_listed_kind_can_still_be_planted(kind):
    for file, source in kind.planted(ROOT).items():
        assert ast.dump(ast.parse(source)) != ast.dump(ast.parse((ROOT / file).read_bytes()))


@pytest.mark.parametrize(("reason", "status"), [("In every dimension", 0), ("another check", 1), (None, 1)])
def test_a_listed_kind_must_fail_its_own_check(monkeypatch, reason, status):
    monkeypatch.setattr(command, "copy_source", lambda folder: folder)
    monkeypatch.setattr(command, "try_kind", lambda _, kind: reason and Failure(kind.claim, reason, False))

    assert CliRunner().invoke(command.main, ["--kinds", "--only", "a term is deleted"]).exit_code == status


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
