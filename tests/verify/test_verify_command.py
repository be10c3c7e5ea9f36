"""``dpfoa-verify``: what it prints, and its exit status."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
from click.testing import CliRunner

from verify import claims, ledger
from verify.cli import main

NEW_CLAIM = """
from verify.checks import fact, proof
from verify.claim import Claim

@Claim(id={!r}, title="", statement="", where="", order=0, published="proved", finding="")
def check(seed):
    print("chatter")
    yield proof("", fact("", True))
"""


def invoke(*arguments):
    return CliRunner().invoke(main, arguments)


@pytest.fixture
def add_claim(tmp_path, monkeypatch):
    monkeypatch.setattr(claims, "__path__", [*claims.__path__, str(tmp_path)])
    ledger.entries.cache_clear()
    yield lambda name: (tmp_path / "added.py").write_text(NEW_CLAIM.format(name))
    ledger.entries.cache_clear()
    sys.modules.pop("verify.claims.added", None)


def test_a_refuted_claim_prints_its_evidence_and_is_no_failure():
    result = invoke("Proposition-iii.3-radius")
    assert result.exit_code == 0
    assert "proposition-III.3-radius: erratum" in result.stdout
    assert "4 > 1" in result.stdout


def test_a_verdict_that_is_not_the_published_one_exits_with_1(monkeypatch):
    entry = ledger.entries()["eq-3"]
    monkeypatch.setitem(ledger.entries(), "eq-3", replace(entry, claim=replace(entry.claim, published="proved")))
    result = invoke("eq-3")
    assert result.exit_code == 1
    assert "refuted, BUT PUBLISHED AS proved" in result.stdout


def test_a_crash_exits_with_1_and_hides_no_other_claim(monkeypatch):
    monkeypatch.setitem(ledger.entries(), "eq-3", replace(ledger.entries()["eq-3"], check=lambda seed: 1 / 0))
    result = invoke("eq-3", "remark-II.2", "--json")
    crashed, other = json.loads(result.stdout)["claims"]
    assert (result.exit_code, crashed["verdict"], other["verdict"]) == (1, "crashed", "proved")
    assert "ZeroDivisionError" in crashed["error"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lemma-3.5"], "lemma-III.5"),
        (["zzz"], "--list"),
        (["--seed", "-1"], "--seed"),
        (["--jobs", "0"], "--jobs"),
        (["--list", "--json"], "--list checks nothing"),
        (["--out", __file__], "is a file"),
        (["--out", f"{__file__}/report"], "cannot write"),
    ],
)
def test_bad_input_exits_with_2(arguments, cause):
    result = invoke(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_the_list_has_a_line_for_each_claim():
    assert [line.split()[0] for line in invoke("--list").stdout.splitlines()] == list(ledger.entries())


def test_a_new_file_is_a_new_claim_and_cannot_spoil_the_json(add_claim):
    add_claim("added")
    assert json.loads(invoke("added", "--json").stdout)["claims"][0]["verdict"] == "proved"


def test_two_claims_cannot_share_an_id(add_claim):
    add_claim("eq-3")
    with pytest.raises(RuntimeError, match="two claims have the id 'eq-3'"):
        ledger.entries()


def test_a_misspelt_verdict_is_refused():
    with pytest.raises(ValueError, match="published must be one of"):
        replace(ledger.entries()["eq-3"].claim, published="proven")


def test_the_evidence_depends_on_the_seed_and_not_on_the_processes():
    arguments = ["eq-3", "remark-II.2", "--json"]
    parallel = subprocess.check_output([sys.executable, "-m", "verify", *arguments, "--seed", "7", "--jobs", "2"])
    two, one, other_seed = (
        [claim["evidence"] for claim in json.loads(output)["claims"]]
        for output in (parallel, invoke(*arguments, "--seed", "7").stdout, invoke(*arguments).stdout)
    )
    assert two == one != other_seed
