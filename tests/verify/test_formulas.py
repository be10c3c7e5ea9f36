"""The results that the manual, the note and the claims' own summaries state are those that the claims conclude.

In the manual, a comment right after a formula names its claim: ``O(T^(9/10))<!--theorem-III.1/repaired-->``. The
formula is then that claim's first rate (``#2`` for its second), or ends in a side of a formula that the claim prints.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import verify.report
from verify import ledger
from verify.bounds.paper import T
from verify.checks import of_order
from verify.report.findings import _HEADLINES
from verify.report.formulas import rate, rates, stated
from verify.report.plain import as_text

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
CLAIMS = {name: entry.claim for name, entry in ledger.entries().items()}
LARGE = sp.Float(10) ** 100_000
CONSTANT = sp.Symbol("C", positive=True)

BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
FORMULA = re.compile(
    rf"(\$\$[^$]+\$\$|\$[^$]+\$|O{BRACKETS}|T\^(?:{BRACKETS}|[\d.]*\d))(?:\s?<!--([\w./-]+)(?:#(\d))?-->)?"
)
GREEK = "alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|rho|sigma|tau|omega"
TOKEN = re.compile(rf"sqrt|log|min|(?:{GREEK}|[A-Za-z])(?:'|_hat|_bar|_{BRACKETS}|_[^\W_])*|[\d.]*\d|[-+/^(),]")


def parsed(text):
    """Arithmetic as people write it, with products left unsigned; None for anything else."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text).strip(" .,")
    if TOKEN.sub("", text).strip():
        return None
    code, names = [], {"sqrt": sp.sqrt, "log": sp.log, "min": sp.Min}
    for token in TOKEN.findall(text):
        if token[0].isalpha() and token not in ("sqrt", "log", "min"):
            names[name := f"x{len(names)}"] = sp.Symbol(token, positive=True)
            token = name
        if code and code[-1] not in ("sqrt", "log", "min", *"-+/^(,") and token not in "-+/^),":
            code.append("*")
        code.append(token)
    try:
        return sp.sympify(" ".join(code), names, rational=True)
    except (sp.SympifyError, TypeError):
        return None


def growth(order):
    """Its exponent along several paths on which T, P and D_T grow. A guess for P counts as P."""

    def exponent(*powers):
        sizes = dict(zip(["T", "P", "D_T"], (LARGE**power for power in powers), strict=True))
        values = {each: sizes.get(re.sub(r"[\\{}]|_?hat|_?bar", "", each.name), sp.S(2)) for each in order.free_symbols}
        return round(float(sp.log(order.xreplace(values)) / sp.log(LARGE)), 3)

    return [exponent(*powers) for powers in [(1, 0, 0), (1, 1, 0), (1, 0, 1)]]


def orders_in(formula):
    """What stands inside each O(...) that grows like a power of T."""
    inner = (parsed(found[1:]) for found in re.findall(f"O{BRACKETS}", as_text(formula)))
    return [
        order
        for order in inner
        if order is not None and re.search(r"T\*\*|sqrt\(T", str(order)) and growth(order)[0] > 0
    ]


def sides(formula):
    return [side.strip(" .,") for side in re.split("<=|>=|=", as_text(formula.replace("$$", "$")))]


def disagreement(formula, claim, which):
    """How a formula differs from its claim, if it does."""
    written = sides(formula)
    right = parsed(written[-1])
    is_order = right is not None and {each.name for each in right.free_symbols} <= {"C", "T", "P", "P_hat", "D_T"}
    is_order = is_order and growth(right)[0] > 0 and (len(written) == 1 or right.has(CONSTANT))
    if found := orders_in(formula) or ([right] if is_order else []):
        same = growth(found[0]) == growth(rates(claim)[which - 1])
        return None if same else f"{claim.id} concludes {rate(claim, which)}"
    for printed in map(sides, re.findall(r"\$[^$]+\$", claim.statement)):
        if "=" in re.sub("[<>]=", "", as_text(formula)) and printed[0] != written[0]:
            continue
        # The claims bound the regret over n, and the manual sometimes the regret.
        for side in filter(None, map(parsed, printed)):
            if side in (right, right.subs(sp.Symbol("n", positive=True), 1)) or sp.expand(side - right) == 0:
                return None
    return f"{claim.id} does not state it"


