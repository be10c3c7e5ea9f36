"""Late, missing and overridden readings, and what an operator sees. Model descent's own tests are beside its method."""

from collections import deque

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import dpfoa

SQUARE, PAIR = dpfoa.Box([-1, -1], [1, 1]), dpfoa.Network([[0.5, 0.5], [0.5, 0.5]])
GOAL = np.array([0.5, -0.3])
GUARANTEED = {"preset": "guaranteed", "horizon": 2000}
PRESETS = {"self-scaling": {}, "guaranteed": GUARANTEED, "epochs": {"preset": "guaranteed"}}


def anti_windup(**options):
    return dpfoa.AntiWindupDPFOA(SQUARE, PAIR, **options)


class Plant:
    """Costs with a large level, which a reading of 0 in place of a missing one would turn into a kick."""

    def __init__(self, delay=0, lost=(0.0, 0.0), hidden=np.nan):
        self.under_way, self.lost, self.hidden = deque([np.full(2, hidden)] * delay), lost, hidden
        self.draws = np.random.default_rng(0)

    def play(self, controller, rounds):
        for _ in range(rounds):
            self.under_way.append(1e6 + ((controller.ask() - GOAL) ** 2).sum(axis=1))
            missing = self.draws.random(2) < self.lost
            controller.tell(np.where(missing, self.hidden, self.under_way.popleft()), missing=missing)
        return controller.w


@pytest.mark.parametrize("preset", PRESETS)
def test_anti_windup_finds_the_optimum_with_late_readings_and_a_dead_meter(preset):
    controller = anti_windup(delay=3, **PRESETS[preset])
    assert np.abs(Plant(3, lost=(0.3, 1.0)).play(controller, 2000) - GOAL).max() < 0.2
    assert controller.exchanges(2000) == 2000 - (3 + 3 * 9 if preset == "epochs" else 3)


@pytest.mark.parametrize("options", [{}, GUARANTEED, GUARANTEED | {"hold": 2}])
def test_a_meter_that_comes_alive_gives_no_kick(options):
    controller = anti_windup(**options)
    Plant(lost=(1.0, 1.0)).play(controller, 4)
    assert np.abs(Plant().play(controller, 1000) - GOAL).max() < 0.25


@pytest.mark.parametrize("preset", PRESETS)
def test_what_is_missing_is_never_read_and_all_survives_a_restart(preset, tmp_path):
    unbroken, resumed = (anti_windup(delay=3, **PRESETS[preset]) for _ in range(2))
    Plant(3, (0.3, 0.9)).play(unbroken, 60)
    plant = Plant(3, (0.3, 0.9), hidden=-7.0)
    for rounds in (2, 3, 35, 20):
        plant.play(resumed, rounds)
        resumed.save(tmp_path / "state.npz")
        resumed = anti_windup(delay=3, **PRESETS[preset])
        resumed.restore(tmp_path / "state.npz")
    for ours, theirs in zip(resumed.history.arrays(), unbroken.history.arrays(), strict=True):
        assert_array_equal(ours, theirs)
    assert len(resumed.history) == 60


def test_the_safe_mode_stays_safe_without_readings():
    options = {"limit_mode": "safe", "margin": 0.5, "constraint_slope": 1.0, "delta": 0.02, "sigma": 0.005}
    controller, draws = anti_windup(start=[0, 0], **GUARANTEED, **options), np.random.default_rng(0)
    for _ in range(1000):
        u, missing = controller.ask(), draws.random(2) < 0.3
        controller.tell(-u[:, 0], constraints=np.where(missing[:, None], -9.0, u[:, :1] - 0.5), missing=missing)
    assert 0.3 < controller.history.arrays().inputs[..., 0].max() <= 0.5


def test_a_masked_cost_or_constraint_is_missing():
    controller = anti_windup(**GUARANTEED)
    for costs, values in (np.ma.array([1, 2], mask=[0, 1]), [[3], [4]]), ([1, 2], np.ma.masked_equal([[3], [4]], 3)):
        controller.ask()
        controller.tell(costs, constraints=values)
    told = controller.history.arrays()
    assert_array_equal([told.costs, told.constraints[..., 0]], [[[1, np.nan], [np.nan, 2]], [[3, np.nan], [np.nan, 4]]])


