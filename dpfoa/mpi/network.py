"""A network as one rank sees it: its own agents, and an exchange with the ranks that hold their neighbours."""

from typing import Any

import numpy as np
from scipy import sparse

from dpfoa.errors import InputError
from dpfoa.mpi.failures import watch
from dpfoa.mpi.ranks import world
from dpfoa.problem.network.links import repeated_links
from dpfoa.problem.network.weights import Network
from dpfoa.protocols import Exchange
from dpfoa.storage.descriptions import fingerprint
from dpfoa.validation.arguments import Floats


class RankNetwork(Network):
    """This rank's share of a network. Every rank must build it, from the same network.

    The agents are dealt in consecutive runs of nearly equal length. A controller on it asks for and is told about
    ``local_agents`` only, and its ``tell`` waits for the neighbours'. From here on, an exception that nothing catches
    aborts the job, unless the program has set ``sys.excepthook`` itself.

    Args:
        network: the whole network.
    """

    determined_by = ("weights",)

    def __init__(self, network: Network) -> None:
        if not isinstance(network, Network):
            raise InputError(f"network must be a dpfoa.Network, not {type(network).__name__}")
        self.weights, self.size = network.weights, network.size
        ranks = world()
        if ranks.size > self.size:
            raise InputError(f"there are {ranks.size} ranks for {self.size} agents: start at most one rank an agent")
        if len(set(ranks.allgather(fingerprint(self.weights)))) > 1:
            raise InputError("the ranks hold different networks: give a random graph the same seed on all of them")
        firsts = np.arange(ranks.size + 1) * self.size // ranks.size
        first, stop = firsts[ranks.rank : ranks.rank + 2].tolist()
        self.local_agents = range(first, stop)
        watch(self.local_agents)

        mine, other = self.weights[first:stop].nonzero()
        self._visible = np.union1d(self.local_agents, other)
        owner = np.searchsorted(firsts, other, side="right") - 1
        neighbours = sorted(set(owner.tolist()) - {ranks.rank})
        # The weights are symmetric, so the agents that a rank needs from us are those that need one of its own.
        self._sent = [np.unique(mine[owner == each]) for each in neighbours]
        self._received = [np.unique(other[owner == each]) for each in neighbours]
        self._communicator = ranks.Create_dist_graph_adjacent(neighbours, neighbours, reorder=False)

    def __repr__(self) -> str:
        return f"<Agents {self.local_agents[0]} to {self.local_agents[-1]} of a network of {self.size}>"

    def links(self, copies: int) -> Exchange:
        return _NeighbourExchange(self, copies)

    def close(self) -> None:
        """Free the communicator, of which MPI has only some thousands. Every rank must call it, or none."""
        self._communicator.free()


class _NeighbourExchange:
    """Fetches the neighbours' values, then sums with the one-process code in its order, so no bit differs."""

    def __init__(self, network: RankNetwork, copies: int) -> None:
        self._network, self._copies, visible = network, copies, network._visible
        own = sparse.diags_array(np.isin(visible, network.local_agents).astype(float))
        rows = sparse.csr_array(own @ network.weights[visible][:, visible]).sorted_indices()
        self._links = repeated_links(rows, copies)
        self._own = self._lanes([np.searchsorted(visible, network.local_agents)], len(visible), by_agent=False)
        self._outgoing = self._lanes(network._sent, len(network.local_agents))
        self._incoming = self._lanes([np.searchsorted(visible, each) for each in network._received], len(visible))
        self._allocate(0)

    def _lanes(self, groups: list[Any], agents: int, by_agent: bool = True) -> Any:
        """The lanes of these agents in every seed: agent by agent, as in a message, or else seed by seed."""
        lanes = np.concatenate([np.empty(0, int), *groups])[:, None] + agents * np.arange(self._copies)
        return (lanes if by_agent else lanes.T).ravel()

    def _allocate(self, width: int) -> None:
        """Room for values of this many numbers an agent."""
        self._values, self._mixed = np.zeros((2, width, len(self._network._visible) * self._copies))
        self._outbox, self._inbox = np.empty((len(self._outgoing), width)), np.empty((len(self._incoming), width))
        self._messages = [
            [box, [len(agents) * self._copies * width for agents in groups]]
            for box, groups in ((self._outbox, self._network._sent), (self._inbox, self._network._received))
        ]

    def mix(self, x: Floats, out: Floats) -> None:
        if len(x) != len(self._values):
            self._allocate(len(x))
        x.T.take(self._outgoing, axis=0, out=self._outbox)
        self._network._communicator.Neighbor_alltoallv(*self._messages)
        self._values[:, self._own] = x
        self._values[:, self._incoming] = self._inbox.T
        self._links.mix(self._values, self._mixed)
        self._mixed.take(self._own, axis=1, out=out)
