"""For the corollaries that are proved in words: each printed bound is the sum of what its proof's steps charge.

The bounds are too loose for a run to show a wrong constant. So each is put together again here, from the theorem's
certified quantities and the steps of docs/findings/guaranteed.md, and compared at random values. So are
its hypotheses, as no run would show one that is too weak.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from operator import sub
from typing import Any

import numpy as np
import sympy as sp

from verify.bounds.guaranteed import Constraints, MeanSquare, Problem
from verify.checks import Statement, agreement, fact
from verify.checks.normal_form import is_zero, normal
from verify.evidence import Evidence
from verify.experiments.guaranteed.thresholds import preset


def _drawn(seed: int) -> tuple[MeanSquare, Constraints]:
    """Return constants of like size, so that no term hides behind another."""
    values = np.random.default_rng(seed).uniform(0.5, 0.9, 22).tolist()
    return MeanSquare(Problem(*values[:11]), *values[11:17]), Constraints(*values[17:])


def conditions(title: str, statements: Iterable[Statement], *slacks: sp.Expr) -> Evidence:
    """Check that each statement's hypotheses are just those that the proof needs, given as right side less left."""
    needed = [normal(slack) for slack in slacks]
    printed = ([normal(each.right - each.left) for each in statement.given] for statement in statements)
    same = all(len(found) == len(needed) and all(map(is_zero, map(sub, found, needed))) for found in printed)
    return fact(f"The hypotheses are the proof's: {title}", same)


def shaken(seed: int) -> Evidence:
    """Corollary 5."""
    plain, grid = _drawn(seed)[0], 0.37
    c, run = plain.problem, replace(plain, grid=grid, shaken=True)
    error = np.sqrt(c.p) * grid / 2  # half a cell in each coordinate
    jolt = 2 * error  # A - I at most doubles it
    wider = np.sqrt(c.n) * jolt / (1 - c.s)
    pushed = run.kappa * run.spread + (2 * wider + jolt) / run.B
    tracking = plain.following_its_own + run.T * (wider + 2 * pushed / run.sigma)
    cases = [("agreement", run.spread, plain.spread + wider), ("tracking", run.following_its_own, tracking)]
    return agreement("The bounds are the theorem's, with the proof's new terms", cases)


def noisy(seed: int) -> Evidence:
    """Corollary 7."""
    run, limits = _drawn(seed)
    c, weight = run.problem, limits.penalty(run.problem) * limits.m
    told = run.given(M=c.M + weight * limits.Mc, V=c.V + weight * limits.Vc, nu=c.nu + weight * c.nu)
    left = (1 - run.sigma) ** np.arange(200)  # the start's weight, round by round
    age = (run.sigma * left) @ np.arange(1, 201)
    apart = run.T * (2 * run.delta + age * told.m0 + np.sqrt(age) * told.m1) + 2 * told.S
    lag = limits.size * left.sum() + run.T * c.nu / np.sqrt(age) + limits.Mc * apart
    cases = [("the running mean", limits.lag(run), lag), ("the regret", limits.noisy(run), told.regret + weight * lag)]
    return agreement("The bounds are the sums of the proof's terms", cases)


def safe(seed: int) -> Evidence:
    """Corollary 8."""
    run, limits = _drawn(seed)
    c, penalty, zeta = run.problem, limits.penalty(run.problem, safe=True), limits.nearness(run)
    next_input = run.delta + run.sigma * c.D + run.delta  # back to the centre, a step of w, and a new dither
    steeper = run.given(M=c.M + penalty * limits.Mc)
    told = replace(steeper, stride=c.D * zeta / (limits.Mc * c.D))
    cases = [
        ("the guard covers a round's move", limits.guard(run), limits.Mc * next_input),
        ("the gain covers the losses", penalty * limits.s0 / 2 - c.M * c.D, (c.n + 1) * c.M * c.D),
        ("the share's move", told.beta, steeper.beta + c.p * told.problem.M * told.stride / run.delta),
        ("the regret", limits.safe(run), told.regret + run.T * penalty * zeta),
    ]
    return agreement("The constants are those that the proof needs", cases)


def has_the_rate(title: str, bound: Callable[[MeanSquare], float], problem: Problem, **timing: Any) -> Evidence:
    """Check that the bound over T^(3/4) has settled, between two horizons so long that lower orders are gone."""
    shorter, longer = (bound(preset(problem, T, **timing)) / T**0.75 for T in (10**60, 10**80))
    return agreement(f"{title} grows as $T^{{3/4}}$", [("from 1e60 to 1e80", longer / shorter, 1)], tolerance=1e-4)
