"""Hold a witness's bounds, on the regret from below and on D_T from above, against runs of the library."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from dpfoa import Method, Scenario, sweep
from dpfoa.sweeps.table import Sweep
from verify.bounds.paper import T
from verify.checks import Statement, concerning, expectation, monitor
from verify.evidence import Evidence
from verify.runs.paper import batch

SEEDS = 16


def swept(scenario: Scenario, horizons: Sequence[int], seed: int, method: Method) -> Sweep:
    """Run a method on a witness, afresh at each horizon."""
    return sweep(scenario, horizons, method, jobs=1, **batch(seed, SEEDS))


def regret_above(name: str, statement: Statement, runs: Sweep) -> Evidence:
    """Check that each agent's mean regret over n is above the statement's left side, at every horizon."""
    horizons = np.array(runs.horizons)[:, None]
    shares = runs.regrets.swapaxes(0, 1) / (horizons * runs.regrets.shape[2])
    title = f"$R_T/(nT)$ of {name}, at $T$ = {', '.join(f'{horizon:,}' for horizon in runs.horizons)}"
    return concerning(statement, expectation(title, shares, ">=", _at(statement.left / T, horizons)))


def variation_below(statement: Statement, runs: Sweep) -> Evidence:
    """Check that D_T is below the statement's right side on every run."""
    bound = _at(statement.right, np.array(runs.horizons)[:, None, None])
    return concerning(statement, monitor("$D_T$ on these runs", [("the witness", runs.variations, bound)]))


def _at(bound: sp.Expr, horizons: np.ndarray) -> np.ndarray:
    return np.vectorize(lambda horizon: float(bound.subs(T, horizon)))(horizons)
