"""The worst-case search, against values from PEPit and from closed forms."""

import pytest

from verify.checks import solve
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claims.section_iii.proposition_3 import largest_regret


def test_following_the_regularised_leader_has_pepits_worst_case():
    assert solve(largest_regret(5, size=2 / 5**0.5)) == pytest.approx(2.236068, abs=1e-6)


def test_online_frank_wolfe_has_pepits_worst_case():
    horizon = 5
    eta, sigma = (3 / horizon) ** 0.75 / 2, (3 / horizon) ** 0.5
    search = ConvexSetSearch(2 * horizon, diameter=1)
    comparator, w = search.include(search.vector()), search.include(search.origin)
    d, regret = search.origin, 0
    for t in range(horizon):
        if t:
            w = w + sigma * (search.lmo(w + eta * d) - w)
        loss = search.vector(norm=1)
        d, regret = d + loss, regret + search.dot(loss, w - comparator)

    assert solve(search.maximise(regret)) == pytest.approx(4.005788, abs=1e-6)


@pytest.mark.parametrize("step", [0.2, 3.0])
def test_away_from_the_tuned_step_the_repaired_bound_has_room(step):
    assert 5**0.5 - 1e-6 < solve(largest_regret(5, step)) < 1 / step + 5 * step / 4 - 0.01


def test_an_unbounded_search_is_an_error_and_not_a_value():
    search = ConvexSetSearch(1)

    with pytest.raises(RuntimeError, match="unbounded"):
        solve(search.maximise(search.norm2(search.include(search.vector()))))
