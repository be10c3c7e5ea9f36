"""Corollary 5: rounded messages and links that fail both ways."""

from dataclasses import replace

import numpy as np
import sympy as sp

from verify.bounds import guaranteed_setting as given
from verify.bounds.facts import rms
from verify.bounds.guaranteed_setting import GRID, PROBLEM, STEPS, B
from verify.bounds.potential import z, z_bar
from verify.checks import Statement, agreement, at_most, equal, expectation, holds
from verify.claim import Checks, Claim
from verify.claims import long_runs
from verify.claims.anti_windup.theorem import regret
from verify.claims.guaranteed import assembly
from verify.claims.guaranteed.rate import RATE
from verify.runs.guaranteed import longer, sampled

SHAKEN = given.Printed(PROBLEM, *STEPS, B, GRID, shaken=True)
BOUNDS = {
    "The agents agree": at_most(rms(z - z_bar), SHAKEN.spread),
    "Following the mean": at_most(regret, SHAKEN.regret_given(SHAKEN.following_the_mean)),
    "Following the agent's own": at_most(regret, SHAKEN.regret_given(SHAKEN.following_its_own)),
}
heard, said = sp.symbols("A_{ij} A_{ji}")
IF_SYMMETRIC = {title: replace(bound, given=(equal(heard, said),)) for title, bound in BOUNDS.items()}


def _then(bounds: dict[str, Statement]) -> str:
    names = given.names(*(each.right for each in bounds.values()))
    return f"Then {'; '.join(map(str, bounds.values()))}. Here {names}."


def _monitors(seed: int, bounds: dict[str, Statement], *labels: str) -> Checks:
    runs = [
        run.reading({heard: run.weights[None, None, :, :, None], said: run.weights.T[None, None, :, :, None]})
        for run in sampled(seed, *labels)
    ]
    yield from (holds(title, bound, runs) for title, bound in bounds.items())
    yield assembly.shaken(seed)
    cases = []
    for run in map(longer(seed).__getitem__, labels):
        x, steps = run.trace, run.bounds
        unmixed = (1 - steps.kappa) * x.z[:, :-1] + steps.kappa * x.w[:, :-1] - steps.gamma * x.g
        cases.append((run.label, x.z[:, 1:].mean(axis=2), unmixed.mean(axis=2)))
    yield agreement("No exchange moves the agents' mean", cases)
    for messages in ("every-round", "few"):
        title, timing = f"With {messages} messages, the bound", {"messages": messages, "rounding": "values"}
        yield assembly.has_the_rate(title, lambda run: run.regret, longer(seed)[labels[0]].problem, **timing)


@Claim(
    id="guaranteed/rounding",
    title="Messages of a few bits keep the rate",
    statement=rf"In the setting of guaranteed/theorem, round each message to a grid of width $\Delta$. {_then(BOUNDS)}",
    concludes=list(BOUNDS.values()),
    where="docs/findings/guaranteed.md, corollary 5",
    order=29,
    published="supported",
    finding=r"The preset's grid is about as wide as $z$ moves between exchanges, so the rate holds, and a change takes "
    "a few bits a coordinate. The proof is in words.",
    rests_on=["guaranteed/theorem"],
    group="repair",
)
def rounding(seed: int) -> Checks:
    yield from _monitors(seed, BOUNDS, "rounded", "few rounded messages")
    yield long_runs.has_its_exponent(RATE.right, long_runs.preset(messages="few", rounding="changes"), seed)


@Claim(
    id="guaranteed/lost-links",
    title="Links that fail both ways keep the rate",
    statement="In the setting of guaranteed/theorem, let each link fail in both directions at once, independently of "
    r"all else. Let $s^2$ be the norm of $\mathbb{E} A_t^\top A_t - 11^\top/n$, and $\Delta$ the width of the grid to "
    f"which whole values are rounded, or 0. {_then(IF_SYMMETRIC)}",
    concludes=list(IF_SYMMETRIC.values()),
    where="docs/findings/guaranteed.md, corollary 5",
    order=30,
    published="supported",
    finding="Only $s$ changes. If $A$ is not symmetric, or a link fails in one direction, the agents are reweighted; "
    "neither is covered. The proof is in words.",
    rests_on=["guaranteed/theorem"],
    group="repair",
)
def lost_links(seed: int) -> Checks:
    yield from _monitors(seed, IF_SYMMETRIC, "failing links", "few rounded messages on failing links")
    # When a link fails, column i gains the weight that i gave to j, and loses the weight that j gave to i.
    yield assembly.conditions("each column of $A_t$ still sums to 1", IF_SYMMETRIC.values(), said - heard)
    lossy = replace(long_runs.SWITCHING, link_loss=0.5)
    yield long_runs.has_its_exponent(RATE.right, long_runs.preset(rounding="values"), seed, lossy)
    run = longer(seed)["failing links"]
    slowest = np.array([1, 0, -1]) / np.sqrt(2)
    left = (np.square(run.trace.weights @ slowest)).sum(axis=-1).ravel()
    yield expectation("An exchange leaves $s^2$ of the slowest disagreement's square", left, "==", run.problem.s**2)
