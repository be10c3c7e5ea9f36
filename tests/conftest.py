import networkx as nx
import pytest

import dpfoa


@pytest.fixture
def small():
    """Makes a scenario of three agents with two inputs."""

    def make(plants, cost=None, *, horizon=40, domain=None, **measurement):
        return dpfoa.Scenario(
            dpfoa.Network.from_graph(nx.path_graph(3)),
            domain or dpfoa.Box([-1, -1], [1, 1]),
            plants,
            dpfoa.TrackingCost(0.1, 1.0, 0.5) if cost is None else cost,
            dpfoa.Measurement(**measurement),
            horizon=horizon,
        )

    return make
