"""What is particular to the simplex, the polytope, the nuclear-norm ball and a user's oracle."""

import numpy as np
import pytest

from dpfoa import Scenario, TrackingCost, run
from dpfoa.errors import InputError
from dpfoa.methods.paper import DPFOA
from dpfoa.problem.domains.box import Box
from dpfoa.problem.domains.custom import OracleDomain
from dpfoa.problem.domains.nuclear_ball import NuclearBall
from dpfoa.problem.domains.polytope import Polytope
from dpfoa.problem.domains.simplex import Simplex
from dpfoa.problem.network.weights import Network
from dpfoa.storage.descriptions import describe, fingerprint

PAIR = Network(np.full((2, 2), 0.5))
SQUARE = np.vstack([np.eye(2), -np.eye(2)])


def square(lmo=lambda g: np.where(g < 0, 1.0, -1.0), **changes):
    return OracleDomain(lmo, **{"centre": [0, 0], "inradius": 1, "diameter": 8**0.5} | changes)


def drive(controller, cost, rounds):
    inputs = []
    for _ in range(rounds):
        inputs.append(controller.ask())
        controller.tell(cost(inputs[-1]))
    return np.concatenate(inputs)


def test_the_simplex_is_explored_within_its_plane_without_bias():
    slope = np.array([1.0, -2.0, 4.0])
    controller = DPFOA(Simplex(3), PAIR, horizon=10, seed=range(10_000), delta=0.1)
    inputs = drive(controller, lambda u: u @ slope, 1)
    np.testing.assert_allclose(np.linalg.norm(inputs - 1 / 3, axis=1), 0.1)
    inputs = drive(controller, lambda u: u @ slope, 5)
    np.testing.assert_allclose(inputs.sum(axis=1), 1)
    assert inputs.min() >= 0
    estimates = controller.state.g
    np.testing.assert_allclose(estimates.mean(axis=1), slope - slope.mean(), atol=5 * estimates.std() / 20_000**0.5)


@pytest.mark.parametrize(
    "domain", [Simplex(4), Polytope([[-1, 0], [0, -1], [3, 4]], [0, 0, 12]), NuclearBall((2, 2), 2.0)], ids=repr
)
def test_the_algorithm_finds_the_best_vertex_with_feasible_inputs(domain):
    slope = np.array([-2.0, 1.0, 0.5, 0.3])[: domain.dim]
    controller = DPFOA(domain, PAIR, horizon=1000, delta=0.2 * domain.inradius, eta=0.1)
    inputs = drive(controller, lambda u: u @ slope, 1000)
    assert all(domain.contains(u) for u in inputs[::10])
    assert np.abs(controller.w - controller.feasible.lmo(slope)).max() < 0.1 * domain.diameter


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Simplex(1), "dim must be at least 2"),
        (lambda: Simplex(3).shrink(0.5), "largest that fits is 0.408"),
        (lambda: Polytope(SQUARE, [1, 1, -2, 1]), "empty.* 0.5 beyond"),
        (lambda: Polytope(SQUARE, [1, 1, -1 - 1e-9, 1]), "empty"),
        (lambda: Polytope([[0, 0], *SQUARE], [-1, 1, 1, 1, 1]), "empty: row 0"),
        (lambda: Polytope(SQUARE[:3], [1, 1, 1]), r"unbounded: u\[1\] has no lower limit"),
        (lambda: Polytope(SQUARE[:2], [1, 1]), "unbounded"),
        (lambda: Polytope([[1, 0], [-1, 0]], [1, 1]), "unbounded"),
        (lambda: Polytope(SQUARE, [1, 1, -1, 1]), "flat"),
        (lambda: Polytope(SQUARE, [0, 0, 0, 0]), "flat"),
        (lambda: Polytope(SQUARE @ [[1, 1], [1, -1]], [1e-12, 1, 0, 1]), "flat"),
        (lambda: Polytope([*-np.eye(3), [1, 1, 1], [-1, -1, -1]], [0, 0, 0, 1, -1]), "flat.*Simplex"),
        (lambda: Polytope(SQUARE, [1, 1]), r"b must have shape \(4,\)"),
        (lambda: Polytope(SQUARE, [1, 1, 1, np.inf]), "b must be finite"),
        (lambda: Polytope(np.zeros((0, 2)), []), "A must have an entry"),
        (lambda: NuclearBall(4), "pair"),
        (lambda: NuclearBall((2, 0)), "columns must be at least 1"),
        (lambda: NuclearBall((10**6, 10**6)), "past the limit"),
        (lambda: NuclearBall((2, 2), -1), "radius must be positive"),
        (lambda: NuclearBall((2, 3)).lmo(np.ones((3, 2))), r"shape \(6,\)"),
        (lambda: square(lmo=np.sign), "maximises"),
        (lambda: square(lmo="vertex"), "lmo must be a function"),
        (lambda: square(lmo=lambda g: [0, 0, 0]), "lmo returns must have shape"),
        (lambda: square(lmo=lambda g: g * np.nan), "lmo returns must be finite"),
        (lambda: square(centre=[9, 9]), "centre is outside"),
        (lambda: square(inradius=1.5), "inradius = 1.5 is too large"),
        (lambda: square(diameter=2), "diameter = 2 is too small"),
        (lambda: square().project([2, 2]), "needs the set's 'project'"),
        (lambda: square().contains([2, 2]), "needs the set's 'contains'"),
        (lambda: fingerprint(square()), "Python code"),
    ],
)
def test_a_bad_set_is_refused_with_its_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


