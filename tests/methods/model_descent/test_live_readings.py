"""Readings that are late, missing or overridden, settings that change in mid-run, and what the operator is told."""

import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import dpfoa
from dpfoa.errors import InputError

ALONE = dpfoa.Network([[1.0]])
RING = dpfoa.Network.from_graph(nx.cycle_graph(3))
SQUARE = dpfoa.Box([0, 0], [1, 1])
GOAL = np.array([0.7, 0.2])
STORED = Path(__file__).parents[2] / "storage" / "model-descent-1"


def bowl(u, goal=GOAL):
    return np.sqrt(0.1 + ((u - goal) ** 2).sum(axis=-1)) - np.sqrt(0.1)


def drive(controller, rounds, cost=bowl, *, noise=0.002, late=0, before=(), **told):
    """The inputs, after those ``before``. Each of ``told`` makes an argument of tell from the measured input."""
    inputs = list(before)
    for _ in range(rounds):
        inputs.append(controller.ask())
        measured, random = inputs[max(len(inputs) - 1 - late, 0)], np.random.default_rng(controller.round)
        costs = cost(measured) + noise * random.standard_normal(len(measured))
        controller.tell(costs, **{name: make(measured) for name, make in told.items()})
    return np.array(inputs)


@pytest.mark.parametrize(("network", "delay"), [(ALONE, 1), (RING, 3), (ALONE, 25)])
def test_late_readings_are_paired_with_their_inputs(network, delay):
    controller = dpfoa.ModelDescent(SQUARE, network, seed=range(3), start=[0.1, 0.9], delay=delay)
    inputs = drive(controller, 600, late=delay, constraints=lambda u: u[:, :1] - 0.6)
    assert_allclose(inputs[-100:].mean(axis=0), np.tile([0.6, 0.2], (controller.lanes, 1)), atol=0.03)


def test_what_is_told_before_the_first_reading_is_due_is_ignored():
    def run(early):
        controller = dpfoa.ModelDescent(SQUARE, ALONE, delay=3)
        return drive(controller, 30, lambda u: bowl(u) + (early if controller.round <= 3 else 0), late=3)

    assert_array_equal(run(np.nan), run(7.0))


@pytest.mark.parametrize("late", [1, 4])
def test_it_warns_of_readings_that_look_late(late):
    with pytest.warns(UserWarning, match=f"build ModelDescent with delay={late}"):
        drive(dpfoa.ModelDescent(SQUARE, ALONE), 130, late=late)


@pytest.mark.parametrize("noise", [0, 0.01, 1])
def test_it_does_not_warn_of_readings_on_time(noise):
    with warnings.catch_warnings(action="error"):
        drive(dpfoa.ModelDescent(SQUARE, ALONE), 130, noise=noise)


def test_it_learns_with_half_the_readings_missing():
    controller, random = dpfoa.ModelDescent(SQUARE, ALONE, seed=range(8), start=[0.1, 0.9]), np.random.default_rng(0)
    drive(controller, 300, missing=lambda u: random.random(8) < 0.5)
    assert np.abs(controller.best - GOAL).max() < 0.03


@pytest.mark.parametrize("healthy", [0, 100])
def test_an_agent_with_a_dead_meter_follows_its_neighbours(healthy):
    controller, dead = dpfoa.ModelDescent(SQUARE, RING), np.array([True, False, False])
    drive(controller, healthy)
    inputs = drive(controller, 300, lambda u: np.where(dead, np.nan, bowl(u, 1 - GOAL)), missing=lambda u: dead)
    assert np.abs(controller.best - (1 - GOAL)).max() < 0.03 and np.abs(inputs[-50:, 0] - (1 - GOAL)).max() < 0.03


def test_alone_it_holds_still_through_an_outage_and_loses_nothing():
    controller = dpfoa.ModelDescent(SQUARE, ALONE, start=[0.1, 0.9])
    drive(controller, 100)
    assert not np.ptp(drive(controller, 300, missing=lambda u: [True])[110:], axis=0).any()
    assert np.abs(drive(controller, 50) - GOAL).max() < 0.1


