"""On the timing witness the estimate a settles at minus the gradient: what that does to its error."""

from collections.abc import Callable
from functools import cache

import numpy as np
import sympy as sp

from dpfoa import DPFOA, Simulator
from verify.checks import Statement, concerning, exceeds, expectation, fact, identity, inequality, witness
from verify.evidence import Evidence, Plot, Series
from verify.symbols import D_T, D, M, T, beta, delta, in_horizon, n, p, rho
from verify.witnesses.instances import TIMING, Witness

ROUNDS, SEEDS = 120, 40
t = sp.Symbol("t", positive=True, integer=True)

# The theorem's step sizes are rational at this horizon. beta is Lemma III.1's, with G = 2, C_y = 5/4 and V = 1.
EXAMPLE = {T: 2**20, rho: sp.Rational(1, 256), delta: sp.Rational(1, 4), beta: 40, M: 1, D: 2, n: 1, p: 1, D_T: 0}


def mean_estimate(instance: Witness) -> sp.Expr:
    """Return the mean of a_t under a constant cost. It starts from a_1 = 0."""
    return instance.pulls[0] * (1 - (1 - rho) ** (t - 1))


def least_error(instance: Witness) -> sp.Expr:
    """Return a lower bound on the sum over the rounds of the mean of ``|gradient - a_t|``."""
    return (instance.gradients[0] - instance.pulls[0]) * T - 1 / rho


def argument(instance: Witness) -> list[Evidence]:
    """Return the steps to `least_error`. The mean of a norm is at least the norm of the mean."""
    mean, pull = mean_estimate(instance), instance.pulls[0]
    left = sp.Symbol(r"{(1-\rho)^T}", nonnegative=True)
    return [
        identity("As $y_t$ is settled before $v_t$ is drawn, the mean of (6) is $-1$", pull, -instance.gradients[0]),
        identity(
            r"So by (7) the mean of $a_t$ nears $-1$ by the factor $1 - \rho$ a round",
            mean.subs(t, t + 1),
            sp.powsimp(pull - (1 - rho) * sp.factor_terms(pull - mean)),
        ),
        inequality(
            "Its distances from the gradient are a geometric series",
            least_error(instance),
            (instance.gradients[0] - pull) * T + pull * (1 - left) / rho,
        ),
    ]


def against(
    title: str, statement: Statement, sums: Callable[[sp.Expr], dict[sp.Expr, sp.Expr]], *steps: Evidence
) -> Evidence:
    """Refute a bound at T = 2^20, and as T grows. `sums` maps `least_error` to a value for each sum in it."""
    left, right = (side.xreplace(sums(least_error(TIMING))) for side in (statement.left, statement.right))
    x = sp.Symbol("x", positive=True)
    lead = sp.limit(in_horizon(left - right).subs({D_T: 0, T: x**10}), x, sp.oo)
    numbers = r" Take $T = 2^{20}$, so that $\rho = 1/256$ and $\delta = 1/4$; Lemma III.1 gives $\beta = 40$."
    return witness(
        "Timing",
        TIMING.hypotheses(),
        *argument(TIMING),
        concerning(statement, exceeds(title, left.subs(EXAMPLE), right.subs(EXAMPLE))),
        fact(r"As $T$ grows the excess has no bound, whatever constants an $O(\cdot)$ hides", lead == sp.oo),
        *steps,
        instance=TIMING.instance + numbers,
    )


@cache
def measured(instance: Witness, seed: int) -> Evidence:
    """Hold `mean_estimate` against runs of the library."""
    scenario = instance.scenario
    estimates = np.empty((SEEDS, ROUNDS))
    for row, other in zip(estimates, np.random.default_rng(seed).integers(2**32, size=SEEDS).tolist(), strict=True):
        controller = DPFOA(scenario.domain, scenario.network, horizon=4000, seed=other)
        simulator = Simulator(scenario, ROUNDS, other)
        for k in range(ROUNDS):
            controller.tell(simulator.measure(controller.ask()))
            row[k] = controller.state.a.mean()
    rounds = np.arange(1, ROUNDS + 1)
    exact = sp.lambdify(t, mean_estimate(instance).subs(rho, controller.steps.rho))(rounds)
    series = [
        Series(
            "measured, with the middle 80% of seeds", rounds, estimates.mean(0), *np.quantile(estimates, [0.1, 0.9], 0)
        ),
        Series("exact mean", rounds, exact, dashed=True),
        Series("true gradient", rounds, np.full(ROUNDS, float(instance.gradients[0])), dashed=True),
    ]
    plot = Plot("round $t$", "estimate $a_t$, mean over agents", series)
    return expectation("The mean of $a_t$ on real runs is the exact one", estimates[:, 1:], "==", exact[1:], plot=plot)
