"""From which horizon each bound says more than the trivial one, M D a round."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from dpfoa.methods.anti_windup.fixed_steps import guaranteed_steps
from dpfoa.methods.anti_windup.guaranteed import Timing
from verify.bounds.guaranteed import Constraints, MeanSquare, Problem, Rate
from verify.experiments.guaranteed.problems import SWITCH

NOISE, DECAY = 0.5, 0.9
LIMIT = Constraints(m=2, Mc=1.0, s0=0.5, size=1.5)
"""|u| <= 1/2."""
_LONGEST_POWER = 30


def switch(agents: int) -> Problem:
    """The constants of the scenario `switch`, on its ring of ten agents or for one agent alone."""
    s = SWITCH.scenario.network.sigma2 if agents > 1 else 0.0
    return Problem(n=agents, p=1, s=s, M=1.0, V=2.0, D=2.0, L=2.0, r=1.0, P=2.0)


def preset(problem: Problem, T: int, **timing: Any) -> MeanSquare:
    """The theorem's quantities at the library's own steps, for the rounds that T plant steps hold."""
    hold, block, grid = Timing(**timing).schedule(T, problem.P)
    rounds = math.ceil(T / hold)
    steps = guaranteed_steps(rounds, problem.P, problem.r)
    bias = problem.M * problem.D * timing.get("decay", 0.0) ** hold
    return MeanSquare.of(replace(problem, omega=bias), steps, rounds, block, grid=grid, shaken=bool(grid))


def _closed_form(problem: Problem, T: int) -> float:
    return ((1 + problem.P) / T) ** 0.25 * Rate(problem, problem.P, min(1, problem.r / 2)).constant


def _regret(problem: Problem, T: int, nu: float = 0.0, **timing: Any) -> float:
    run = preset(replace(problem, nu=nu), T, **timing)
    return run.regret_given(min(run.following_the_mean, run.following_its_own)) / run.T


def _in_epochs(problem: Problem, T: int) -> float:
    lengths = [2**epoch for epoch in range(T.bit_length())]
    return sum(length * min(_regret(problem, length), problem.M * problem.D) for length in lengths) / T


def _limited(problem: Problem, T: int) -> float:
    return LIMIT.exact(preset(problem, T)) / T


def _violation(problem: Problem, T: int) -> float:
    """In the units of the regret: an input's excess is at most 1/2, as its regret is at most M D."""
    return 2 * _limited(problem, T) / LIMIT.penalty(problem) * problem.M * problem.D / 0.5


def _noisy(problem: Problem, T: int) -> float:
    return LIMIT.noisy(preset(replace(problem, nu=NOISE), T)) / T


def _safe(problem: Problem, T: int) -> float:
    run = preset(problem, T)
    return LIMIT.safe(run) / T if LIMIT.nearness(run) + LIMIT.guard(run) <= LIMIT.s0 / 2 else math.inf


BOUNDS: dict[str, Callable[[Problem, int], float]] = {
    "The rate, with the constant of corollary 1": _closed_form,
    "The rate, from the theorem at the preset's steps": _regret,
    "In epochs": _in_epochs,
    "A slow, noisy plant": partial(_regret, nu=NOISE, decay=DECAY),
    "Few messages": partial(_regret, messages="few"),
    "Few rounded messages": partial(_regret, messages="few", rounding="changes"),
    "Exact limits: regret": _limited,
    "Exact limits: violation": _violation,
    "Noisy limits: regret": _noisy,
    "The safe mode: regret": _safe,
}
"""Each gives a bound on R_T/(nT)."""


def thresholds() -> dict[str, list[float]]:
    """For one agent and for ten: log10 of the horizon from which each bound stays below the trivial one, to 0.1."""
    return {label: [_threshold(bound, switch(agents)) for agents in (1, 10)] for label, bound in BOUNDS.items()}


def _threshold(bound: Callable[[Problem, int], float], problem: Problem) -> float:
    def useless(tenths: int) -> bool:
        return bound(problem, round(10 ** (tenths / 10))) >= problem.M * problem.D * (1 - 1e-9)

    decade = next(filter(useless, range(10 * _LONGEST_POWER, 0, -10)))
    return (next(filter(useless, range(decade + 9, 0, -1))) + 1) / 10