@pytest.mark.parametrize("delay", [0, 2])
@pytest.mark.parametrize("forced", [[0.2, 0.6], [1.3, 0.2]])
def test_no_move_is_beyond_max_move_after_an_override(forced, delay):
    """The second override is outside the set, and costs less than any input inside."""
    controller, applied = dpfoa.ModelDescent(SQUARE, ALONE, max_move=0.02, delay=delay), []
    for t in range(300):
        u = controller.ask()
        assert not applied or np.abs(u - applied[-1]).max() <= 0.02
        applied.append(np.array([forced]) if 100 <= t < 120 else u)
        controller.tell(bowl(applied[max(t - delay, 0)], [1.3, 0.2]), applied=applied[-1])
        assert SQUARE.contains(controller.state.frame.origin + controller.state.centre[0])
    assert_allclose(controller.best[0], [1, 0.2], atol=0.02)


def test_it_learns_from_the_applied_input():
    controller = dpfoa.ModelDescent(SQUARE, ALONE)
    for applied in np.random.default_rng(0).uniform(0.2, 0.8, (30, 1, 2)):
        controller.ask()
        controller.tell(((applied - GOAL) ** 2).sum(axis=1), applied=applied)
    assert_allclose(controller.ask()[0], GOAL, atol=0.01)


NARROWER = {
    "box": (dpfoa.Box([0.2, 0.1], [0.6, 0.5]), [0.6, 0.2]),
    "pinned": (dpfoa.Box([0.5, 0], [0.5, 1]), [0.5, 0.2]),
    "simplex": (dpfoa.Simplex(2), [0.75, 0.25]),
    "oracle": (
        dpfoa.OracleDomain(lambda d: np.where(d > 0, 0, 0.5), centre=[0.25, 0.25], inradius=0.25, diameter=0.75),
        [0.5, 0.2],
    ),
}


@pytest.mark.parametrize("network", [ALONE, RING])
@pytest.mark.parametrize("name", NARROWER)
def test_a_narrower_set_keeps_what_was_learnt(name, network):
    (domain, best), controller = NARROWER[name], dpfoa.ModelDescent(SQUARE, network, start=[0.1, 0.9])

    def cost(u):
        return ((u - GOAL) ** 2).sum(axis=1)

    drive(controller, 60, cost, noise=0)
    controller.adjust(domain=domain)
    inputs = drive(controller, 12, cost, noise=0).reshape(-1, 2)
    for direction in np.random.default_rng(0).standard_normal((20, 2)):
        assert (inputs @ direction).min() >= domain.lmo(direction) @ direction - 1e-9
    assert np.abs(inputs - best).max() < 0.02 and controller.state.filters.status["age"].min() > 60


def test_a_freed_input_is_explored():
    controller = dpfoa.ModelDescent(NARROWER["pinned"][0], ALONE)
    drive(controller, 50)
    controller.adjust(domain=SQUARE)
    drive(controller, 100)
    assert_allclose(controller.best[0], GOAL, atol=0.03)


def test_a_new_limit_and_max_move_are_kept():
    controller = dpfoa.ModelDescent(SQUARE, RING, start=[0.1, 0.9])
    before = drive(controller, 100)
    controller.adjust(max_move=0.01, constraints=[None])
    inputs = drive(controller, 200, before=before[-1:], constraints=lambda u: u[:, :1] - 0.6)
    assert np.abs(np.diff(inputs, axis=0)).max() <= 0.01 and np.abs(inputs[..., 1] - 0.2).max() < 0.1
    assert np.abs(controller.best - [0.6, 0.2]).max() < 0.03
    controller.adjust(constraints=[])
    drive(controller, 100)
    assert np.abs(controller.best - GOAL).max() < 0.03


