"""Many linear programs over one set of inequalities, by HiGHS."""

from typing import Any

import highspy
import numpy as np
from scipy import sparse

from dpfoa.errors import RunError
from dpfoa.validation.arguments import Floats

_Status = highspy.HighsModelStatus
_ATTEMPTS = (("off", 1e-10), ("on", 1e-7))
"""Presolve and tolerance: quick and tight first, then HiGHS's defaults, for faces that are nearly parallel."""


class LinearProgram:
    """min <c, x> subject to A x <= b, which must have a solution. The model is built once and serves every c.

    HiGHS's tolerances are absolute, so the caller scales A, b and c to be near 1.
    """

    def __init__(self, A: Floats, b: Floats) -> None:
        self._given = A, b
        self._columns = np.arange(A.shape[1], dtype=np.int32)
        self._solver: Any = highspy.Highs()
        self._solver.silent()
        rows, free = sparse.csr_array(A), np.full(A.shape[1], np.inf)
        self._solver.addVars(len(free), -free, free)
        self._solver.addRows(len(b), np.full(len(b), -np.inf), b, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)

    def __reduce__(self) -> tuple[Any, ...]:
        return LinearProgram, self._given

    def minimise(self, c: Floats) -> Floats | None:
        """A minimiser, or None if the value is unbounded below."""
        self._solver.changeColsCost(len(c), self._columns, c)
        for presolve, tolerance in _ATTEMPTS:
            self._solver.clearSolver()  # after a warm start, a tie would depend on which lane was solved before
            self._solver.setOptionValue("presolve", presolve)
            for side in ("primal", "dual"):
                self._solver.setOptionValue(f"{side}_feasibility_tolerance", tolerance)
            self._solver.run()
            status = self._solver.getModelStatus()
            if status == _Status.kOptimal:
                return np.array(self._solver.getSolution().col_value)
            if status in (_Status.kUnbounded, _Status.kUnboundedOrInfeasible):
                return None
        raise RunError(
            f"HiGHS ended a linear program with status {self._solver.modelStatusToString(status)!r}; "
            "choose units in which the inputs have similar ranges"
        )
