"""The two witnesses against Theorem III.1, in exact form, each tied to the built-in scenario of its name."""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from dpfoa import Scenario, Simulator, builtin_scenario
from verify.checks import agreement
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses, network_hypotheses
from verify.evidence import Evidence
from verify.symbols import delta

u, y = sp.symbols("u y", real=True)


@dataclass(frozen=True)
class Witness:
    """Identical agents on [-1, 1], whose plants have the steady state y = u.

    Attributes:
        name: The built-in scenario that realises it.
        costs: The cost in u and y, up to round T/2 and after it.
        delayed: Whether the output measured in a round answers the input of the round before, as in (41).
        instance: The same in words.
    """

    name: str
    costs: tuple[sp.Expr, sp.Expr]
    delayed: bool
    instance: str

    @property
    def scenario(self) -> Scenario:
        return builtin_scenario(self.name)

    @property
    def gradients(self) -> list[sp.Expr]:
        """The slope of the steady-state cost in each half. Smoothing leaves a linear cost as it is."""
        return [cost.subs(y, u).diff(u) for cost in self.costs]

    @property
    def pulls(self) -> list[sp.Expr]:
        """The mean of the estimate (6) given the past, in each half, over the two directions v."""
        w, earlier_input, earlier_cost = sp.symbols("w u_0 Psi_0", real=True)

        def estimate(cost: sp.Expr, v: int) -> sp.Expr:
            measured = cost.subs({u: w + delta * v, y: earlier_input if self.delayed else w + delta * v})
            return v / delta * (measured - earlier_cost)

        return [sp.expand(estimate(cost, 1) + estimate(cost, -1)) / 2 for cost in self.costs]

    @property
    def beta(self) -> sp.Expr:
        """A bound on (6) when delta is at most 1, so that inputs and outputs lie in [-2, 2]."""
        return 2 * max(abs(cost.subs({u: 2, y: side})) for cost in self.costs for side in (-2, 2)) / delta

    @property
    def variation(self) -> sp.Expr:
        """D_T, which is the same for every horizon and every seed."""
        return (self.gradients[1] - self.gradients[0]) ** 2

    def hypotheses(self) -> dict[str, bool]:
        """Return each hypothesis of Theorem III.1, with whether the witness meets it."""
        scenario = self.scenario
        weights = sp.Matrix(scenario.network.weights.toarray()).applyfunc(lambda x: sp.Rational(x).limit_denominator())
        low, high = (sp.Rational(scenario.domain.lmo([side]).item()) for side in (1.0, -1.0))
        slopes = [cost.diff(x) for cost in self.costs for x in (u, y)]
        jump = self.costs[1] - self.costs[0]
        hypotheses = {"the cost has constant slopes in $u$ and $y$ (II.1)": all(slope.is_number for slope in slopes)}
        for cost in self.costs:
            hypotheses |= cost_hypotheses(cost.subs(y, u), u, 1)
        return (
            hypotheses
            | interval_hypotheses((low, high), 0)
            | network_hypotheses(weights)
            | {
                "the network mixes, with $s < 1$": scenario.network.sigma2 < 1,
                r"the cost changes by a bounded amount on $\Omega$ (II.5)": not jump.has(y) and jump.is_polynomial(u),
                f"$D_T = {sp.latex(self.variation)}$ at every horizon": self.variation.is_number,
            }
        )

    def realised(self, seed: int) -> Evidence:
        """Check that the built-in scenario answers random inputs with these costs."""
        scenario, horizon = self.scenario, 20
        inputs = np.random.default_rng(seed).uniform(-1, 1, (horizon, scenario.network.size))
        simulator = Simulator(scenario, horizon, seed)
        measured = np.array([simulator.measure(row[:, None]) for row in inputs])
        first, second = (sp.lambdify((u, y), cost)(inputs, np.roll(inputs, self.delayed, 0)) for cost in self.costs)
        expected = np.concatenate([first[: horizon // 2], second[horizon // 2 :]])
        return agreement(f"The built-in scenario '{self.name}' is this instance", [("", measured[1:], expected[1:])])


SWITCH = Witness(
    "switch",
    (u, -u),
    delayed=False,
    instance=r"Identical agents on $[-1, 1]$ measure their steady-state cost, which is $u$ up to round $T/2$ and $-u$ "
    "afterwards. This lies inside the paper's model (1).",
)
TIMING = Witness(
    "timing",
    (2 * y - u, 2 * y - u),
    delayed=True,
    instance=r"Identical agents on $[-1, 1]$ have the stable plant $x_{t+1} = u_t$, $y_t = x_t$ and the constant cost "
    "$2y - u$, which is $u$ at steady state. The plant has the form (41), and is measured in real time as Remark II.3 "
    "says. The steady-state model (1), read strictly, does not cover it.",
)
