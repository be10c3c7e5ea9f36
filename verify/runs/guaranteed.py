"""Short runs of the guaranteed preset through ask and tell, with many seeds side by side for the expectations."""

import math
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import networkx as nx
import numpy as np

import dpfoa
from dpfoa.problem.network.links import drop_links
from verify.bounds.guaranteed import Constraints, MeanSquare, Problem

ROUNDS, REPEATS, AGENTS = 300, 40, 3
SQUARE, NETWORK = dpfoa.Box([-1, -1], [1, 1]), dpfoa.Network.from_graph(nx.path_graph(AGENTS))
SLOPES = np.array([[3.0, 0.0], [0.0, 1.0], [-2.0, 0.0]])
"""Agent j's cost is <SLOPES[j], u>, with the sign turned at half time. The first and the last agent pull apart."""
NORMALS = np.array([[[1.0, 0.0], [-1.0, 0.0]], [[0.0, 1.0], [0.0, -1.0]], [[0.6, 0.8], [-0.6, -0.8]]])
"""Agent j's constraints are NORMALS[j] u <= 0.9."""
LIMITS = Constraints(m=2, Mc=1.0, s0=0.9, size=0.9 + math.sqrt(2))


@dataclass(frozen=True, eq=False)
class Run:
    """One set of options. Arrays are (round, repeat, agent, ...), and w and z hold a round more than the rest.

    `horizon` sets the steps, and may be far longer than the run. `bias` times the dither's first coordinate is added
    to each measured cost, which is the worst that a bias can do. `scale` multiplies the costs.
    """

    label: str
    options: dict[str, Any] = field(default_factory=dict)
    horizon: int = 3000
    noise: float = 0.0
    bias: float = 0.0
    link_loss: float = 0.0
    limited: bool = False
    scale: float = 1.0
    seed: int = 0

    @cached_property
    def controller(self) -> Any:
        """The library's controller."""
        seeds = range(self.seed * REPEATS, (self.seed + 1) * REPEATS)
        limits = {"cost_slope": 3.0 * self.scale, "margin": LIMITS.s0} if self.limited else {}
        options = {"preset": "guaranteed", **limits, **self.options}
        return dpfoa.AntiWindupDPFOA(SQUARE, NETWORK, self.horizon, list(seeds), **options)

    @cached_property
    def trace(self) -> dict[str, np.ndarray]:
        """By step: the inputs u, the point x that they explore around, what was measured, the weights A, w and z."""
        controller, generator, rows = self.controller, np.random.default_rng(self.seed), []
        for t in range(ROUNDS + 1):
            descent, u = getattr(controller.state, "descent", controller.state), _by_agent(controller.ask())
            x, w, z = map(_by_agent, (controller.w, descent.w.T.copy(), -controller.steps.eta / 2 * descent.d.T))
            f = self.scale * (SLOPES * u).sum(-1) * (1 if t < ROUNDS / 2 else -1)
            f += self.noise * generator.normal(size=f.shape) + self.bias * np.sign(u - x)[..., 0]
            c = np.einsum("jlk,rjk->rjl", NORMALS, u) - LIMITS.s0
            c += self.noise * generator.normal(size=c.shape)
            A = self._weights(generator)
            for _ in range(controller.rounds_held):
                same = np.array_equal(_by_agent(controller.ask()), u)
                controller.tell(f.ravel(), constraints=c.reshape(-1, LIMITS.m) if self.limited else None)
            rows.append({"u": u, "x": x, "w": w, "z": z, "f": f, "c": c, "A": A, "held": same})
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    def _weights(self, generator: np.random.Generator) -> np.ndarray:
        """Fail links at random, and return each repeat's matrix."""
        up = generator.random((AGENTS - 1, REPEATS))
        drop_links(self.controller.links, up, self.link_loss)
        return _weights_if(up.T >= self.link_loss)

    @property
    def problem(self) -> Problem:
        """The constants of the setting, for the costs before any penalty."""
        states = np.array([[0, 0], [0, 1], [1, 0], [1, 1]], bool)
        chances, A = np.where(states, 1 - self.link_loss, self.link_loss).prod(1), _weights_if(states)
        s = math.sqrt(np.linalg.norm(np.einsum("r,rij,rik->jk", chances, A, A) - 1 / AGENTS, 2))
        M, D = 3.0 * self.scale, SQUARE.diameter
        return Problem(AGENTS, 2, s, M, 2 * M, D, D, 1.0, D, self.noise, self.bias)

    @cached_property
    def k(self) -> float:
        """The pace that the theorem asks for."""
        return math.ceil(self.horizon / self.options.get("hold", 1)) ** -0.25

    @cached_property
    def bounds(self) -> MeanSquare:
        """The theorem's quantities, at the steps that it asks for."""
        k, few = self.k, self.options.get("messages") == "few"
        grid = (k if few else k**2) if self.options.get("rounding") else 0.0
        steps = ROUNDS, k**3 / 2, k, k**2, k**3, math.ceil(k**-2) if few else 1
        return MeanSquare(self.problem, *steps, grid=grid, shaken=bool(grid or self.link_loss))

    @cached_property
    def switches(self) -> tuple[np.ndarray, np.ndarray]:
        """The weight of each constraint in each step's cost, and the running mean or the share behind it."""
        c, B, mode = self.trace["c"], self.bounds, self.options.get("limit_mode")
        kept = np.zeros(c.shape) if mode != "safe" else np.ones((*c.shape[:-1], 1))
        for t in range(ROUNDS if mode else 0):
            if mode == "noisy":
                kept[t + 1] = kept[t] + B.sigma * (c[t] - kept[t])
            else:
                risk, depth = c[t].max(-1, keepdims=True) + LIMITS.guard(B), LIMITS.s0 - LIMITS.Mc * B.delta
                raised = np.minimum(1, kept[t] - risk / (LIMITS.Mc * B.problem.D))
                kept[t + 1] = np.where(risk > 0, kept[t] * depth / (depth + abs(risk)), raised)
        return (kept < 1 if mode == "safe" else kept > 0), kept

    def residuals(self) -> dict[str, np.ndarray]:
        """How far each step of the library is from the recursion that the theorem is about."""
        B, mode, (switch, kept) = self.bounds, self.options.get("limit_mode"), self.switches
        u, x, w, z, f, c, A, held = self.trace.values()
        counted = c.max(-1, keepdims=True) if mode == "safe" else c if mode else np.maximum(c, 0)
        penalty = self.limited * LIMITS.penalty(B.problem, mode == "safe") * (switch[1:] if mode else 1)
        change = np.diff(f, axis=0) + (penalty * np.diff(counted, axis=0)).sum(-1)
        v = (u - x) / B.delta
        g = 2 / B.delta * np.concatenate([0 * change[:1], change])[..., None] * v
        y = (1 - B.kappa) * z + B.kappa * w
        sent = B.grid * np.rint(y / B.grid) if B.grid else y
        mixes = (np.arange(1, len(y) + 1) % B.B == 0)[:, None, None, None]
        answer, aim = (w[1:] - (1 - B.sigma) * w[:-1]) / B.sigma, (w - z)[:-1]
        return {
            "the dither": np.linalg.norm(v, axis=-1) - 1,
            "the hold": held - 1.0,
            "the point explored": x - (kept * w if mode == "safe" else w),
            "the oracle's answer": np.maximum(abs(answer) - (1 - B.delta), aim * answer + abs(aim) * (1 - B.delta)),
            "z": z[1:] - (y + mixes * (A @ sent - sent) - B.gamma * g)[:-1],
        }


