"""The inputs that the optimum may take, in the coordinates in which it is found and regret is charged."""

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.sample_points import spanning_points
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.violation import Rows, steady_rows
from dpfoa.validation.arguments import Floats

ROUNDING = 2.0**-53
"""The relative error of one operation on doubles."""

_MOST_ROUNDING = 2e-7
_TOUCHING = 1e-9


class Region:
    """The set and the limits in x = (u - centre) / scale, which lies in [-1, 1] whatever the units and origins.

    Limits that nothing satisfies are refused. ``rows`` holds those that can bind, each over its range on the set.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.centre = scenario.domain.centre
        self.scale, self.unit = scenario.domain.in_own_units()
        self.rows = no_rows(self.unit)
        if scenario.limits is not None and scenario.steady_states is not None:
            self._take_limits(scenario)

    def inputs(self, x: Floats) -> Floats:
        """The u of each column."""
        return self.centre[:, None] + self.scale[:, None] * x

    def _take_limits(self, scenario: Scenario) -> None:
        assert scenario.limits is not None and scenario.steady_states is not None
        G, h = steady_rows(scenario)
        G, (C, _), (gains, offsets) = G * self.scale, scenario.limits.rows(scenario.outputs), scenario.steady_states
        levels = (np.abs(gains) @ (np.abs(self.centre) + self.scale) + np.abs(offsets)) @ np.abs(C.T)
        rounding = 8 * ROUNDING * levels.ravel()
        self.unit.keep_tangent(G.T[None])
        # Of the limits with one direction, as agents with one plant have, only the tightest counts.
        order = np.argsort(h, kind="stable")
        kept = order[np.unique(G[order], axis=0, return_index=True)[1]]
        G, h, rounding = G[kept], h[kept], rounding[kept]
        least, most = (np.array([row @ self.unit.lmo(sign * row) for row in G]) for sign in (1, -1))

        def named(place: int) -> str:
            agent, row = divmod(int(kept[place]), len(C))
            side = "upper" if C[row].sum() > 0 else "lower"
            return f"output_{side} on output {np.abs(C[row]).argmax()} of agent {agent}"

        for place in np.flatnonzero(least - h > rounding + _TOUCHING * (most - least)).tolist():
            short = least[place] - h[place]
            raise InputError(
                f"no input satisfies the limits: every input breaks {named(place)}, by {short:.3g} or more"
            )
        if not len(binding := np.flatnonzero((most > h) & (most - least > rounding))):
            return
        ranges = (most - least)[binding]
        require_resolved(float((rounding[binding] / ranges).max()) / 8, 1.0, "a limited output")
        from dpfoa.regret.optimum.exact import least_excess

        self.rows = Rows(G[binding] / ranges[:, None], h[binding] / ranges)
        excess, shares = least_excess(self.unit, lambda x: self.rows.G @ x - self.rows.h)
        if excess > _TOUCHING + (rounding[binding] / ranges).max():
            clashing = [named(place) for place in binding[shares > 1e-4 * shares.max()]]
            listed = ", ".join(clashing[:4]) + (", ..." if len(clashing) > 4 else "")
            raise InputError(f"no input satisfies the limits: these cannot hold at once: {listed}")
        self.rows = Rows(self.rows.G, self.rows.h + max(excess, 0.0))


def no_rows(domain: Domain) -> Rows:
    """No limits."""
    return Rows(np.empty((0, domain.dim)), np.empty(0))


def all_inside(domain: Domain, rows: Rows, points: Floats) -> bool:
    """Whether a solver's answers, as columns, keep the limits and the set to a part in ten million."""
    if not np.isfinite(points).all() or (rows.G @ points - rows.h[:, None] > 1e-7).any():
        return False
    if "contains" not in domain.offers:
        return True
    nudged = points + 1e-7 * (spanning_points(domain)[-1:].T - points)  # a user's test may have no tolerance
    return not domain.oracle(points.shape[1]).count_outside(nudged, 1e-8)


def require_resolved(rounding: float, variation: float, what: str = "the cost") -> None:
    """Refuse a problem in which rounding is a visible part of all that the inputs can change."""
    if not rounding <= _MOST_ROUNDING * variation:
        raise InputError(
            f"double precision cannot hold this problem: {what} is so far from zero, or made of terms so large, that "
            f"rounding is {rounding / variation if variation else 1:.1g} of its variation over the set. "
            "Measure the inputs, outputs and targets from an operating point"
        )
