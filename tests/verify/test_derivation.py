"""A derivation takes nothing for granted that its claim does not print, cite or list as standard."""

from dataclasses import replace

import pytest
import sympy as sp

from verify import ledger
from verify.bounds import facts, setting
from verify.bounds.quantities import a, d, g, u, v, w, x_in
from verify.checks import (
    Derivation,
    assume,
    at_most,
    cite,
    earlier,
    given_past,
    length,
    mean,
    norm2,
    samples,
    suppose,
    total,
)
from verify.checks.normal_form import is_nonnegative, is_zero
from verify.checks.statement import standard
from verify.checks.terms import T
from verify.claim import Claim

y = sp.Symbol("y", positive=True)
GRID, SMALL = [samples("a grid", {y: [0.5, 1, 2]})], at_most(y, 1)
SQUARE = at_most(y**2, y, [SMALL])


def derived(conclusion, certificate, near=0.0):
    proof = Derivation("", GRID)
    proof.conclude("", conclusion, certificate, near=near)
    return proof


def claim(name, conclusion, certificate, **changes):
    fields = {"statement": str(conclusion), "concludes": [conclusion], "published": "proved"} | changes
    return Claim(id=name, title="", where="", order=0, finding="", **fields)(lambda _: derived(conclusion, certificate))


@pytest.fixture
def verdict(monkeypatch):
    """The verdict of the last of some claims, in a ledger that has no others."""

    def of(*entries):
        facts_hold = replace(claim(ledger.STANDARD_FACTS, SQUARE, y * assume(SMALL)).claim, concludes=(), statement="")
        found = [facts_hold(lambda _: derived(SQUARE, y * assume(SMALL))), *entries]
        monkeypatch.setattr(ledger, "entries", lambda: {entry.claim.id: entry for entry in found})
        return ledger.check(entries[-1].claim.id).verdict

    return of


def test_a_sound_claim_is_proved_and_can_be_cited(verdict):
    base = claim("base", SQUARE, y * assume(SMALL))

    assert verdict(base, claim("top", SQUARE, cite(SQUARE), rests_on=["base"])) == "proved"


@pytest.mark.parametrize(
    ("conclusion", "certificate", "changes"),
    [
        (at_most(y**2, y + 2), y * assume(SMALL) + 2, {}),
        (SQUARE, cite(SQUARE), {}),
        (SQUARE, cite(SQUARE), {"rests_on": ["nothing"]}),
        (SQUARE, y * suppose("Standard", y, 1), {}),
        (SQUARE, y * assume(SMALL), {"statement": r"$y^2 \le y/100$"}),
        (SQUARE, y * assume(SMALL), {"statement": rf"{SQUARE}, so $y \le 0$"}),
        (SQUARE, y * assume(SMALL), {"statement": r"$y \le 0$", "concludes": []}),
        (at_most(y, 0, [at_most(y, 0)]), assume(at_most(y, 0)), {}),
    ],
    ids=[
        "a hidden hypothesis",
        "cites itself",
        "rests on no claim",
        "supposes",
        "prints another bound",
        "prints a further bound",
        "prints a bound and concludes none",
        "a hypothesis that nothing meets",
    ],
)
def test_a_claim_that_cheats_is_not_proved(verdict, conclusion, certificate, changes):
    assert verdict(claim("cheat", conclusion, certificate, **changes)) == "inconclusive"


def test_a_bound_must_be_approached_as_nearly_as_it_says():
    loose = at_most(y**2, 2 * y, [SMALL])

    assert all(item.passed for item in derived(loose, y * assume(SMALL) + y, near=0.5))
    assert not all(item.passed for item in derived(loose, y * assume(SMALL) + y, near=0.6))


def test_a_standard_fact_cannot_be_declared_beside_a_claim():
    with pytest.raises(ValueError, match=r"listed in verify\.bounds"):
        standard(lambda: at_most(1, 0))


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda: earlier(setting.line_8()), "from round 1"),
        (lambda: setting.diameter(u, w), "not known to be in the set"),
        (lambda: setting.diameter(x_in, w).at({x_in: u}), "not known to be in the set"),
        (lambda: setting.diameter(x_in, w).at({w: x_in}), "not a free variable"),
        (lambda: facts.triangle((-1, a), g), "may be negative"),
        (lambda: total(T * length(a)), "horizon may not occur"),
    ],
)
def test_a_premise_cannot_be_stretched(misuse, cause):
    with pytest.raises(ValueError, match=cause):
        misuse()


def test_only_what_the_past_decides_leaves_a_conditional_mean():
    assert is_zero(given_past(length(d) * v) - length(d) * given_past(v))
    assert not is_zero(given_past(length(a) * v) - length(a) * given_past(v))
    assert not is_zero(mean(length(d) * v) - length(d) * mean(v))


def test_a_sign_is_known_by_form_alone():
    assert is_nonnegative(total(mean(norm2(a))) + setting.bounded())
    assert not any(map(is_nonnegative, (-setting.bounded(), 1 / setting.bounded(), norm2(a) - norm2(g), a)))
