"""Choose an algorithm's steps for a scenario, by one search that is the same for every algorithm."""

import contextlib
import math
from collections.abc import Sequence

import numpy as np
from scipy import optimize
from scipy.stats import qmc

from dpfoa.methods import ALGORITHMS, Method
from dpfoa.methods.options import COUNTS, FRACTIONS
from dpfoa.problem.scenario import Scenario
from dpfoa.simulation.run import run
from dpfoa.step_sizes import theorem_steps
from dpfoa.validation.arguments import Floats, choice, whole

TUNING_SEEDS = (1000, 1001)
"""Apart from the seeds 0, 1, ... that runs use."""

_SURVEYED_DECADES = {"eta": 2.0}
"""How far either side of its default a step is surveyed; 1.5 decades for the others."""

_LEAST_WASHOUT = 0.01
"""A slower filter is switched off, so that one search covers DESA with and without it."""


def tune(
    scenario: Scenario,
    name: str,
    *,
    horizon: int | None = None,
    seeds: Sequence[int] = TUNING_SEEDS,
    budget: int = 40,
    rehearsals: Sequence[tuple[int, int]] = (),
) -> Method:
    """The algorithm with the steps that gave the least dynamic regret in ``budget`` runs.

    All its steps are searched, as logarithms of multiples of their defaults. A third of the runs survey the space with
    a Halton sequence; the rest go to Nelder-Mead from the best point, with no bounds but the steps' own. For
    "anti-windup" the steps are the fixed ones, starting from the proved preset. A black box has no regret, so its mean
    measured cost is minimised.

    Args:
        seeds: of each run; report results on others.
        rehearsals: (horizon, budget) pairs searched first, in order, as short runs are cheap. Only the first search
            surveys; each later one starts from the multiples that the last one found.
    """
    choice("algorithm", name, ALGORITHMS)
    guess = None
    for rounds, runs in (*rehearsals, (horizon, budget)):
        search = _Search(scenario.over(rounds), name, seeds, whole("budget", runs))
        guess = best = search.best_from(guess)
    return search.method(best)


class _Spent(Exception):
    """Ends a search."""


class _Search:
    def __init__(self, scenario: Scenario, name: str, seeds: Sequence[int], budget: int) -> None:
        self.scenario, self.name, self.seeds, self.budget = scenario, name, seeds, budget
        if name == "dpfoa":  # not from a controller, which refuses a theorem's delta that does not fit the set
            steps = theorem_steps(scenario.horizon)
        else:
            options = {"preset": "proved"} if name == "anti-windup" else {}
            steps = Method(name, **options).build(scenario, [0]).steps  # type: ignore[attr-defined]
        self.names, self.defaults = steps._fields, np.array(steps, dtype=float)
        most = (
            {"delta": scenario.domain.inradius} | dict.fromkeys(FRACTIONS, 1) | dict.fromkeys(COUNTS, scenario.horizon)
        )
        self.most = np.array([most.get(step, math.inf) for step in self.names])
        self.ceiling = np.log10(self.most / self.defaults)
        self.tried: dict[str, tuple[float, Floats]] = {}

    def method(self, decades: Floats) -> Method:
        values = np.minimum(self.defaults * 10**decades, self.most).tolist()
        steps = {step: math.ceil(x) if step in COUNTS else x for step, x in zip(self.names, values, strict=True)}
        if steps.get("washout", 1) < _LEAST_WASHOUT:
            steps["washout"] = 0.0
        return Method(self.name, **steps)

    def best_from(self, guess: Floats | None) -> Floats:
        with contextlib.suppress(_Spent):
            self._regret(np.zeros(len(self.names)) if guess is None else guess)
            if guess is None:
                self._survey()
            for restart in range(self.budget):
                self._descend(0.5 * (-0.8) ** restart)
        return self._best()

    def _survey(self) -> None:
        reach = np.array([_SURVEYED_DECADES.get(step, 1.5) for step in self.names])
        top = np.minimum(reach, self.ceiling)
        for point in qmc.Halton(len(self.names), scramble=False).random(1 + self.budget // 3)[1:]:
            self._regret(top - point * (top + reach))

    def _descend(self, width: float) -> None:
        start = self._best()
        simplex = np.vstack([start, start - width * np.eye(len(start))])
        options = {"initial_simplex": simplex, "xatol": 0.05, "fatol": math.inf}
        optimize.minimize(self._regret, start, method="Nelder-Mead", options=options)

    def _best(self) -> Floats:
        return min(self.tried.values(), key=lambda trial: trial[0])[1]

    def _regret(self, decades: Floats) -> float:
        decades = np.minimum(decades, self.ceiling)
        method = self.method(decades)
        if repr(method) not in self.tried:
            if len(self.tried) == self.budget:
                raise _Spent
            result = run(self.scenario, method, seeds=self.seeds, optimum="certified")
            regret = float(result.cost_curves[-1].mean()) if result.regret is None else result.regret
            self.tried[repr(method)] = regret, decades
        return self.tried[repr(method)][0]
