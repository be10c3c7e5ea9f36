"""Agents who own their inputs: the relay's delay keeps the rate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from verify.bounds import guaranteed_setting as given
from verify.bounds.anti_windup import ANY, guess, k, room
from verify.bounds.paper import D, M, T
from verify.checks import Instance, agreement, at_most, holds, identity, samples
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.own_inputs import TeamRun, team_runs

d, regret, lag = sp.Symbol("d", nonnegative=True), sp.Symbol("R", real=True), sp.Symbol("lambda", nonnegative=True)
ONE_AGENT = replace(given.PROBLEM, n=sp.S.One, s=sp.S.Zero, omega=0)
DELAY_TERM = M * D * d * sp.sqrt(T) * sp.sqrt(1 + guess)
LAG = at_most(lag, d * ANY.sigma * D)
REGRET = at_most(regret, given.rate(ONE_AGENT) + DELAY_TERM)


@Claim(
    id="guaranteed/own-inputs",
    title="Agents who own their inputs keep the rate",
    statement="Let each agent set its own part of a joint input, in a product of sets. Let the agents' mean cost, as "
    "a function of the joint input, be that of one agent in the setting of guaranteed/rate. Let all run the preset "
    "from one seed, on the mean reading of $d$ rounds before. The point played then lies at a distance "
    rf"$\lambda$ from the iterate that has used every reading, with {LAG}. The expected regret of the mean cost obeys "
    f"{REGRET}. Here {given.names(REGRET.right)}.",
    concludes=[LAG, REGRET],
    where="docs/findings/guaranteed.md, corollary 9",
    order=34,
    published="supported",
    finding="The delay adds a term of lower order to one agent's bound. The proof is in words. The bound is far too "
    "loose for a run to test its constants, so the library is checked against the proof's recursion, round by round.",
    rests_on=["guaranteed/theorem", "guaranteed/rate"],
    group="repair",
)
def own_inputs(seed: int) -> Iterator[Evidence]:
    runs = team_runs(seed)
    yield agreement(
        "Separate agents play the one-agent iterate of $d$ rounds before, plus this round's dither",
        [(run.label, run.played.u, run.delayed + run.k * run.played.v) for run in runs],
    )
    lengths = [(run.label, np.linalg.norm(run.played.v, axis=1), 1) for run in runs]
    yield agreement("The dither lies on the sphere of the joint input", lengths)
    yield holds("The point played lags by at most $d$ steps", LAG, [_lags(run) for run in runs], near=0.98)
    each_round = (M * LAG.right).subs(given.PRESET).subs(k, given.PACE)
    yield identity("At the preset's steps, the lag costs the term of the delay", T * each_round, DELAY_TERM)
    yield holds("The bound", REGRET, [_regret(run) for run in runs if run.horizon == len(run.played.u)])


def _lags(run: TeamRun) -> Instance:
    distances = np.linalg.norm(run.undelayed - run.delayed, axis=1)
    return samples(run.label, {lag: distances, d: run.delay, ANY.sigma: run.k**2, D: 2 * run.agents**0.5})


def _regret(run: TeamRun) -> Instance:
    radius, c = run.agents**0.5, given.PROBLEM
    costs = {M: run.costs.lipschitz(radius), c.V: run.costs.drift(radius), c.nu: run.noise}
    domain = {c.p: run.agents, D: 2 * radius, c.L: 2 * radius, c.r: 1, room: 0.5}
    path = np.linalg.norm(np.diff(run.comparator, axis=0), axis=1).sum()
    return samples(run.label, costs | domain | {regret: run.regret, T: run.horizon, d: run.delay, c.P: path, guess: 0})
