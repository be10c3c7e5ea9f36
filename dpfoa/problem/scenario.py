"""A problem: everything about a run but the algorithm and its seeds."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.costs.agents import AgentCosts
from dpfoa.problem.costs.base import Cost
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.problem.output_limits import Limits
from dpfoa.problem.plants.base import Measurement, Plant
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.storage.descriptions import fingerprint
from dpfoa.streams import Purpose, generator
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, number, whole
from dpfoa.validation.labels import require_one_order

_BLOCK_ROUNDS = 10_000
_BLOCK_NUMBERS = 1_000_000


@dataclass(frozen=True, eq=False)
class Scenario:
    """Agents on a network, each with a plant and a cost, who must agree on an input.

    Args:
        network: who talks to whom.
        domain: the set that inputs must stay in.
        plants: one, or several that are dealt to the agents in turn; None for y = u. Each is a ``Plant``, a function
            of u, or a python-control system.
        cost: a ``Cost``, a function, or a list of built-in costs that are dealt to the agents in turn.
        measurement: when outputs are measured, and with what noise.
        horizon: the number of rounds.
        instance: the seed of what is random about the problem itself: disturbances and redrawn weights.
        link_loss: the chance that a link fails in a round.
        name: for titles.
        limits: on every agent's steady-state outputs. The optimum is then the best input that keeps them.
    """

    network: Network
    domain: Domain
    plants: Any
    cost: Any
    measurement: Measurement = field(default_factory=Measurement)
    horizon: int = 10_000
    instance: int = 0
    link_loss: float = 0.0
    name: str = ""
    limits: Limits | None = None

    def __post_init__(self) -> None:
        for name, kind in (("network", Network), ("domain", Domain), ("measurement", Measurement)):
            if not isinstance(getattr(self, name), kind):
                raise InputError(f"{name} must be a dpfoa.{kind.__name__}, not {type(getattr(self, name)).__name__}")
        checked = {
            "horizon": whole("horizon", self.horizon, most=limits.HORIZON),
            "instance": whole("instance", self.instance, least=0),
            "link_loss": number("link_loss", self.link_loss, zero=True, most=1),
            "plants": self._checked_plants(),
        }
        if isinstance(self.cost, list | tuple):
            checked["cost"] = AgentCosts(self.cost)
        elif not isinstance(self.cost, Cost):
            from dpfoa.problem.costs.adapters import as_cost

            checked["cost"] = as_cost(self.cost)
        vars(self).update(checked)
        if not self.outputs:
            raise InputError("the plants have no outputs")
        if self.limits is not None:
            if not isinstance(self.limits, Limits):
                raise InputError(f"limits must be a dpfoa.Limits, not {type(self.limits).__name__}")
            self.limits.rows(self.outputs)
        require_one_order([self.domain, *self.plants, self.limits])
        self.cost.check(self)

    def _checked_plants(self) -> tuple[Plant, ...]:
        p = self.domain.dim
        if self.plants is None:
            limits.require_at_most("inputs x outputs (y = u)", p * p, limits.ARRAY_NUMBERS)
            return (LinearPlant.static(np.eye(p)),)
        plants = list(self.plants) if isinstance(self.plants, list | tuple) else [self.plants]
        if not 1 <= len(plants) <= self.network.size:
            raise InputError(f"there are {len(plants)} plants for {self.network.size} agents")
        for index, plant in enumerate(plants):
            if not isinstance(plant, Plant):
                from dpfoa.problem.plants.adapters import as_plant

                plants[index] = as_plant(plant)
            if plants[index].inputs not in (None, p):
                raise InputError(f"plant {index} has {plants[index].inputs} inputs, but the domain has dimension {p}")
        return tuple(plants)

    @property
    def determined_by(self) -> list[str]:
        """The fields that describe it. Stored results hold the description, so absent limits are left out."""
        return [each.name for each in fields(self) if each.name != "limits" or self.limits is not None]

    @property
    def local_plants(self) -> list[Plant]:
        """Those of ``plants`` that are dealt to the agents of this process."""
        return [self.plants[k] for k in sorted({agent % len(self.plants) for agent in self.network.local_agents})]

    @cached_property
    def outputs(self) -> int:
        """The length of y, which is the same for every agent."""
        counts = [plant.count_outputs(self.domain.centre.copy()) for plant in self.local_plants]
        if len(set(counts)) > 1:
            raise InputError(f"all plants must have the same number of outputs, but they have {counts}")
        return counts[0]

    def over(self, horizon: int | None) -> "Scenario":
        """The same problem over another horizon; None keeps this one.

        Args:
            horizon: the number of rounds.
        """
        return self if horizon is None else replace(self, horizon=horizon)

    def plant_of(self, agent: int) -> Plant:
        """The agent's plant, with its disturbances drawn.

        Args:
            agent: counted from 0.
        """
        return self.plants[agent % len(self.plants)].drawn(generator(self.instance, Purpose.DISTURBANCE, agent))

    @cached_property
    def steady_states(self) -> tuple[Floats, Floats] | None:
        """Each local agent's H and e in y = H u + e, stacked; None unless all are known."""
        maps = [self.plant_of(agent).steady_state() for agent in self.network.local_agents]
        known = [pair for pair in maps if pair is not None]
        if len(known) < len(maps):
            return None
        return np.array([gain for gain, _ in known]), np.array([offset for _, offset in known])

    def spans(self) -> Iterator[range]:
        """The blocks of rounds, counted from 1, in which costs are drawn and optima found.

        They depend on the problem alone, so the optima do not change with the seeds that run beside one another.
        """
        length = max(1, min(_BLOCK_ROUNDS, _BLOCK_NUMBERS // max(self.network.size, self.domain.dim**2)))
        return (range(first, min(first + length, self.horizon + 1)) for first in range(1, self.horizon + 1, length))

    def fingerprint(self) -> str:
        """A hash of everything but the name and the horizon. Raises ``InputError`` if part of it is Python code."""
        return fingerprint(
            {name: getattr(self, name) for name in self.determined_by if name not in ("name", "horizon")}
        )
