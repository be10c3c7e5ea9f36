"""Ten distribution feeders that agree on three reactive set-points, each seeing only its own losses."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from dpfoa.cases.load_profiles import PROFILES, YEAR, load_profiles
from dpfoa.cases.loss_surface import BUDGET, best_setpoints, coefficients, fitted_losses, load_powers, surface
from dpfoa.cases.power_flow import losses
from dpfoa.compiled import compiled_methods, kernel
from dpfoa.errors import InputError
from dpfoa.problem.costs.base import Cost
from dpfoa.problem.network.graphs import named_graph
from dpfoa.problem.network.weights import Network
from dpfoa.problem.scenario import Scenario
from dpfoa.protocols import Chunk, Lanes
from dpfoa.regret.comparator import Certificate, Comparator, Totals, checkpoints
from dpfoa.storage.descriptions import describe
from dpfoa.validation.arguments import Floats

_FEEDERS = len(PROFILES)
_AUDITED_A_BLOCK = 25


def ten_feeders(horizon: int = YEAR, *, fitted: bool = False) -> Scenario:
    """Ten copies of the 33-bus feeder on a ring, a round for each quarter hour of 2016. Costs are in kW.

    Every measured cost is a power flow by power-grid-model. Needs the extra ``grid``.

    Args:
        horizon: the number of rounds, at most a year's.
        fitted: take costs from the polynomial that regret is computed with instead, which is fast enough to tune on.
    """
    network = Network.from_graph(named_graph("ring", _FEEDERS))
    return Scenario(network, BUDGET, None, FeederLosses(fitted), horizon=horizon, name="ten feeders")


@functools.lru_cache(maxsize=8)
def hindsight(span: range) -> tuple[Floats, Floats, float]:
    """The feeders' mean load powers, u_t* as columns, and the largest gap.

    Args:
        span: the rounds, counted from 1.
    """
    powers = load_powers(_loads(span)).mean(axis=1)
    return powers, *best_setpoints(powers)


class FeederLosses(Cost):
    """Agent i's cost is the losses of feeder i. The power flow has no state, so plant and cost are one function.

    Args:
        fitted: as for ``ten_feeders``.
    """

    def __init__(self, fitted: bool) -> None:
        self.fitted = fitted

    def check(self, scenario: Scenario) -> None:
        if scenario.horizon > YEAR:
            raise InputError(f"the load profiles end after {YEAR:,} quarter hours, short of {scenario.horizon:,}")
        if scenario.network.size != _FEEDERS:
            raise InputError(f"there are {_FEEDERS} feeders, not {scenario.network.size}")
        if describe(scenario.domain, strict=False) != describe(BUDGET):
            raise InputError("the feeders' domain must be their budget, L1Ball(3, 1.0)")

    def blocks(self, scenario: Scenario, agents: Sequence[int]) -> Iterator[Any]:
        for span in scenario.spans():
            loads = _loads(span)[:, agents]
            yield _Fitted(coefficients(), load_powers(loads)) if self.fitted else _Flows(loads)

    def comparator(self, scenario: Scenario, solver: str) -> Comparator:
        if solver == "cvxpy":
            raise InputError("a power flow has no cvxpy form: leave optimum at 'auto'")
        return _Hindsight(scenario.horizon)


def _loads(span: range) -> Floats:
    return load_profiles()[span.start - 1 : span.stop - 1]


class _Flows:
    def __init__(self, loads: Floats) -> None:
        self.loads = loads

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        cost[:] = losses(u.T, self.loads[k, lanes.agent])


@compiled_methods
class _Fitted(NamedTuple):
    fit: Floats
    powers: Floats  # (rounds, agents, degree + 1)

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        for i in range(len(cost)):
            cost[i] = surface(self.fit, self.powers[k, lanes.agent[i]], u[0, i], u[1, i], u[2, i])

    def gradient(self, k: int, w: Floats, delta: float, lanes: Lanes, out: Floats) -> None:
        """Never called, as this cost offers no gradients; the compiled loop only needs it to exist."""


class _Hindsight(Comparator):
    """Regret on the fitted losses, which power flows audit at a sample of the optima. D_T is left unknown."""

    def __init__(self, horizon: int) -> None:
        self.checkpoints = checkpoints(horizon)
        self._blocks: list[tuple[Floats, Floats]] = []
        self._gap, self._errors = 0.0, np.empty(0)

    def solve(self, terms: Any, span: range) -> None:
        self.powers, self.points, gap = hindsight(span)
        self.values = fitted_losses(self.points, self.powers)
        self._blocks.append((self.powers, self.values))
        sample = np.unique(np.linspace(0, len(span) - 1, _AUDITED_A_BLOCK).astype(int))
        exact = losses(self.points.T[sample, None], _loads(span)[sample]).mean(axis=1)
        self._errors = np.append(self._errors, np.abs(self.values[sample] / exact - 1))
        self._gap = max(self._gap, gap / self.values.min())

    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        _charge(coefficients(), self.powers[chunk.offset :], self.values[chunk.offset :], chunk.u, totals.regret)
        totals.variation[:] = np.nan

    def finish(self) -> tuple[Floats, Certificate]:
        powers, moving = (
            np.concatenate(part).cumsum(axis=0)[self.checkpoints - 1] for part in zip(*self._blocks, strict=True)
        )
        fixed = fitted_losses(best_setpoints(powers / self.checkpoints[:, None])[0], powers)
        certificate = Certificate("fitted", float(self._gap), float(self._errors.max()), len(self._errors))
        return _FEEDERS * (fixed - moving), certificate


@kernel
def _charge(fit: Floats, powers: Floats, optimal: Floats, u: Floats, regret: Floats) -> None:
    for t in range(len(u)):
        for i in range(len(regret)):
            regret[i] += _FEEDERS * (surface(fit, powers[t], u[t, 0, i], u[t, 1, i], u[t, 2, i]) - optimal[t])
