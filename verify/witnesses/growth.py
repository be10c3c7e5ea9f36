"""The measured growth of regret with the horizon, each horizon a fresh run at the theorem's step sizes."""

from functools import cache

import numpy as np

from dpfoa import builtin_scenario, sweep
from dpfoa.sweeps.table import Sweep
from verify.checks import expectation, measurement
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import batch
from verify.symbols import PAPER_POWERS, RATE, T
from verify.witnesses import windup
from verify.witnesses.instances import Witness

HORIZONS = (10**3, 10**4, 10**5, 10**6)
SEEDS = 8


@cache
def swept(name: str, seed: int) -> Sweep:
    """Return the runs of a built-in scenario at each of `HORIZONS`, or all but the last for the paper's.

    There the bound is vacuous from the start, and a round costs the most.
    """
    return sweep(builtin_scenario(name), HORIZONS[:-1] if name == "paper" else HORIZONS, jobs=1, **batch(seed, SEEDS))


def fitted(name: str, runs: Sweep, conclusion: str) -> Evidence:
    """Fit the exponent of the regret, and check that holding it against (36) ends in `conclusion`."""
    rate = runs.rate
    if rate is None:
        raise ArithmeticError(f"a run on {name} diverged: {runs.failures}")
    return measurement(
        f"The exponent of $R_T$ against 9/10 on {name}",
        rate.conclusion == conclusion,
        f"exponent {rate.regret}; {rate.conclusion}: {rate.reason}",
        details=[f"{SEEDS} seeds at $T$ = {', '.join(f'{horizon:,}' for horizon in runs.horizons)}"],
        numbers={
            "exponent": rate.regret.exponent,
            "interval": rate.regret.interval,
            "local slopes": rate.regret.local_slopes,
            "exponent of D_T": rate.variation.exponent,
            "conclusion": rate.conclusion,
        },
        plot=_plot(runs),
    )


def above_lower_bound(witness: Witness, seed: int) -> Evidence:
    """Hold the lower bound of `verify.witnesses.windup` against the longest runs, which could contradict it."""
    horizon = HORIZONS[-1]
    numbers = {T: horizon, windup.theta: 1 / 8} | {step: horizon ** -float(k) for step, k in PAPER_POWERS.items()}
    regrets = swept(witness.name, seed).regrets[-1]
    return expectation(
        rf"$R_T/(nT)$ at $T$ = {horizon:,} is above the lower bound for $\theta = 1/8$",
        regrets / (horizon * regrets.shape[1]),
        ">=",
        float(windup.lower_bound(witness).subs(numbers)),
    )


def _plot(runs: Sweep) -> Plot:
    horizons, regrets = np.array(runs.horizons), runs.regrets
    average = regrets.max(axis=2) / (horizons[:, None] * regrets.shape[2])
    mean = regrets.mean(axis=1).max(axis=1) / (horizons * regrets.shape[2])
    promised = mean[0] * (horizons / horizons[0]) ** float(RATE - 1)
    series = [
        Series("measured, with the range of the seeds", horizons, mean, average.min(axis=1), average.max(axis=1)),
        Series("growth like $T^{9/10}$", horizons, promised, dashed=True),
    ]
    return Plot("horizon $T$", "$R_T/(nT)$", series, log_x=True, log_y=True)
