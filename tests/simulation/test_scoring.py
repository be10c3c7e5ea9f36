"""What a run says of doing nothing, and of its messages."""

from dataclasses import replace

import pytest

import dpfoa
from dpfoa.errors import WorseThanIdleWarning

QUADRATIC = dpfoa.builtin_scenario("quadratic")


@pytest.mark.filterwarnings("error")
def test_a_run_that_beats_its_start_is_silent():
    result = dpfoa.run(QUADRATIC, dpfoa.Method("dpfoa", start=[-1, 0]), horizon=12_000, seeds=2)
    assert result.regret < result.regret_if_idle == pytest.approx(10 * (1.5**2 + 0.3**2) * 12_000, rel=1e-9)
    assert (result.exchanges, result.violation) == (12_000, None)


@pytest.mark.filterwarnings("error")
def test_a_run_that_does_harm_warns_and_a_comparison_does_not():
    at_the_optimum = dpfoa.Method("dpfoa", start=[0.5, -0.3])
    with pytest.warns(WorseThanIdleWarning, match="worse than holding its start") as caught:
        dpfoa.run(QUADRATIC, at_the_optimum, horizon=100)
    assert caught[0].filename == __file__
    assert dpfoa.compare(QUADRATIC, {"": at_the_optimum}, horizon=100)[""].regret_if_idle == pytest.approx(0, abs=1e-9)


def test_an_agent_with_no_neighbour_sends_nothing():
    assert (
        dpfoa.compare(replace(QUADRATIC, network=dpfoa.Network([[1.0]])), {"": "dpfoa"}, horizon=5)[""].exchanges == 0
    )
