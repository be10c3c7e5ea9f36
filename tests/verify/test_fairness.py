"""Each fault of the paper is counted once, and said to be what it is."""

import pytest

from verify import ledger

CLAIMS = {name: entry.claim for name, entry in ledger.entries().items()}
FAULTY = {name: claim for name, claim in CLAIMS.items() if claim.published in ("refuted", "gap")}


def test_the_root_findings():
    assert {name for name, claim in CLAIMS.items() if claim.root} == {
        "theorem-III.1",
        "proposition-III.3",
        "proposition-III.2",
        "eq-32-summed",
        "figure-2-sublinear",
    }


def test_an_inherited_fault_names_a_fault_that_is_not_itself_inherited():
    inherited = [claim for claim in CLAIMS.values() if claim.follows_from]

    assert len(inherited) > 10
    for claim in inherited:
        assert claim.id in FAULTY and not claim.erratum
        assert FAULTY[claim.follows_from].follows_from is None


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("definition-D_T", "supported"),
        ("remark-II.3", "supported"),
        ("eq-12", "proved"),
        ("eq-42", "unspecified"),
        ("proposition-III.1", "gap"),
        ("eq-35", "gap"),
    ],
)
def test_nothing_is_refuted_that_the_paper_does_not_say(name, verdict):
    assert CLAIMS[name].published == verdict


def test_a_refutation_from_outside_the_model_says_so():
    outside = {name for name, claim in CLAIMS.items() if claim.outside_model}

    assert outside == {"eq-32-summed", "eq-33", "eq-34-roots", "proposition-III.2", "eq-38"}
    assert all("(1)" in CLAIMS[name].finding for name in outside)
