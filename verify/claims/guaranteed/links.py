"""Corollary 5: rounded messages and links that fail both ways."""

from collections.abc import Iterator

import numpy as np

from verify.bounds import guaranteed_setting as given
from verify.bounds.facts import rms
from verify.bounds.guaranteed_setting import GRID, PROBLEM, STEPS, B
from verify.bounds.potential import z, z_bar
from verify.checks import agreement, at_most, expectation, holds
from verify.claim import Claim
from verify.claims.anti_windup.theorem import regret
from verify.claims.guaranteed import assembly
from verify.claims.guaranteed.orders import has_the_rate
from verify.evidence import Evidence
from verify.runs.guaranteed import longer, sampled

SHAKEN = given.Printed(PROBLEM, *STEPS, B, GRID, shaken=True)
BOUNDS = {
    "The agents agree": at_most(rms(z - z_bar), SHAKEN.spread),
    "Following the mean": at_most(regret, SHAKEN.regret_given(SHAKEN.following_the_mean)),
    "Following the agent's own": at_most(regret, SHAKEN.regret_given(SHAKEN.following_its_own)),
}
_THEN = f"Then {', '.join(map(str, BOUNDS.values()))}. Here {given.names(*(each.right for each in BOUNDS.values()))}."


def _monitors(seed: int, *labels: str) -> Iterator[Evidence]:
    yield from (holds(title, bound, sampled(seed, *labels)) for title, bound in BOUNDS.items())
    yield assembly.shaken(seed)
    cases = []
    for run in map(longer(seed).__getitem__, labels):
        x, steps = run.trace, run.bounds
        unmixed = (1 - steps.kappa) * x.z[:, :-1] + steps.kappa * x.w[:, :-1] - steps.gamma * x.g
        cases.append((run.label, x.z[:, 1:].mean(axis=2), unmixed.mean(axis=2)))
    yield agreement("No exchange moves the agents' mean", cases)
    for messages in ("every-round", "few"):
        title, timing = f"With {messages} messages, the bound", {"messages": messages, "rounding": "values"}
        yield has_the_rate(title, lambda run: run.regret, longer(seed)[labels[0]].problem, **timing)


@Claim(
    id="guaranteed/rounding",
    title="Messages of a few bits keep the rate",
    statement=rf"In the setting of guaranteed/theorem, round each message to a grid of width $\Delta$. {_THEN}",
    concludes=list(BOUNDS.values()),
    where="docs/findings/guaranteed.md, corollary 5",
    order=29,
    published="supported",
    finding=r"The preset's grid is about as wide as $z$ moves between exchanges, so the rate holds, and a change takes "
    "a few bits a coordinate. The proof is in words.",
    rests_on=["guaranteed/theorem"],
    group="repair",
)
def rounding(seed: int) -> Iterator[Evidence]:
    yield from _monitors(seed, "rounded", "few rounded messages")


@Claim(
    id="guaranteed/lost-links",
    title="Links that fail both ways keep the rate",
    statement="In the setting of guaranteed/theorem, let each link fail in both directions at once, independently of "
    r"all else. Let $s^2$ be the norm of $\mathbb{E} A_t^\top A_t - 11^\top/n$, and $\Delta$ the width of the grid to "
    f"which whole values are rounded, or 0. {_THEN}",
    concludes=list(BOUNDS.values()),
    where="docs/findings/guaranteed.md, corollary 5",
    order=30,
    published="supported",
    finding="Only $s$ changes. A link that fails in one direction reweights the agents, and is not covered. The proof "
    "is in words.",
    rests_on=["guaranteed/theorem"],
    group="repair",
)
def lost_links(seed: int) -> Iterator[Evidence]:
    yield from _monitors(seed, "failing links", "few rounded messages on failing links")
    run = longer(seed)["failing links"]
    slowest = np.array([1, 0, -1]) / np.sqrt(2)
    left = (np.square(run.trace.weights @ slowest)).sum(axis=-1).ravel()
    yield expectation("An exchange leaves $s^2$ of the slowest disagreement's square", left, "==", run.problem.s**2)