@pytest.mark.parametrize("dim", [2, 12])
@pytest.mark.parametrize(("size", "place"), [(1e-12, 0), (1e12, 0), (1e-3, 1e6)])
def test_a_polytope_works_at_any_size_and_place(dim, size, place):
    rng = np.random.default_rng(0)
    box = Box(place - size * rng.uniform(1, 2, dim), place + size * rng.uniform(1, 2, dim))
    rows = 10.0 ** rng.integers(-20, 20, 2 * dim)
    A = rows[:, None] * np.vstack([np.eye(dim), -np.eye(dim)])
    # With a row that says nothing, and a limit too loose to matter.
    polytope = Polytope([*A, np.zeros(dim), np.ones(dim)], [*rows * np.append(box.upper, -box.lower), 1, 1e30])
    assert (polytope.inradius, polytope.diameter) == pytest.approx((box.inradius, box.diameter), rel=1e-6, abs=0)
    for g in rng.normal(size=(5, dim)):
        np.testing.assert_allclose(polytope.lmo(g), box.lmo(g), atol=1e-6 * size, rtol=0)
        point = place + 3 * size * g
        np.testing.assert_allclose(polytope.project(point), box.project(point), atol=1e-6 * size, rtol=0)


def test_the_diameter_of_a_polytope_with_few_vertices_is_exact():
    octahedron = Polytope([[i, j, k] for i in (-1, 1) for j in (-1, 1) for k in (-1, 1)], np.ones(8))
    assert octahedron.diameter == pytest.approx(2)
    assert octahedron.shrink(octahedron.inradius).project([3, 1, 2]) == pytest.approx([0, 0, 0], abs=1e-12)


@pytest.mark.parametrize("shape", [(1, 5), (5, 1), (30, 20), (200, 230), (230, 200)])
@pytest.mark.parametrize("kind", ["noise", "rank one", "all tied", "crowded", "one entry"])
def test_the_nuclear_oracle_finds_the_top_pair_and_repeats_itself(shape, kind):
    rng, k = np.random.default_rng(0), min(shape)
    left, right = (np.linalg.qr(rng.normal(size=(side, k)))[0] for side in shape)
    matrix = {
        "noise": rng.normal(size=shape),
        "rank one": np.outer(left[:, 0], right[:, 0]),
        "all tied": np.eye(*shape),
        "crowded": (left * (1 - np.linspace(0, 1, k) ** 6)) @ right.T,
        "one entry": np.eye(1, shape[0] * shape[1], 3).reshape(shape),
    }[kind]
    ball = NuclearBall(shape, 2.0)
    vertex = ball.lmo(matrix.ravel())
    assert vertex @ matrix.ravel() == pytest.approx(-2 * np.linalg.norm(matrix, 2), rel=1e-9)
    assert ball.contains(vertex)
    np.testing.assert_array_equal(ball.lmo(matrix.ravel()), vertex)


def test_a_users_oracle_gives_the_run_of_the_same_built_in_set():
    runs = [
        drive(DPFOA(domain, PAIR, horizon=200, delta=0.25, start=[0.1, 0.2]), lambda u: (u[:, 0] - 0.3) ** 2, 200)
        for domain in (square(), Box([-1, -1], [1, 1]))
    ]
    np.testing.assert_allclose(*runs, atol=1e-12)


