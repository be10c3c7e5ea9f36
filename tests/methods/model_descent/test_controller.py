"""Model descent, as an engineer meets it. tests/methods/test_restart.py and test_rivals.py cover it too."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from benchmarks.plants import problem
from benchmarks.plants.eleven import skogestad
from dpfoa.errors import CostError, InputError

ALONE = dpfoa.Network([[1.0]])
RING = dpfoa.Network.from_graph(nx.cycle_graph(4))
SQUARE = dpfoa.Box([0, 0], [1, 1])
GOAL = np.array([0.7, 0.2])


def bowl(u, goal=GOAL):
    """Not a quadratic."""
    return np.sqrt(0.1 + ((u - goal) ** 2).sum(axis=-1)) - np.sqrt(0.1)


def drive(controller, cost, rounds, constraints=None):
    inputs = []
    for _ in range(rounds):
        inputs.append(u := controller.ask())
        controller.tell(cost(u), constraints=constraints and constraints(u))
    return np.array(inputs)


def noisy(cost, deviation, seed=0):
    random = np.random.default_rng(seed)
    return lambda u: cost(u) + deviation * random.standard_normal(len(u))


SETS = {
    "box": dpfoa.Box([-1, 0, 2], [1, 3, 2.5]),
    "pinned": dpfoa.Box([-1, 0.3, 0], [1, 0.3, 2]),
    "l1": dpfoa.L1Ball(3, 2.0),
    "l2": dpfoa.L2Ball(3, 2.0),
    "simplex": dpfoa.Simplex(4, total=150.0),
    "polytope": dpfoa.Polytope([[-1, 0], [0, -1], [1, 2], [3, 1]], [0, 0, 4, 6]),
    "nuclear": dpfoa.NuclearBall((2, 2), 1.0),
    "oracle": dpfoa.OracleDomain(lambda d: -d / (np.linalg.norm(d) or 1), centre=[0, 0], inradius=1.0, diameter=2.0),
}


@pytest.mark.parametrize("name", SETS)
def test_it_finds_the_nearest_point_of_every_set_and_never_leaves_it(name):
    domain = SETS[name]
    direction = np.resize([1.0, -0.6, 0.8], domain.dim)
    nearest = domain.lmo(-direction)
    distance = np.linalg.norm(nearest - domain.centre)
    goal = nearest + 0.3 * distance * direction
    controller = dpfoa.ModelDescent(domain, ALONE)
    inputs = drive(controller, lambda u: ((u - goal) ** 2).sum(axis=1), 120)[:, 0]
    assert np.linalg.norm(controller.best[0] - nearest) < 0.02 * distance
    for probe in [*np.eye(domain.dim), *np.random.default_rng(0).standard_normal((20, domain.dim)), -direction]:
        assert (inputs @ probe).min() >= domain.lmo(probe) @ probe - 1e-9 * distance


def test_a_pinned_input_and_a_total_are_kept():
    pinned = drive(dpfoa.ModelDescent(SETS["pinned"], ALONE), noisy(lambda u: bowl(u, 0.5), 0.01), 50)
    assert (pinned[..., 1] == 0.3).all() and pinned[..., 0].std() > 0
    shares = drive(dpfoa.ModelDescent(SETS["simplex"], ALONE), noisy(lambda u: bowl(u, [90, 60, 0, 0]), 1), 50)
    assert_allclose(shares.sum(axis=-1), 150, rtol=1e-12)
    assert (drive(dpfoa.ModelDescent(dpfoa.Box(2, 2), ALONE), noisy(lambda u: u[:, 0], 1), 20) == 2).all()


def test_it_starts_where_it_is_told_even_in_a_corner():
    controller = dpfoa.ModelDescent(SQUARE, ALONE, start=[0, 1])
    assert drive(controller, bowl, 80)[0].tolist() == [[0, 1]]
    assert_allclose(controller.best[0], GOAL, atol=0.01)


def test_agents_agree_on_the_optimum_of_the_sum_from_starts_of_their_own():
    goals = GOAL + 0.15 * np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])
    controller = dpfoa.ModelDescent(SQUARE, RING, start=[[0, 0], [0, 1], [1, 0], [1, 1]])
    drive(controller, lambda u: ((u - goals) ** 2).sum(axis=1), 200)
    assert_allclose(controller.best, np.tile(GOAL, (4, 1)), atol=0.01)


def test_lost_links_do_not_bias_it():
    cost = dpfoa.TrackingCost(0.0, 1.0, [1.0])
    plants = [dpfoa.LinearPlant(0, gain, 1) for gain in (0.5, 1.0, 2.0, 3.0)]
    scenario = dpfoa.Scenario(RING, dpfoa.Box(-1, 1), plants, cost, horizon=400, link_loss=0.5)
    result = dpfoa.run(scenario, "model-descent", optimum="certified")
    assert_allclose(result.final_iterates, 6.5 / 14.25, atol=0.005)


@pytest.mark.parametrize("network", [ALONE, RING])
def test_a_seed_alone_is_the_seed_in_a_batch(network):
    def rough(u):
        return bowl(u) + 0.01 * np.sin(1e4 * u[:, 0])

    batch = drive(dpfoa.ModelDescent(SQUARE, network, seed=[3, 8, 1]), rough, 150)
    alone = drive(dpfoa.ModelDescent(SQUARE, network, seed=8), rough, 150)
    assert_array_equal(batch[:, network.size : 2 * network.size], alone)
    assert not np.array_equal(batch[:, : network.size], alone)


def test_neither_an_inputs_unit_nor_the_costs_matters():
    """Powers of two change no rounding, so the runs are the same throughout. Other changes grow from rounding."""

    def in_units(unit, origin, worth, level, rounds):
        controller = dpfoa.ModelDescent(dpfoa.Box(origin, origin + unit), ALONE, start=origin + 0.25 * unit)
        cost = noisy(lambda u: bowl((u - origin) / unit), 0.01)
        return (drive(controller, lambda u: worth * cost(u) + level, rounds) - origin) / unit

    plain = in_units(np.ones(2), np.zeros(2), 1, 0, 200)
    assert_array_equal(in_units(np.array([2.0**20, 2.0**-17]), np.zeros(2), 2.0**-30, 0, 200), plain)
    assert_allclose(in_units(np.array([3600, 1e-3]), np.array([-5e3, 0.02]), 770, 1e5, 25), plain[:25], atol=1e-5)


def test_no_input_moves_farther_than_max_move():
    controller = dpfoa.ModelDescent(SQUARE, ALONE, start=[0, 1], max_move=[0.01, np.inf])
    moves = np.abs(np.diff(drive(controller, noisy(bowl, 0.001), 300), axis=0)).max(axis=(0, 1))
    assert 0.0099 < moves[0] <= 0.01 < moves[1]
    assert_allclose(controller.best[0], GOAL, atol=0.02)


@pytest.mark.parametrize("network", [ALONE, RING])
@pytest.mark.parametrize("start", [[0.1, 0.1], [0.9, 0.9]])
def test_it_settles_on_a_measured_constraint_from_either_side(network, start):
    def excess(u):
        return 40 * ((u**2).sum(axis=1, keepdims=True) - 0.25)

    controller = dpfoa.ModelDescent(SQUARE, network, start=start)
    inputs = drive(controller, noisy(bowl, 0.001), 500, excess)
    assert_allclose(controller.best[0], 0.5 * GOAL / np.linalg.norm(GOAL), atol=0.02)
    assert np.linalg.norm(inputs[250:], axis=-1).max() < 0.51


def test_it_keeps_a_scenarios_limits():
    free = replace(dpfoa.builtin_scenario("quadratic"), horizon=600)
    limited = dpfoa.run(replace(free, limits=dpfoa.Limits(output_upper=0.2)), "model-descent", optimum="certified")
    assert_allclose(limited.final_iterate, [0.2, -0.3], atol=0.01)
    assert limited.violation < 0.02 * 0.3 * free.horizon


def test_a_context_lets_it_follow_what_costs_alone_cannot():
    def excess(context):
        controller, random = dpfoa.ModelDescent(SQUARE, ALONE, context=context), np.random.default_rng(0)
        costs = []
        for load in random.uniform(100, 200, 1200):  # the optimum moves by less than the largest step
            costs.append(((controller.ask(context and [[load]]) - 0.5 - load / 1000) ** 2).sum(axis=1))
            controller.tell(costs[-1] + load / 1000)
        return np.mean(costs[600:])

    best_fixed = 2 * 0.1**2 / 12
    assert 4 * excess(dpfoa.Box(100, 200)) < best_fixed < excess(None)


def test_constraints_a_context_and_max_move_survive_a_restart(tmp_path):
    def build():
        return dpfoa.ModelDescent(SQUARE, ALONE, max_move=0.1, context=dpfoa.Box(-1, 1))

    def go_on(controller):
        for _ in range(40):
            u = controller.ask([[np.sin(controller.round)]])
            controller.tell(bowl(u), constraints=u[:, :1] - 0.6)
        return u

    first, second = build(), build()
    go_on(first)
    first.save(tmp_path / "state.npz")
    second.restore(tmp_path / "state.npz")
    assert_array_equal(go_on(second), go_on(first))


def test_thirty_inputs_run_on_a_diagonal_model():
    goal = np.random.default_rng(0).uniform(0.2, 0.8, 30)
    controller = dpfoa.ModelDescent(dpfoa.Box(np.zeros(30), np.ones(30)), ALONE)
    drive(controller, lambda u: ((u - goal) ** 2).sum(axis=1), 300)
    assert controller.work(1).numbers_sent < 5 * 30
    assert ((controller.best - goal) ** 2).sum() < 0.1 * ((0.5 - goal) ** 2).sum()


def test_the_best_input_is_steadier_and_better_than_the_exploring_one():
    controller, cost, applied, best = dpfoa.ModelDescent(SQUARE, ALONE, seed=range(5)), noisy(bowl, 0.05), [], []
    for _ in range(300):
        applied.append(drive(controller, cost, 1)[0])
        best.append(controller.best)
    assert bowl(np.array(best[100:])).mean() < bowl(np.array(applied[100:])).mean()
    assert np.abs(np.diff(best[100:], axis=0)).mean() < np.abs(np.diff(applied[100:], axis=0)).mean() / 3


TROUBLES = {
    "quantised": lambda t, u, random: np.round(bowl(u) / 0.02) * 0.02,
    "outliers": lambda t, u, random: bowl(u) + 0.005 * random.standard_cauchy(len(u)),
    "one wild reading": lambda t, u, random: bowl(u) + 1e30 * (t == 20),
    "kink": lambda t, u, random: np.abs(u - GOAL).sum(axis=1),
    "flat tails": lambda t, u, random: -np.exp(-10 * ((u - GOAL) ** 2).sum(axis=1)) + random.normal(0, 1e-3, len(u)),
    "drifting level": lambda t, u, random: bowl(u) + np.sin(t / 50),
    "sudden change": lambda t, u, random: bowl(u, GOAL if t > 200 else 1 - GOAL) + random.normal(0, 1e-3, len(u)),
    "stuck sensor": lambda t, u, random: bowl(u) if t > 200 else np.ones(len(u)),
}


@pytest.mark.parametrize("trouble", TROUBLES)
def test_every_seed_copes(trouble):
    controller, random = dpfoa.ModelDescent(SQUARE, ALONE, seed=range(8), start=[0.3, 0.6]), np.random.default_rng(0)
    inputs = drive(controller, lambda u: TROUBLES[trouble](controller.round, u, random), 600)
    assert bowl(inputs[400:]).mean(axis=0).max() < 0.1 * bowl(inputs[0, 0])


def test_it_goes_back_to_its_best_input_when_lost():
    """For a while a faulty sensor draws it onto flat ground, where no slope leads back."""

    def well(u):
        return np.minimum(((u - GOAL) ** 2).sum(axis=1), 0.04)

    controller = dpfoa.ModelDescent(SQUARE, ALONE, start=GOAL + 0.1)
    drive(controller, noisy(well, 1e-4), 100)
    drive(controller, noisy(lambda u: 0.5 + u[:, 0], 1e-4), 12)
    drive(controller, noisy(well, 1e-4), 200)
    assert_allclose(controller.best[0], GOAL, atol=0.02)


@pytest.mark.parametrize(
    ("network", "code", "rounds"), [(ALONE, 1e3, 150), (ALONE, 9.9e37, 150), (RING, 1e9, 40), (RING, 9.9e37, 5)]
)
def test_it_tracks_again_after_a_sensor_has_read_nonsense(network, code, rounds):
    controller, random = dpfoa.ModelDescent(SQUARE, network, seed=range(6)), np.random.default_rng(0)
    drive(controller, noisy(bowl, 0.003), 100)
    first = np.arange(controller.lanes) % network.size == 0
    drive(controller, lambda u: np.where(first, code * random.normal(1, 0.01), bowl(u)), rounds)
    drive(controller, noisy(lambda u: bowl(u, 1 - GOAL), 0.003), 600)
    assert np.abs(controller.best - (1 - GOAL)).max() < 0.05


@pytest.mark.parametrize("name", ["switch-l1", "circle-inside", "circle-outside"])
def test_no_seed_stalls_in_a_corner_or_runs_away_on_exact_readings(name):
    result = dpfoa.run(dpfoa.builtin_scenario(name), "model-descent", horizon=5000, seeds=2, optimum="certified")
    assert result.regret_curves[-1].max() < 0.06 * result.regret_if_idle


def test_exact_readings_of_a_slow_drift_do_not_make_it_too_sure():
    result = dpfoa.run(dpfoa.builtin_scenario("circle-inside"), "model-descent", horizon=200_000, optimum="certified")
    assert result.regret < 1e-3 * result.regret_if_idle


def test_a_narrow_valley_does_not_pass_for_noise():
    """A first step along the valley is flat, and the plant's lag makes errors that grow with each step."""
    column = skogestad()
    controller = dpfoa.ModelDescent(dpfoa.Box(column.lower, column.upper), ALONE, seed=range(20), start=column.start)
    inputs = problem.play(column, controller, range(20), 1000, 1)
    assert problem.excess(column, inputs)[500:].mean(axis=0).max() < 1


