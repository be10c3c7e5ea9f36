"""The searched problems meet the paper's assumptions, and their closed forms agree with the general solver."""

import numpy as np
import pytest

import dpfoa
from dpfoa.falsification.family import CHOICES, Problem, drawn
from dpfoa.falsification.scoring import measure

SAMPLE = [drawn(np.random.default_rng(seed)) for seed in range(60)]


def test_the_simplest_choices_are_the_defaults():
    assert Problem(*(values[0] for values in CHOICES.values())) == Problem()
    assert tuple(CHOICES) == Problem._fields


def test_slopes_and_diameters_are_of_order_one():
    for problem in SAMPLE:
        scenario = problem.scenario(50)
        simulator, agents = dpfoa.Simulator(scenario), problem.agents
        corners = np.random.default_rng(0).choice([-1.0, 1.0], (50, agents, problem.inputs))
        assert max(np.abs(simulator.measure(u)).max() for u in corners) < 8
        assert 2 <= scenario.domain.diameter < 3.5


def test_neighbours_differ_in_what_their_files_say():
    for problem in SAMPLE[:10]:
        assert problem.toml() not in [other.toml() for other in problem.neighbours()]


@pytest.mark.parametrize(
    "problem",
    [
        Problem(agents=3, inputs=2, dissent=0.5, motion="wave", domain="ball", lean=0.3, power=0.7, fade=0.1),
        Problem(agents=6, inputs=3, dissent=0.8, leaders="half", shape="kink", reach=1.5, direction="uneven"),
        Problem(agents=2, inputs=2, dissent=0.2, noise=0.5, shape="bowl", motion="switch", reach=1.5, size=0.5),
        Problem(shape="bowl", motion="wave", reach=0.5, power=0),
    ],
)
def test_the_closed_forms_give_what_a_run_gives(problem):
    scenario, method = problem.scenario(10_500), dpfoa.Method("dpfoa")  # two blocks
    ours, run = measure(scenario, method, [0, 1]), dpfoa.compare(scenario, {"": method}, seeds=2)[""]
    assert ours.dynamic == pytest.approx(run.regret_curves[-1])
    assert ours.static == pytest.approx(run.static_regret_curves[-1])
    assert ours.variation == pytest.approx(run.variation_curves[-1])
    assert ours.path_length == pytest.approx(run.path_length)
    assert not ours.left_the_set


def test_inputs_outside_the_set_are_noticed():
    assert measure(Problem().scenario(500), dpfoa.Method("dpfoa", shrink=False, eta=1), range(8)).left_the_set
