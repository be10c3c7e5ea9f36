"""The notebook's walk through the lemmas."""

from dataclasses import replace

import pytest

from paper_figures.lemmas import check_lemmas, section, walk


@pytest.fixture(scope="module")
def outcomes():
    return check_lemmas()


def spoilt(outcome):
    return replace(outcome, evidence=[replace(item, passed=False) for item in outcome.evidence])


def test_a_lemma_is_followed_by_its_violation_and_its_repair(outcomes):
    text = walk(outcomes, "lemma-III.5")

    assert text.index("`lemma-III.5`: refuted") < text.index("$5 > 4$") < text.index("`lemma-III.5/repaired`: proved")
    assert "FAILED" not in text


def test_the_counts_and_the_walk_follow_the_evidence(outcomes):
    broken = outcomes | {"lemma-III.4": spoilt(outcomes["lemma-III.4"])}

    assert "7 lemmas, 3 are proved as printed, and 4 more" in section(outcomes).paragraphs[0]
    assert "7 lemmas, 2 are proved as printed, and 4 more" in section(broken).paragraphs[0]
    assert "FAILED" in walk(broken, "lemma-III.4")
