"""The agents' surroundings: plants, costs and measurement noise."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.errors import InputError
from dpfoa.problem.plants.bank import along_lanes, start_bank
from dpfoa.problem.scenario import Scenario
from dpfoa.protocols import Bank, Lanes, Terms
from dpfoa.streams import Purpose, Streams
from dpfoa.validation.arguments import Floats, array, whole


@compiled_methods
class Sensors(NamedTuple):
    """The running plants, and how well they are measured."""

    bank: Bank
    lanes: Lanes
    output_noise: float
    cost_noise: float

    def measure(self, terms: Terms, k: int, noise: Floats, u: Floats, y: Floats, cost: Floats) -> None:
        """Apply u in round k of the block, and write the measured outputs and costs."""
        self.bank.respond(u, y)
        for row in range(1, len(noise)):
            _disturb(y[row - 1], self.output_noise, noise[row])
        terms.evaluate(k, u, y, self.lanes, cost)
        if len(noise):
            _disturb(cost, self.cost_noise, noise[0])


@kernel
def _disturb(x: Floats, deviation: float, noise: Floats) -> None:
    for i in range(len(x)):
        x[i] += deviation * noise[i]


@compiled_methods
class Gauges(NamedTuple):
    """The scenario's limits as constraints, matrix y - bound, on the measured outputs."""

    matrix: Floats  # (m, outputs)
    bound: Floats
    values: Floats  # (m, lanes)

    def read(self, y: Floats) -> None:
        """Write the constraints' values."""
        _excess(self.matrix, self.bound, y, self.values)


@kernel
def _excess(matrix: Floats, bound: Floats, y: Floats, out: Floats) -> None:
    for row in range(len(bound)):
        for i in range(y.shape[1]):
            total = 0.0
            for k in range(y.shape[0]):
                total += matrix[row, k] * y[k, i]
            out[row, i] = total - bound[row]


def gauges_of(scenario: Scenario, lanes: int) -> Gauges:
    """They have no rows if the scenario has no limits."""
    outputs = scenario.outputs
    matrix, bound = (np.empty((0, outputs)), np.empty(0)) if scenario.limits is None else scenario.limits.rows(outputs)
    return Gauges(np.array(matrix, float, order="C"), np.array(bound, float), np.full((len(bound), lanes), np.nan))


def lanes_of(scenario: Scenario, copies: int) -> Lanes:
    """The lanes of this many seeds of the scenario's local agents."""
    agents = len(scenario.network.local_agents)
    if scenario.steady_states is None:
        gain, offset = np.empty((0, scenario.domain.dim, agents * copies)), np.empty((0, agents * copies))
    else:
        gain, offset = (along_lanes(list(stack), copies) for stack in scenario.steady_states)
    agent = np.tile(np.arange(agents, dtype=np.uint32), copies)
    return Lanes(agent, gain, offset, np.zeros((2 + scenario.outputs, len(agent))))


def start_sensors(scenario: Scenario, seeds: Sequence[int]) -> tuple[Sensors, Streams]:
    """Fresh plants for the local agents, and their noise: a row for the cost, then one for each output."""
    agents, measurement = scenario.network.local_agents, scenario.measurement
    bank = start_bank([scenario.plant_of(agent) for agent in agents], measurement, len(seeds))
    sensors = Sensors(bank, lanes_of(scenario, len(seeds)), measurement.output_noise, measurement.cost_noise)
    rows = 1 + scenario.outputs if measurement.output_noise else 1 if measurement.cost_noise else 0
    return sensors, Streams(seeds, Purpose.NOISE, agents if rows else [], rows)


class Simulator:
    """A scenario's plants and costs, for driving ``ask`` and ``tell`` by hand.

    Args:
        scenario: the problem.
        horizon: in place of the scenario's.
        seed: of the measurement noise.

    >>> import dpfoa
    >>> simulator = Simulator(dpfoa.builtin_scenario("switch"))
    >>> float(simulator.measure(np.full((10, 1), 0.5))[0])
    0.5
    """

    def __init__(self, scenario: Scenario, horizon: int | None = None, seed: int = 0) -> None:
        self._scenario = scenario.over(horizon)
        agents = scenario.network.local_agents
        self._sensors, self._noise = start_sensors(scenario, [whole("seed", seed, least=0)])
        blocks = zip(self._scenario.spans(), scenario.cost.blocks(self._scenario, agents), strict=True)
        self._rounds = ((terms, k) for span, terms in blocks for k in range(len(span)))
        self._shape = len(agents), scenario.domain.dim
        self.outputs = np.full((len(agents), scenario.outputs), np.nan)
        """(n, outputs): what the last round measured."""
        self._gauges = gauges_of(scenario, len(agents))

    @property
    def constraints(self) -> Floats | None:
        """(n, m): the last round's measured excess over each of the limits, for ``tell``. None with no limits."""
        return self._gauges.values.T.copy() if len(self._gauges.bound) else None

    def measure(self, inputs: ArrayLike) -> Floats:
        """Apply the inputs for one round and return each agent's cost.

        Args:
            inputs: (n, p).
        """
        u = array("inputs", inputs, self._shape).T.copy()
        terms, k = next(self._rounds, (None, 0))
        if terms is None:
            raise InputError(f"the scenario's horizon of {self._scenario.horizon} rounds is over")
        y, cost = np.empty(self.outputs.T.shape), np.empty(len(self.outputs))
        self._sensors.measure(terms, k, self._noise.take(1)[0], u, y, cost)
        self.outputs = y.T
        if len(self._gauges.bound):
            self._gauges.read(y)
        return cost
