"""Runs of the guaranteed preset through ask and tell: short ones over all draws, and longer ones over many seeds."""

import math
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import product
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import optimize

from dpfoa import AntiWindupDPFOA, Box, Domain, Network
from dpfoa.problem.network.links import drop_links
from verify.bounds import guaranteed_limits as limits
from verify.bounds import guaranteed_setting as given
from verify.bounds import potential, quantities
from verify.bounds.guaranteed import Constraints, MeanSquare, Problem
from verify.checks import Instance, path
from verify.runs import recording
from verify.runs.anti_windup import ALONE, PAIR
from verify.runs.known_costs import KnownCosts
from verify.runs.recording import best_replies, norm

ROUNDS, SEEDS = 300, 30
INTERVAL, SQUARE, PATH = Box(-1, 1), Box([-1, -1], [1, 1]), Network.from_graph(nx.path_graph(3))
_TURN = np.where(np.arange(ROUNDS) < ROUNDS / 2, 1, -1)[:, None, None]
OPPOSED = KnownCosts.linear(_TURN * np.array([[3.0, 0.1], [0.1, 1.0], [-2.0, 0.1]]))
"""The first and the last agent pull apart, and every sign turns at half time."""
NORMALS = np.array([[[0.6, 0.8], [-0.6, -0.8]], [[0.0, 1.0], [0.0, -1.0]], [[1.0, 0.0], [-1.0, 0.0]]])
LIMITS = Constraints(m=2, Mc=1.0, s0=0.5, size=0.5 + math.sqrt(2))
"""Agent j's constraints are NORMALS[j] u <= s0."""


class Trace(NamedTuple):
    """Arrays are (repeat, step, agent, ...), and w and z hold a step more than the rest."""

    w: np.ndarray
    z: np.ndarray
    u: np.ndarray
    x: np.ndarray  # the point that u explores around
    cost: np.ndarray  # as measured, with its noise and bias
    noise: np.ndarray
    constraints: np.ndarray  # as measured
    weights: np.ndarray
    g: np.ndarray
    moved: np.ndarray  # how far the input moved within its hold


