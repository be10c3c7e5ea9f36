"""The graphs that have a name."""

import math

import networkx as nx
import numpy as np

from dpfoa.errors import InputError
from dpfoa.validation import limits
from dpfoa.validation.arguments import choice, number, whole

KINDS = ("ring", "path", "star", "complete", "grid", "erdos-renyi")
_ATTEMPTS = 200


def named_graph(kind: str, agents: int, seed: int = 0, probability: float | None = None) -> nx.Graph:
    """A connected graph on the nodes 0 ... agents - 1.

    A grid is filled row by row, as near to square as it can be. An Erdos-Renyi graph links each pair with the given
    probability (by default 2 ln(n)/n), and is redrawn until it is connected.

    Args:
        kind: ``ring``, ``path``, ``star``, ``complete``, ``grid`` or ``erdos-renyi``.
        agents: The number of nodes.
        seed: Of an Erdos-Renyi graph.
        probability: Of each link of an Erdos-Renyi graph.

    >>> sorted(named_graph("grid", 4).edges)
    [(0, 1), (0, 2), (1, 3), (2, 3)]
    """
    kind, n = choice("graph", kind, KINDS), whole("agents", agents, most=limits.AGENTS)
    if kind == "erdos-renyi":
        chance = min(1, 2 * math.log(n) / n) if probability is None else number("probability", probability, most=1)
        return _connected_random_graph(n, chance, whole("seed", seed, least=0))
    if kind == "complete":
        limits.require_at_most("the number of links", n * (n - 1) // 2, limits.LINKS)
        return nx.complete_graph(n)
    if kind == "star":
        return nx.star_graph(n - 1)
    if kind == "grid":
        width = math.isqrt(n - 1) + 1
        graph = nx.empty_graph(n)
        graph.add_edges_from((i, i + 1) for i in range(n - 1) if (i + 1) % width)
        graph.add_edges_from((i, i + width) for i in range(n - width))
        return graph
    return nx.cycle_graph(n) if kind == "ring" and n > 2 else nx.path_graph(n)


def _connected_random_graph(n: int, probability: float, seed: int) -> nx.Graph:
    limits.require_at_most("the expected number of links", int(probability * n * (n - 1) / 2), limits.LINKS)
    generator = np.random.default_rng(seed)
    for _ in range(_ATTEMPTS):
        graph = nx.fast_gnp_random_graph(n, probability, seed=int(generator.integers(2**32)))
        if nx.is_connected(graph):
            return graph
    raise InputError(f"{_ATTEMPTS} random graphs with probability {probability:g} were all disconnected: raise it")
