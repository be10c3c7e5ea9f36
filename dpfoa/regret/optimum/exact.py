"""Optima from cvxpy, many rounds stacked into one block-diagonal problem."""

import warnings
from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from dpfoa.errors import RunError
from dpfoa.problem.domains.base import Domain
from dpfoa.regret.optimum.problems import Problems
from dpfoa.regret.region import no_rows
from dpfoa.regret.violation import Rows
from dpfoa.validation.arguments import Floats

_STACK_NUMBERS = 9_000
_TOLERANCES = (1e-12, 1e-11, 1e-10, 1e-9, 1e-8)


def solve_tightly(problem: cp.Problem) -> None:
    """Solve with Clarabel at the tightest tolerance that it meets. Any status but ``optimal`` is an error.

    Cones stall before polyhedra do, hence the ladder of tolerances.
    """
    for tolerance in _TOLERANCES:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            try:
                problem.solve(cp.CLARABEL, tol_gap_abs=tolerance, tol_gap_rel=tolerance, tol_feas=tolerance)
                status = problem.status
            except cp.SolverError:
                status = "solver_error"
        if status == cp.OPTIMAL:
            return
    raise RunError(f"cvxpy could not find the optimum: its status is {status!r}, not 'optimal'")


def least_excess(domain: Domain, constraints: Callable[[Any], Any]) -> tuple[float, Floats]:
    """The least value over the set of the largest of some convex constraints, and each one's share in it."""
    x, excess = cp.Variable((1, domain.dim)), cp.Variable()
    within = constraints(x[0]) <= excess
    solve_tightly(cp.Problem(cp.Minimize(excess), [within, *domain.constraints(x)]))
    return float(excess.value), np.atleast_1d(within.dual_value)


def cvxpy_optima(problems: Problems, domain: Domain) -> Floats:
    """The minimisers over the domain, of shape (p, count)."""
    return cvxpy_solution(problems, domain, no_rows(domain))[0]


def cvxpy_solution(problems: Problems, domain: Domain, rows: Rows) -> list[Floats]:
    """The minimisers under the limits, the limits' multipliers, and the kink's subgradients: a column a problem."""
    p, count = problems.q.shape
    length = max(1, _STACK_NUMBERS // max(p * p, 9, p * len(rows.h) // 4))
    stacks = np.split(np.arange(count), range(length, count, length))
    solved = (_solve_stack(problems.pick(stack), domain, rows) for stack in stacks)
    return [np.ascontiguousarray(np.hstack(parts)) for parts in zip(*solved, strict=True)]


def _solve_stack(problems: Problems, domain: Domain, rows: Rows) -> tuple[Floats, Floats, Floats]:
    """With each cost over its variation, so that the tolerances mean the same for all."""
    (p, count), size = problems.q.shape, problems.sizes(domain)
    x = cp.Variable(count * p)
    points = cp.reshape(x, (count, p), order="C")
    objective, limits, sides = (problems.q / size).T.ravel() @ x, [], []
    if problems.Q.any():
        blocks = (problems.Q / size).transpose(2, 0, 1)
        Q = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1))).tocsc()
        objective += cp.quad_form(x, Q, assume_PSD=True)
    if len(problems.kink):
        distances, kinks = cp.Variable((count, p)), np.tile(problems.kink, (count, 1))
        objective += cp.sum(cp.multiply(np.ones(p) * problems.kink_weight / size[:, None], distances))
        sides = [points - kinks <= distances, kinks - points <= distances]
    if len(rows.h):
        limits = [points @ rows.G.T <= np.tile(rows.h, (count, 1))]
    solve_tightly(cp.Problem(cp.Minimize(objective), [*domain.constraints(points), *limits, *sides]))
    prices = size * np.reshape(limits[0].dual_value, (count, -1)).T if limits else np.empty((0, count))
    pulls = np.reshape(sides[0].dual_value - sides[1].dual_value, (count, p)).T if sides else np.empty((0, count))
    return points.value.T, prices, size * pulls
