"""The weight matrix A that says who talks to whom."""

from collections.abc import Sequence
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackNoConvergence, eigsh

from dpfoa.errors import InputError
from dpfoa.problem.network.links import repeated_links
from dpfoa.protocols import Exchange
from dpfoa.validation import limits
from dpfoa.validation.arguments import array
from dpfoa.validation.labels import Axis, along

if TYPE_CHECKING:
    import networkx as nx

_ROUNDING = 1e-9
_SINGLE_ROUNDING = 4 * float(np.finfo(np.float32).eps)
_DENSE_AGENTS = 1500
_FROM_ZERO = " (counting from 0)"


class Network:
    """A symmetric, doubly stochastic weight matrix, dense or sparse, under which the agents come to agree.

    Args:
        weights: The matrix, with a row and a column for each agent. If it is in single precision, its sums are
            made exactly 1.

    >>> Network([[0.75, 0.25], [0.25, 0.75]]).sigma2
    0.5
    """

    def __init__(self, weights: Any) -> None:
        self.weights = _as_sparse(weights)
        single = np.array_equal(self.weights.data, np.minimum(self.weights.data, 1).astype(np.float32))
        _require_doubly_stochastic(self.weights, _SINGLE_ROUNDING if single else _ROUNDING)
        _require_mixing(self.weights)
        if single:
            self.weights = _exactly_stochastic(self.weights)
        self.size: int = self.weights.shape[0]
        self.local_agents = range(self.size)
        """The agents that this process runs."""

    @staticmethod
    def from_graph(graph: "nx.Graph") -> "Network":
        """Metropolis weights, A_ij = 1/(1 + the larger degree), on a networkx graph.

        Integer nodes become agents in numeric order, others in the graph's order. Edge weights and loops are ignored.

        Args:
            graph: A connected, undirected graph.

        >>> import networkx as nx
        >>> round(Network.from_graph(nx.cycle_graph(10)).sigma2, 6)
        0.872678
        """
        import networkx as nx

        if not isinstance(graph, nx.Graph):
            raise InputError(f"graph must be a networkx graph, not {type(graph).__name__}")
        if len(graph) == 0:
            raise InputError("the graph has no nodes")
        nodes = sorted(graph) if all(isinstance(node, Integral) for node in graph) else list(graph)
        adjacency = nx.to_scipy_sparse_array(graph, nodelist=nodes, weight=None)
        require_connected(adjacency, nodes)
        return Network.from_adjacency(adjacency)

    @staticmethod
    def from_adjacency(adjacency: Any) -> "Network":
        """Metropolis weights on the links that a matrix marks with anything but zero.

        Args:
            adjacency: A square matrix, dense or sparse.
        """
        linked = (_as_sparse(adjacency) != 0).astype(float)
        if (linked != linked.T).nnz:
            i, j = (linked > linked.T).nonzero()
            raise InputError(f"links must be undirected: agent {i[0]} links to {j[0]}, but not the other way")
        rows, columns = (linked - sparse.diags_array(linked.diagonal())).nonzero()
        degree = np.bincount(rows, minlength=linked.shape[0])
        shared = sparse.csr_array((1 / (1 + np.maximum(degree[rows], degree[columns])), (rows, columns)), linked.shape)
        return Network(shared + sparse.diags_array(1 - shared.sum(axis=1)))

    def __repr__(self) -> str:
        return f"<Network of {self.size} agents and {self.link_count} links>"

    @property
    def link_count(self) -> int:
        """The number of undirected links."""
        return int(self.weights.nnz - np.count_nonzero(self.weights.diagonal())) // 2

    @cached_property
    def sigma2(self) -> float:
        """The second largest singular value, |A - 11'/n|: the share of a disagreement that outlives a round."""
        if self.size <= _DENSE_AGENTS:
            return float(np.abs(np.linalg.eigvalsh(self.weights.toarray() - 1 / self.size)).max())
        settings = {"k": 2, "v0": np.random.default_rng(0).standard_normal(self.size), "return_eigenvectors": False}
        try:
            return float(np.abs(eigsh(self.weights, maxiter=50, **settings)).min())
        except ArpackNoConvergence:  # eigenvalues crowd at the ends on long, thin graphs, which factorise cheaply
            top = float(eigsh(self.weights.tocsc(), sigma=1 + 1e-9, **settings).min())
            if top >= 1 - 2 * self.weights.diagonal().min():  # by Gershgorin, no negative eigenvalue is larger
                return top
            return max(top, -float(eigsh(self.weights.tocsc(), sigma=-1 - 1e-9, **settings).min()))

    def links(self, copies: int) -> Exchange:
        """The exchange among the local agents of several seeds.

        Args:
            copies: How many seeds run side by side.
        """
        limits.require_at_most("links x seeds", self.weights.nnz * copies, limits.ARRAY_NUMBERS)
        return repeated_links(self.weights, copies)