def _by_agent(rows: np.ndarray) -> np.ndarray:
    return rows.reshape(REPEATS, AGENTS, -1)


def _weights_if(up: np.ndarray) -> np.ndarray:
    """The path's matrices, given which of its links work."""
    ends = np.diff(np.eye(AGENTS), axis=0)
    return np.eye(AGENTS) - np.einsum("rl,l,li,lj->rij", up, NETWORK.weights.diagonal(1), ends, ends)


def rms(x: np.ndarray) -> np.ndarray:
    """Return the root mean square length over the repeats, by round and agent."""
    return np.sqrt((x**2).sum(-1).mean(1))


_SAFE = {"limit_mode": "safe", "constraint_slope": LIMITS.Mc}
_RUNS = (
    Run("plain"),
    Run("noise and bias", noise=2.0, bias=0.5),
    Run("held", {"hold": 2, "messages": "few"}),
    Run("few messages", {"messages": "few"}),
    Run("rounded", {"rounding": "changes"}),
    Run("few rounded messages", {"messages": "few", "rounding": "changes"}),
    Run("rounded, on failing links", {"rounding": "values"}, link_loss=0.5),
    Run("exact limits", limited=True, scale=100.0),
    Run("noisy limits", {"limit_mode": "noisy"}, noise=0.3, limited=True),
    Run("safe", _SAFE, limited=True, scale=100.0),
)


@cache
def run(label: str, seed: int) -> Run:
    """Return one of the runs, which is made once."""
    return replace(next(each for each in _RUNS if each.label == label), seed=seed)


def runs(seed: int) -> list[Run]:
    """Return them all."""
    return [run(each.label, seed) for each in _RUNS]
