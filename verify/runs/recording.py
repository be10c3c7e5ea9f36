"""Drive a controller through ``ask`` and ``tell``, and give each of the claims' quantities its value on that run."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from dpfoa import Domain, Network
from verify.bounds import paper
from verify.bounds import quantities as of
from verify.bounds.constants import reach
from verify.checks import Instance, path
from verify.runs.known_costs import KnownCosts

Adversary = Callable[[int, np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False)
class Recording:
    """Repeats of one run. Arrays are ``(repeat, round, agent, p)``; `w` and `d` have T + 1 rounds.

    `feasible` is the set in which w moves. `draws` is as for `verify.checks.Instance`.
    """

    domain: Domain
    feasible: Domain
    network: Network
    costs: KnownCosts
    steps: Any
    draws: int
    u: np.ndarray
    g: np.ndarray
    a: np.ndarray
    w: np.ndarray
    d: np.ndarray

    def instance(self, label: str, sigma: Any, meanings: dict[sp.Expr, Any]) -> Instance:
        """Return the run with what both algorithms share, and further `meanings`. `sigma` is the step of (11)."""
        _, rounds, n, p = self.u.shape
        delta, w, costs = self.steps.delta, self.w[:, :-1], self.costs
        radius = reach(self.domain, delta)

        def of_costs(method: str, *options: float) -> Callable[..., np.ndarray]:
            def meaning(t: np.ndarray, agents: np.ndarray, x: np.ndarray) -> np.ndarray:
                found = getattr(costs[np.clip(t, 1, rounds) - 1, agents], method)(x, *options)
                return found if method == "gradient" else found[..., None]

            return meaning

        shared = {
            paper.n: n,
            paper.p: p,
            paper.delta: delta,
            paper.rho: self.steps.rho,
            paper.eta: self.steps.eta,
            paper.M: costs.lipschitz(radius),
            of.V: costs.drift(radius),
            of.sigma_2: self.network.sigma2,
            of.w: path(self.w),
            of.d: path(self.d),
            of.g: path(self.g),
            of.u: path(np.concatenate([w[:, :1], self.u], axis=1), start=0),
            of.a: path(np.concatenate([0 * w[:, :1], self.a], axis=1), start=0),
            of.v: path((self.u - w) / delta),
            of.vertex: path(w + np.diff(self.w, axis=1) / sigma),
            of.cost(of.x): of_costs("value"),
            of.smoothed(of.x): of_costs("smoothed", delta),
            of.slope(of.x): of_costs("gradient", delta),
            of.nearest(of.x): lambda t, agents, z: project(self.feasible, z + np.zeros(p)),
            of.support(of.x): _support(self.feasible),
            of.support(of.x, whole=True): _support(self.domain),
        }
        return Instance(label, rounds, shared | self._free() | meanings, self.network.weights.toarray(), self.draws)

    def _free(self) -> dict[sp.Expr, np.ndarray]:
        """Draw the free vectors afresh in each round: near the set and far from it, close together and apart."""
        _, rounds, _, p = self.u.shape
        rng = np.random.default_rng(np.abs(self.u[0, 0]).view(np.uint32).ravel())
        scales = self.feasible.diameter * 10 ** rng.uniform(-1.5, 0.5, (3, 1, rounds, 1, 1, 1))
        x, y, e = scales * rng.normal(size=(3, 1, rounds, 1, 1, p))
        x, y = self.domain.centre + x, self.domain.centre + x + y
        return {of.x: x, of.y: y, of.e: e, of.x_in: project(self.feasible, x), of.y_in: project(self.feasible, y)}


def recording(controller: Any, costs: KnownCosts, adversary: Adversary | None = None, every: bool = False) -> Recording:
    """Run a controller for as many rounds as `costs` has.

    Args:
        controller: One of the library's, with a seed for each repeat.
        costs: What it measures.
        adversary: From a round's index and the exploration ``u - w`` of the one repeat, gives a constant to add to
            each cost. The recorded costs hold it. A statement about every path cannot tell that it came late.
        every: Whether to give the repeats every sequence of directions along the axes, in place of random ones. For
            p = 1 those are the sphere, and for any p they have its moments up to the third.
    """
    horizon, n, p = costs.slope.shape
    shape = (len(controller.seeds), n, p)
    axes = np.array(list(product([*np.eye(p), *-np.eye(p)], repeat=n))) if every else np.empty(0)
    choices = np.array(list(product(range(len(axes)), repeat=horizon)))
    costs = replace(costs, level=costs.level.copy())
    rounds, states = [], [(controller.w, controller.state.d.T.copy())]
    for t in range(horizon):
        if every:
            controller.pending = axes[choices[:, t]].reshape(-1, p).T.copy()
        u = controller.ask()
        if adversary:
            costs.level[t] += adversary(t, u - states[-1][0])
        controller.tell(costs[t].value(u.reshape(shape)).ravel())
        rounds.append((u, controller.state.g.T.copy(), controller.state.a.T.copy()))
        states.append((controller.w, controller.state.d.T.copy()))
    columns = (*zip(*rounds, strict=True), *zip(*states, strict=True))
    arrays = (np.reshape(column, (-1, *shape)).swapaxes(0, 1) for column in columns)
    # From the options, as the controller's own set would hide a failure to shrink.
    feasible = controller.domain.shrink(controller.steps.delta) if controller.shrink else controller.domain
    parts = (controller.domain, feasible, controller.network, costs, controller.steps)
    return Recording(*parts, len(axes), *arrays)


def seeds_for_every_path(costs: KnownCosts) -> list[int]:
    """Return as many seeds as `recording` needs to take every sequence of directions."""
    horizon, n, p = costs.slope.shape
    return [0] * (2 * p) ** (n * horizon)


def norm(x: np.ndarray) -> np.ndarray:
    """Return the length of each vector along the last axis."""
    return np.linalg.norm(x, axis=-1)


def at_each_point(domain: Domain, operation: str, points: np.ndarray) -> np.ndarray:
    """Apply the set's ``"project"`` or ``"lmo"`` to each vector along the last axis."""
    columns = points.reshape(-1, domain.dim).T.copy()
    out = np.empty_like(columns)
    getattr(domain.oracle(columns.shape[1]), operation)(columns, out)
    return out.T.reshape(points.shape)


def project(domain: Domain, points: np.ndarray) -> np.ndarray:
    """Return the nearest point of the set to each vector along the last axis."""
    return at_each_point(domain, "project", points)


def best_replies(domain: Domain, costs: KnownCosts) -> np.ndarray:
    """Return ``(1, T, 1, p)``: the best points for the costs linearised at the centre, which no draw decides."""
    centre = np.broadcast_to(domain.centre, costs.slope.shape)
    return at_each_point(domain, "lmo", costs.gradient(centre, 1e-9).sum(axis=1, keepdims=True))[None]


def _support(domain: Domain) -> Callable[..., np.ndarray]:
    return lambda t, agents, e: np.vecdot(e, at_each_point(domain, "lmo", -e))[..., None]
