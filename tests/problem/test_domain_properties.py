"""Every set against cvxpy, and against the definitions of its shrunk set, inradius and diameter."""

import functools
import pickle

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from dpfoa.problem.domains.balls import L1Ball, L2Ball
from dpfoa.problem.domains.box import Box
from dpfoa.problem.domains.custom import OracleDomain
from dpfoa.problem.domains.nuclear_ball import NuclearBall
from dpfoa.problem.domains.polytope import Polytope
from dpfoa.problem.domains.simplex import Simplex

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=15)
SCALES = (1e-300, 1e-20, 1e20, 1e300)


def random_polytope(dim, cuts):
    rng = np.random.default_rng(dim)
    A = np.vstack([np.eye(dim), -np.eye(dim), rng.normal(size=(cuts, dim))])
    b = rng.uniform(0.5, 2, len(A)) + A @ rng.normal(size=dim)
    return Polytope(A, b), lambda u: [A @ u <= b]


def own_ball():
    centre = np.array([1.0, -2.0, 0.5])

    def inside(u):
        return [cp.norm(u - centre) <= 2]

    domain = OracleDomain(
        lambda g: centre - 2 * g / np.linalg.norm(g),
        centre=centre,
        inradius=2,
        diameter=4,
        project=lambda u: centre + L2Ball(3, 2).project(u - centre),
        constraints=inside,
    )
    return domain, inside


def nuclear(shape):
    return NuclearBall(shape, 1.5), lambda u: [cp.normNuc(cp.reshape(u, shape, order="C")) <= 1.5]


# Each set beside its formula, written here a second time so that the set's own cvxpy form is tested too.
SETS = {
    "l1": (L1Ball(4, 2.0), lambda u: [cp.norm1(u) <= 2]),
    "l2": (L2Ball(4, 0.5), lambda u: [cp.norm2(u) <= 0.5]),
    "box": (Box([-1, 2, 0], [1, 5, 0.5]), lambda u: [u >= np.array([-1, 2, 0]), u <= np.array([1, 5, 0.5])]),
    "simplex": (Simplex(5), lambda u: [u >= 0, cp.sum(u) == 1]),
    "interval": random_polytope(1, 2),
    "listed polytope": random_polytope(3, 6),
    "solved polytope": random_polytope(11, 15),
    "wide nuclear": nuclear((2, 3)),
    "tall nuclear": nuclear((3, 2)),
    "own": own_ball(),
}
every_set = pytest.mark.parametrize("name", SETS)


def vectors(dim):
    """Whole numbers bring ties and zeros; the others are generic."""
    entries = st.integers(-2, 2).map(float) | st.floats(-3, 3).map(lambda x: round(x, 3))
    return arrays(float, dim, elements=entries, fill=st.nothing())


@functools.cache
def reference(name, nearest=False, delta=None):
    """cvxpy's least <g, u>, or least |u - g|^2, over the formula; with a delta, over the shrunk set's own form."""
    domain, formula = SETS[name]
    u, g = cp.Variable((1, domain.dim)), cp.Parameter(domain.dim)
    rules = formula(u[0]) if delta is None else domain.shrink(delta).constraints(u)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(u[0] - g) if nearest else g @ u[0]), rules)

    def value(vector):
        g.value = vector
        problem.solve(solver=cp.CLARABEL)
        assert problem.status == cp.OPTIMAL
        return pytest.approx(problem.value, abs=2e-6, rel=1e-6)

    return value


def meets_formula(name, point):
    return all(np.max(rule.violation()) <= 1e-9 for rule in SETS[name][1](cp.Constant(point)))


def tangent_units(domain, count):
    v = np.random.default_rng(1).normal(size=(1, domain.dim, count))
    domain.keep_tangent(v)
    return (v[0] / np.linalg.norm(v[0], axis=0)).T


@every_set
@seeded
@given(data=st.data())
def test_the_oracle_matches_cvxpy_at_every_magnitude(name, data):
    domain = SETS[name][0]
    g = data.draw(vectors(domain.dim))
    least = reference(name)(g)
    for scale in (1, *SCALES):
        point = domain.lmo(scale * g)
        assert g @ point == least
        assert domain.contains(point) and meets_formula(name, point)


