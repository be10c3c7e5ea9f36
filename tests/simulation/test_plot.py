import io
from dataclasses import replace

import numpy as np
import pytest

from dpfoa.problem.catalogue import builtin_scenario
from dpfoa.simulation.plot import plot_result
from dpfoa.simulation.run import run


@pytest.fixture(scope="module")
def result():
    return run(builtin_scenario("quadratic"), horizon=300, seeds=3)


def test_the_curve_ends_at_the_reported_regret(result):
    regret_axes, _ = plot_result(result).axes
    assert regret_axes.lines[0].get_xydata()[-1] == pytest.approx([300, result.regret / 300])
    assert len(regret_axes.collections) == 2


def test_a_black_box_shows_its_costs_alone(result):
    figure = plot_result(replace(result, regret_curves=None, static_regret_curves=None, name=r"costs in $\nonsense$"))
    (axes,) = figure.axes
    rounds, costs = axes.lines[0].get_data()
    assert costs @ np.diff(rounds, prepend=0) == pytest.approx(result.cost_curves[-1].mean())
    figure.savefig(io.BytesIO(), dpi=20)  # would raise if the user's name were read as a formula