@pytest.mark.parametrize(
    ("build", "told", "cause"),
    [
        (anti_windup, {"costs": [np.nan, np.nan], "missing": [True, False]}, "agent 1 in round 3 is NaN"),
        (anti_windup, {"missing": [0, 1]}, "True or False for each agent"),
        (anti_windup, {"missing": [True]}, r"missing must have shape \(2,\)"),
        (anti_windup, {"applied": [0, 0]}, r"applied must have shape \(2, 2\)"),
        (anti_windup, {"applied": np.full((2, 2), np.nan)}, "applied must be finite"),
        (anti_windup, {"applied": np.ones((2, 2))}, "cannot learn from other inputs"),
        (lambda: dpfoa.DPFOA(SQUARE, PAIR), {"missing": [True, False]}, "DPFOA.*cannot go on without a reading"),
        (lambda: dpfoa.DPFOA(SQUARE, PAIR), {"costs": np.ma.array([1, 2], mask=True)}, "without a reading"),
    ],
)
def test_a_refusal_leaves_the_round_open(build, told, cause):
    upset, calm = build(), build()
    for t in range(1, 6):
        inputs = upset.ask()
        assert_array_equal(inputs, calm.ask())
        if t == 3:
            with pytest.raises(ValueError, match=cause):
                upset.tell(**{"costs": [1, 2]} | told)
        upset.tell(inputs[:, 0], missing=[False, False], applied=inputs)  # which every controller takes
        calm.tell(inputs[:, 0])
    assert len(upset.history) == 5


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"delay": -1}, "delay must be at least 0"),
        ({"delay": 10**9}, "past the limit"),
        ({"hold": 2}, "delay or a hold, not both"),
        ({"limit_mode": "safe", "margin": 1, "constraint_slope": 1}, "takes no delay"),
    ],
)
def test_a_delay_that_the_method_cannot_take_is_refused(options, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        anti_windup(**GUARANTEED | {"delay": 1} | options)


def test_a_run_takes_no_delay():
    with pytest.raises(dpfoa.InputError, match="never late"):
        dpfoa.run(dpfoa.builtin_scenario("switch"), dpfoa.Method("anti-windup", delay=1))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"domain": dpfoa.Box([0, 0], [1, 1])}, "cannot change its set"),
        ({"domain": dpfoa.Box(0, 1)}, "a set with 2 inputs"),
        ({"constraints": [0]}, "each of the 0 present columns"),
        ({"constraints": 2}, "must be a list"),
    ],
)
def test_a_refused_adjustment_changes_nothing(change, cause):
    controller = anti_windup()
    before = dict(vars(controller))
    with pytest.raises(dpfoa.InputError, match=cause):
        controller.adjust(**change)
    assert all(value is before[name] for name, value in vars(controller).items())
    controller.ask()
    with pytest.raises(dpfoa.InputError, match="round 1 is open"):
        controller.adjust(**change)


def test_the_history_is_bounded_and_draws_a_late_cost_at_its_own_round():
    controller = anti_windup(delay=2)
    with pytest.raises(dpfoa.InputError, match="history is empty"):
        controller.history.plot()
    Plant(2).play(controller, 1010)
    assert controller.history.arrays().round[[0, -1]].tolist() == [11, 1010]
    controller.history.keep(5)
    told, (inputs, costs) = controller.history.arrays(), controller.history.plot().axes
    assert_array_equal(inputs.lines[1].get_data(), [range(1006, 1011), told.inputs[..., 1].mean(axis=1)])
    assert_array_equal(costs.lines[0].get_data(), [range(1004, 1009), told.costs.mean(axis=1)])
    assert controller.belief()[1:] == (None, [])


def steer(controller, rounds, limits=(), spike=None):
    for _ in range(rounds):
        u, noise = controller.ask(), np.random.default_rng(controller.round).normal(0, 1e-3, 2)
        costs = ((u - GOAL) ** 2).sum(axis=1) + noise + [0, 1e9 * (controller.round == spike)]
        controller.tell(costs, constraints=u[:, : len(limits)] - limits)
    return controller.history.arrays()


def test_the_operator_sees_the_best_input_and_the_reading_that_was_set_aside():
    controller = dpfoa.ModelDescent(SQUARE, PAIR)
    steer(controller, 200, limits=[0.9], spike=150)
    best, uncertainty, set_aside = controller.belief()
    assert (150, 1) in set_aside and len(set_aside) < 10
    assert (np.abs(best - GOAL) < 4 * uncertainty).all() and uncertainty.max() < 0.05
    _, costs, constraints = controller.history.plot().axes
    assert 150 in costs.lines[-1].get_xdata() and costs.get_ylim()[1] < 1
    assert constraints.lines[0].get_ydata()[-1] == pytest.approx(-0.4, abs=0.1)


@pytest.mark.parametrize("narrower", [dpfoa.Box([-1, -0.2], [1, 1]), dpfoa.Box([-1, 0], [1, 0]), dpfoa.L2Ball(2, 0.4)])
def test_adjusted_settings_survive_a_restart_and_the_old_ones_are_refused(narrower, tmp_path):
    controller = dpfoa.ModelDescent(SQUARE, PAIR)
    steer(controller, 60, limits=[0.9])
    controller.adjust(domain=narrower, max_move=0.5, constraints=[0, None])
    steer(controller, 5, limits=[0.9, 0.8])
    controller.save(tmp_path / "state.npz")
    with pytest.raises(dpfoa.InputError, match="another domain"):
        dpfoa.ModelDescent(SQUARE, PAIR).restore(tmp_path / "state.npz")
    resumed = dpfoa.ModelDescent(narrower, PAIR, max_move=0.5)
    resumed.restore(tmp_path / "state.npz")
    found, expected = (steer(each, 20, limits=[0.9, 0.8]) for each in (resumed, controller))
    assert_array_equal(found.inputs, expected.inputs)
    assert all(map(narrower.contains, found.inputs[60:].reshape(-1, 2)))
    assert np.isnan(found.constraints[:, 0, 1]).tolist() == [True] * 60 + [False] * 25


def test_a_subclass_may_have_a_history_of_its_own():
    controller = anti_windup()
    controller.history = []
    Plant().play(controller, 2)
    assert controller.history == []