@pytest.mark.parametrize(
    ("domain", "target", "nearest"),
    [
        (Simplex(3), [1, 0.6, -1], [0.7, 0.3, 0]),
        (Polytope([[-1, 0], [0, -1], [3, 4]], [0, 0, 12]), [5, 5.5], [2, 1.5]),
        (NuclearBall((2, 3), 2.0), [0, 3, 0, 0, 0, -2], [0, 1.5, 0, 0, 0, -0.5]),
        (square(constraints=lambda u: [u <= 1, u >= -1], project=lambda u: u.clip(-1, 1)), [3, 0.5], [1, 0.5]),
    ],
    ids=["simplex", "polytope", "nuclear", "own"],
)
def test_a_closed_loop_run_knows_the_optimum_and_stays_inside(domain, target, nearest):
    result = run(Scenario(PAIR, domain, None, TrackingCost(target=target)), "anti-windup", horizon=200)
    np.testing.assert_allclose(result.final_optimum, nearest, atol=1e-5)
    assert result.infeasible_inputs == 0
    assert np.linalg.norm(result.final_iterate - nearest) < 0.7 * np.linalg.norm(domain.centre - nearest)


def test_a_yes_or_no_test_allows_for_rounding():
    domain = square(contains=lambda u: np.abs(u).max() <= 1)
    assert domain.contains([1 + 1e-15, 0]) and not domain.contains([1 + 1e-6, 0])
    assert domain.shrink(0.5).contains([0.5, 0]) and not domain.shrink(0.5).contains([0.51, 0])


@pytest.mark.parametrize("dim", [3, 12])
@pytest.mark.parametrize("seed", range(4))
def test_a_polytope_is_the_same_set_in_any_units(dim, seed):
    rng = np.random.default_rng(seed)
    A, unit = np.vstack([np.eye(dim), -np.eye(dim), rng.normal(size=(2 * dim, dim))]), 10 ** rng.uniform(-6, 6, dim)
    origin = unit * 10 ** rng.uniform(0, 7, dim) * (seed % 2)
    plain, moved = Polytope(A, np.ones(len(A))), Polytope(A / unit, 1 + A / unit @ origin)
    np.testing.assert_allclose(moved.widths / unit, plain.widths, rtol=1e-6)
    shrunk, thin = moved.shrink(moved.inradius / 2), np.eye(dim)[unit.argmin()]
    for g in rng.normal(size=(4, dim)):
        vertex = moved.lmo(g / unit)
        np.testing.assert_allclose((vertex - origin) / unit, plain.lmo(g), atol=1e-6)
        assert moved.contains(vertex) and moved.contains(moved.centre + moved.inradius * g / np.linalg.norm(g))
        assert moved.contains(shrunk.lmo(g / unit) + moved.inradius / 2 * thin)
        assert moved.contains(moved.project(origin + 3 * unit * g))
    assert not moved.contains(moved.lmo(-thin) + 1e-2 * unit * thin)


def test_a_box_in_mixed_units_has_its_own_inradius_and_forgives_each_input_by_its_size():
    box = Box([0, 1e13], [1e-6, 1e13 + 1e6])
    for domain in (box, Polytope(SQUARE, [*box.upper, *-box.lower])):
        assert domain.inradius == pytest.approx(5e-7, rel=1e-9)
        assert domain.contains([1e-6, 1e13 - 0.01]) and not domain.contains([1.001e-6, 1e13])


def test_a_pinned_input_is_left_out_of_the_inradius_and_the_shrinking():
    box = Box([0, 5, 0], [1, 5, 4])
    shrunk = box.shrink(0.5)
    assert (box.inradius, box.free_dim, box.widths.tolist()) == (0.5, 2, [1, 0, 4])
    assert (shrunk.lower.tolist(), shrunk.upper.tolist(), shrunk.inradius) == ([0.5, 5, 0.5], [0.5, 5, 3.5], 0)
    inputs = drive(DPFOA(box, PAIR, horizon=50, delta=0.25), lambda u: u.sum(axis=1), 50)
    assert inputs[:, 1] == pytest.approx(5, rel=1e-14) and all(map(box.contains, inputs))


def test_a_simplex_with_a_total_is_the_scaled_simplex():
    plain, scaled = Simplex(3).shrink(0.1), Simplex(3, total=50).shrink(5)
    np.testing.assert_allclose(scaled.project([9, 60, -4]), 50 * plain.project([0.18, 1.2, -0.08]))
    np.testing.assert_allclose([scaled.inradius, scaled.diameter], [50 * plain.inradius, 50 * plain.diameter])
    assert describe(Simplex(3)) == {"type": "Simplex", "dim": 3, "floor": 0.0}
    assert fingerprint(Simplex(3)) != fingerprint(Simplex(3, 2))
