"""Every agent learns the sum of all readings, by messages between neighbours alone."""

from typing import NamedTuple

import networkx as nx
import numpy as np

from dpfoa.problem.network.weights import Network
from dpfoa.validation.arguments import Floats


class Held(NamedTuple):
    """What the agents hold between rounds. The last axis is the agent, and each reads only its own entries."""

    readings: Floats  # its own recent ones, in the row of the round modulo delay + 1
    totals: Floats  # likewise, those that have reached it
    from_children: Floats  # the sum of what they sent in the last round
    from_parent: Floats


class Relay:
    """Partial sums go up a spanning tree and the total comes down: one number each way on each of its links, a round.

    A reading waits until those from further down have come, and a total until it has reached the deepest agent. So
    all agents use the same number in the same round. The root is at the network's centre, which makes the tree shallow.
    """

    def __init__(self, network: Network) -> None:
        graph = nx.from_scipy_sparse_array(network.weights)
        root = min(nx.center(graph, usebounds=True))
        self.parent, depth = np.full(network.size, root), np.zeros(network.size, int)
        for agent, parent in nx.bfs_predecessors(graph, root):
            self.parent[agent], depth[agent] = parent, depth[parent] + 1
        height = int(depth.max())
        self.delay = max(2 * height - 1, 0)  # the first hop is made in the round of the reading
        self._agents, self._sends_up = np.arange(network.size), depth > 0
        self._reading_waits, self._total_waits = height - depth, self.delay - height - np.maximum(depth - 1, 0)
        self.held = Held(*np.zeros((2, self.delay + 1, network.size)), *np.zeros((2, network.size)))
        self.messages = np.zeros(1, int)

    def pass_on(self, t: int, readings: Floats) -> Floats:
        """Make round t's exchange. Returns what each agent now takes as the sum of the readings of round t - delay."""
        held, rows = self.held, self.delay + 1
        held.readings[t % rows] = readings
        up = held.readings[(t - self._reading_waits) % rows, self._agents] + held.from_children
        down = np.where(self._sends_up, held.from_parent, up)
        self._exchange(up, down)
        held.totals[t % rows] = np.where(self._sends_up, held.from_parent, up)
        return held.totals[(t - self._total_waits) % rows, self._agents]

    def _exchange(self, up: Floats, down: Floats) -> None:
        """The only place where a number passes from one agent to another."""
        children, parents = self._agents[self._sends_up], self.parent[self._sends_up]
        self.held.from_children[:] = np.bincount(parents, up[children], minlength=len(up))
        self.held.from_parent[children] = down[parents]
        self.messages += 2 * len(children)
