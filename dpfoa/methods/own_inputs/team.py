"""Agents who each set their own input and read only their own cost."""

import copy
import math
from collections.abc import Sequence
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods import Method
from dpfoa.methods.history import History
from dpfoa.methods.intake import LARGEST_COST, read_measurements, require_usable
from dpfoa.methods.own_inputs.product import joint_domain, places
from dpfoa.methods.own_inputs.relay import Relay
from dpfoa.methods.snapshots import Extras, restore_controller, save_controller, state_arrays
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.validation.arguments import Floats, array, choice, flag, whole

METHODS = ("model-descent", "anti-windup")


class OwnInputs:
    """Agents who each own an input, on a plant that couples them. They minimise the mean of their costs.

    A relay between neighbours brings every agent the mean of a round's costs, ``delay`` rounds late. Each runs the
    same controller of all inputs on that number, from the same seed, and applies its own part. So the links of the
    relay's tree must deliver every message within its round, and the agents must compute alike to the last bit.

    Args:
        domains: each agent's own set.
        network: who can talk to whom. Its weights play no part.
        method: "model-descent" or "anti-windup".
        horizon: for the method.
        seed: of the exploration, which all agents share.
        start: each agent's first input; by default the centre of its set.
        delay: how many rounds late the agents' own readings are, before the relay adds to that.
        separate: run a copy of the controller for each agent. The copies are identical, so by default one stands for
            them all.
        **options: for the method, such as ``preset="guaranteed"``. ``max_move`` lists all inputs, agent after agent.

    >>> import dpfoa
    >>> team = OwnInputs([dpfoa.Box(0, 10)] * 2, dpfoa.Network([[0.5, 0.5], [0.5, 0.5]]))
    >>> for _ in range(200):
    ...     (a,), (b,) = team.ask()
    ...     team.tell([(a + b - 9) ** 2, (a - 2) ** 2])
    >>> [own.round().item() for own in team.best], team.delay, team.messages
    ([2.0, 7.0], 1, 400)
    """

    def __init__(
        self,
        domains: Sequence[Domain],
        network: Network,
        method: str = "model-descent",
        horizon: int | None = None,
        seed: int = 0,
        start: Sequence[ArrayLike] | None = None,
        *,
        delay: int = 0,
        separate: bool = False,
        **options: Any,
    ) -> None:
        if not isinstance(network, Network) or len(network.local_agents) < network.size:
            raise InputError(f"network must be a whole dpfoa.Network (see Network.from_graph), not {network!r}")
        self.domains, self.network = _one_each("domains", domains, network.size), network
        if not all(isinstance(domain, Domain) for domain in self.domains):
            raise InputError("domains must be sets such as dpfoa.Box")
        if options.get("context") is not None:
            raise InputError("OwnInputs takes no context, as the relay carries only costs")
        self._places, self._relay = places(self.domains), Relay(network)
        self.delay = self._relay.delay + whole("delay", delay, least=0)
        """How many rounds after an input its costs are learnt from."""
        chosen = Method(choice("method", method, METHODS), delay=self.delay, start=self._joint_start(start), **options)
        arguments = joint_domain(self.domains), Network([[1.0]]), horizon, whole("seed", seed, least=0)
        copies = network.size if flag("separate", separate) else 1
        self.controllers = [chosen.controller(*arguments, **chosen.options) for _ in range(copies)]
        """Each agent's controller of the joint input, or the one that stands for them all."""

    @property
    def round(self) -> int:
        """The round that the next ``ask`` belongs to."""
        return self.controllers[0].round

    @property
    def messages(self) -> int:
        """How many messages have been sent, each of one number to a neighbour: 2 (n - 1) a round."""
        return self._relay.messages.item()

    @property
    def best(self) -> list[Floats]:
        """Each agent's input to keep if exploring stopped now."""
        return self._own_parts([controller.best for controller in self.controllers])

    @property
    def history(self) -> History:
        """The last rounds' joint inputs and mean costs."""
        return self.controllers[0].history

    def ask(self) -> list[Floats]:
        """Each agent's own input. Until ``tell`` ends the round, asking again gives the same ones."""
        return self._own_parts([controller.ask() for controller in self.controllers])

    def tell(self, costs: ArrayLike, *, missing: ArrayLike | None = None, applied: Any = None) -> None:
        """End the round with each agent's own cost. If that is refused, the round is still open.

        Args:
            costs: (n,).
            missing: (n,), True for an agent that has no reading. The mean is then unknown, so nobody learns from
                that round.
            applied: refused, as the other agents would not hear of an override.
        """
        if self.controllers[0].pending is None:
            raise InputError(f"tell was called before ask in round {self.round}")
        if applied is not None:
            raise InputError("OwnInputs cannot learn from other inputs than it asked for: mark that round as missing")
        cost, _, absent = read_measurements(self.network.size, costs, None, missing)
        absent |= self.round <= self.delay - self._relay.delay
        cost[absent] = 0.0
        require_usable(cost, "the cost", self.network.local_agents, self.controllers[0].seeds, self.round)
        means = self._relay.pass_on(self.round, np.where(absent, np.nan, cost / len(cost)))
        for controller, mean in zip(self.controllers, means.tolist(), strict=False):
            usable = min(max(mean, -LARGEST_COST), LARGEST_COST)  # the sum may be a last digit beyond its terms' limit
            controller.tell([usable], missing=[True] if math.isnan(mean) else None)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the state, with the messages under way, to a ``.npz`` file.

        Args:
            path: the file.
        """
        save_controller(self.controllers[0], path, self._extras(self._relay))

    def restore(self, path: str | PathLike[str]) -> None:
        """Go on from a saved state. A file saved with other settings is refused.

        Args:
            path: the file that ``save`` wrote.
        """
        relay = copy.deepcopy(self._relay)  # so that a refusal changes nothing
        for controller in self.controllers:
            restore_controller(controller, path, self._extras(relay))
        self._relay = relay

    def _extras(self, relay: Relay) -> Extras:
        settings = {"tree of the relay": relay.parent, "number of inputs an agent": [each.dim for each in self.domains]}
        return Extras(state_arrays(relay.held) | {"messages": relay.messages}, settings)

    def _own_parts(self, joint_inputs: list[Floats]) -> list[Floats]:
        return [joint_inputs[agent % len(joint_inputs)][0, place] for agent, place in enumerate(self._places)]

    def _joint_start(self, start: Sequence[ArrayLike] | None) -> Floats | None:
        if start is None:
            return None
        points = []
        for agent, given in enumerate(_one_each("start", start, len(self.domains))):
            name, domain = f"start[{agent}]", self.domains[agent]
            points.append(array(name, domain.as_points(name, given), (domain.dim,)))
            if "contains" in domain.offers and not domain.contains(points[-1]):
                raise InputError(f"{name} = {points[-1]} is outside that agent's domain")
        return np.concatenate(points)


def _one_each(name: str, values: Any, agents: int) -> list[Any]:
    if not (isinstance(values, Sequence) or np.ndim(values)) or len(values) != agents:
        raise InputError(f"{name} must be a list with an entry for each of the {agents} agents")
    return list(values)
