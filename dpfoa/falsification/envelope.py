"""The worst ratio of regret to a claim at each horizon, over one part of the family."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from dpfoa.errors import InputError, RunError
from dpfoa.falsification.family import CHOICES, Problem, drawn
from dpfoa.falsification.scoring import Measured, measure
from dpfoa.methods import Method
from dpfoa.problem.scenario import Scenario
from dpfoa.sweeps.claims import RateClaim
from dpfoa.sweeps.export import Estimate
from dpfoa.sweeps.rates import judge_rate
from dpfoa.validation.arguments import Floats

GROWTH = 0.04
"""A worst ratio that grows no faster than ``T**GROWTH``, which is 10% a decade, counts as level."""

HORIZON = 10_000_000
"""The usual longest horizon. Below it, the transients of sound methods come close to ``GROWTH``."""

LAST = 3
"""Of five horizons, a decade apart, levels 1 to 3 are searched. Level 0 only gives slopes, and level 4 confirms."""

_LANES = 4
"""Agents x seeds in a run of the search. Fewer are hardly quicker."""


class Part(NamedTuple):
    """Problems that are judged together.

    A claim's constant may depend on the inputs and the noise, and one part's large constant must not hide growth in
    another.
    """

    name: str
    most: dict[str, Any]  # for some of a problem's fields
    runs: tuple[int, int, int]  # at each searched horizon

    def nearest(self, problem: Problem) -> Problem:
        """The problem of this part that is most like it."""
        return problem._replace(**{name: min(getattr(problem, name), most) for name, most in self.most.items()}).plain()

    def neighbours(self, problem: Problem) -> list[Problem]:
        """Those of its neighbours that are in this part."""
        return [other for other in problem.neighbours() if other == self.nearest(other)]


PARTS = (
    Part("one input and exact readings", {"inputs": 1, "noise": 0}, (360, 90, 14)),
    Part("up to three inputs and noise", {"agents": 3}, (240, 50, 8)),
)


class Envelope:
    """The runs made so far on one part. A ``level`` is a place in ``horizons``."""

    def __init__(self, part: Part, method: Method, claim: RateClaim, horizons: Sequence[int], seed: int) -> None:
        self.part, self.method, self.claim, self.horizons = part, method, claim, horizons
        self.ratios: list[dict[Problem, float]] = [{} for _ in horizons]
        self.refusals: dict[Problem, InputError] = {}
        self.rounds, self.left_the_set = 0, False
        self._generator = np.random.default_rng([seed, PARTS.index(part)])
        self._seeds = self._fresh_seeds(_LANES)
        self._scenarios: dict[Problem, Scenario] = {}
        bounds = np.array([claim.require_positive(T=T, P=0, D_T=0, n=1, p=1) for T in horizons])
        self._fastest = (10 * bounds[:-1] / bounds[1:]).tolist()  # each decade's growth if regret is linear

    def ratio(self, problem: Problem, level: int) -> float:
        """On the search's seeds: infinite if the algorithm diverges, and minus infinity if it refuses the problem."""
        known = self.ratios[level]
        if problem not in known:
            try:
                measured = self._measure(problem, level, self._seeds[: max(1, _LANES // problem.agents)])
            except RunError:
                known[problem] = math.inf
            except InputError as error:
                known[problem], self.refusals[problem] = -math.inf, error
            else:
                regret, D_T = (x.mean(axis=0).max() for x in (self._regrets(problem, measured), measured.variation))
                sizes = {"P": measured.path_length, "D_T": D_T, "n": problem.agents, "p": problem.inputs}
                known[problem] = float(regret / self.claim.require_positive(T=self.horizons[level], **sizes))
        return known[problem]

    def worst(self, level: int) -> float:
        """The largest finite ratio found, and at least 0."""
        return max([0.0, *filter(math.isfinite, self.ratios[level].values())])

    def forecast(self, problem: Problem, level: int) -> float:
        """Its ratio at the last horizon searched, or from there at the next, if it grows as in the decade before."""
        now = self.ratio(problem, level)
        if not 0 < now < math.inf:
            return now
        before = max(self.ratio(problem, level - 1), now / self._fastest[level - 1])
        return now * (now / before) ** max(1, LAST - level)

    @property
    def bar(self) -> float:
        """What a witness must exceed at the longest horizon: each worst ratio, the last two grown by ``GROWTH``."""
        return max(self.worst(LAST) * 10**GROWTH, self.worst(LAST - 1) * 100**GROWTH, self.worst(LAST - 2))

    def search(self, level: int, runs: int) -> None:
        """Spend half of the runs on new problems or on the last horizon's worst, and half near the worst so far."""
        new = (self.part.nearest(drawn(self._generator)) for _ in range(runs))
        for problem in islice(dict.fromkeys(new if level == 1 else self._promising(level - 1)), math.ceil(runs / 2)):
            self.ratio(problem, level)
        for step in range(runs // 2):
            ranked = self._ranked(level, self.forecast if step % 2 and level < LAST else self.ratio)
            for parent in ranked[min(self._generator.geometric(0.5), len(ranked)) - 1 :]:
                if untried := [other for other in self.part.neighbours(parent) if other not in self.ratios[level]]:
                    self.ratio(self._likeliest(untried, level), level)
                    break

    def suspect(self) -> Problem | None:
        """The problem likeliest to pass the bar, if any is likely to.

        A shallow slope is learnt late, so its ratio climbs for decades even under a sound method. But it stays below
        what a steeper one reached earlier, and so a suspect must already be above all of the horizon before.
        """
        risen = (each for each in self._ranked(LAST, self.forecast) if self.ratio(each, LAST) > self.worst(LAST - 1))
        return next((each for each in risen if self.forecast(each, LAST) > self.bar), None)

    def simplified(self, problem: Problem) -> Problem:
        """Make each choice in turn simpler, giving up at most half of the forecast's lead over the bar."""
        forecast = self.forecast(problem, LAST)
        least = math.sqrt(self.bar * forecast)
        hopeless = 0.9 * math.sqrt(self.bar / forecast) * min(self.ratio(problem, LAST - 1), self.worst(LAST - 1))
        for name, values in CHOICES.items():
            for value in values[: min(values.index(getattr(problem, name)), 2)]:
                simpler = problem._replace(**{name: value}).plain()
                if self.ratio(simpler, LAST - 1) >= hopeless and self.forecast(simpler, LAST) >= least:
                    problem = simpler
                    break
        return problem

    def afresh(self, problem: Problem) -> list[Estimate]:
        """Its ratio at each level from 1 on, with seeds that the search has not seen."""
        seeds = self._fresh_seeds(max(4, 8 // problem.agents))
        return [self._estimate(problem, level, seeds) for level in range(1, len(self.horizons))]

    def _ranked(self, level: int, score: Callable[[Problem, int], float]) -> list[Problem]:
        return sorted(self.ratios[level], key=lambda problem: -score(problem, level))

    def _promising(self, level: int) -> Iterable[Problem]:
        """In turn: the worst, the worst in the forecast, and the worst forecast for each kind of problem."""
        by_forecast = self._ranked(level, self.forecast)
        kinds = {(each.shape, each.motion, each.dissent > 0): each for each in reversed(by_forecast)}
        varied = sorted(by_forecast, key=lambda each: each not in kinds.values())
        return chain.from_iterable(zip(self._ranked(level, self.ratio), by_forecast, varied, strict=True))

    def _likeliest(self, problems: list[Problem], level: int) -> Problem:
        """A random one; or, where runs are long, the worst of a few at a hundredth of the horizon."""
        few = [problems[k] for k in self._generator.permutation(len(problems))[:4]]
        return max(few, key=partial(self.ratio, level=level - 2)) if level == LAST else few[0]

    def _fresh_seeds(self, count: int) -> list[int]:
        return self._generator.integers(2**62, size=count).tolist()

    def _measure(self, problem: Problem, level: int, seeds: list[int]) -> Measured:
        if problem not in self._scenarios:
            self._scenarios[problem] = problem.scenario()
        measured = measure(self._scenarios[problem].over(self.horizons[level]), self.method, seeds)
        self.rounds += self.horizons[level] * len(seeds)
        self.left_the_set |= measured.left_the_set
        return measured

    def _regrets(self, problem: Problem, measured: Measured) -> Floats:
        """Regret sums over the agents, so it is divided by n unless the claim accounts for that."""
        return getattr(measured, self.claim.regret) / (1 if "n" in self.claim.bound.names else problem.agents)

    def _estimate(self, problem: Problem, level: int, seeds: list[int]) -> Estimate:
        try:
            measured = self._measure(problem, level, seeds)
        except RunError:
            return Estimate(math.inf, math.inf, math.inf)
        except InputError as error:
            self.refusals[problem] = error
            return Estimate(None)
        runs = [self.horizons[level]], [self._regrets(problem, measured)], [measured.variation]
        ratio = judge_rate(*runs, claim=self.claim, P=measured.path_length, n=problem.agents, p=problem.inputs).ratio
        return Estimate(ratio.means[0], *ratio.bands[0])
