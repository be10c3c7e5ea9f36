"""Choose between cvxpy and the compiled solver, and keep the evidence for a run's certificate."""

import numpy as np

from dpfoa.errors import RunError
from dpfoa.problem.domains.base import Domain
from dpfoa.regret.comparator import Certificate
from dpfoa.regret.optimum.certified import GAP, certified_optima
from dpfoa.regret.optimum.problems import Problems
from dpfoa.validation.arguments import Floats

_CVXPY_NUMBERS = 90_000
"""``auto`` leaves a run to cvxpy up to this many entries of Q: 10,000 rounds of 3 inputs."""

_AUDITED = 100
_AUDIT_NUMBERS = 100_000
_DISAGREEMENT = 1e-7
"""Ten times cvxpy's loosest tolerance."""


class Solver:
    """Solves the problems of one run."""

    def __init__(self, domain: Domain, horizon: int, choice: str) -> None:
        self.domain = domain
        short = horizon * max(domain.dim, 3) ** 2 <= _CVXPY_NUMBERS
        able = domain.quick_projection and "project" in domain.offers and domain.diameter > 0
        self.compiled = able and (choice == "certified" or (choice == "auto" and not short))
        self.largest_gap: float | None = None
        self._last: tuple[Problems, Floats] | None = None
        self._chance = min(_AUDITED, max(2, _AUDIT_NUMBERS // domain.dim**2)) / horizon
        self._generator = np.random.default_rng(horizon)
        self._sample: list[tuple[Problems, Floats]] = []

    def solve(self, problems: Problems) -> Floats:
        """The minimisers, of shape (p, count). A problem that repeats the one before it is not solved again."""
        count, changes = problems.q.shape[1], problems.changes()
        if len(changes) == count:
            return self._solve_each(problems)
        distinct = problems.pick(changes)
        if self._last is None or not _same(self._last[0], distinct):
            self._last = distinct, self._solve_each(distinct)
        return np.repeat(self._last[1], np.diff(changes, append=count), axis=1)

    def _solve_each(self, problems: Problems) -> Floats:
        from dpfoa.regret.optimum.exact import cvxpy_optima

        if len(problems.kink):
            return cvxpy_optima(problems, self.domain)
        if self.compiled:
            points, gaps = certified_optima(problems, self.domain)
            if len(hard := np.flatnonzero(~(gaps < GAP))):
                points[:, hard], gaps[hard] = certified_optima(
                    problems.pick(hard), self.domain, cvxpy_optima(problems.pick(hard), self.domain)
                )
            if not gaps.max() < GAP:
                raise RunError(f"an optimum has a Frank-Wolfe gap of {gaps.max():.3g}; use optimum='cvxpy'")
            drawn = max(self._generator.binomial(len(gaps), min(1, self._chance)), 0 if self._sample else 1)
            if drawn:
                sample = self._generator.choice(len(gaps), drawn, replace=False)
                self._sample.append((problems.pick(sample), points[:, sample]))
        else:
            points = cvxpy_optima(problems, self.domain)
            gaps = problems.gaps(self.domain, points) / problems.sizes(self.domain)
        self.largest_gap = max(self.largest_gap or 0.0, float(gaps.max()))
        return points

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