@every_set
@seeded
@given(data=st.data())
def test_the_projection_matches_cvxpy(name, data):
    domain = SETS[name][0]
    point = domain.centre + data.draw(vectors(domain.dim)) * data.draw(st.sampled_from([0.01, 0.3, 1]))
    nearest = domain.project(point)
    assert np.sum((nearest - point) ** 2) == reference(name, nearest=True)(point)
    assert meets_formula(name, nearest)
    assert (point - nearest) @ (domain.lmo(nearest - point) - nearest) <= 1e-9
    assert domain.contains(point) == meets_formula(name, point)


@every_set
@seeded
@given(data=st.data())
def test_tiny_and_huge_points_are_projected(name, data):
    domain = SETS[name][0]
    g = data.draw(vectors(domain.dim))
    np.testing.assert_allclose(domain.project(1e-300 * g), domain.project(0 * g), atol=1e-12)
    for scale in (1e9, 1e20, 1e300):
        nearest = domain.project(scale * g)
        assert meets_formula(name, nearest)
        assert g @ nearest == pytest.approx(g @ domain.lmo(-g), abs=1e-5)


@every_set
@pytest.mark.parametrize("size", [0.0, 5e-324, 1.7e308])
def test_extreme_directions_give_feasible_points(name, size):
    domain = SETS[name][0]
    assert meets_formula(name, domain.lmo(np.full(domain.dim, size)))


@every_set
@pytest.mark.parametrize("share", [0, 0.4])
def test_the_cvxpy_form_is_the_same_set(name, share):
    domain = SETS[name][0]
    delta = share * domain.inradius
    for g in np.random.default_rng(2).normal(size=(5, domain.dim)):
        assert g @ domain.shrink(delta).lmo(g) == reference(name, delta=delta)(g)


@every_set
@pytest.mark.parametrize("share", [0.01, 0.5, 1])
def test_exploring_from_the_shrunk_set_stays_inside(name, share):
    domain = SETS[name][0]
    delta = share * domain.inradius
    shrunk, units = domain.shrink(delta), tangent_units(domain, 8)
    assert shrunk.inradius == pytest.approx(domain.inradius - delta, abs=1e-12)
    for g in units:
        for w in (shrunk.lmo(g), shrunk.project(domain.centre + 9 * g)):
            assert shrunk.contains(w, domain.tolerance)
            assert all(domain.contains(w + delta * v) for v in (-g, *units))


@every_set
def test_the_shrunk_set_gives_up_no_more_than_it_must(name):
    """A point just outside it is within delta of the boundary, along the normal that its projection reveals."""
    domain = SETS[name][0]
    delta = 0.3 * domain.inradius
    shrunk = domain.shrink(delta)
    for g in tangent_units(domain, 5):
        inner, outer = domain.centre, domain.centre + domain.diameter * g
        for _ in range(25):
            middle = (inner + outer) / 2
            inner, outer = (middle, outer) if shrunk.contains(middle) else (inner, middle)
        outside = inner + 1e-5 * g
        normal = outside - shrunk.project(outside)
        assert not domain.contains(outside + 1.001 * delta * normal / np.linalg.norm(normal))


@every_set
def test_the_diameter_bounds_every_width(name):
    domain = SETS[name][0]
    widest = max(np.linalg.norm(domain.lmo(g) - domain.lmo(-g)) for g in tangent_units(domain, 100))
    assert widest <= domain.diameter * (1 + 1e-12)
    assert domain.diameter <= widest * (domain.dim**0.5 if name == "solved polytope" else 1 + 1e-9)


@every_set
def test_lanes_do_not_affect_one_another_or_the_callers_array(name):
    domain = SETS[name][0]
    given = np.random.default_rng(3).integers(-1, 2, size=(domain.dim, 7)).astype(float)
    kept, out = given.copy(), np.empty_like(given)
    for operation in ("lmo", "project"):
        getattr(domain.oracle(7), operation)(given, out)
        np.testing.assert_array_equal(out.T[::-1], [getattr(domain, operation)(g) for g in kept.T[::-1]])
        np.testing.assert_array_equal(given, kept)


@pytest.mark.parametrize("name", [name for name in SETS if name != "own"])
def test_a_set_can_be_sent_to_a_worker(name):
    domain = SETS[name][0].shrink(0.01)
    g = tangent_units(domain, 1)[0]
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(domain)).lmo(g), domain.lmo(g))
