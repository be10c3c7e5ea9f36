import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import dpfoa
from dpfoa.problem.network.graphs import KINDS


@pytest.mark.parametrize(
    ("kind", "sigma2"), [("ring", 0.872677996250), ("path", 0.967371010863), ("star", 0.9), ("complete", 0)]
)
def test_metropolis_sigma2(kind, sigma2):
    assert dpfoa.Network.from_graph(dpfoa.named_graph(kind, 10)).sigma2 == pytest.approx(sigma2, abs=1e-11)


def test_sigma2_is_a_singular_value():
    assert dpfoa.Network(sparse.coo_matrix([[0.1, 0.9], [0.9, 0.1]])).sigma2 == pytest.approx(0.8)


@pytest.mark.parametrize(("kind", "gap"), [("ring", 2 / 3 * (1 - np.cos(2 * np.pi / 3000))), ("star", 1 / 3000)])
def test_sigma2_of_a_large_graph(kind, gap):
    assert 1 - dpfoa.Network.from_graph(dpfoa.named_graph(kind, 3000)).sigma2 == pytest.approx(gap, rel=1e-6)


@pytest.mark.parametrize("agents", [1, 2, 4, 7])
@pytest.mark.parametrize("kind", KINDS)
def test_small_graphs_are_doubly_stochastic_and_mix(kind, agents):
    network = dpfoa.Network.from_graph(dpfoa.named_graph(kind, agents))
    assert network.size == agents
    assert_allclose([network.weights.sum(axis=0), network.weights.sum(axis=1)], 1)
    assert network.sigma2 < 1


def test_any_kind_of_networkx_graph():
    path = dpfoa.Network.from_graph(nx.path_graph(3)).weights.toarray()
    for graph in (
        nx.Graph([(10, 2), (2, 1)]),
        nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c"), ("c", "c")]),
        nx.path_graph(3).to_directed(),
        nx.Graph([(0, 1, {"weight": 0}), (1, 2, {"weight": 9})]),
    ):
        assert_allclose(dpfoa.Network.from_graph(graph).weights.toarray(), path)


def test_a_sparse_random_graph_is_connected_or_refused():
    assert all(nx.is_connected(dpfoa.named_graph("erdos-renyi", 12, seed, 0.2)) for seed in range(20))
    with pytest.raises(ValueError, match="disconnected"):
        dpfoa.named_graph("erdos-renyi", 50, probability=0.001)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (np.ones((3, 3)), "row 0 sums to 3"),
        ([[0.5, 0.5], [0.2, 0.8]], "column . sums to"),
        (np.eye(2), "disconnected"),
        ([[0, 1], [1, 0]], "do not mix"),
        ([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]], "symmetric"),
        ([[1.5, -0.5], [-0.5, 1.5]], "negative"),
        ([[np.nan]], "finite"),
        ([[0.5, 0.5]], "square"),
        ([[1], [0.5, 0.5]], "equal length"),
        ("ring", "real numbers"),
    ],
)
def test_bad_weights(weights, cause):
    with pytest.raises(ValueError, match=cause):
        dpfoa.Network(weights)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [(nx.Graph([(0, 1), (2, 3)]), "disconnected"), (nx.DiGraph([(0, 1)]), "undirected"), (nx.Graph(), "no nodes")],
)
def test_bad_graphs(graph, cause):
    with pytest.raises(ValueError, match=cause):
        dpfoa.Network.from_graph(graph)
