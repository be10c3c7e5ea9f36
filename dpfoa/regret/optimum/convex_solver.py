"""Optima of a cost given in cvxpy: solved with every term scaled to size 1, then checked in the user's own units."""

import warnings
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import cvxpy as cp
import numpy as np

from dpfoa.errors import InputError, RunError
from dpfoa.problem.costs.balancing import balanced, balanced_rule
from dpfoa.problem.costs.batched import batched
from dpfoa.problem.domains.sample_points import spanning_points
from dpfoa.regret.comparator import Certificate
from dpfoa.regret.optimum.cutting_planes import STEPS, cutting_planes, gradient_of
from dpfoa.regret.optimum.exact import least_excess, solve_tightly
from dpfoa.regret.optimum.solver import LARGEST_GAP
from dpfoa.regret.region import ROUNDING, Region, all_inside, require_resolved
from dpfoa.validation.arguments import Floats

Setting = tuple[float, ...]
"""The signals' values in one round, end to end."""

Mixture = Mapping[Setting, float]
"""A weighted sum of the costs at some settings."""

_AUDITED = {4**k for k in range(21)}
_FAR = 1e3
"""A cost whose level is this many times its variation is beyond a solver's relative tolerances."""


class ConvexSolver:
    """Minimises ``total``, an expression of u and the parameters, where also ``limited`` <= 0 if that is given.

    Every answer is tried against points on the way to the set's extremes. The first, fourth, sixteenth, ... must also
    withstand cutting planes, which take over from the conic solver wherever it is in doubt.
    """

    def __init__(
        self, region: Region, total: Any, u: Any, parameters: Sequence[Any], limited: Any, typical: Sequence[Setting]
    ) -> None:
        self.region, self.parameters, self._evaluate = region, parameters, batched(total, [u, *parameters])
        self._extremes = spanning_points(region.unit).T
        middle = self._extremes[:, -1:]
        self._probes = middle + 0.9 * (self._extremes - middle)  # a cost may be infinite on the boundary
        self.x = x = cp.Variable(region.unit.dim)
        in_units = {id(u): region.centre + cp.multiply(region.scale, x)}
        signals = self._split(np.repeat(np.array(typical), self._probes.shape[1], axis=0).T)
        with np.errstate(all="ignore"):
            self.cost = balanced(
                total.tree_copy(in_units), [x, *parameters], [np.tile(self._probes, len(typical)), *signals]
            )
        self.inside = region.unit.constraints(cp.reshape(x, (1, x.size), order="C"))
        if len(region.rows.h):
            self.inside.append(region.rows.G @ x <= region.rows.h)
        self._curved = None if limited is None else self._take_limits(limited.tree_copy(in_units))
        size = max(self._measure({setting: 1.0})[0] for setting in typical)
        self._problem = cp.Problem(cp.Minimize(self.cost / (size or 1.0)), self.inside)
        self._noise = self._sampled_noise({typical[0]: 1.0})
        self._totals = np.zeros(2)  # of the rounding and the variation
        self._solved, self._trusted, self._gaps = 0, True, list[float]()

    def values(self, mixture: Mixture, x: Floats) -> Floats:
        """The cost at each column, from the user's own expression; infinite where that is undefined."""
        u, total = self.region.inputs(x), np.zeros(x.shape[1])
        with np.errstate(all="ignore"):
            for setting, weight in mixture.items():
                total += weight * self._evaluate([u, *self._split(np.array(setting)[:, None])])
        return np.where(np.isfinite(total), total, np.inf)

    def keeps_limits(self, x: Floats, slack: float = 0.0) -> np.ndarray:
        """For each column."""
        keeps: Any = (self.region.rows.G @ x <= self.region.rows.h[:, None] + slack).all(axis=0)
        return keeps if self._curved is None else keeps & (self._curved([x]) <= slack).all(axis=0)

    def solve(self, mixture: Mixture) -> tuple[Floats, float, float]:
        """The minimiser x, the cost's variation over the set, and how far rounding can move its value."""
        size, level = self._measure(mixture)
        moving = np.ptp(self._extremes, axis=1) > 0
        far_off = (np.abs(self.region.centre) / self.region.scale)[moving].max(initial=0)
        noise = self._noise + ROUNDING * (level + far_off * size)
        if size <= 100 * ROUNDING * level and self._is_level(mixture):
            return self._any_feasible(), 0.0, noise
        self._totals += noise, size
        require_resolved(*self._totals)
        x, gap = self._checked_minimiser(mixture, size, level, noise)
        self._gaps += [gap] if np.isfinite(gap) else []
        return x, size, noise

    def _checked_minimiser(self, mixture: Mixture, size: float, level: float, noise: float) -> tuple[Floats, float]:
        """The minimiser, and the gap that cutting planes left; infinite if they were not needed."""
        values, error = partial(self.values, mixture), 1e-7 * size + 8 * noise
        search = partial(cutting_planes, values, partial(self._gradient, mixture), self.x, self.inside, size, noise)
        x = self._conic(mixture, size)
        self._solved += 1
        if x is not None and self._trusted and level < _FAR * size and not self._is_beaten(mixture, x, error):
            if self._solved not in _AUDITED:
                return x, np.inf
            better, gap = search(x, min(10 + 4 * len(x), 40))
            if values(better[:, None])[0] >= values(x[:, None])[0] - error:
                return x, gap
            self._trusted = False  # caught out once, the conic solver gives only a start from now on
        x, gap = search(self._any_feasible() if x is None else x, 300)
        if not gap <= LARGEST_GAP + 8 * noise / size:
            raise RunError(
                f"the cost's optimum could not be confirmed: it may be off by {gap:.3g} of the cost's variation. "
                "Write the cost in units in which its terms are near 1"
            )
        return x, gap

    def certificate(self) -> Certificate:
        """The largest gap that the cutting planes left, and how many answers they were tried on."""
        return Certificate("cvxpy", max(self._gaps, default=None), None, len(self._gaps))

    def _split(self, settings: Floats) -> list[Floats]:
        return np.split(settings, np.cumsum([parameter.size for parameter in self.parameters], dtype=int))[:-1]

    def _set(self, setting: Setting) -> None:
        for parameter, values in zip(self.parameters, self._split(np.array(setting)), strict=True):
            parameter.value = values

    def _take_limits(self, limited: Any) -> Any:
        rule = balanced_rule(limited <= 0, [self.x], [self._probes])
        if least_excess(self.region.unit, lambda x: rule.expr.tree_copy({id(self.x): x}))[0] > 1e-8:
            raise InputError("no input satisfies the limits, given the cost's steady_state")
        self.inside.append(rule)
        return batched(rule.expr, [self.x])

    def _measure(self, mixture: Mixture) -> tuple[float, float]:
        """The cost's variation and level."""
        values = self.values(mixture, self._probes)
        finite = values[np.isfinite(values)]
        return (float(np.ptp(finite)), float(np.abs(finite).max())) if len(finite) else (0.0, 0.0)

    def _sampled_noise(self, mixture: Mixture) -> float:
        """Sixth differences over short steps leave only rounding, apart from the few that cross a kink."""
        middle, found = self._probes[:, -1:], 0.0
        for end in self._probes.T[:2]:
            values = self.values(mixture, middle + (end[:, None] - middle) * (0.3 + np.arange(64) * 3.1e-4))
            if np.isfinite(values).all():
                found = max(found, float(np.median(np.abs(np.diff(values, 6)))) / 20)
        return found

    def _is_level(self, mixture: Mixture) -> bool:
        """Whether a cost whose values show no variation has none, or has lost it in rounding."""
        slope = self._gradient(mixture, self._probes[:, -1]) if self.cost.variables() else None
        return slope is None or bool(np.ptp(slope @ self._probes) <= 1e-12 * np.abs(slope).sum())

    def _conic(self, mixture: Mixture, size: float) -> Floats | None:
        problem = self._problem
        if len(mixture) == 1:
            self._set(*mixture)
        else:
            mean = 0
            for setting, weight in mixture.items():
                given = zip(map(id, self.parameters), map(cp.Constant, self._split(np.array(setting))), strict=True)
                mean += weight / size * self.cost.tree_copy(dict(given))
            problem = cp.Problem(cp.Minimize(mean), self.inside)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*not DPP")  # such a problem is only slower
            try:
                solve_tightly(problem)
            except RunError:
                return None
        x = self.x.value.copy()
        feasible = all_inside(self.region.unit, self.region.rows, x[:, None]) and self.keeps_limits(x[:, None], 1e-7)[0]
        return x if feasible else None

    def _any_feasible(self) -> Floats:
        solve_tightly(cp.Problem(cp.Minimize(cp.sum_squares(self.x - self._probes[:, -1])), self.inside))
        return self.x.value.copy()

    def _is_beaten(self, mixture: Mixture, x: Floats, error: float) -> bool:
        nearby = (x[:, None, None] + (self._extremes - x[:, None])[..., None] * STEPS[::4]).reshape(len(x), -1)
        own, *others = self.values(mixture, np.column_stack([x, nearby[:, self.keeps_limits(nearby)]]))
        return bool(min(others, default=np.inf) < own - error)

    def _gradient(self, mixture: Mixture, x: Floats) -> Floats | None:
        total = np.zeros(len(x))
        for setting, weight in mixture.items():
            self._set(setting)
            if (part := gradient_of(self.cost, self.x, x)) is None:
                return None
            total += weight * part
        return total
