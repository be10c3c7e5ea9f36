"""The closed loop: a controller and its scenario's plants, round after round."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from dpfoa.compiled import is_compiled, kernel
from dpfoa.compiled.outside import Rounds
from dpfoa.errors import InputError
from dpfoa.methods import Method
from dpfoa.methods.controller import LARGEST_COST
from dpfoa.problem.network.links import Links, drop_links, repeated_links
from dpfoa.problem.plants.bank import assign
from dpfoa.problem.scenario import Scenario
from dpfoa.protocols import Chunk, Constrained, Exchange, Oracle, Terms
from dpfoa.simulation.simulator import Gauges, Sensors, gauges_of, start_sensors
from dpfoa.streams import Purpose, Streams
from dpfoa.validation.arguments import Floats

_CHUNK_NUMBERS = 60_000
"""Enough rounds at a time to hide Python's overhead, and few enough for their arrays to stay in the cache."""


class ClosedLoop:
    """One algorithm on the scenario's local agents, with the seeds side by side."""

    def __init__(self, scenario: Scenario, method: Method, seeds: Sequence[int]) -> None:
        self.scenario, self.controller = scenario, method.build(scenario, seeds)
        if self.controller.needs_gradients and not (scenario.cost.offers_gradients and scenario.steady_states):
            raise InputError(f"{method.name} needs true gradients, which only linear plants with a built-in cost give")
        if scenario.link_loss and not isinstance(self.controller.links, Links):
            raise InputError("link_loss is simulated only when all agents run in one process")
        gauges = gauges_of(scenario, self.controller.lanes)
        self.controller.expect_constraints(len(gauges.bound))
        observes = self.controller.takes_constraints and hasattr(self.controller.state, "observe")
        self._gauges = gauges if observes or len(gauges.bound) else None  # one compiled loop, with limits or without
        self.sensors, self._noise = start_sensors(scenario, seeds)
        failing = scenario.network.link_count if scenario.link_loss else 0
        self._link_draws = Streams(seeds, Purpose.LINK_LOSS, [0] if failing else [], failing, uniform=True)
        self._rounds = Rounds(_play)
        self._unused_links = repeated_links(sparse.csr_array([[1.0]]), self.controller.lanes)
        # The same on every MPI rank, whatever its share of the agents.
        widest = max(scenario.network.size * max(scenario.domain.dim, scenario.outputs), failing)
        self._longest = max(1, _CHUNK_NUMBERS // (widest * len(seeds)))

    def run_block(self, terms: Terms, span: range) -> Iterator[Chunk]:
        """Run the block's rounds, a chunk at a time. No chunk crosses a restart."""
        controller = self.controller
        while controller.round < span.stop:
            rounds = min(span.stop - controller.round, self._longest)
            if controller.epoch_length is not None:
                rounds = min(rounds, controller.epoch_length - controller.epoch_round + 1)
            yield self._run_chunk(terms, controller.round - span.start, rounds)
            controller.advance(rounds)  # only now, so that the reader of the chunk sees the delta it ran with

    def _run_chunk(self, terms: Terms, offset: int, rounds: int) -> Chunk:
        controller, v = self.controller, self.controller.directions(rounds)
        y, cost = np.empty((rounds, self.scenario.outputs, controller.lanes)), np.empty((rounds, controller.lanes))
        chunk = Chunk(offset, np.empty_like(v), np.empty_like(v), y, cost)
        draws = v, self._noise.take(rounds), self._link_draws.take(rounds)
        compiled = all(map(is_compiled, (controller.oracle, terms, self.sensors.bank)))
        for start, stop, links in self._segments(rounds, compiled):
            play = partial(self._rounds, compiled and is_compiled(links))
            parts = controller.state, links, controller.oracle, terms, self.sensors, self._gauges, controller.gradients
            out = Chunk(offset + start, *(values[start:stop] for values in chunk[1:]))
            own_draws = (values[start:stop] for values in draws)
            played = start + play(*parts, controller.epoch_round + start, *own_draws, self.scenario.link_loss, out)
            if played < stop:
                controller.round += played
                controller.require_usable(cost[played])
                assert self._gauges is not None
                for index, values in enumerate(self._gauges.values):
                    controller.require_usable(values, f"constraint {index}")
        return chunk

    def _segments(self, rounds: int, compiled: bool) -> Iterator[tuple[int, int, Exchange]]:
        """Cut a chunk so that, where only the exchange needs Python, the rounds without one run compiled."""
        controller, start = self.controller, 0
        if compiled and not is_compiled(controller.links) and controller.silent_rounds(1):
            while start < rounds:
                silent = min(controller.silent_rounds(controller.epoch_round + start), rounds - start)
                yield start, start + (silent or 1), self._unused_links if silent else controller.links
                start += silent or 1
        else:
            yield 0, rounds, controller.links


@kernel
def _play(
    state: Constrained,
    links: Any,
    domain: Oracle,
    terms: Terms,
    sensors: Sensors,
    gauges: Gauges | None,
    gradients: Floats,
    first: int,
    v: Floats,
    noise: Floats,
    link_draws: Floats,
    link_loss: float,
    out: Chunk,
) -> int:
    """Fill the chunk, and return how many rounds were played before one gave an unusable measurement."""
    for k in range(len(v)):
        assign(state.w, out.w[k])
        state.explore(v[k], out.u[k])
        sensors.measure(terms, out.offset + k, noise[k], out.u[k], out.y[k], out.cost[k])
        if _count_unusable(out.cost[k]):
            return k
        if gauges is not None:  # settled when compiling, so a state that takes no constraints needs no observe
            gauges.read(out.y[k])
            for row in range(len(gauges.bound)):
                if _count_unusable(gauges.values[row]):
                    return k
            if len(gauges.bound):
                state.observe(gauges.values)
        if len(gradients):
            terms.gradient(out.offset + k, state.w, 0.0, sensors.lanes, gradients)
        if link_draws.shape[1]:
            drop_links(links, link_draws[k], link_loss)
        state.update(first + k, v[k], out.cost[k], links, domain)
    return len(v)


@kernel
def _count_unusable(cost: Floats) -> int:
    count = 0
    for i in range(len(cost)):
        count += not abs(cost[i]) <= LARGEST_COST
    return count
