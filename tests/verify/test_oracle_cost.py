"""The cost claim follows its measurement, and the measurement compares like with like. Nothing here is timed."""

import pytest

from verify.claims.introduction import weigh
from verify.experiments import oracle_cost
from verify.experiments.oracle_cost import FAMILIES, Cost, measure
from verify.verdicts import judge


@pytest.mark.parametrize(
    ("cost", "verdict"),
    [
        (Cost(oracle=1, projection=9, best_projection=3, disagreement=0), "supported"),
        (Cost(oracle=1, projection=9, best_projection=0.9, disagreement=0), "inconclusive"),
        (Cost(oracle=1, projection=9, best_projection=3, disagreement=1e-3), "inconclusive"),
    ],
)
def test_the_verdict_follows_the_quickest_correct_projection(cost, verdict):
    assert judge(list(weigh({"nuclear ball, noise": {1000: cost}}))) == verdict


@pytest.mark.parametrize("family", FAMILIES)
def test_every_route_gives_the_same_projection(family):
    cost = measure(family, 8 if family == "polytope" else 40, seconds=0)
    assert cost.disagreement < 1e-8
    assert cost.best_projection <= cost.projection


def test_a_wrong_route_is_noticed(monkeypatch):
    right = oracle_cost._by_gram
    monkeypatch.setattr(oracle_cost, "_by_gram", lambda matrix, rank: right(2 * matrix, rank))
    assert measure("nuclear ball, noise", 10, seconds=0).disagreement > 1e-3
