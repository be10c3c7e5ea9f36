"""Optima from cvxpy, many rounds stacked into one block-diagonal problem."""

import warnings

import cvxpy as cp
import numpy as np
from scipy import sparse

from dpfoa.errors import RunError
from dpfoa.problem.domains.base import Domain
from dpfoa.regret.optimum.problems import Problems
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


def cvxpy_optima(problems: Problems, domain: Domain) -> Floats:
    """The minimisers over the domain, of shape (p, count)."""
    p, count = problems.q.shape
    length = max(1, _STACK_NUMBERS // max(p * p, 9))
    stacks = np.split(np.arange(count), range(length, count, length))
    return np.hstack([_solve_stack(problems.pick(stack), domain) for stack in stacks])


def _solve_stack(problems: Problems, domain: Domain) -> Floats:
    """In units where the domain and each cost have size 1, so that the tolerances mean the same for all."""
    p, count = problems.q.shape
    reach, size = domain.diameter / 2 or 1.0, problems.sizes(domain)
    centres = np.tile(domain.centre, (count, 1))
    x = cp.Variable(count * p)
    points = centres + reach * cp.reshape(x, (count, p), order="C")
    objective = (reach * problems.gradients(centres.T.copy()) / size).T.ravel() @ x
    if problems.Q.any():
        blocks = (reach**2 * problems.Q / size).transpose(2, 0, 1)
        Q = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1))).tocsc()
        objective += cp.quad_form(x, Q, assume_PSD=True)
    if len(problems.kink):
        objective += problems.kink_weight / size @ cp.norm1(points - np.tile(problems.kink, (count, 1)), axis=1)
    solve_tightly(cp.Problem(cp.Minimize(objective), domain.constraints(points)))
    return np.ascontiguousarray(points.value.T)
