"""Score many choices of steps on one scenario, at less cost than a whole run for each."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dpfoa.methods import Method
from dpfoa.problem.scenario import Scenario
from dpfoa.protocols import Terms
from dpfoa.regret.comparator import Comparator, Totals
from dpfoa.regret.selection import comparator_for
from dpfoa.simulation.loop import ClosedLoop
from dpfoa.simulation.simulator import lanes_of
from dpfoa.streams import Streams
from dpfoa.validation.arguments import Floats

_KEPT_NUMBERS = 2**26
"""The random numbers of a search are drawn only once if there are no more than this: half a gigabyte."""


class Trials:
    """Runs that share their scenario and seeds. They keep no curves, and cvxpy does not audit their optima."""

    def __init__(self, scenario: Scenario, seeds: Sequence[int]) -> None:
        self.scenario, self.seeds = scenario, seeds
        self._lanes = lanes_of(scenario, len(seeds))
        self._drawn: _Drawn | None = None
        self._only_block: list[tuple[range, Terms, Comparator | None]] = []

    def score(self, method: Method, hopeless: float = math.inf) -> float:
        """The dynamic regret that ``run`` would give, or the mean summed cost where regret is unknown.

        Regret only grows, so a run is given up once it passes ``hopeless``, and its score is then extrapolated.
        """
        scenario, lanes = self.scenario, len(self._lanes.agent)
        loop = ClosedLoop(scenario, method, self.seeds)
        p = scenario.domain.dim
        if scenario.horizon * p * lanes <= _KEPT_NUMBERS and type(loop.controller.streams) is Streams:
            self._drawn = self._drawn or _Drawn(loop.controller.streams, (scenario.horizon, p, lanes))
            loop.controller.streams = self._drawn.rewound()
        totals = Totals(np.zeros(lanes), np.zeros(lanes), np.full((p, lanes), np.nan), np.empty((p, lanes)))
        score = 0.0
        for span, terms, comparator in self._only_block or self._solved_blocks():
            for chunk in loop.run_block(terms, span):
                if comparator is None:
                    score += float(chunk.cost.sum()) / lanes
                    continue
                comparator.charge(chunk, self._lanes, loop.controller.delta, totals)
                score = float(totals.regret.reshape(len(self.seeds), -1).mean(axis=0).max())
                if score > hopeless:
                    return score * scenario.horizon / (span.start - 1 + chunk.offset + len(chunk.u))
        return score if math.isfinite(score) else math.inf

    def _solved_blocks(self) -> Iterator[tuple[range, Terms, Comparator | None]]:
        """Each block's costs and their optima. If one block is the whole horizon, later trials reuse it."""
        scenario, comparator = self.scenario, comparator_for(self.scenario, "certified")
        blocks = scenario.cost.blocks(scenario, scenario.network.local_agents)
        for span, terms in zip(scenario.spans(), blocks, strict=True):
            if comparator is not None:
                comparator.solve(terms, span)
                if len(span) == scenario.horizon:
                    self._only_block = [(span, terms, comparator)]
            yield span, terms, comparator


class _Drawn:
    """Stands in for a controller's streams, and gives every trial the numbers that the first one drew."""

    def __init__(self, streams: Streams, shape: tuple[int, int, int]) -> None:
        self._streams, self._numbers, self._held, self._taken = streams, np.empty(shape), 0, 0

    def rewound(self) -> Any:
        self._taken = 0
        return self

    def take(self, rounds: int) -> Floats:
        first, self._taken = self._taken, self._taken + rounds
        if self._taken > len(self._numbers):  # an algorithm that takes more than one draw a round
            self._numbers = np.resize(self._numbers, (2 * self._taken, *self._numbers.shape[1:]))
        if self._taken > self._held:
            self._numbers[self._held : self._taken] = self._streams.take(self._taken - self._held)
            self._held = self._taken
        return self._numbers[first : self._taken].copy()