def test_infinite_limits_and_moves_are_stored(tmp_path):
    scenario = replace(dpfoa.builtin_scenario("quadratic"), horizon=20, limits=dpfoa.Limits(None, [0.2, np.inf]))
    method = dpfoa.Method("model-descent", max_move=[0.1, np.inf])
    dpfoa.run(scenario, method, optimum="certified").save(tmp_path)
    assert dpfoa.Result.load(tmp_path).options == {"max_move": [0.1, "inf"]}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_move": 0}, "max_move must be above 0"),
        ({"max_move": [1, np.nan]}, "max_move must be above 0"),
        ({"max_move": [1, 1, 1]}, "max_move must be one number or 2"),
        ({"max_move": "slow"}, "max_move"),
        ({"context": (0, 1)}, "context must be a dpfoa.Box"),
        ({"context": dpfoa.Box(1, 1)}, "context must be a dpfoa.Box"),
        ({"start": [2, 0]}, "outside the domain"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        dpfoa.ModelDescent(SQUARE, ALONE, **options)


def test_a_bad_round_is_refused_and_can_be_repeated():
    with pytest.raises(InputError, match="only if ModelDescent is built with its range"):
        dpfoa.ModelDescent(SQUARE, ALONE).ask([[0.5]])
    controller = dpfoa.ModelDescent(SQUARE, ALONE, context=dpfoa.Box(0, 1))
    for context, message in ((None, "ask needs it in every round"), ([[np.nan]], "context"), ([[1, 2]], "context")):
        with pytest.raises(InputError, match=message):
            controller.ask(context)
    asked = controller.ask([[0.5]])
    with pytest.raises(CostError, match="NaN"):
        controller.tell([np.nan])
    assert_array_equal(controller.ask(), asked)
    controller.tell([1.0])
    assert controller.round == 2


def test_what_it_cannot_do_is_refused():
    with pytest.raises(InputError, match="the size of the models"):
        dpfoa.ModelDescent(dpfoa.Box(np.zeros(20_000), np.ones(20_000)), ALONE)
    with pytest.raises(InputError, match="a scenario measures no context"):
        dpfoa.run(dpfoa.builtin_scenario("switch"), dpfoa.Method("model-descent", context=dpfoa.Box(0, 1)))
