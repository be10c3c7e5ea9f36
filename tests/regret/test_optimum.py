"""u_t* against problems solved in closed form, and the guards around the solvers."""

import cvxpy as cp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import dpfoa
from dpfoa.regret.optimum import certified, exact, solver
from dpfoa.regret.optimum.problems import Problems


def problems(Q, q):
    return Problems(np.moveaxis(np.array(Q, float), 0, -1).copy(), np.array(q, float).T.copy(), np.empty(0), 0.0)


def nearest(weights, point):
    """sum_k weights_k (u_k - point_k)^2, less its constant."""
    return problems([np.diag(weights)], [-2 * np.multiply(weights, point)])


CLOSED_FORM = {
    "inside l1": (dpfoa.L1Ball(3, 2.0), nearest([1, 2, 5], [0.3, -0.2, 0.1]), [0.3, -0.2, 0.1]),
    "edge of l1": (dpfoa.L1Ball(3, 2.0), nearest([1, 1, 1], [0.5, 2.1, -3.5]), [0, 0.3, -1.7]),
    "weighted l1": (dpfoa.L1Ball(2, 2.0), nearest([1, 3], [2, 2]), [0.5, 1.5]),
    "just on l1": (dpfoa.L1Ball(2, 2.0), nearest([1, 1], [1, 1]), [1, 1]),
    "corner of l1": (dpfoa.L1Ball(3, 2.0), problems([np.zeros((3, 3))], [[1, -3, 2]]), [0, 2, 0]),
    "inside l2": (dpfoa.L2Ball(2, 1.0), nearest([4, 1], [0.3, 0.4]), [0.3, 0.4]),
    "sphere": (dpfoa.L2Ball(2, 1.0), nearest([1, 4], [1.2, 1.0]), [0.6, 0.8]),  # multiplier 1
    "face of a box": (dpfoa.Box([0, 0], [1, 3]), nearest([2, 7], [5, 2]), [1, 2]),
    "far box": (dpfoa.Box([100, 100], [101, 103]), nearest([2, 7], [0, 102]), [100, 102]),
    "singular": (dpfoa.Box([0, 0], [1, 1]), problems([np.ones((2, 2))], [[-3, -2.5]]), [1, 0.25]),
}


@pytest.mark.parametrize("choice", ["cvxpy", "certified"])
@pytest.mark.parametrize("name", CLOSED_FORM)
def test_closed_forms(name, choice):
    domain, problem, answer = CLOSED_FORM[name]
    point = solver.Solver(domain, 1, choice).solve(problem)
    assert_allclose(problem.values(point), problem.values(np.array([answer], float).T.copy()), atol=1e-8, rtol=0)
    assert domain.contains(point[:, 0])


def random_problems(count):
    rng = np.random.default_rng(0)
    roots = rng.standard_normal((count, 3, 3))
    return problems(roots @ roots.transpose(0, 2, 1), 4 * rng.standard_normal((count, 3)))


@pytest.mark.parametrize("domain", [dpfoa.L1Ball(3, 2.0), dpfoa.L2Ball(3, 1.0), dpfoa.Box([-1, 0, 1], 2)], ids=repr)
def test_every_compiled_answer_is_certified_and_agrees_with_cvxpy(domain):
    batch, compiled = random_problems(1100), solver.Solver(domain, 1100, "certified")
    points = compiled.solve(batch)
    assert_allclose(batch.values(points), batch.values(exact.cvxpy_optima(batch, domain)), atol=1e-7)
    found = compiled.certificate()
    assert (found.solver, found.largest_gap < 1e-9, found.largest_disagreement < 1e-9) == ("certified", True, True)
    assert found.audited > 50


def test_the_audit_catches_a_wrong_answer_with_a_forged_gap(monkeypatch):
    def forged(batch, domain, size):
        return 0.97 * certified.certified_optima(batch, domain)[0], np.zeros(len(size))

    monkeypatch.setattr(solver, "certified_optima", forged)
    with pytest.raises(dpfoa.RunError, match="disagree"):
        dpfoa.run(dpfoa.builtin_scenario("paper"), horizon=100, optimum="certified")


def test_an_answer_without_a_small_gap_is_an_error(monkeypatch):
    monkeypatch.setattr(certified, "_STEPS_BETWEEN_CHECKS", ())
    monkeypatch.setattr(exact, "cvxpy_solution", lambda batch, *_: (np.zeros_like(batch.q), None, None))
    with pytest.raises(dpfoa.RunError, match="gap"):
        solver.Solver(dpfoa.L1Ball(3, 0.5), 20, "certified").solve(random_problems(20))


def test_an_inaccurate_status_is_an_error(monkeypatch):
    monkeypatch.setattr(cp.Problem, "status", property(lambda _: cp.OPTIMAL_INACCURATE))
    with pytest.raises(dpfoa.RunError, match="optimal_inaccurate"):
        exact.cvxpy_optima(random_problems(2), dpfoa.L1Ball(3, 2.0))


@pytest.mark.parametrize(("horizon", "used"), [(1000, "cvxpy"), (20_000, "certified")])
def test_a_result_names_its_solver(horizon, used):
    assert dpfoa.run(dpfoa.builtin_scenario("paper"), horizon=horizon).certificate.solver == used