@dataclass(frozen=True, eq=False)
class Run:
    """One set of options on one problem, whose set is a box about the origin.

    `horizon` sets the steps, and may be longer than the run. `bias` times the sign of the direction's first coordinate
    is added to each measured cost, which is the worst that a bias can do. With `every`, there is one input, and the
    repeats are all sequences of directions and of signs of the noise.
    """

    label: str
    options: dict[str, Any] = field(default_factory=dict)
    horizon: int | None = 3000
    costs: KnownCosts = OPPOSED
    network: Network = PATH
    noise: float = 0.0
    bias: float = 0.0
    link_loss: float = 0.0
    limited: bool = False
    every: bool = False
    seed: int = 0

    @property
    def domain(self) -> Domain:
        """The set."""
        return INTERVAL if self.every else SQUARE

    def limits(self, u: np.ndarray, agents: Any = slice(None)) -> np.ndarray:
        """Return the agents' constraints at their inputs, along a last axis."""
        return np.vecdot(NORMALS[: self.network.size, :, : self.domain.dim][agents], u[..., None, :]) - LIMITS.s0

    @cached_property
    def draws(self) -> np.ndarray:
        """With `every`, the draws of a round: each agent's direction, and the sign of the noise."""
        return np.array(list(product(*[(1, -1)] * self.network.size, (1, -1)[: 1 + bool(self.noise)])), float)

    @cached_property
    def controller(self) -> Any:
        """The library's controller, with a seed for each repeat."""
        many = [0] * len(self.draws) ** len(self.costs.slope) if self.every else self.seed * SEEDS + np.arange(SEEDS)
        options = {"cost_slope": self.problem.M, "margin": LIMITS.s0} if self.limited else {}
        options |= {"preset": "guaranteed", **self.options}
        return AntiWindupDPFOA(self.domain, self.network, self.horizon, list(many), **options)

    @cached_property
    def trace(self) -> Trace:
        """What happened in each step."""
        controller, generator, (rounds, n, _) = (
            self.controller,
            np.random.default_rng(self.seed),
            self.costs.slope.shape,
        )
        repeats, rows = len(controller.seeds), []

        def descent() -> Any:
            return getattr(controller.state, "descent", controller.state)

        def by_agent(*arrays: np.ndarray) -> list[np.ndarray]:
            return [array.reshape(repeats, n, -1).copy() for array in arrays]

        states = [by_agent(descent().w.T, descent().d.T)]
        for t in range(rounds):
            noise = self.noise * generator.normal(size=(repeats, n, 1 + LIMITS.m))
            if self.every:
                drawn = self.draws[np.arange(repeats) // len(self.draws) ** (rounds - 1 - t) % len(self.draws)]
                controller.pending, noise[:] = drawn[:, :n].reshape(1, -1).copy(), self.noise * drawn[:, -1:, None]
            u, x = by_agent(controller.ask(), controller.w)
            cost = self.costs[t].value(u) + noise[..., 0] + self.bias * np.sign(u - x)[..., 0]
            values, up = self.limits(u) + noise[..., 1:], generator.random((n - 1, repeats))
            if self.link_loss:
                drop_links(controller.links, up, self.link_loss)
            moved, stepping = 0.0, descent()
            for _ in range(controller.rounds_held):
                moved += norm(by_agent(controller.ask())[0] - u)
                controller.tell(cost.ravel(), constraints=values.reshape(-1, LIMITS.m) if self.limited else None)
            weights = self._weights(self.link_loss <= up.T)
            rows.append((u, x, cost, noise[..., 0], values, weights, *by_agent(stepping.g.T), moved))
            states.append(by_agent(descent().w.T, -controller.steps.eta / 2 * descent().d.T))
        columns = (*zip(*states, strict=True), *zip(*rows, strict=True))
        return Trace(*(np.stack(column, axis=1) for column in columns))

    def _weights(self, up: np.ndarray) -> np.ndarray:
        """Return the matrices of a path, given which of its links work."""
        A, ends = self.network.weights, np.diff(np.eye(self.network.size), axis=0)
        return np.eye(self.network.size) - np.einsum("rl,l,li,lj->rij", up, A.diagonal(1), ends, ends)

    @cached_property
    def comparator(self) -> np.ndarray:
        """(1, T, 1, p): with limits the constrained optimum, of costs that are linear."""
        if not self.limited:
            return best_replies(self.domain, self.costs)
        rows = NORMALS[: self.network.size, :, : self.domain.dim].reshape(-1, self.domain.dim)
        slopes, rounds = np.unique(self.costs.slope.sum(axis=1), axis=0, return_inverse=True)
        best = [optimize.linprog(slope, rows, np.full(len(rows), LIMITS.s0), bounds=(-1, 1)).x for slope in slopes]
        return np.array(best)[None, rounds.ravel(), None]

    @cached_property
    def problem(self) -> Problem:
        """The constants of the setting, for the costs before any penalty. None is measured on the run."""
        n, D, up = self.network.size, self.domain.diameter, 1 - self.link_loss
        states = np.array(list(product((0, 1), repeat=n - 1)), bool)
        chances, A = np.where(states, up, 1 - up).prod(axis=1), self._weights(states)
        s = math.sqrt(np.linalg.norm(np.einsum("r,rij,rik->jk", chances, A, A) - 1 / n, 2))
        M, V, P = self.costs.lipschitz(D / 2), self.costs.drift(D / 2), norm(np.diff(self.comparator, axis=1)).sum()
        return Problem(n, self.domain.dim, s, M, V, D, D, 1.0, P, self.noise, self.bias)

    def at_pace(self, k: Any) -> MeanSquare:
        """Return the theorem's quantities at the steps that it asks for, or that the options give."""
        steps = {"eta": k**3, "delta": np.minimum(k, 0.5), "sigma": k**2, "kappa": k**3} | self.options
        few = self.options.get("messages") == "few"
        grid, block = (k if few else k**2) * ("rounding" in self.options), math.ceil(k**-2 - 1e-9) if few else 1
        sizes = steps["eta"] / 2, steps["delta"], steps["sigma"], steps["kappa"]
        return MeanSquare(self.problem, len(self.costs.slope), *sizes, block, grid)

    @cached_property
    def bounds(self) -> MeanSquare:
        """The same for the run's horizon."""
        return self.at_pace(math.ceil((self.horizon or 1) / self.options.get("hold", 1)) ** -0.25)

    @cached_property
    def kept(self) -> np.ndarray:
        """What the definitions make of the measured constraints, before each step: a running mean, or the share."""
        values, B, safe = self.trace.constraints, self.bounds, self.options.get("limit_mode") == "safe"
        kept, depth = (
            np.ones((*values.shape[:-1], 1)) if safe else np.zeros(values.shape),
            LIMITS.s0 - LIMITS.Mc * B.delta,
        )
        for t in range(B.T - 1):
            now, risk = kept[:, t], values[:, t].max(axis=-1, keepdims=True) + LIMITS.guard(B)
            raised = np.minimum(1, now - risk / (LIMITS.Mc * B.problem.D))
            share = np.where(risk > 0, now * depth / (depth + abs(risk)), raised)
            kept[:, t + 1] = share if safe else now + B.sigma * (values[:, t] - now)
        return kept

    @cached_property
    def instance(self) -> Instance:
        """The run in the claims' symbols. Unless it takes `every` draw, a mean is the mean over its seeds."""
        x, B, controller = self.trace, self.bounds, self.controller
        steps, w = {name: getattr(controller.steps, name) for name in ("eta", "delta")}, x.w[:, :-1]
        paths = {"u": x.u, "w": x.w, "g": x.g, "v": (x.u - w) / steps["delta"], "s": w + np.diff(x.w, axis=1) / B.sigma}
        problem = self.label, self.domain, controller.feasible, self.network, self.costs
        run = recording.Run(*problem, steps, paths, len(self.draws) if self.every else 1)
        rounds = np.arange(B.T + 1).reshape(1, -1, 1, 1)
        mixes, phase = 1.0 * (rounds % B.B == B.B - 1), rounds % B.B
        constants = {symbol: getattr(self.problem, name) for name, symbol in vars(given.PROBLEM).items()}
        constants |= {
            getattr(given.STATED, name): getattr(B, name) for name in ("gamma", "sigma", "kappa", "B", *given.LETTERS)
        }
        meanings = {
            given.GRID: B.grid,
            potential.z: path(x.z),
            potential.star: path(self.comparator),
            quantities.comparator: np.full((1, 1, 1, 1, self.domain.dim), B.delta - 1),
            given.error: path((x.cost - self.costs.value(x.u))[..., None]),
            given.noise: path(abs(x.noise)[..., None]),
            given.mixes: path(mixes),
            given.phase: path(phase),
            given.age: path(1 + phase + B.problem.s * B.tau),
        }
        for way, drifts in (("mean", B.m0 + 0 * mixes), ("own", B.m0 + 2 * B.spread * mixes)):
            fading = (1 - B.sigma / 2) ** rounds
            meanings[given.BEHIND[way]] = path(fading * (B.problem.L + _before(drifts / fading) / (1 - B.sigma / 2)))
        found = run.instance.reading(constants | meanings)
        return found.reading(self._with_limits(found)) if self.limited else found

    def _with_limits(self, found: Instance) -> dict[Any, Any]:
        def own(t: np.ndarray, agents: np.ndarray, at: np.ndarray) -> np.ndarray:
            return self.limits(at, agents)

        at, told = quantities.x, LIMITS.penalised(self.problem)
        meanings = {symbol: getattr(LIMITS, name) for name, symbol in vars(limits.LIMITS).items()}
        meanings |= {limits.PLAIN.M: self.problem.M, limits.PLAIN.V: self.problem.V}
        return meanings | {
            given.PROBLEM.M: told.M,
            given.PROBLEM.V: told.V,
            limits.plain(at): found.meanings[quantities.cost(at)],
            limits.inside: path(np.zeros((1, 1, 1, self.domain.dim))),
            limits.over(at): lambda *where: np.maximum(own(*where), 0).sum(axis=-1, keepdims=True),
            limits.own_worst(at): lambda *where: own(*where).max(axis=-1, keepdims=True),
            limits.worst(at): lambda t, agents, at: self.limits(at[..., None, :]).max(axis=(-1, -2))[..., None],
            limits.constraint(at): lambda *where: own(*where)[..., :1],
            limits.running_mean: path(self.kept[..., :1]),
            limits.alpha: path(self.kept[..., :1]),
            limits.centre: path(self.trace.x),
            quantities.cost(at): _told(found.meanings[quantities.cost(at)], own, LIMITS.penalty(self.problem)),
        }


def _told(plain: Any, own: Any, penalty: float) -> Any:
    return lambda *where: plain(*where) + penalty * np.maximum(own(*where), 0).sum(axis=-1, keepdims=True)


def _before(x: np.ndarray) -> np.ndarray:
    """Return the sums over the earlier rounds."""
    return x.cumsum(axis=1) - x


_SAFE = {"limit_mode": "safe", "constraint_slope": LIMITS.Mc}
_STEEP = KnownCosts.linear(1000 * OPPOSED.slope)
LONGER = (
    Run("plain"),
    Run("noise and bias", noise=2.0, bias=0.5),
    Run("epochs", horizon=None),
    Run("held", {"hold": 2, "messages": "few"}),
    Run("few messages", {"messages": "few"}),
    Run("rounded", {"rounding": "changes"}),
    Run("few rounded messages", {"messages": "few", "rounding": "changes"}),
    Run("failing links", link_loss=0.5),
    Run("few rounded messages on failing links", {"messages": "few", "rounding": "values"}, link_loss=0.5),
    Run("exact limits", costs=_STEEP, limited=True),
    Run("noisy limits", {"limit_mode": "noisy"}, noise=0.3, limited=True),
    Run("safe", _SAFE, costs=_STEEP, limited=True),
    Run("safe, at short steps", _SAFE | {"delta": 5e-4, "sigma": 3e-3}, costs=_STEEP, limited=True),
)


@cache
def longer(seed: int) -> dict[str, Run]:
    """Return the runs over many seeds, by label. Each is made when it is first needed."""
    return {run.label: replace(run, seed=seed) for run in LONGER}


def sampled(seed: int, *labels: str) -> tuple[Instance, ...]:
    """Return some of those, on which a statement may take means, but none given the past."""
    return tuple(longer(seed)[label].instance for label in labels)


@cache
def every_path(seed: int, limited: bool = False) -> tuple[Instance, ...]:
    """Return the runs over all possible draws, on which expectations are exact."""
    generator, short = np.random.default_rng(seed), Run("", horizon=4, network=PAIR, every=True)
    kinked, turning = (KnownCosts.draw(family, (4, 2, 1), generator) for family in ("nonsmooth", "switching"))
    rising = KnownCosts.linear(np.ones((4, 1, 1)))
    runs = [
        replace(short, label="two agents, kinked costs", costs=kinked),
        replace(short, label="two agents, few messages", costs=turning, options={"messages": "few"}),
        replace(short, label="one agent, noise and bias", costs=rising, network=ALONE, noise=30.0, bias=2.0),
    ]
    pushed = replace(short, label="two agents, limits", costs=turning, options={"start": [0.5]}, limited=True)
    return tuple(replace(run, label=f"all draws, {run.label}").instance for run in ([pushed] if limited else runs))
