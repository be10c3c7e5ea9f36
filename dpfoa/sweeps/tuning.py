"""Choose an algorithm's steps for a scenario, by one search that is the same for every algorithm."""

import contextlib
import inspect
import math
import warnings
from collections.abc import Callable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import optimize
from scipy.stats import qmc

from dpfoa.errors import InputError, RunError
from dpfoa.methods import Method, as_method
from dpfoa.methods.controller import Controller
from dpfoa.methods.options import StepRange, range_of
from dpfoa.problem.scenario import Scenario
from dpfoa.problem.settling import warn_if_slow
from dpfoa.regret.causal_floor import causal_floor
from dpfoa.simulation.run import seed_list
from dpfoa.sweeps.trials import Trials
from dpfoa.validation.arguments import Floats, number, whole

TUNING_SEEDS = (1000, 1001)
"""Apart from the seeds 0, 1, ... that runs use."""

_MOST_WIDENINGS = 12


def tune(
    scenario: Scenario,
    name: str | type[Controller] | Method,
    *,
    horizon: int | None = None,
    seeds: Sequence[int] = TUNING_SEEDS,
    budget: int = 40,
    rehearsals: Sequence[tuple[int, int]] = (),
    until: float | None = None,
) -> Method:
    """The algorithm with the steps that gave the least dynamic regret.

    All its steps are searched, as logarithms of multiples of their defaults. A third of the runs survey the space with
    a Halton sequence; the rest go to Nelder-Mead from the best point, with no bounds but the steps' own. Steps that
    the algorithm refuses, or with which it diverges, count as the worst. For "anti-windup" the steps are the fixed
    ones, starting from the proved preset. A black box has no regret, so its mean measured cost is minimised.

    Args:
        scenario: the problem.
        name: an algorithm's name, a ``Controller`` class, or a ``Method``, whose options are then held as they are.
        horizon: in place of the scenario's.
        seeds: of each run; report results on others.
        budget: how many runs a search may take.
        rehearsals: (horizon, budget) pairs searched first, in order, as short runs are cheap. Only the first search
            surveys; each later one starts from the multiples that the last one found.
        until: such as 0.05. At each horizon, go on with wider searches until one gains less than this share of the
            regret above the causal floor. Each doubles and halves every step, and spends ``budget`` more runs on a
            survey around the best steps and on Nelder-Mead.
    """
    if not isinstance(scenario, Scenario):
        raise InputError(f"scenario must be a dpfoa.Scenario (see load_scenario), not {type(scenario).__name__}")
    method, seeds = as_method(name), seed_list(seeds, TUNING_SEEDS[0])
    until = None if until is None else number("until", until, most=1)
    warn_if_slow(scenario)
    found: list[tuple[int, Floats]] = []
    for rounds, runs in (*rehearsals, (horizon, budget)):
        search = _Search(scenario.over(rounds), method, seeds, whole("budget", runs), hasty=until is not None)
        if until is None or not found:
            search.start(found[-1][1] if found else None)
        else:
            for guess in _guesses(found, search.scenario.horizon):
                search.regret(guess)
        if until is not None:
            search.widen_until(until)
        found.append((search.scenario.horizon, search.best()))
    return search.method(found[-1][1])


def _guesses(found: list[tuple[int, Floats]], horizon: int) -> list[Floats]:
    """The last rehearsal's multiples, and those that carry on the power of T between the last two rehearsals."""
    if len(found) < 2 or found[-2][0] == found[-1][0]:
        return [found[-1][1]]
    (short, earlier), (long, later) = found[-2:]
    return [later, later + (later - earlier) * math.log(horizon / long) / math.log(long / short)]


def steps_of(method: Method, scenario: Scenario) -> dict[str, tuple[float, StepRange]]:
    """The default and the range of each step that can be searched on a logarithmic scale."""
    kind: Any = method.controller
    if hasattr(kind, "steps_to_tune"):
        steps = kind.steps_to_tune(scenario)
    else:
        steps = getattr(method.build(scenario, [0]), "steps", None)
    if hasattr(steps, "_asdict"):
        owner, defaults = type(steps), steps._asdict()
    else:
        parameters = list(inspect.signature(kind).parameters.values())[4:]
        owner, defaults = kind.__init__, {parameter.name: parameter.default for parameter in parameters}
    found = {}
    for step, default in defaults.items():
        is_number = isinstance(default, Real) and not isinstance(default, bool)
        if step not in method.options and is_number and default > 0:
            counted = isinstance(default, Integral) and step not in getattr(owner, "__annotations__", {})
            found[step] = float(default), StepRange(whole=True) if counted else range_of(owner, step)
    return found


class _Spent(Exception):
    """Ends a search."""


