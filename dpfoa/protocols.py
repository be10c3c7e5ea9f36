"""What the parts of a closed loop promise one another.

Each part is a ``NamedTuple`` with ``compiled_methods``, or any Python object with the same methods. Arrays are
(coordinates, lanes), where lane ``s * agents + i`` is agent i of seed s. Results go into the last argument.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from dpfoa.validation.arguments import Floats

Indices = NDArray[np.uint32]
"""Unsigned, so that compiled code does not test for negative indices."""


class Exchange(Protocol):
    """The network, as an agent meets it."""

    def mix(self, x: Floats, out: Floats) -> None:
        """out_i = sum_j A_ij x_j: one message to each neighbour."""


class Oracle(Protocol):
    """A set, as an algorithm meets it."""

    def lmo(self, direction: Floats, out: Floats) -> None:
        """The points of the set that minimise <direction, s>."""

    def project(self, point: Floats, out: Floats) -> None:
        """The nearest points of the set. ``out`` must not be ``point``."""

    def count_outside(self, point: Floats, tolerance: float) -> int:
        """How many of the points break a constraint by more than the tolerance."""


class Algorithm(Protocol):
    """The agents' state and the two halves of their round."""

    @property
    def w(self) -> Floats:
        """The points that the next inputs explore around."""

    def explore(self, v: Floats, u: Floats) -> None:
        """The inputs to apply, given this round's random directions."""

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        """End round t, counted from 1 since the last restart."""


class Constrained(Algorithm, Protocol):
    """The state of a controller that ``takes_constraints``."""

    def observe(self, constraints: Floats) -> None:
        """Take this round's measured values, (m, lanes), before ``update``. Not called if there are no constraints."""


class Bank(Protocol):
    """Every lane's plant."""

    def respond(self, u: Floats, y: Floats) -> None:
        """Apply the inputs for one round and measure the outputs."""


class Lanes(NamedTuple):
    """What a cost needs to know about each lane."""

    agent: Indices  # its place among the agents that the cost's block was drawn for
    gain: Floats  # (outputs, inputs, lanes): H of the steady state y = H u + e; no rows where that is unknown
    offset: Floats  # (outputs, lanes): e
    scratch: Floats  # (2 + outputs, lanes)


class Terms(Protocol):
    """The costs of one block of rounds; k counts from the block's start."""

    def evaluate(self, k: int, u: Floats, y: Floats, lanes: Lanes, cost: Floats) -> None:
        """Psi(u, y) for each lane."""

    def gradient(self, k: int, w: Floats, delta: float, lanes: Lanes, out: Floats) -> None:
        """The gradient of each lane's own steady-state cost, smoothed over a ball of radius delta."""


class Chunk(NamedTuple):
    """What happened in some consecutive rounds of a block. Each array has a leading axis for the round."""

    offset: int  # rounds of the block before this chunk
    u: Floats
    w: Floats
    y: Floats
    cost: Floats
