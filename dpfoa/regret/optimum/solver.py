"""Choose between cvxpy and the compiled solver, check each answer, and keep the evidence for a run's certificate."""

import numpy as np

from dpfoa.errors import RunError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.box import Box
from dpfoa.regret.comparator import Certificate
from dpfoa.regret.optimum.certified import GAP, certified_optima, settle_each_input
from dpfoa.regret.optimum.problems import Problems
from dpfoa.regret.region import all_inside, no_rows
from dpfoa.regret.violation import Rows
from dpfoa.validation.arguments import Floats

_CVXPY_NUMBERS = 90_000
"""``auto`` leaves a run to cvxpy up to this many entries of Q: 10,000 rounds of 3 inputs."""

_AUDITED = 100
_AUDIT_NUMBERS = 100_000
_DISAGREEMENT = 1e-7
"""Ten times cvxpy's loosest tolerance."""

LARGEST_GAP = 1e-6
"""Of an answer of cvxpy's. The gap is taken with the set's oracle, which may be a solver with tolerances too."""


class Solver:
    """Solves the problems of one run, over a set of about unit size and under the limits ``rows``."""

    sizes: Floats
    """The variation over the set of each problem last solved."""

    def __init__(self, domain: Domain, horizon: int, choice: str, rows: Rows | None = None) -> None:
        self.domain, self.rows = domain, rows or no_rows(domain)
        short = horizon * max(domain.dim, 3) ** 2 <= _CVXPY_NUMBERS
        able = domain.quick_projection and "project" in domain.offers and domain.diameter > 0
        self.compiled = able and (choice == "certified" or (choice == "auto" and not short))
        self.largest_gap: float | None = None
        self._last: tuple[Problems, Floats, Floats] | None = None
        self._chance = min(_AUDITED, max(2, _AUDIT_NUMBERS // domain.dim**2)) / horizon
        self._generator = np.random.default_rng(horizon)
        self._sample: list[tuple[Problems, Floats]] = []

    def solve(self, problems: Problems) -> Floats:
        """The minimisers, of shape (p, count). A problem that repeats the one before it is not solved again."""
        count, changes = problems.q.shape[1], problems.changes()
        if len(changes) == count:
            points, self.sizes = self._solve_each(problems)
            return points
        distinct = problems.pick(changes)
        if self._last is None or not _same(self._last[0], distinct):
            self._last = distinct, *self._solve_each(distinct)
        points, self.sizes = (np.repeat(part, np.diff(changes, append=count), axis=-1) for part in self._last[1:])
        return points

    def _solve_each(self, problems: Problems) -> tuple[Floats, Floats]:
        sizes = problems.sizes(self.domain)
        points, gaps = (
            self._by_compiled(problems, sizes)
            if self.compiled and not len(problems.kink)
            else self._by_cvxpy(problems, sizes)
        )
        self.largest_gap = max(self.largest_gap or 0.0, float(gaps.max()))
        return points, sizes

    def _by_compiled(self, problems: Problems, sizes: Floats) -> tuple[Floats, Floats]:
        """It knows no limits: an answer that keeps them anyway is the optimum, and the others are left to cvxpy."""
        points, gaps = certified_optima(problems, self.domain, size=sizes)
        done = gaps < GAP
        if len(self.rows.h):
            done &= (self.rows.G @ points <= self.rows.h[:, None]).all(axis=0)
        if not done.all():
            hard = np.flatnonzero(~done)
            points[:, hard], gaps[hard] = self._by_cvxpy(problems.pick(hard), sizes[hard])
        found = np.flatnonzero(done)
        drawn = max(self._generator.binomial(len(found), min(1, self._chance)), 0 if self._sample else 1)
        if drawn and len(found):
            sample = self._generator.choice(found, drawn, replace=False)
            self._sample.append((problems.pick(sample), points[:, sample]))
        return points, gaps

    def _by_cvxpy(self, problems: Problems, sizes: Floats) -> tuple[Floats, Floats]:
        from dpfoa.regret.optimum.exact import cvxpy_solution

        points, prices, subgradients = cvxpy_solution(problems, self.domain, self.rows)
        gaps = problems.gaps(self.domain, points, self.rows, prices, subgradients) / sizes
        if len(gaps) > 1:  # a stack shares one tolerance, which one of its problems may have used up
            for k in np.flatnonzero(~(gaps <= _DISAGREEMENT))[:, None]:
                points[:, k], gaps[k] = self._by_cvxpy(problems.pick(k), sizes[k])
        if not gaps.max() <= LARGEST_GAP:
            raise RunError(f"cvxpy's optimum has a Frank-Wolfe gap of {gaps.max():.3g} of the cost's variation")
        if not all_inside(self.domain, self.rows, points):
            raise RunError("cvxpy's optimum lies outside the set or breaks the limits")
        if isinstance(self.domain, Box) and not len(self.rows.h):
            settle_each_input(problems, self.domain, points)
        return points, gaps

    def certificate(self) -> Certificate:
        """The evidence so far, once cvxpy has solved a random sample of the compiled solver's problems again."""
        from dpfoa.regret.optimum.exact import cvxpy_optima

        if not self._sample:
            return Certificate("cvxpy", self.largest_gap)
        batches, answers = zip(*self._sample, strict=True)
        problems = batches[0]._replace(Q=np.dstack([b.Q for b in batches]), q=np.hstack([b.q for b in batches]))
        ours, theirs = np.ascontiguousarray(np.hstack(answers)), cvxpy_optima(problems, self.domain)
        apart = np.abs(problems.values(ours) - problems.values(theirs)) / problems.sizes(self.domain)
        if not apart.max() <= _DISAGREEMENT:
            raise RunError(f"the compiled solver and cvxpy disagree on an optimum by {apart.max():.3g} (relative)")
        return Certificate("certified", self.largest_gap, float(apart.max()), len(apart))


def _same(first: Problems, second: Problems) -> bool:
    return all(np.array_equal(getattr(first, field), getattr(second, field)) for field in Problems._fields)
