"""The first screen: which findings lead, each shown only if this run's evidence bears it out, and a fair count."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.claim import Claim, Outcome
from verify.verdicts import Verdict

_HEADLINES: dict[str, dict[tuple[str, ...], str]] = {
    "What does not hold": {
        ("theorem-III.1",): "The dynamic regret bound (Theorem III.1) is false as printed. After one change of cost "
        "the algorithm's regret grows like $T$, where the theorem promises $T^{9/10}$.",
        ("proposition-III.3",): "The proof breaks at Proposition III.3, which treats a moving comparator as a fixed "
        "one.",
        ("eq-32-summed", "proposition-III.2"): "The proof of Proposition III.2 drops a factor $T$. In the paper's "
        "steady-state model (1) that is only a gap, which another proof closes. Outside that model, on a plant that "
        "has not settled, the proposition is false.",
        ("figure-2-sublinear",): "The experiment cannot show sublinear dynamic regret. Its weights are redrawn each "
        "round, so no algorithm's regret a round can fall to 0.",
    },
    "What holds": {
        ("theorem-III.1/repaired",): "The algorithm does achieve $O(T^{9/10})$ against the best fixed input (static "
        "regret), at the paper's own step sizes, if outputs are measured in steady state.",
        ("proposition-III.1/repaired",): "The analysis of consensus and of the projection-free step is sound, after "
        "small corrections.",
    },
    "A corrected theorem": {
        ("guaranteed/rate",): "With one more term in the update (8), and other values for all four step sizes, dynamic "
        "regret is $O(T^{3/4}(1 + P)^{1/4})$ against an optimum that travels a distance $P$. The steps need $P$ in "
        "advance; without it the bound is $O(T^{3/4}(1 + P))$.",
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
    """Whether it is the paper's own statement: not a correction, a check of this library or a part of our variant."""
    ours = claim.id.endswith("/repaired") or claim.id.startswith(("library/", "standard-facts"))
    return claim.group == "paper" and not ours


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
    headlines = {
        heading: [([confirmed[name] for name in ids], line) for ids, line in lines.items() if {*ids} <= {*confirmed}]
        for heading, lines in _HEADLINES.items()
    }
    printed = [outcome for outcome in confirmed.values() if as_printed(outcome.claim)]
    roles = {key: [outcome for outcome in printed if role(outcome.claim) == key] for key in ROLES}
    return Findings(
        {heading: lines for heading, lines in headlines.items() if lines},
        {key: group for key, group in roles.items() if group},
        [outcome for outcome in outcomes if not outcome.agrees],
    )
