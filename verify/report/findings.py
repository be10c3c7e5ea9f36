"""The first screen: which findings lead, each shown only if this run's evidence bears it out, and a fair count."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.claim import Claim, Outcome
from verify.report.formulas import rate
from verify.verdicts import Verdict

# A line's {0} and {1} are the rates that its first claim concludes.
_HEADLINES: dict[str, dict[tuple[str, ...], str]] = {
    "What does not hold": {
        ("theorem-III.1",): "The dynamic regret bound (Theorem III.1) is false as printed. It promises {0}, but after "
        "one change of cost the sum $d$ has wound up, and regret grows like $T$.",
        ("theorem-III.1/wave",): "It also fails for a second reason. The step sizes in (11) are too small to follow "
        "a slow wave, which $D_T$ hardly sees.",
        ("proposition-III.3",): "The proof breaks at Proposition III.3, which treats a moving comparator as a fixed "
        "one.",
        ("eq-32-summed", "proposition-III.2"): "The proof of Proposition III.2 drops a factor $T$. In the paper's "
        "steady-state model (1) that is only a gap, which another proof closes. Outside that model, on a plant that "
        "has not settled, the proposition is false.",
        ("figure-2-sublinear",): "The experiment cannot show sublinear dynamic regret. Its weights are redrawn each "
        "round, so no algorithm's regret a round can fall to 0.",
    },
    "What holds": {
        ("theorem-III.1/repaired",): "The algorithm does achieve {0} against the best fixed input (static regret), "
        "at the paper's own step sizes, if outputs are measured in steady state.",
        ("static/three-quarters",): "With other step sizes, its static regret is {0}.",
        ("proposition-III.1/repaired",): "The analysis of consensus and of the projection-free step is sound, after "
        "small corrections.",
    },
    "A corrected theorem": {
        ("theorem-III.1/smallest-repair",): "With one more term in the update (8) and other step sizes, the paper's "
        "own bound {0} holds.",
        ("guaranteed/rate",): "With that term, and steps that suit the distance $P$ that the optimum travels, dynamic "
        "regret is {0}. If $P$ is not known in advance, it is {1}.",
    },
}
KNOWN_BY = {"coq": "Coq", "algebra": "exact algebra", "words": "words and numbers"}
ROLES = {
    "stands": "stand as printed",
    "root": "carry the findings above",
    "inherited": "only inherit another's fault",
    "erratum": "have a typo or leave out a routine hypothesis",
    "unspecified": "cannot be checked from what the paper says",
}


class Findings(NamedTuple):
    """What the report says first."""

    headlines: dict[str, list[tuple[list[Outcome], str]]]
    roles: dict[str, list[Outcome]]  # the paper's claims as printed, each under one of ROLES
    surprises: list[Outcome]  # whose computed verdict is not the published one


def as_printed(claim: Claim) -> bool:
    """Whether it is the paper's own statement: an id with a slash is a correction, a check or a result of ours."""
    return claim.group == "paper" and "/" not in claim.id and claim.id != "standard-facts"


def role(claim: Claim) -> str:
    """The one key of `ROLES` under which a claim is counted."""
    if claim.published == Verdict.UNSPECIFIED:
        return "unspecified"
    return "root" if claim.root else "inherited" if claim.follows_from else "erratum" if claim.erratum else "stands"


def fault(claim: Claim) -> str:
    """Whose fault a claim has, in a few words; nothing if it has none."""
    return {"root": "root finding", "inherited": f"from {claim.follows_from}", "erratum": "erratum"}.get(
        role(claim), ""
    )


def findings(outcomes: Sequence[Outcome]) -> Findings:
    """Rank the outcomes. One that did not reach its published verdict is counted only as a surprise."""
    confirmed = {outcome.claim.id: outcome for outcome in outcomes if outcome.agrees}
    headlines: dict[str, list[tuple[list[Outcome], str]]] = {}
    for heading, lines in _HEADLINES.items():
        for ids, line in lines.items():
            if {*ids} <= {*confirmed}:
                stated = [rate(confirmed[ids[0]].claim, which) for which in range(1, line.count("{") + 1)]
                headlines.setdefault(heading, []).append(([confirmed[name] for name in ids], line.format(*stated)))
    printed = [outcome for outcome in confirmed.values() if as_printed(outcome.claim)]
    roles = {key: [outcome for outcome in printed if role(outcome.claim) == key] for key in ROLES}
    return Findings(
        headlines,
        {key: group for key, group in roles.items() if group},
        [outcome for outcome in outcomes if not outcome.agrees],
    )
