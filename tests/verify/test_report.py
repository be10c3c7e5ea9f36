import hashlib
import json
import re
from dataclasses import replace

import pytest

from dpfoa.plotting import new_figure
from paper_figures.section import Picture, Section, Table
from verify import ledger
from verify.proofs.recheck import with_formal
from verify.report import write_report
from verify.report.findings import _HEADLINES, as_printed, role
from verify.report.maths import with_maths

HOSTILE = "<script>alert(1)</script>"


@pytest.fixture(scope="module")
def outcomes():
    return [ledger.check(name) for name in ("proposition-III.3-comparator", "proposition-III.3", "eq-42/repaired")]


def test_the_page_stands_alone_and_the_manifest_is_true(outcomes, tmp_path):
    table, picture = Table(HOSTILE, [HOSTILE], [[HOSTILE]]), Picture("empty", new_figure()[0], HOSTILE)
    Section("trial", HOSTILE, [HOSTILE], [table], [picture]).save(tmp_path / "figures")
    page = write_report(outcomes, tmp_path, seed=0).read_text(encoding="utf-8")
    assert "<script" not in page
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)"', page))
    assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r'id="([^"]*)"', page))
    for shown in ("<math", "<svg", "data:image/png", "dpfoa-verify proposition-III.3", "The proof breaks at"):
        assert shown in page
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert {"report.json", "summary.md", "figures/empty.pdf"} <= {entry["file"] for entry in manifest}
    for entry in manifest:
        assert hashlib.sha256((tmp_path / entry["file"]).read_bytes()).hexdigest() == entry["sha256"]


def test_a_finding_is_withdrawn_when_its_evidence_fails(outcomes, tmp_path):
    write_report([replace(outcomes[1], evidence=())], tmp_path, seed=0)
    for name in ("index.html", "summary.md"):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert "Do not rely on this run" in text
        assert "The proof breaks at" not in text


def test_headlines_name_real_claims():
    assert {name for lines in _HEADLINES.values() for ids in lines for name in ids} <= set(ledger.entries())


def test_the_root_findings_lead_and_no_fault_is_counted_twice():
    claims = [entry.claim for entry in ledger.entries().values() if as_printed(entry.claim)]
    roots = {claim.id for claim in claims if role(claim) == "root"}
    assert roots == {name for ids in _HEADLINES["What does not hold"] for name in ids}
    for claim in claims:
        assert (role(claim) == "stands") <= (claim.published in ("proved", "supported")), claim.id


def test_a_run_of_part_of_the_ledger_writes_no_note_and_removes_an_earlier_one(outcomes, tmp_path):
    (tmp_path / "note.html").write_text("of an earlier run")
    assert "note.html" not in write_report(outcomes, tmp_path, seed=0).read_text(encoding="utf-8")
    assert not (tmp_path / "note.html").exists()


def test_the_report_says_when_coq_has_not_rechecked_the_proofs(outcomes, tmp_path):
    unchecked = [with_formal(outcome, None) for outcome in outcomes]
    assert any(outcome.formal for outcome in unchecked)
    page = write_report(unchecked, tmp_path, seed=0).read_text(encoding="utf-8")
    assert "not rechecked" in page and "dpfoa-verify --coq" in page


def test_every_statement_renders_as_maths():
    for entry in ledger.entries().values():
        for text in (entry.claim.title, entry.claim.statement, entry.claim.finding, *entry.claim.facts):
            assert not re.search(r"<code>|\\[a-z]|\$", with_maths(text)), entry.claim.id


def test_markup_inside_a_formula_stays_text():
    assert "<script" not in with_maths(rf"$\text{{{HOSTILE}}}$ and $\text{{</mtext>{HOSTILE}}}$")