class _Search:
    """The trials at one horizon. A point is each step's distance from its default, in powers of ten."""

    def __init__(self, scenario: Scenario, method: Method, seeds: Sequence[int], budget: int, hasty: bool) -> None:
        self.scenario, self.held, self.budget, self.hasty = scenario, method, budget, hasty
        if not (steps := steps_of(method, scenario)):
            raise InputError(
                f"{method.name} has no step to tune: a step is a positive field of its named tuple `steps`, or else "
                "an argument of its constructor with a positive default"
            )
        self.ranges = {step: allowed for step, (_, allowed) in steps.items()}
        self.defaults = np.array([default for default, _ in steps.values()])
        sizes: dict[Any, float] = {"inradius": scenario.domain.inradius or math.inf, "horizon": scenario.horizon}
        self.most = np.array([sizes.get(allowed.most, allowed.most) for allowed in self.ranges.values()])
        self.ceiling = np.log10(self.most / self.defaults)
        self.trials, self.allowed = Trials(scenario, seeds), math.inf
        self.tried: dict[str, tuple[float, Floats]] = {}
        self.refusal: Exception = RunError(f"{method.name} diverged with all the steps that were tried")
        self.halton = qmc.Halton(len(steps), scramble=False).fast_forward(1)

    def method(self, point: Floats) -> Method:
        values = np.minimum(self.defaults * 10**point, self.most).tolist()
        steps = {
            step: 0.0 if x < allowed.off_below else math.ceil(x) if allowed.whole else x
            for (step, allowed), x in zip(self.ranges.items(), values, strict=True)
        }
        return self.held.with_options(**steps)

    def best(self) -> Floats:
        if self._least() == math.inf:
            raise self.refusal
        return min(self.tried.values(), key=lambda trial: trial[0])[1]

    def start(self, guess: Floats | None) -> None:
        """Spend the budget, from a guess or else from a survey around the defaults."""

        def search() -> None:
            origin = np.zeros(len(self.ranges))
            self.regret(origin if guess is None else guess)
            if guess is None:
                self._survey(origin)
            self._descend_again()

        self._spend(search)

    def widen_until(self, gain: float) -> None:
        try:
            floor = float(causal_floor(self.scenario)[-1])
        except InputError:  # unknown for this cost
            floor = 0.0
        for _ in range(_MOST_WIDENINGS):
            before = self._least()
            self._widen()
            if before - self._least() <= gain * abs(before - floor) < math.inf:
                return
        message = f"the search for the steps of {self.held.name} still gained after {_MOST_WIDENINGS} widenings"
        warnings.warn(message, RuntimeWarning, stacklevel=3)

    def regret(self, point: Floats, margin: float = 2.0) -> float:
        """A hasty search gives up a run once it has ``margin`` times the least regret so far."""
        point = np.minimum(point, self.ceiling)
        method = self.method(point)
        if repr(method) not in self.tried:
            if len(self.tried) >= self.allowed:
                raise _Spent
            hopeless = margin * self._least() if self.hasty and self._least() > 0 else math.inf
            try:
                self.tried[repr(method)] = self.trials.score(method, hopeless), point
            except (InputError, RunError) as error:
                self.refusal = self.refusal if self.tried else error
                self.tried[repr(method)] = math.inf, point
        return self.tried[repr(method)][0]

    def _widen(self) -> None:
        if self._least() == math.inf:  # the rehearsals' steps do not carry over
            self.start(None)
        centre = self.best()
        moves = math.log10(2) * np.eye(len(centre))
        simplex = [centre]
        for move in moves:
            sides = [side for side in (centre - move, centre + move) if (side <= self.ceiling + move / 2).all()]
            simplex.append(min(sides, key=self.regret))

        def search() -> None:
            polled = self._least()
            self._survey(centre)
            if self._least() == polled:
                self._descend(np.array(simplex))
            self._descend_again()

        self._spend(search)

    def _spend(self, search: Callable[[], None]) -> None:
        self.allowed = len(self.tried) + self.budget
        with contextlib.suppress(_Spent):
            search()
        self.allowed = math.inf

    def _survey(self, centre: Floats) -> None:
        reach = np.array([allowed.decades for allowed in self.ranges.values()])
        top = np.minimum(centre + reach, self.ceiling)
        for point in self.halton.random(self.budget // 3):
            self.regret(top - point * (top - centre + reach), margin=1.0)

    def _descend_again(self) -> None:
        """Nelder-Mead from the best point, again and again with smaller simplices that face opposite ways."""
        for restart in range(self.budget):
            start = self.best()
            self._descend(np.vstack([start, start - 0.5 * (-0.8) ** restart * np.eye(len(start))]))

    def _descend(self, simplex: Floats) -> None:
        options = {"initial_simplex": simplex, "xatol": 0.05, "fatol": math.inf}
        with np.errstate(invalid="ignore"):  # it subtracts the scores of refused steps, which are infinite
            optimize.minimize(self.regret, simplex[0], method="Nelder-Mead", options=options)

    def _least(self) -> float:
        return min((score for score, _ in self.tried.values()), default=math.inf)
