"""Group a sweep's cells into batches: seeds of one horizon, which run side by side and share u_t*."""

import contextlib
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import cloudpickle
import numpy as np
from threadpoolctl import threadpool_limits

from dpfoa.compiled.digests import Digest, in_package
from dpfoa.errors import RunError
from dpfoa.methods import Method
from dpfoa.problem.scenario import Scenario
from dpfoa.simulation.run import run
from dpfoa.sweeps.store import Cell

_LANES = 320
"""Agents x seeds in a batch. More are no faster, and a killed sweep loses its batches in progress."""


@dataclass(frozen=True)
class Batch:
    """What a worker is sent. The horizon is the scenario's."""

    scenario: Scenario
    method: Method
    optimum: str
    seeds: tuple[int, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        """Code from a script or a notebook travels whole, since a worker could not import it. So does the code of a
        user's algorithm, whose file may have been edited since this process imported it."""
        parts, kind = (self.scenario, self.method, self.optimum, self.seeds), self.method.controller
        if not in_package(kind.__module__):
            with contextlib.suppress(Exception), contextlib.ExitStack() as stack:  # else the worker imports it
                names = Digest([kind, self.method.options], kind.__module__).modules
                for name in names - cloudpickle.list_registry_pickle_by_value():
                    cloudpickle.register_pickle_by_value(sys.modules[name])
                    stack.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
                return _received, (cloudpickle.dumps(parts),)
        return _received, (cloudpickle.dumps(parts),)

    def of(self, horizon: int, seeds: list[int]) -> "Batch":
        """The same work for other cells."""
        return replace(self, scenario=self.scenario.over(horizon), seeds=tuple(seeds))

    def split(self, workers: int) -> list["Batch"]:
        """Near-equal parts, as few as give every worker the same number. Each part pays for u_t* again."""
        widest = max(1, _LANES // self.scenario.network.size)
        parts = min(len(self.seeds), workers * math.ceil(len(self.seeds) / (widest * workers)))
        return [replace(self, seeds=self.seeds[first::parts]) for first in range(parts)]

    @property
    def rounds(self) -> int:
        """Summed over the seeds."""
        return self.scenario.horizon * len(self.seeds)

    def run(self, advance: Callable[[int], object] | None = None) -> list[Cell]:
        """A cell for each seed. ``advance`` is told of finished rounds, ``self.rounds`` of them in all."""
        left = self.rounds

        def progress(rounds: int) -> None:
            nonlocal left
            left -= rounds * len(self.seeds)
            if advance is not None:
                advance(rounds * len(self.seeds))

        # One thread keeps workers out of each other's way, and makes sums the same in every process.
        with threadpool_limits(1):
            cells = self._cells(progress)
        if left and advance is not None:
            advance(left)
        return cells

    def _cells(self, progress: Callable[[int], None] | None = None) -> list[Cell]:
        horizon, unknown = self.scenario.horizon, np.full((len(self.seeds), self.scenario.network.size), np.nan)
        try:
            result = run(self.scenario, self.method, seeds=self.seeds, optimum=self.optimum, progress=progress)
        except RunError as error:
            if len(self.seeds) == 1:
                return [Cell(horizon, self.seeds[0], unknown[0], unknown[0], unknown[0], None, str(error))]
            # One seed stops all its lanes. Alone, each ends as it would in any other batch.
            return [cell for seed in self.seeds for cell in replace(self, seeds=(seed,))._cells()]
        curves = result.regret_curves, result.static_regret_curves, result.variation_curves
        regret, static, variation = (unknown if curve is None else curve[-1].copy() for curve in curves)
        return [
            Cell(horizon, seed, regret[k], static[k], variation[k], result.certificate, path_length=result.path_length)
            for k, seed in enumerate(self.seeds)
        ]


def _received(parts: bytes) -> Batch:
    return Batch(*cloudpickle.loads(parts))