def test_all_of_it_survives_a_restart(tmp_path):
    narrow, told = (
        NARROWER["box"][0],
        {"constraints": lambda u: u[:, 1:] - 0.15, "missing": lambda u: u[:, 0] * 1e4 % 5 < 1},
    )
    first = dpfoa.ModelDescent(SQUARE, RING, delay=2)
    past = drive(first, 40, late=2)
    first.adjust(domain=narrow, max_move=0.05, constraints=[None])
    past = drive(first, 20, late=2, before=past, applied=lambda u: u + 0.01, **told)
    first.save(tmp_path / "state.npz")
    second = dpfoa.ModelDescent(narrow, RING, delay=2, max_move=0.05)
    second.restore(tmp_path / "state.npz")
    assert_array_equal(*(drive(each, 40, late=2, before=past, **told) for each in (first, second)))
    for name, options in {"delay": {"max_move": 0.05}, "max_move": {"delay": 2}}.items():
        with pytest.raises(InputError, match=f"another {name}"):
            dpfoa.ModelDescent(narrow, RING, **options).restore(tmp_path / "state.npz")


def test_it_says_how_sure_it_is_and_what_it_set_aside():
    controller = dpfoa.ModelDescent(dpfoa.Box([0, 0], [1, 100]), ALONE, seed=range(20))
    assert np.isinf(controller.belief().uncertainty).all()
    drive(controller, 300, lambda u: bowl(u / [1, 100]) + {200: 1, 250: 1e37}.get(controller.round, 0), noise=0.01)
    belief = controller.belief()
    assert 0.3 < np.sqrt((((belief.best - GOAL * [1, 100]) / belief.uncertainty) ** 2).mean()) < 2
    expected = {(t, row) for t in (200, 250) for row in range(20)}
    assert expected <= set(belief.set_aside) and len(belief.set_aside) < len(expected) + 0.01 * 300 * 20


@pytest.mark.parametrize("delay", [-1, 1.5, "3", 10**12])
def test_a_bad_delay_is_refused(delay):
    with pytest.raises(InputError, match="delay"):
        dpfoa.ModelDescent(SQUARE, ALONE, delay=delay)


def test_a_controller_saved_in_the_first_layout_goes_on_with_what_it_had_learnt():
    """It was saved after 300 rounds on this cost. A new controller would start at (0.1, 0.9)."""
    controller = dpfoa.ModelDescent(SQUARE, ALONE, start=[0.1, 0.9])
    controller.restore(STORED / "alone.npz")
    assert controller.round == 301
    assert_allclose(controller.best, [[0.7046378, 0.23667949]])
    assert_allclose(controller.state.filters.mean[0, 0, -3:], [2.586424, 0.283695, 3.230383], atol=1e-6)  # the Hessian
    inputs = drive(controller, 100, lambda u: ((u - GOAL) ** 2).sum(axis=1), noise=0.01)
    assert ((inputs - GOAL) ** 2).sum(axis=-1).mean() < 0.003 and controller.state.filters.status["age"] > 350


def test_a_ring_saved_in_the_first_layout_keeps_its_open_round_its_limit_and_its_context():
    def build(max_move):
        return dpfoa.ModelDescent(SQUARE, RING, max_move=max_move, context=dpfoa.Box(-1, 1))

    with pytest.raises(InputError, match="another max_move"):
        build(0.2).restore(STORED / "ring.npz")
    controller = build(0.1)
    controller.restore(STORED / "ring.npz")
    assert_allclose(controller.ask()[:, 1], [0.25005409, 0.25342022, 0.24767262])
    errors = []
    for t in range(401, 460):
        load = np.sin(t / 5)
        u = controller.ask(np.full((3, 1), load))
        errors.append(np.abs(u - [0.6, 0.3 + 0.05 * load]))
        costs = (u[:, 0] - 0.7) ** 2 + (u[:, 1] - [0.2, 0.3, 0.4] - 0.05 * load) ** 2
        controller.tell(costs, constraints=u[:, :1] - 0.6)
    assert np.max(errors, axis=(0, 1))[0] < 0.005 and np.mean(errors) < 0.01