def _as_sparse(matrix: Any) -> sparse.csr_array:
    if not sparse.issparse(matrix):
        matrix = array("weights", along(matrix, agents := Axis(), agents), (None, None))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.shape[0] == 0:
        raise InputError(f"weights must be a square matrix with a row an agent, not of shape {matrix.shape}")
    limits.require_at_most("the number of agents", matrix.shape[0], limits.AGENTS)
    weights = sparse.csr_array(matrix, copy=True)
    weights.data = array("weights", weights.data)
    weights.sum_duplicates()
    weights.eliminate_zeros()
    limits.require_at_most("the number of links", (weights.nnz - weights.shape[0]) // 2, limits.LINKS)
    return weights


def _exactly_stochastic(weights: sparse.csr_array) -> sparse.csr_array:
    """Undo the rounding of single precision, under which the agents' mean would drift a little in every round."""
    even = (weights + weights.T) / 2
    even = even / even.sum(axis=1).max()
    return _as_sparse(even + sparse.diags_array(np.maximum(1 - even.sum(axis=1), 0)))


def _require_doubly_stochastic(weights: sparse.csr_array, rounding: float) -> None:
    if weights.min() < 0:
        i, j = (weights < 0).nonzero()
        raise InputError(
            f"weights must not be negative, but entry ({i[0]}, {j[0]}) is {weights[i[0], j[0]]:g}{_FROM_ZERO}"
        )
    for axis, line in ((1, "row"), (0, "column")):
        sums = weights.sum(axis=axis)
        worst = int(np.abs(sums - 1).argmax())
        if abs(sums[worst] - 1) > rounding:
            advice = ". If they are rounded, give all digits, or just the links" if abs(sums[worst] - 1) < 0.05 else ""
            raise InputError(
                f"weights must be doubly stochastic, but {line} {worst} sums to {sums[worst]:.12g}{_FROM_ZERO}{advice}"
            )
    i, j = ((abs(weights - weights.T) > rounding) + ((weights != 0) != (weights.T != 0))).nonzero()
    if len(i):
        raise InputError(
            f"weights must be symmetric, but entries ({i[0]}, {j[0]}) and ({j[0]}, {i[0]}) differ{_FROM_ZERO}"
        )


def require_connected(links: sparse.csr_array, names: Sequence[object]) -> None:
    """Refuse a network that falls into parts, and name an agent of the largest part and one outside it."""
    groups, group = connected_components(links, directed=False)
    if groups > 1:
        inside = group == np.bincount(group).argmax()
        first, second = (names[k] for k in sorted([int(inside.argmax()), int(inside.argmin())]))
        raise InputError(
            f"the network is disconnected: it has {groups} parts, and agent {first} cannot reach agent {second}"
        )


def _require_mixing(weights: sparse.csr_array) -> None:
    """sigma2 < 1, decided from the graph: an eigenvalue cannot tell a long ring from a broken one."""
    require_connected(weights, range(weights.shape[0]))
    if connected_components(sparse.block_array([[None, weights], [weights, None]]), directed=False)[0] > 1:
        raise InputError(
            "the weights do not mix (sigma2 = 1): two groups of agents swap values for ever and never agree. "
            "Give some agent a positive weight on itself"
        )
