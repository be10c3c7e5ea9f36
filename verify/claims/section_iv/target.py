"""The moving target."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

import dpfoa
from verify.bounds import facts
from verify.checks import Derivation, Instance, agreement, at_most, defined, fact, total, witness
from verify.checks.terms import Named, T, t
from verify.claim import Claim
from verify.evidence import Evidence, Plot, Series

PACE = sp.Rational(1, 100)
step = sp.sin(PACE * t) / (10 * t)
following, LIMIT = Named(sp.Symbol("c_{T+1}"), total(step)), (sp.pi - PACE) / 20
CONVERGES = [at_most(sign * (following - LIMIT), 1 / (10 * (T + 1) * sp.sin(PACE / 2))) for sign in (1, -1)]


def first_step(start: int) -> Evidence:
    """Take the recursion's step in round `start`."""
    return witness(
        "The first step",
        {"the recursion starts at this round": start == 0},
        fact("The step has no value", step.subs(t, start) is sp.nan),
        instance=f"$t = {start}$.",
    )


@Claim(
    id="section-IV-target",
    title="The target's recursion defines it",
    statement=r"$c_0 = 0$ and $c_{t+1} = c_t + \sin(t/100)/(10t)$ define a target for every round.",
    where="Section IV, after (42)",
    order=42.2,
    published="refuted",
    importance="wording",
    erratum=True,
    finding=r"The first step is $0/0$. Starting at $c_1 = 0$, or taking the limit $1/1000$, mends it.",
)
def target(seed: int) -> Iterator[Evidence]:
    yield first_step(0)


@Claim(
    id="section-IV-target/repaired",
    title="From round 1 the target converges",
    statement=f"From $c_1 = 0$, with {defined(following)}, {CONVERGES[0]} and {CONVERGES[1]}.",
    concludes=CONVERGES,
    where="Section IV, after (42)",
    order=42.3,
    published="proved",
    finding="The target all but stops after a few thousand rounds: what keeps changing is the weights.",
    facts=["It is the Fourier series of the sawtooth, with Abel's bound on its tail. That is tested, not derived."],
)
def target_repaired(seed: int) -> Iterator[Evidence]:
    run, rounds = Instance("many rounds", 20_000, {}), np.arange(1, 20_001)
    c, shown = dpfoa.PaperTarget().values(len(rounds) + 1)[1:, 0], slice(0, 5000, 10)
    series = [Series("target", rounds[shown], c[shown]), Series("limit", [1, 5000], [float(LIMIT)] * 2, dashed=True)]
    proof = Derivation("A tenth of a standard series", [run])
    for sign, bound in zip((1, -1), CONVERGES, strict=True):
        proof.conclude(f"From {'above' if sign > 0 else 'below'}", bound, facts.sine_series(PACE, sign) / 10, near=0.49)
    yield from proof
    yield agreement(
        "The library's target is this sum",
        [(run.label, c, run.value(following).ravel())],
        plot=Plot("round", "target", series),
    )