def faults(page):
    text = re.sub(r"```.*?```", "", page, flags=re.DOTALL)
    marked = 0
    for formula, name, which in FORMULA.findall(text):
        marked += bool(name)
        if name and (fault := disagreement(formula, CLAIMS[name], int(which or 1))):
            yield f"{formula}: {fault}"
        elif not name and orders_in(formula):
            yield f"{formula}: name its claim in a comment right after it, as in <!--guaranteed/rate-->"
    if marked != len(re.findall(r"<!--[\w./#-]+-->", text)):
        yield "a comment that names a claim stands after no formula"


@pytest.mark.parametrize("page", [page for page in PAGES if page.name != "verdicts.md"], ids=lambda page: page.name)
def test_the_manual_states_what_the_claims_conclude(page):
    assert list(faults(page.read_text(encoding="utf-8"))) == []


@pytest.mark.parametrize(
    ("true", "better"),
    [
        ("O(T^(9/10))<!--theorem-III.1/repaired-->", ("9/10", "5/6")),
        ("T^(5/6)<!--theorem-III.1/repaired#2-->", ("5/6", "3/4")),
        (r"$O(T^{3/4}(1+\hat P)^{1/4})$<!--guaranteed/rate-->", ("3/4", "2/3")),
        ("O(T^(3/4) (1 + P)^(1/4))<!--guaranteed/rate-->", ("1/4", "1/5")),
        ("O(T^(3/4) (1 + P))<!--guaranteed/rate#2-->", ("P)", "P)^(1/4)")),
        (r"$O(T^{9/10}(1 + \sqrt{D_T}))$<!--theorem-III.1-->", (r"\sqrt{D_T}", "D_T^{1/4}")),
        (r"$\delta = T^{-1/10}$<!--theorem-III.1-->", ("1/10", "2/5")),
        (r"$R_T/n \le C T^{3/4} (1 + P)^{1/4}$<!--guaranteed/rate-->", ("3/4", "1/2")),
        ("$TW^{-1/4}/14$<!--tight/dynamic-->", ("1/4", "1/5")),
        (r"$R_T \ge nT/4$<!--theorem-III.1/wave-->", ("/4", "/2")),
        ("O(T^(9/10))<!--theorem-III.1/repaired-->", ("<!--theorem-III.1/repaired-->", "")),
    ],
)
def test_a_planted_exponent_is_caught(true, better):
    assert not list(faults(true))
    assert list(faults(true.replace(*better)))


def test_a_claims_title_and_finding_state_no_rate_of_their_own():
    for claim in CLAIMS.values():
        title = re.sub(r"of order \$([^$]+)\$", r"$O(\1)$", claim.title)
        for order in orders_in(f"{title} {claim.finding}"):
            related = [CLAIMS.get(name, claim) for name in (claim.id, f"{claim.id}/repaired", *claim.rests_on)]
            assert growth(order) in [growth(known) for each in related for known in rates(each)], (claim.id, order)


def test_the_note_and_the_headlines_type_no_rate():
    templates = Path(verify.report.__file__).with_name("templates")
    typed = [path.read_text(encoding="utf-8") for path in templates.iterdir() if path.suffix != ".css"]
    for text in [*typed, *(line for lines in _HEADLINES.values() for line in lines.values())]:
        assert not re.search(r"T\^|O\(", text), text[:80]


def test_a_rendered_rate_follows_its_claim():
    claim = CLAIMS["guaranteed/rate"]
    assert [rate(claim), rate(claim, 2)] == ["$O(T^{3/4}(1 + P)^{1/4})$", "$O(T^{3/4}(1 + P))$"]
    assert rate(replace(claim, concludes=[of_order(T, T ** sp.Rational(2, 3))])) == "$O(T^{2/3})$"


def test_the_notes_argument_by_hand_adds_up():
    claim = CLAIMS["theorem-III.1/wave"]
    note = (Path(verify.report.__file__).with_name("templates") / "note.html").read_text(encoding="utf-8")
    swing, least = (
        parsed(sides(re.search(rf"\${start}[^$]+\$", note)[0])[-1]) for start in (r"\|C_t\| ", r"R_T/n \\ge \(")
    )
    calm, linear = claim.concludes
    K, omega = sp.symbols("K omega", positive=True)
    for horizon in (int(linear.given[0].left), 10**4):
        frequency = parsed(sides(stated(claim, r"\omega"))[-1]).subs(T, horizon)
        t, w, bound = np.arange(1, horizon + 1), float(frequency), swing.subs(omega, frequency)
        assert frequency <= 1 and frequency**2 * horizon <= calm.right
        assert 1 / (2 * np.sin(w / 2)) <= bound and np.sum(np.cos(w * t) ** 2) >= (horizon - bound) / 2
        assert least.subs({K: bound, T: horizon}) >= linear.left.subs(T, horizon)
