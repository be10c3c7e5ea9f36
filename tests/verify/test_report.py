import hashlib
import json
import re
from dataclasses import replace

import pytest
from sympy import root

from dpfoa.plotting import new_figure
from paper_figures.section import Picture, Section, Table
from verify import ledger
from verify.bounds.paper import T
from verify.checks import of_order
from verify.claim import Outcome
from verify.evidence import Evidence, Kind, Plot, Series
from verify.proofs.recheck import with_formal
from verify.report import write_report
from verify.report.chains import chain
from verify.report.findings import _HEADLINES, as_printed, role
from verify.report.maths import with_maths
from verify.report.note import note
from verify.report.plain import as_text
from verify.verdicts import Verdict

HOSTILE = "<script>alert(1)</script>"


class AsPublished(Outcome):
    """Stands in for a check, which the ledger's own tests run."""

    verdict = property(lambda self: Verdict(self.claim.published))


@pytest.fixture
def found():
    numbers = {"exponent": 1.0, "left": 2.0, "right": 1.0, "horizon": 10}
    measured = [Evidence(Kind.MEASUREMENT, "A run", True, numbers=numbers)]
    return {name: AsPublished(entry.claim, 0, measured, 0) for name, entry in ledger.entries().items()}


@pytest.fixture
def outcomes(found):
    plotted = Evidence(Kind.MEASUREMENT, HOSTILE, True, plot=Plot("T", "regret", [Series("mean", [1, 2], [3, 4])]))
    return [found["proposition-III.3-comparator"], replace(found["proposition-III.3"], evidence=[plotted])]


def test_the_page_stands_alone_and_the_manifest_is_true(outcomes, tmp_path):
    table, picture = Table(HOSTILE, [HOSTILE], [[HOSTILE]]), Picture("empty", new_figure()[0], HOSTILE)
    Section("trial", HOSTILE, [HOSTILE], [table], [picture]).save(tmp_path / "figures")
    page = write_report(outcomes, tmp_path, seed=0).read_text(encoding="utf-8")
    assert "<script" not in page
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)"', page))
    assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r'id="([^"]*)"', page))
    for shown in ("<math", "data:font/woff", "data:image/png", "dpfoa-verify proposition-III.3", "The proof breaks at"):
        assert shown in page
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert {"report.json", "summary.md", "figures/empty.pdf"} <= {entry["file"] for entry in manifest}
    for entry in manifest:
        assert hashlib.sha256((tmp_path / entry["file"]).read_bytes()).hexdigest() == entry["sha256"]


def test_a_finding_is_withdrawn_when_its_evidence_fails(outcomes, tmp_path):
    write_report([Outcome(outcomes[1].claim, 0, (), 0)], tmp_path, seed=0)
    for name in ("index.html", "summary.md"):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert "Do not rely on this run" in text
        assert "The proof breaks at" not in text


def test_headlines_name_real_claims():
    assert {name for lines in _HEADLINES.values() for ids in lines for name in ids} <= set(ledger.entries())


def test_the_root_findings_lead_and_no_fault_is_counted_twice():
    claims = [entry.claim for entry in ledger.entries().values() if as_printed(entry.claim)]
    roots = {claim.id for claim in claims if role(claim) == "root"}
    assert roots == {name for ids in _HEADLINES["What does not hold"] for name in ids if "/" not in name}
    for claim in claims:
        assert (role(claim) == "stands") <= (claim.published in ("proved", "supported")), claim.id


def test_a_run_of_part_of_the_ledger_writes_no_note_and_removes_an_earlier_one(outcomes, tmp_path):
    (tmp_path / "note.html").write_text("of an earlier run")
    assert "note.html" not in write_report(outcomes, tmp_path, seed=0).read_text(encoding="utf-8")
    assert not (tmp_path / "note.html").exists()


def test_the_note_leads_with_the_wave_and_prints_the_claims_own_rates(found):
    made = {"dpfoa": "1", "seed": 0, "commit": "none"}
    page = note(list(found.values()), made)
    assert re.findall(r"\[<code>(.*?)</code>", page)[:2] == ["theorem-III.1/wave", "theorem-III.1/smallest-repair"]
    assert not re.search(r"\$|\\[a-z]", page)
    repair, planted = found["theorem-III.1/smallest-repair"], with_maths("$O(T^{1/7})$,")
    found[repair.claim.id] = replace(repair, claim=replace(repair.claim, concludes=[of_order(T, root(T, 7))]))
    assert planted not in page and planted in note(list(found.values()), made)


def test_the_report_says_when_coq_has_not_rechecked_the_proofs(outcomes, tmp_path):
    unchecked = [with_formal(outcome, None) for outcome in outcomes]
    assert any(outcome.formal for outcome in unchecked)
    page = write_report(unchecked, tmp_path, seed=0).read_text(encoding="utf-8")
    assert "not rechecked" in page and "dpfoa-verify --coq" in page


def test_sections_follow_the_paper_and_then_our_results(tmp_path):
    names = ["lemmas", "witnesses", "paper-figures", "study-1-regimes", "guaranteed", "race", "another"]
    for name in names:
        Section(name, name, [], [], []).save(tmp_path / "figures")
    page = write_report([], tmp_path, seed=0).read_text(encoding="utf-8")
    assert re.findall(r'id="(?:section-|(?=ours))([^"]*)"', page) == [*names[:4], "ours", *names[4:]]


def test_a_chain_holds_a_results_own_steps_and_marks_where_it_breaks(found):
    def steps(name, only_broken=False):
        return {step.outcome.claim.id for step in chain(name, found).walk() if step.broken or not only_broken}

    assert steps("theorem-III.1", only_broken=True) == {"proposition-III.3-comparator", "eq-32-summed"}
    assert not steps("guaranteed/rate", only_broken=True)
    assert "lemma-III.4" in steps("guaranteed/rate") and "eq-40" not in steps("guaranteed/rate")
    found["lemma-III.4"] = Outcome(found["lemma-III.4"].claim, 0, (), 0, error="crashed")
    assert steps("guaranteed/rate", only_broken=True) == {"lemma-III.4"}


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\frac{a + b}{2 c} \frac{1}{n} x", "((a + b)/(2 c)) (1/n) x"),
        (
            r"\left\langle \hat P, \eta\beta^2y_{i,t} \right\rangle \ge 1/\sqrt t",
            "<P_hat, eta beta^2 y_(i,t)> >= 1/sqrt(t)",
        ),
        (r"\left(\frac{a}{b}\right)^{2}", "(a/b)^2"),
        (r"\frac{a", r"$\frac{a$"),
    ],
)
def test_the_terminal_gets_formulas_as_plain_text(tex, text):
    assert as_text(f"${tex}$") == text


def test_ones_are_bold_and_apart():
    assert re.search("\U0001d7cf.*<mspace.*\U0001d7cf", with_maths(r"$\mathbf{1}\mathbf{1}^\top$"))


def test_every_statement_renders_as_maths_and_as_text():
    for entry in ledger.entries().values():
        for text in (entry.claim.title, entry.claim.statement, entry.claim.finding, *entry.claim.facts):
            assert not re.search(r'<code>|\\[a-z]|\$|mathvariant="(?!normal)', with_maths(text)), entry.claim.id
            assert not re.search(r"[\\$]", as_text(text)), entry.claim.id


def test_markup_inside_a_formula_stays_text():
    assert "<script" not in with_maths(rf"$\text{{{HOSTILE}}}$ and $\text{{</mtext>{HOSTILE}}}$")
